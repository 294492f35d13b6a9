/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef _WALLACE_ENGINE_SEGMENT_H
#define _WALLACE_ENGINE_SEGMENT_H

#include "backend.h"

/* A seek replays part of one segment, so this bounds its time. */
#define WALLACE_SEGMENT_ROUNDS 256
/* A radius has this many binary places. */
#define WALLACE_RADIUS_BITS 32

/**
 * struct wallace_segment - a pool, and how far it has come
 * @pool: the pool
 * @withheld: a normal value for the radius of each round, never output
 * @number: which segment of the stream this is
 * @first_pool: the number in the stream of its first pool of samples
 * @rounds_done: since the constant pool, the warm-up included; 0 starts afresh
 *
 * It is faster on a 64-byte boundary.
 */
struct wallace_segment {
	struct wallace_pool pool;
	s32 withheld[WALLACE_SEGMENT_ROUNDS];
	u64 number;
	u64 first_pool;
	u32 rounds_done;
};

/* The size of the samples that one pool makes. */
size_t wallace_pool_bytes(const struct wallace_config *config);

bool wallace_segment_step(struct wallace_segment *segment, const struct wallace_backend *backend,
			  const struct wallace_config *config, const u32 *key, u64 offset,
			  void *out);

void wallace_segment_warm(struct wallace_segment *segment, const struct wallace_backend *backend,
			  const u32 *key);
s64 wallace_segment_stir(struct wallace_segment *segment, const struct wallace_backend *backend,
			 const u32 *key, u32 round);

/* Value @n of the pool with its output sign. Its sigma is 2^WALLACE_SIGMA_BITS. */
static inline s32 wallace_segment_value(const struct wallace_segment *segment, u32 n)
{
	u32 lane = n % WALLACE_SIDE, row = n / WALLACE_SIDE % WALLACE_SIDE;
	u32 slab = n / WALLACE_SLAB_VALUES, value = segment->pool.value[slab][row][lane];

	return segment->pool.signs[row][lane] >> (WALLACE_SIDE + slab) & 1 ? -value : value;
}

#endif /* _WALLACE_ENGINE_SEGMENT_H */
