// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A seed's float32 and float64 streams are one sequence at two precisions, so
 * the two share a place, and each handle passes over what the other has given.
 */
#include <string.h>

#include "streams.h"

/* Up to about here, making samples and dropping them is faster than a seek. */
#define DROP_MAX	(1 << 15)
/* Version 1 makes each run of 16 float64 normal samples from the values of 32 float32 ones. */
#define V1_RUN_F64	16
#define V1_RUN_F32	32

static bool is_seeded(const struct streams *streams)
{
	return streams->origin.flags & WALLACE_SEEDED;
}

static int open_stream(const struct streams *streams, enum wallace_distribution distribution,
		       enum wallace_format format, struct wallace **handle)
{
	struct wallace_config config;
	int error;

	wallace_config_init(&config, distribution);
	config.format = format;
	config.flags = streams->origin.flags;
	config.stream = streams->origin.stream;
	config.stream_version = streams->origin.stream_version;
	memcpy(config.seed, streams->origin.seed, sizeof(config.seed));
	error = wallace_open(handle, &config, &streams->options);
	explicit_bzero(config.seed, sizeof(config.seed));
	return error;
}

static int move_to(struct wallace *handle, uint64_t sample)
{
	uint64_t at;
	int error = wallace_tell(handle, &at);

	if (error)
		return error;
	if (at > sample || sample - at > DROP_MAX)
		return wallace_seek(handle, sample);
	while (at < sample) {
		const void *span;
		ssize_t count = wallace_acquire(handle, &span, sample - at);

		if (count < 0)
			return count;
		wallace_release(handle, count);
		at += count;
	}
	return 0;
}

/* The first sample of @format that is made of no value that has been used. */
static uint64_t first_unused(const struct place *place, enum wallace_format format)
{
	if (!place->format || place->format == format)
		return place->sample;
	if (format == WALLACE_F32)
		return (place->sample + V1_RUN_F64 - 1) / V1_RUN_F64 * V1_RUN_F32;
	return (place->sample + V1_RUN_F32 - 1) / V1_RUN_F32 * V1_RUN_F64;
}

int streams_borrow(struct streams *streams, enum wallace_distribution distribution,
		   enum wallace_format format, size_t count, struct loan *loan)
{
	struct wallace **home = &streams->idle[distribution][format];
	struct place *place = &streams->places[distribution];
	int error = *home ? 0 : open_stream(streams, distribution, format, home);

	if (error)
		return error;
	if (count && is_seeded(streams)) {
		uint64_t first = first_unused(place, format);

		error = move_to(*home, first);
		if (error)
			return error;
		place->sample = first + count;
		if (distribution == WALLACE_NORMAL &&
		    streams->origin.stream_version == WALLACE_STREAM_V1)
			place->format = format;
	}
	*loan = (struct loan){ .handle = *home, .home = home, .epoch = streams->epoch };
	*home = NULL;
	return 0;
}

void streams_return(struct streams *streams, const struct loan *loan)
{
	if (loan->epoch == streams->epoch && !*loan->home)
		*loan->home = loan->handle;
	else
		wallace_close(loan->handle);
}

int streams_open_words(struct streams *streams)
{
	struct wallace *handle;
	int error;

	if (streams->words)
		return 0;
	error = open_stream(streams, WALLACE_UNIFORM, WALLACE_U32, &handle);
	if (error)
		return error;
	if (is_seeded(streams))
		error = move_to(handle, streams->places[WALLACE_UNIFORM].sample);
	if (error)
		wallace_close(handle);
	else
		streams->words = handle;
	return error;
}

struct place streams_tell(const struct streams *streams, enum wallace_distribution distribution)
{
	struct place place = streams->places[distribution];

	if (distribution == WALLACE_UNIFORM && streams->words && is_seeded(streams))
		wallace_tell(streams->words, &place.sample);
	return place;
}

void streams_seek(struct streams *streams, enum wallace_distribution distribution,
		  struct place place)
{
	streams->places[distribution] = place;
	if (distribution == WALLACE_UNIFORM) {
		wallace_close(streams->words);
		streams->words = NULL;
	}
}

void streams_clear(struct streams *streams)
{
	uint64_t epoch = streams->epoch;

	for (int distribution = 0; distribution < DISTRIBUTIONS; distribution++)
		for (int format = 0; format < FORMATS; format++)
			wallace_close(streams->idle[distribution][format]);
	wallace_close(streams->words);
	explicit_bzero(streams, sizeof(*streams));
	streams->epoch = epoch + 1;
}
