// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A fill. It is cut into pieces, between which its caller may pause; those into shares,
 * one for each thread; and those into spans, which stay in the first-level cache on
 * their way from the engine, through the arithmetic, to the caller's array.
 */
#include "request.h"

#include <string.h>

#include "gather.h"
#include "scale.h"
#include "shares.h"
#include "system.h"

/* What each thread does between two pauses: a few hundredths of a second. */
#define PIECE		(1 << 23)
/* The size of each buffer on the stack. */
#define SPAN_BYTES	4096

union span {
	float floats[SPAN_BYTES / sizeof(float)];
	double doubles[SPAN_BYTES / sizeof(double)];
} __attribute__((aligned(CACHE_LINE)));

/**
 * struct job - a fill that is too long for the generator's run
 * @request: what it is
 * @claim: its samples in the base stream
 * @cache: the caller's
 * @ticket: likewise
 * @samples: where they go
 * @piece: the number of the present piece's first
 */
struct job {
	const struct wallace_request *request;
	struct wallace_claim claim;
	struct wallace_cache *cache;
	uint64_t *ticket;
	void *samples;
	size_t piece;
};

static bool has_arrays(const struct wallace_request *request)
{
	return request->parameters[0].values || request->parameters[1].values;
}

WALLACE_OUTLINE void scale_by_arrays(const struct wallace_request *request, void *out,
				     const void *standard, size_t first, size_t count)
{
	const uint32_t format = request->format;
	union span means, sigmas;

	wallace_scaler(format)->by_arrays(out, standard, count * wallace_format_bytes(format),
					  wallace_gather(&request->parameters[0], format, first, count, &means),
					  wallace_gather(&request->parameters[1], format, first, count, &sigmas));
}

/* Makes the samples from number @first on, of standard ones. With arrays, a span's at most. */
static inline void scale(const struct wallace_request *request, void *samples,
			 const void *standard, size_t first, size_t count)
{
	const size_t size = wallace_format_bytes(request->format);

	if (has_arrays(request))
		scale_by_arrays(request, samples + first * size, standard, first, count);
	else
		wallace_scaler(request->format)->by_values(samples + first * size, standard,
							   count * size, request->parameters[0].value,
							   request->parameters[1].value);
}

/* The same of uniform words, which it may overwrite. */
static void scale_words(const struct wallace_request *request, void *samples, union span *words,
			size_t first, size_t count)
{
	const size_t size = wallace_format_bytes(request->format);
	const bool standard = wallace_is_standard(request);

	wallace_scaler(request->format)->from_words(standard ? samples + first * size : words, words,
						    count * size);
	if (!standard)
		scale(request, samples, words, first, count);
}

static int make_from_words(const struct job *job, struct wallace_tap *tap, size_t *at, size_t end)
{
	const size_t size = wallace_format_bytes(job->request->format);
	union span words;
	int error = 0;

	while (*at < end) {
		const size_t count = wallace_min(end - *at, SPAN_BYTES / size);

		error = wallace_tap_fill(tap, &words, count * size / sizeof(uint32_t));
		if (error)
			break;
		scale_words(job->request, job->samples, &words, job->piece + *at, count);
		*at += count;
	}
	wallace_wipe(&words, sizeof(words));
	return error;
}

WALLACE_INLINE int make_from_tap(const struct job *job, struct wallace_tap *tap, size_t *at, size_t end)
{
	const struct wallace_request *request = job->request;
	const size_t most = has_arrays(request) ? sizeof(union span) >> tap->shift : SIZE_MAX;

	if (request->format != job->claim.key.format)
		return make_from_words(job, tap, at, end);
	if (wallace_is_standard(request))
		return wallace_tap_fill(tap, job->samples + ((job->piece + *at) << tap->shift),
					end - *at);
	while (*at < end) {
		const void *standard;
		const ssize_t count = wallace_tap_lend(tap, &standard, wallace_min(end - *at, most));

		if (count < 0)
			return count;
		scale(request, job->samples, standard, job->piece + *at, count);
		*at += count;
	}
	return 0;
}

WALLACE_INLINE int make_range(const struct job *job, struct wallace_cache *cache, uint64_t *ticket,
			      size_t *at, size_t end)
{
	const bool pairs = job->request->draw == WALLACE_UNIFORM && job->request->format == WALLACE_F64;
	const uint64_t position = job->claim.first + ((uint64_t)(job->piece + *at) << pairs);
	struct wallace_tap tap;
	int error = wallace_tap_open(&tap, cache, &job->claim.key, position, ticket);

	if (error)
		return error;
	error = make_from_tap(job, &tap, at, end);
	wallace_tap_close(&tap);
	return error;
}

static int make_share(void *argument, size_t *at, size_t end, bool worker)
{
	const struct job *job = argument;
	struct wallace_cache *cache = job->cache;
	uint64_t no_ticket = 0;
	int error = worker ? wallace_cache_create(&cache, 0, wallace_backend_option(cache->backend)) : 0;

	if (error)
		return error;
	error = make_range(job, cache, worker ? &no_ticket : job->ticket, at, end);
	if (worker)
		wallace_cache_free(cache);
	return error;
}

/* The generator moves first, and is left alone after that, so that others may use it meanwhile. */
static int make_with_pauses(struct wallace_generator *generator, struct job *job, size_t count)
{
	const struct wallace_request *request = job->request;
	const unsigned int threads = request->threads ?: wallace_count_cpus();
	const uint64_t piece = PIECE * wallace_min(threads, THREADS_MAX);
	struct wallace_tap tap;
	uint64_t ticket;
	int error = wallace_tap_open(&tap, job->cache, &job->claim.key, job->claim.first, job->ticket);

	if (error)
		return error;
	wallace_tap_close(&tap);
	ticket = *job->ticket;
	job->ticket = &ticket;
	wallace_commit(generator, &job->claim);

	for (size_t n; !error && job->piece < count; job->piece += n) {
		if (request->pause(request->context))
			return wallace_fail(EINTR, "the fill was interrupted");
		n = wallace_min(count - job->piece, piece);
		error = wallace_share_out(make_share, job, n, threads);
	}
	return error;
}

WALLACE_OUTLINE int make_many(struct wallace_generator *generator, struct wallace_cache *cache,
			      const struct wallace_request *request, void *samples, size_t count)
{
	struct job job;
	size_t at = 0;
	int error = wallace_claim(&job.claim, generator, request->draw, request->format, count) ?:
		    wallace_cache_resolve(&cache);

	if (error)
		return error;
	job.request = request;
	job.cache = cache;
	job.samples = samples;
	job.piece = 0;
	job.ticket = &job.claim.run->ticket[job.claim.key.format == WALLACE_F64];
	if (request->pause)
		return make_with_pauses(generator, &job, count);
	if (count < 2 * SHARE_MIN)
		error = make_range(&job, cache, job.ticket, &at, count);
	else
		error = wallace_share_out(make_share, &job, count, request->threads);
	if (!error)
		wallace_commit(generator, &job.claim);
	return error;
}

WALLACE_OUTLINE int make_few(struct wallace_generator *generator, struct wallace_cache *cache,
			     const struct wallace_request *request, void *samples, size_t count)
{
	const uint32_t draw = request->draw, format = request->format;
	const size_t words = format == WALLACE_F64 ? 2 * count : count;
	union span standard;
	size_t at;
	int error;

	if (format == WALLACE_U32)
		return wallace_take(generator, cache, draw, format, samples, count);
	if (draw == WALLACE_UNIFORM && count && wallace_run_take(&generator->runs[0], 0, words, &at)) {
		wallace_scaler(format)->from_words(&standard, &generator->words[at], 4 * words);
		scale(request, samples, &standard, 0, count);
		return 0;
	}
	error = wallace_take(generator, cache, draw, format, &standard, count);
	if (error)
		return error;
	if (draw != WALLACE_UNIFORM) {
		scale(request, samples, &standard, 0, count);
		return 0;
	}
	scale_words(request, samples, &standard, 0, count);
	wallace_wipe(&standard, count * wallace_format_bytes(format));
	return 0;
}

int wallace_make(struct wallace_generator *generator, struct wallace_cache *cache,
		 const struct wallace_request *request, void *samples, size_t count)
{
	const unsigned int pool = request->draw - WALLACE_NORMAL;
	const bool wide = request->format == WALLACE_F64;
	const void *held;
	size_t at;

	if (count > WALLACE_RUN || (count && request->pause))
		return make_many(generator, cache, request, samples, count);
	if (request->draw == WALLACE_UNIFORM || !count)
		return make_few(generator, cache, request, samples, count);
	if (wallace_run_take(&generator->runs[1 + pool], wide, count, &at))
		held = wide ? (void *)&generator->doubles[pool][at] : &generator->floats[pool][at];
	else
		held = wallace_unseeded_take(generator, cache, request->draw, request->format,
					     count * (wide ? 8 : 4));
	if (!held)
		return make_few(generator, cache, request, samples, count);
	scale(request, samples, held, 0, count);
	return 0;
}
