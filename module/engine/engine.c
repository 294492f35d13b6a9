// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Streams are made in blocks, by the method that version.c names. Whole blocks go
 * straight to the caller's memory, and the rest by way of a buffer.
 */
#include "engine.h"
#include "softfloat.h"

/* @purpose is a version in its high half, and in its low half what the key is for. */
void wallace_derive_key(u32 *key, const u8 *seed, u64 stream, u64 purpose)
{
	u32 block[WALLACE_CHACHA_WORDS] = {};
	int i;

	for (i = 0; i < WALLACE_SEED_BYTES; i++)
		block[i / 4] |= (u32)seed[i] << i % 4 * 8;
	wallace_chacha20(block, stream, purpose, block);
	__builtin_memcpy(key, block, WALLACE_KEY_WORDS * sizeof(*key));
	wallace_wipe(block, sizeof(block));
}

/**
 * wallace_engine_init() - set up a stream at its start
 * @engine: the stream
 * @config: one that wallace_config_fault() accepts. Unless it is seeded, call
 *	wallace_engine_rekey() before anything else.
 * @buffer: %WALLACE_BUFFER_BYTES bytes that the stream may keep. It uses no more
 *	of them than a block, or than a step is asked for.
 * @state: wallace_state_bytes() bytes likewise
 */
void wallace_engine_init(struct wallace_engine *engine, const struct wallace_config *config,
			 void *buffer, void *state)
{
	const u64 version = config->distribution == WALLACE_UNIFORM ? config->stream_version :
			    wallace_versions[config->stream_version].pool_version;

	*engine = (struct wallace_engine){ .config = *config, .buffer = buffer, .state = state };
	wallace_wipe(engine->config.seed, sizeof(engine->config.seed));
	/* Minus zero is zero. */
	if (!sf_abs(config->mean_bits, F64))
		engine->config.mean_bits = 0;
	if (!sf_abs(config->sigma_bits, F64))
		engine->config.sigma_bits = 0;
	if (wallace_engine_is_seeded(engine))
		wallace_derive_key(engine->key, config->seed, config->stream,
				   version << 32 | config->distribution);
	engine->method = wallace_method_of(config);
	engine->block_bytes = engine->method->block_bytes(config);
	engine->method->reset(state);
}

/*
 * Forgets what an unseeded stream has buffered. The rest of a sample that is
 * partly read stays, or the reader would lose step. Words have no step to lose.
 */
void wallace_engine_drop(struct wallace_engine *engine)
{
	u32 format = engine->config.format, end = engine->head;

	if (format != WALLACE_U32)
		end += -end & (wallace_format_bytes(format) - 1);
	wallace_wipe(engine->buffer + end, engine->tail - end);
	engine->tail = end;
}

/* Starts an unseeded stream afresh. */
void wallace_engine_rekey(struct wallace_engine *engine, const u32 *key)
{
	wallace_engine_drop(engine);
	__builtin_memcpy(engine->key, key, sizeof(engine->key));
	engine->next = 0;
	engine->method->reset(engine->state);
}

/* Gives an unseeded pool a new key without a warm-up. It goes on, and keeps its radii. */
void wallace_engine_rekey_pool(struct wallace_engine *engine, const u32 *key)
{
	wallace_engine_drop(engine);
	__builtin_memcpy(engine->key, key, sizeof(engine->key));
	engine->method->forget_round(engine->state);
}

/* Moves a seeded stream. The work is left to the steps that follow. */
void wallace_engine_seek(struct wallace_engine *engine, u64 offset)
{
	if (offset < engine->next && engine->next - offset <= engine->tail) {
		engine->head = engine->tail - (engine->next - offset);
		return;
	}
	engine->skip = offset & (engine->block_bytes - 1);
	engine->next = offset - engine->skip;
	engine->head = 0;
	engine->tail = 0;
}

/**
 * wallace_engine_step() - make one call to a back end
 * @engine: a stream with nothing buffered
 * @backend: any
 * @out: where the caller wants the bytes, or NULL to have them buffered
 * @bytes: how many it wants, at least one
 *
 * A step is at most one round of the pool, or the keystream for @bytes. It may end
 * with bytes in @out, or in the buffer, or with neither if the round was hidden.
 *
 * Return: the number of bytes written to @out, which is never read.
 */
size_t wallace_engine_step(struct wallace_engine *engine, const struct wallace_backend *backend,
			   void *out, size_t bytes)
{
	const size_t block = engine->block_bytes;
	const bool direct = out && !engine->skip && bytes >= block;
	size_t made;

	if (!direct) {
		/* A caller with memory of its own takes the next blocks there. */
		if (out || bytes < block)
			bytes = block;
		else if (bytes > WALLACE_BUFFER_BYTES)
			bytes = WALLACE_BUFFER_BYTES;
		out = engine->buffer;
	}
	engine->head = 0;
	engine->tail = 0;
	made = engine->method->make(engine, backend, out, bytes & -block);
	if (!made)
		return 0;

	engine->next += made;
	if (direct)
		return made;
	engine->head = engine->skip;
	engine->tail = made;
	engine->skip = 0;
	return 0;
}

/*
 * Copies what is buffered, or else takes one step. Returns how many of the
 * @bytes wanted it wrote to @out, which may be none.
 */
size_t wallace_engine_advance(struct wallace_engine *engine, const struct wallace_backend *backend,
			      void *out, size_t bytes)
{
	size_t ready = wallace_engine_buffered(engine);

	if (!ready)
		return wallace_engine_step(engine, backend, out, bytes);
	if (ready > bytes)
		ready = bytes;
	__builtin_memcpy(out, wallace_engine_peek(engine), ready);
	wallace_engine_consume(engine, ready);
	return ready;
}
