// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The uniform streams that are keystream: unseeded ones, and those of versions 1 and 2. */
#include "engine.h"

static size_t block_bytes(const struct wallace_config *config)
{
	return WALLACE_BATCH_BYTES;
}

static void reset(void *state)
{
}

static size_t make(struct wallace_engine *engine, const struct wallace_backend *backend, void *out,
		   size_t bytes)
{
	if (wallace_engine_is_seeded(engine)) {
		backend->keystream(engine->key, engine->next / WALLACE_BATCH_BYTES,
				   bytes / WALLACE_BATCH_BYTES, engine->config.format, out);
		return bytes;
	}
	if (bytes > WALLACE_PIECE_BYTES)
		bytes = WALLACE_PIECE_BYTES;
	backend->cipher.generate(engine->key, bytes / WALLACE_BATCH_BYTES, engine->config.format, out);
	return bytes;
}

const struct wallace_method wallace_method_uniform = {
	.block_bytes = block_bytes,
	.reset = reset,
	.make = make,
};
