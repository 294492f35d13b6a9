/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What a stream version tells the rest of the engine. version.c has the table. */
#ifndef _WALLACE_ENGINE_VERSION_H
#define _WALLACE_ENGINE_VERSION_H

#include "backend.h"

struct wallace_engine;

/* No version's state is larger. */
#define WALLACE_STATE_BYTES_MAX (52 * 1024)

/**
 * struct wallace_method - one way to make a stream
 * @state_bytes: the memory that it needs beside the key, best on a 64-byte boundary
 * @block_bytes: the least that it makes at a time: a power of two, and no more
 *	than %WALLACE_BUFFER_BYTES
 * @reset: makes a state forget all that it has worked out, as for a new key
 * @make: calls the back end once, on the way to the blocks at @engine->next, of
 *	which @bytes are wanted at @out. Returns how many it wrote, perhaps none.
 * @forget_round: has the rest of the present round made again, from the same pool
 * @segment_blocks: how many blocks come between two warm-ups
 *
 * The last two serve the kernel's single values, so only the newest pool needs them.
 */
struct wallace_method {
	size_t state_bytes;
	size_t (*block_bytes)(const struct wallace_config *config);
	void (*reset)(void *state);
	size_t (*make)(struct wallace_engine *engine, const struct wallace_backend *backend,
		       void *out, size_t bytes);
	void (*forget_round)(void *state);
	u32 segment_blocks;
};

extern const struct wallace_method wallace_method_uniform, wallace_method_v1, wallace_method_v2,
	wallace_method_v3;

/**
 * struct wallace_version - a stream version
 * @uniform: makes its uniform streams
 * @pool: makes its normal and exponential ones
 * @pool_version: the version that goes into the keys of those
 * @known_answer: what wallace_backend_selftest() must find
 */
struct wallace_version {
	const struct wallace_method *uniform, *pool;
	u32 pool_version;
	u32 known_answer;
};

/* By number, up to %WALLACE_STREAM_VERSION_MAX. */
extern const struct wallace_version wallace_versions[];

/* The method for a valid configuration. */
const struct wallace_method *wallace_method_of(const struct wallace_config *config);

#endif /* _WALLACE_ENGINE_VERSION_H */
