/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The draws: every distribution beyond the three base streams. docs/draws.md defines them.
 *
 * A sample takes a fixed number of samples from each base stream, whatever its parameters
 * and its luck. After a rejection it goes on with bits of its own, its spare, which depend
 * only on where those base samples lay. So no sample depends on another, and a draw can
 * skip, be shared among threads, and work on many samples side by side.
 *
 * This folder has the arithmetic alone. It is compiled once for each instruction set, and
 * every build gives the same bits. The library (lib/batch.c) supplies its input.
 */
#ifndef WALLACE_DRAWS_H
#define WALLACE_DRAWS_H

#include "../lib/wallace_generator.h"
#include "engine/backend.h"

/* The samples in a batch. With fewer, the vectors of retries would be half empty. */
#define WALLACE_BATCH		1024
/* Arrays are read and written in whole vectors, and lists in pairs of them. */
#define WALLACE_BATCH_ROOM	(WALLACE_BATCH + 32)

/**
 * struct wallace_limit - what a parameter may be
 * @least: its bounds, between which minus zero is less than zero
 * @most: see above
 * @rule: a sentence that says so
 */
struct wallace_limit {
	double least, most;
	const char *rule;
};

/**
 * struct wallace_draw_info - what a draw takes and gives
 * @takes: how many words, normal samples and exponential samples for each sample
 * @parameters: how many it has
 * @whole_parameters: how many of those, from the first, are integers
 * @whole: its samples are integers
 * @limits: of each real parameter; of a whole one, only the rule
 */
struct wallace_draw_info {
	u8 takes[3];
	u8 parameters, whole_parameters;
	bool whole;
	struct wallace_limit limits[WALLACE_PARAMETERS_MAX];
};

/* By &enum wallace_draw, less the first. */
#define WALLACE_DRAWS (WALLACE_TRUNCATED_NORMAL - WALLACE_INTERVAL + 1)
extern const struct wallace_draw_info wallace_draws[WALLACE_DRAWS];

/**
 * struct wallace_column - a parameter's values for a batch, as the bits of doubles or integers
 * @values: one for each sample, or just one
 * @varies: which of those
 */
struct wallace_column {
	u64 values[WALLACE_BATCH_ROOM] __attribute__((__aligned__(64)));
	bool varies;
};

/**
 * struct wallace_batch - the input of up to %WALLACE_BATCH samples, and room to work on them
 * @draw: an &enum wallace_draw
 * @format: that of the caller's samples
 * @count: how many there are
 * @index: the number in its call of the first
 * @first: the positions of the first of @words, @normals and @exponentials
 * @spare_key: gives the key of the spares, which few batches need
 * @parameters: see there
 * @words: in pairs, as the uniform stream has them
 * @normals: doubles
 * @exponentials: likewise
 * @results: doubles or 64-bit integers, until they are stored in the caller's format
 * @scratch: for the parts of compound draws
 * @doubts: the numbers of the samples that are not settled yet
 */
struct wallace_batch {
	u32 draw, format;
	size_t count;
	u64 index, first[3];
	const u32 *(*spare_key)(struct wallace_batch *batch);
	struct wallace_column parameters[WALLACE_PARAMETERS_MAX];
	u64 words[2 * WALLACE_BATCH_ROOM];
	u64 normals[2 * WALLACE_BATCH_ROOM];
	u64 exponentials[2 * WALLACE_BATCH_ROOM];
	u64 results[WALLACE_BATCH_ROOM];
	struct wallace_column scratch[4];
	u16 doubts[WALLACE_BATCH_ROOM];
};

/**
 * struct wallace_kernels - the draws for one instruction set
 * @enter: has floating point round to nearest and keep subnormal numbers, as the rest
 *	need, and saves the caller's mode. Returns false if that cannot be had.
 * @leave: restores that
 * @check: returns NULL, or a sentence about a parameter that is beyond its limits
 * @draw: does the same, and then writes the samples. For a shuffle or a permutation
 *	those are the partners of the swaps, and for Dirichlet's distribution, logarithms.
 * @normalise: makes rows of those logarithms into samples. Each array has room for
 *	@count doubles and a vector more.
 */
struct wallace_kernels {
	bool (*enter)(unsigned long *mode);
	void (*leave)(unsigned long mode);
	const char *(*check)(struct wallace_batch *batch);
	const char *(*draw)(struct wallace_batch *batch, u32 format, void *samples);
	void (*normalise)(u64 *logs, u64 *scratch, size_t count, size_t row, u32 format,
			  void *samples);
};

/* The last runs on every CPU. */
extern const struct wallace_kernels wallace_kernels_avx512, wallace_kernels_avx2, wallace_kernels_plain;

/* The size of a sample in any format, or 0 if there is no such format. */
static inline size_t wallace_sample_bytes(size_t format)
{
	static const u8 bytes[] = {
		[WALLACE_S8] = 1, [WALLACE_U8] = 1, [WALLACE_S16] = 2, [WALLACE_U16] = 2,
		[WALLACE_S32] = 4, [WALLACE_U32] = 4, [WALLACE_F32] = 4,
		[WALLACE_S64] = 8, [WALLACE_U64] = 8, [WALLACE_F64] = 8,
	};

	return format < sizeof(bytes) ? bytes[format] : 0;
}

static inline bool wallace_is_real(size_t format)
{
	return format == WALLACE_F32 || format == WALLACE_F64;
}

static inline bool wallace_is_signed(u32 format)
{
	return format == WALLACE_S64 || format == WALLACE_S32 || format == WALLACE_S16 ||
	       format == WALLACE_S8;
}

/* The greatest value of a format of integers. */
static inline u64 wallace_format_max(u32 format)
{
	return ~0ULL >> (64 - 8 * wallace_sample_bytes(format) + wallace_is_signed(format));
}

#endif
