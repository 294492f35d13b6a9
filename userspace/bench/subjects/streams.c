// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "streams.h"

/* As from one path of three samples to the next, where each path has 256 to itself. */
#define NEAR_SAMPLES	253
/* 2^30 and a golden section of 2^20, so that a few seeks fall evenly over a segment. */
#define FAR_SAMPLES	((1 << 30) + 648055)
/* Keeps the position within the limit of a seek, however long a run is. */
#define POSITION_MASK	((1ULL << 56) - 1)

struct small_job {
	struct wallace_config config;
	const char *backend;
	struct wallace *handle;
	uint64_t position, skip;
};

void check(ssize_t result)
{
	if (result < 0)
		errx(1, "%s", wallace_error());
}

struct wallace_config seeded_normal(enum wallace_format format, unsigned int version)
{
	struct wallace_config config;

	wallace_config_init(&config, WALLACE_NORMAL);
	wallace_seed(&config, 1);
	config.format = format;
	config.stream_version = version;
	return config;
}

const char *backend_name(unsigned int index)
{
	static const char *const names[] = { "avx512", "avx2", "neon", "generic" };
	struct wallace_config config = seeded_normal(WALLACE_F32, WALLACE_STREAM_V1);

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		struct wallace_options options = { .backend = names[i] };
		struct wallace *handle;

		if (wallace_open(&handle, &config, &options))
			continue;
		wallace_close(handle);
		if (!index--)
			return names[i];
	}
	return NULL;
}

struct wallace *open_stream(struct wallace_config config, const char *backend)
{
	struct wallace_options options = { .source = WALLACE_SOURCE_PROCESS, .backend = backend };
	struct wallace *handle;

	check(wallace_open(&handle, &config, &options));
	return handle;
}

void fill(void *handle, void *out, size_t count)
{
	check(wallace_fill(handle, out, count));
}

void offer_fills(const char *who, const char *backend, unsigned int version)
{
	/* The array is there to show the memory's limit, which a slower back end is far from. */
	int fastest = !strcmp(backend, wallace_process_backend());
	struct wallace_config words;

	wallace_config_init(&words, WALLACE_UNIFORM);
	offer(fastest ? F32_JOBS : "f32", fill,
	      open_stream(seeded_normal(WALLACE_F32, version), backend), "%s %s", who, backend);
	offer(fastest ? F64_JOBS : "f64", fill,
	      open_stream(seeded_normal(WALLACE_F64, version), backend), "%s %s", who, backend);
	offer(fastest ? WORD_JOBS : "words", fill, open_stream(words, backend), "%s %s", who, backend);
}

static void open_for_one(void *state, void *out, size_t count)
{
	struct small_job *job = state;

	job->config.stream++;
	job->handle = open_stream(job->config, job->backend);
	*(float *)out = wallace_float(job->handle);
	wallace_close(job->handle);
}

static void seek_for_one(void *state, void *out, size_t count)
{
	struct small_job *job = state;

	job->position = (job->position + job->skip) & POSITION_MASK;
	check(wallace_seek(job->handle, job->position++));
	*(float *)out = wallace_float(job->handle);
}

static struct small_job *small_job(const char *backend, unsigned int version, uint64_t skip)
{
	struct small_job *job = malloc(sizeof(*job));

	if (!job)
		err(1, "malloc");
	*job = (struct small_job){
		.config = seeded_normal(WALLACE_F32, version),
		.backend = backend,
		.skip = skip,
	};
	if (skip)
		job->handle = open_stream(job->config, backend);
	return job;
}

void offer_small_jobs(const char *who, const char *backend, unsigned int version)
{
	offer("open", open_for_one, small_job(backend, version, 0), "%s %s", who, backend);
	offer("far-seek", seek_for_one, small_job(backend, version, FAR_SAMPLES), "%s %s", who,
	      backend);
	offer("near-seek", seek_for_one, small_job(backend, version, NEAR_SAMPLES), "%s %s", who,
	      backend);
}
