/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What version 3's uniform stream (version3.c) and its inner loop (rows.h) share. */
#ifndef _WALLACE_ENGINE_V3_STATE_H
#define _WALLACE_ENGINE_V3_STATE_H

#include "../backend.h"

/* A row is one word from each of sixteen generators. */
#define V3_LANES	16
#define V3_ROW_BYTES	(4 * V3_LANES)
/* The rows from one start. A seek replays fewer than this. */
#define V3_RUN_ROWS	1024

/**
 * struct wallace_v3_state - the generators, and how far they have come
 * @words: word w of ChaCha block b is at [w][b]. The first four of each are a generator.
 * @row: the number in the stream of their next row; a multiple of %V3_RUN_ROWS if there are none
 */
struct wallace_v3_state {
	u32 words[WALLACE_CHACHA_WORDS][V3_LANES];
	u64 row;
};

/**
 * struct wallace_v3_job - one call to a back end, within one run
 * @key: the stream's, to start run number @run; NULL to go on
 * @run: see above
 * @skip: how many rows to pass over
 * @rows: and then to write
 * @format: as what
 * @out: where
 */
struct wallace_v3_job {
	const u32 *key;
	u64 run;
	unsigned int skip, rows;
	enum wallace_format format;
	void *out;
};

#endif /* _WALLACE_ENGINE_V3_STATE_H */
