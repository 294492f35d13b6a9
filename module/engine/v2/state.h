/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What version 2's schedule (version2.c) and its rounds (round.h) share. */
#ifndef _WALLACE_ENGINE_V2_STATE_H
#define _WALLACE_ENGINE_V2_STATE_H

#include "../backend.h"
#include "../emit.h"

/* Sixteen pools of 256 values stand side by side, one in each lane. */
#define V2_LANES	16
#define V2_ROWS		256
#define V2_VALUES	(V2_ROWS * V2_LANES)
/* A trip over the rows takes this many at a time, and so has this many groups. */
#define V2_RADIX	16
#define V2_GROUP_VALUES	(V2_RADIX * V2_LANES)

/* A round multiplies sigma by the square root of 256. */
#define V2_GAIN_BITS	4
/* The pool's sigma, which leaves room for 16 sigma after the gain. */
#define V2_SIGMA_BITS	23
/* A double has this many binary places below those of a round's 32-bit value. */
#define V2_FINE_BITS	21

/* The shown rounds of a segment: one for each row of deviates. */
#define V2_SEGMENT_SHOWN V2_ROWS
/* The order of the multiplicative group of GF(256). */
#define V2_POWERS	(V2_ROWS - 1)

/**
 * struct wallace_v2_state - the pools, and how far they have come
 * @pool: by row and lane. A last row repeats the first, for reads that turn the lanes.
 * @scratch: a round's values between its two trips
 * @signs: a round's: word w of ChaCha block b is at [w][b]
 * @radius: the bits of a double for each lane
 * @scale: that with the output's scale folded in
 * @narrow_scale: the same as floats
 * @deviate_radius: what a deviate is multiplied by
 * @row: where a round reads each of its rows, in bytes from @pool
 * @power: twice the powers of a generator of GF(256), as such offsets
 * @deviate: a normal value for each radius of the segment, never shown
 * @plans: a word for each of the 16 rounds from number 16 * @plans_block on
 * @plans_block: see above
 * @segment: which segment of the stream the pool belongs to
 * @hidden: how many hidden rounds it has had; 0 starts the segment afresh
 * @round: the number of the last round that was begun, which decides its signs
 * @first_power: it reads row i from row @power[@first_power + i] XOR @row_mask
 * @row_mask: see above
 * @turn: and this many values further on
 */
struct wallace_v2_state {
	u32 pool[V2_VALUES + V2_LANES];
	u32 scratch[V2_VALUES];
	u32 signs[WALLACE_CHACHA_WORDS][V2_LANES];
	u64 radius[V2_LANES];
	u64 scale[V2_LANES];
	u32 narrow_scale[V2_LANES];
	u64 deviate_radius[V2_LANES];
	u16 row[V2_ROWS];
	u16 power[2 * V2_ROWS];
	u32 deviate[V2_SEGMENT_SHOWN][V2_LANES];
	u32 plans[WALLACE_CHACHA_WORDS];
	u64 plans_block;
	u64 segment;
	u32 hidden;
	u64 round;
	u32 first_power, row_mask, turn;
};

/**
 * struct wallace_v2_job - one call to a back end: a round, or a part of a shown one
 * @key: the stream's, to begin the state's round; NULL to go on with it
 * @deviates: a row to make @radius from, or NULL
 * @first_group: where the second trip starts; @output begins with that group
 * @groups: how many it does
 * @fetch_bytes: half a group's output, if that is to be fetched into the cache ahead; else 0
 * @output: its scale is a double. A hidden round replaces the pool.
 */
struct wallace_v2_job {
	const u32 *key;
	const u32 *deviates;
	unsigned int first_group, groups;
	size_t fetch_bytes;
	struct wallace_output output;
};

#endif /* _WALLACE_ENGINE_V2_STATE_H */
