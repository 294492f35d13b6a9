// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Stream version 3's uniform stream. Its normal and exponential streams are version 2's.
 *
 * A seeded stream is no secret, so it needs no cipher for every word. It is cut into runs.
 * Each takes its generators' whole state from ChaCha8, by its number, so no two runs are
 * related, and a seek replays only a part of one.
 */
#include "../engine.h"
#include "state.h"

static size_t block_bytes(const struct wallace_config *config)
{
	return WALLACE_BATCH_BYTES;
}

static void reset(void *memory)
{
	struct wallace_v3_state *state = memory;

	state->row = 0;
}

static size_t make(struct wallace_engine *engine, const struct wallace_backend *backend, void *out,
		   size_t bytes)
{
	struct wallace_v3_state *state = engine->state;
	const u64 row = engine->next / V3_ROW_BYTES;
	struct wallace_v3_job job = {
		.run = row / V3_RUN_ROWS,
		.skip = row % V3_RUN_ROWS,
		.rows = V3_RUN_ROWS - row % V3_RUN_ROWS,
		.format = engine->config.format,
		.out = out,
	};

	if (state->row <= row && row - state->row < job.skip)
		job.skip = row - state->row;
	else
		job.key = engine->key;
	if (job.rows > bytes / V3_ROW_BYTES)
		job.rows = bytes / V3_ROW_BYTES;
	backend->v3_rows(state, &job);
	state->row = row + job.rows;
	return job.rows * V3_ROW_BYTES;
}

const struct wallace_method wallace_method_v3 = {
	.state_bytes = sizeof(struct wallace_v3_state),
	.block_bytes = block_bytes,
	.reset = reset,
	.make = make,
};
