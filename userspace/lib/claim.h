/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A generator's positions, and the parts of its base streams that calls claim.
 *
 * Threads that share a generator without a lock, as numba's do, may get a sample twice,
 * but must not go out of bounds. So a call reads each field that it relies on once, and
 * no index that it stores can pass the end of a run.
 */
#ifndef WALLACE_CLAIM_H
#define WALLACE_CLAIM_H

#include "tap.h"

/* A seek stays within half of what can be saved, so that no one draws on to that. */
#define SEEK_MAX	(1ULL << 58)
#define SAVED_MAX	(1ULL << 59)
/* A float64 engine's offset still fits here, and so does the furthest seek of a handle. */
#define POSITION_MAX	(3ULL << 59)

/* Version 1 makes each 16 float64 normal samples from the values of 32 float32 ones. */
#define V1_GROUP_F64	16
#define V1_GROUP_F32	32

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

static inline size_t wallace_run_length(uint32_t distribution)
{
	return distribution == WALLACE_UNIFORM ? WALLACE_RUN_WORDS : WALLACE_RUN;
}

static inline uint64_t wallace_position(const struct wallace_run *run)
{
	return READ_ONCE(run->first) + READ_ONCE(run->next);
}

/* Moves past @count samples if the run holds them all, and sets *@at to the first. */
static inline bool wallace_run_take(struct wallace_run *run, bool wide, size_t count, size_t *at)
{
	const uint64_t next = READ_ONCE(run->next);

	if (next + count > run->end[wide])
		return false;
	run->next = next + count;
	*at = next;
	return true;
}

/* Refuses a generator that was never set up. */
static inline int wallace_check_generator(uint32_t version, uint32_t flags, uint32_t source)
{
	if (!version || version > WALLACE_STREAM_VERSION_MAX || flags & ~WALLACE_SEEDED)
		return wallace_fail(EINVAL, "the generator has not been set up, with a seed or without");
	if (source > WALLACE_SOURCE_PROCESS)
		return wallace_fail(EINVAL, "the generator's source is unknown");
	return 0;
}

static inline void wallace_drop_run(struct wallace_run *run)
{
	run->end[0] = 0;
	run->end[1] = 0;
}

/* Puts a base stream at @position, and keeps its run if that has the sample. */
static inline void wallace_move(struct wallace_generator *generator, uint32_t distribution, uint64_t position)
{
	struct wallace_run *run = &generator->runs[distribution - WALLACE_UNIFORM];
	const size_t length = wallace_run_length(distribution);
	uint64_t next = position - READ_ONCE(run->first);

	if (next > length) {
		next = position & (length - 1);
		wallace_drop_run(run);
		run->first = position - next;
	}
	run->next = next;
}

static inline void wallace_count_normal_in(struct wallace_generator *generator, uint32_t format)
{
	if (generator->normal_format == format)
		return;
	generator->normal_format = format;
	wallace_drop_run(&generator->runs[WALLACE_NORMAL - WALLACE_UNIFORM]);
}

static inline bool wallace_counts_by_format(const struct wallace_key *key)
{
	return key->distribution == WALLACE_NORMAL && key->version == WALLACE_STREAM_V1;
}

/* The first sample of version 1 in @format that shares no value with those before @position. */
static inline uint64_t wallace_first_unused(uint64_t position, uint32_t counted_in, uint32_t format)
{
	if (!counted_in || counted_in == format)
		return position;
	if (format == WALLACE_F32)
		return (position + V1_GROUP_F64 - 1) / V1_GROUP_F64 * V1_GROUP_F32;
	return (position + V1_GROUP_F32 - 1) / V1_GROUP_F32 * V1_GROUP_F64;
}

/* Works out where the next @count samples are, and changes nothing. */
WALLACE_INLINE int wallace_claim(struct wallace_claim *claim, struct wallace_generator *generator,
				 uint32_t distribution, uint32_t format, uint64_t count)
{
	const bool uniform = distribution == WALLACE_UNIFORM;
	const unsigned int pairs = uniform && format == WALLACE_F64;
	const uint32_t version = READ_ONCE(generator->version), flags = READ_ONCE(generator->flags);
	const uint32_t source = READ_ONCE(generator->source);
	struct wallace_key *key = &claim->key;
	int error = wallace_check_generator(version, flags, source);

	if (error)
		return error;
	key->version = version;
	key->flags = flags;
	key->source = flags && source == WALLACE_SOURCE_AUTO ? WALLACE_SOURCE_PROCESS : source;
	key->distribution = distribution;
	key->format = uniform ? WALLACE_U32 : format;
	key->kind = version << 16 | flags << 12 | key->source << 8 | distribution << 4 | key->format;
	key->stream = generator->stream;
	memcpy(key->seed, generator->seed, sizeof(key->seed));

	claim->run = &generator->runs[distribution - WALLACE_UNIFORM];
	claim->first = wallace_position(claim->run);
	if (wallace_counts_by_format(key))
		claim->first = wallace_first_unused(claim->first, generator->normal_format, format);
	if (key->flags && (claim->first > POSITION_MAX || count > (POSITION_MAX - claim->first) >> pairs))
		return wallace_fail(EOVERFLOW, "that is past the end of the stream");
	claim->end = claim->first + (count << pairs);
	return 0;
}

/* Moves the generator past them. */
WALLACE_INLINE void wallace_commit(struct wallace_generator *generator,
				   const struct wallace_claim *claim)
{
	if (!claim->key.flags || claim->end == claim->first)
		return;
	if (wallace_counts_by_format(&claim->key))
		wallace_count_normal_in(generator, claim->key.format);
	wallace_move(generator, claim->key.distribution, claim->end);
}

#endif
