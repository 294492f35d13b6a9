/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* One batch of a draw: its parameters and base samples are brought to the arithmetic. */
#ifndef WALLACE_BATCH_H
#define WALLACE_BATCH_H

#include "request.h"

/**
 * struct wallace_workspace - what a cache keeps for draws
 * @batch: the present one
 * @kernels: those that suit the cache's back end
 * @cache: its owner
 * @generator: that of the present batch
 * @error: of getting its spares' key
 * @keyed: whose key @key is: no one's, this batch's alone, or that of @seed and @stream
 * @seed: see above
 * @stream: likewise
 * @key: the spares'
 * @logs: for rows of Dirichlet samples that fit a batch, or the partners of a shuffle
 */
struct wallace_workspace {
	struct wallace_batch batch;
	const struct wallace_kernels *kernels;
	struct wallace_cache *cache;
	struct wallace_generator *generator;
	int error;
	enum { WALLACE_NO_KEY, WALLACE_FRESH_KEY, WALLACE_SEEDS_KEY } keyed;
	uint8_t seed[WALLACE_SEED_BYTES];
	uint64_t stream;
	u32 key[WALLACE_KEY_WORDS];

	_Alignas(CACHE_LINE) u64 logs[2][WALLACE_BATCH_ROOM];
};

int wallace_workspace_make(struct wallace_cache *cache);
void wallace_workspace_free(struct wallace_workspace *workspace);

/* Checks the parameters of @count samples from number @first on, a batch at most. */
int wallace_batch_check(struct wallace_workspace *workspace, const struct wallace_request *request,
			size_t first, size_t count);

/* Does so too, and writes them in @format. Even if it fails, the generator may have moved. */
int wallace_batch_make(struct wallace_workspace *workspace, struct wallace_generator *generator,
		       const struct wallace_request *request, size_t first, size_t count,
		       uint32_t format, void *samples);

/* Is it an integer that a double holds exactly, with all those between it and zero? */
bool wallace_to_integer(double value, int64_t *integer);

static inline const struct wallace_draw_info *wallace_info(const struct wallace_request *request)
{
	return &wallace_draws[request->draw - WALLACE_INTERVAL];
}

#endif
