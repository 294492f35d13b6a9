/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What version 1's schedule (version1.c) and its rounds (round.h) share. It is frozen. */
#ifndef _WALLACE_ENGINE_V1_STATE_H
#define _WALLACE_ENGINE_V1_STATE_H

#include "../backend.h"
#include "../emit.h"

/* The pool is a cube: slabs of rows of lanes. */
#define V1_SIDE		16
#define V1_VALUES	(V1_SIDE * V1_SIDE * V1_SIDE)
/* A spare row keeps the slabs from crowding into the same cache sets. */
#define V1_PADDED_ROWS	(V1_SIDE + 1)
/* A transform multiplies sigma by the square root of 4096. */
#define V1_GAIN_BITS	6
/* The pool's sigma, which leaves room for 16 sigma after the gain. */
#define V1_SIGMA_BITS	21
/* In a pair, the second value fills the digits below the first. */
#define V1_PAIR_BITS	22
/* A seek replays part of one segment, so this bounds its time. */
#define V1_SEGMENT_ROUNDS 256

/**
 * struct wallace_v1_state - a pool, and how far it has come
 * @value: by slab, row and lane.
 * @signs: the round's scratch. Bit r of signs[s][l] negates the input at slab s,
 *	row r, lane l, and bit 16 + s of signs[r][l] negates the output there.
 * @withheld: a normal value for the radius of each round, never output
 * @number: which segment of the stream this is
 * @first_pool: the number in the stream of its first pool of samples
 * @rounds_done: since the constant pool, the warm-up included; 0 starts afresh
 */
struct wallace_v1_state {
	u32 value[V1_SIDE][V1_PADDED_ROWS][V1_SIDE];
	u32 signs[V1_SIDE][V1_SIDE];
	s32 withheld[V1_SEGMENT_ROUNDS];
	u64 number;
	u64 first_pool;
	u32 rounds_done;
};

/**
 * struct wallace_v1_job - one call to a back end, which turns the pool into the next
 * @key: the stream's
 * @round: its number, which decides its signs
 * @output: for the new pool. Its scale is a float for %WALLACE_F32, else a double.
 */
struct wallace_v1_job {
	const u32 *key;
	u64 round;
	struct wallace_output output;
};

#endif /* _WALLACE_ENGINE_V1_STATE_H */
