/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * What a generator's files share.
 *
 * Threads that share a generator without a lock, as numba's do, may get a sample twice,
 * but must not go out of bounds. So a call reads each field that it relies on once, and
 * no index that it stores can pass the end of a run.
 */
#ifndef WALLACE_LIB_GENERATOR_H
#define WALLACE_LIB_GENERATOR_H

#include "cache.h"

/* A seek stays within half of what can be saved, so that no one draws on to that. */
#define SEEK_MAX	(1ULL << 58)
#define SAVED_MAX	(1ULL << 59)
/* A float64 engine's offset still fits here, and so does the furthest seek of a handle. */
#define POSITION_MAX	(3ULL << 59)

#define READ_ONCE(field) (*(const volatile __typeof__(field) *)&(field))

/**
 * struct wallace_claim - the part of a base stream that a call takes
 * @key: the stream
 * @run: the generator's
 * @first: the position of its first sample
 * @end: and the one after its last
 */
struct wallace_claim {
	struct wallace_key key;
	struct wallace_run *run;
	uint64_t first, end;
};

/* Works out where the next @count samples are, and changes nothing. */
int wallace_claim(struct wallace_claim *claim, struct wallace_generator *generator,
		  uint32_t distribution, uint32_t format, uint64_t count);

/* Moves the generator past them. */
void wallace_commit(struct wallace_generator *generator, const struct wallace_claim *claim);

/* Puts a base stream at @position, and keeps its run if that has the sample. */
void wallace_move(struct wallace_generator *generator, uint32_t distribution, uint64_t position);

/* Writes the next standard samples, a run's at most, by way of the run. */
int wallace_take(struct wallace_generator *generator, struct wallace_cache *cache,
		 uint32_t distribution, uint32_t format, void *samples, size_t count);

/* Makes a valid request's samples. */
int wallace_make(struct wallace_generator *generator, struct wallace_cache *cache,
		 const struct wallace_request *request, void *samples, size_t count);

/* Refuses a generator that was never set up. */
int wallace_check_generator(uint32_t version, uint32_t flags, uint32_t source);

static inline size_t wallace_run_length(uint32_t distribution)
{
	return distribution == WALLACE_UNIFORM ? WALLACE_RUN_WORDS : WALLACE_RUN;
}

static inline uint64_t wallace_position(const struct wallace_run *run)
{
	return READ_ONCE(run->first) + READ_ONCE(run->next);
}

/* Do the parameters leave standard samples as they are? */
static inline bool wallace_is_standard(const struct wallace_request *request)
{
	const struct wallace_parameter *mean = &request->parameters[0], *sigma = mean + 1;

	return !mean->values && !sigma->values && mean->value == 0 && sigma->value == 1;
}

/* How many elements of an array the first @samples take. */
static inline size_t wallace_values_used(const struct wallace_parameter *parameter, size_t samples)
{
	const size_t needed = parameter->repeat > 1 && samples ? (samples - 1) / parameter->repeat + 1 :
								 samples;

	return parameter->count ? wallace_min(parameter->count, needed) : needed;
}

#endif
