// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Streams are made in blocks: a batch of keystream, or the samples of a pool.
 * Whole blocks go straight to the caller's memory, and the rest by way of a
 * buffer.
 */
#include "engine.h"
#include "softfloat.h"

/* Deeper than any back end's keystream() spills its state. Only 64-bit CPUs have vector ones. */
#define SPILL_BYTES (sizeof(long) == 8 ? 1792 : 512)

static void derive_key(u32 *key, const struct wallace_config *config)
{
	u32 block[WALLACE_CHACHA_WORDS] = {};
	int i;

	for (i = 0; i < WALLACE_SEED_BYTES; i++)
		block[i / 4] |= (u32)config->seed[i] << i % 4 * 8;
	wallace_chacha20(block, config->stream,
			 (u64)config->stream_version << 32 | config->distribution, block);
	__builtin_memcpy(key, block, WALLACE_KEY_WORDS * sizeof(*key));
	wallace_wipe(block, sizeof(block));
}

/**
 * wallace_engine_init() - set up a stream at its start
 * @engine: the stream
 * @config: one that wallace_config_fault() accepts. Unless it is seeded, call
 *	wallace_engine_rekey() before anything else.
 * @buffer: %WALLACE_BUFFER_BYTES bytes that the stream may keep
 * @segment: likewise, or NULL if the stream is uniform
 */
void wallace_engine_init(struct wallace_engine *engine, const struct wallace_config *config,
			 void *buffer, struct wallace_segment *segment)
{
	*engine = (struct wallace_engine){ .config = *config, .buffer = buffer };
	wallace_wipe(engine->config.seed, sizeof(engine->config.seed));
	/* Minus zero is zero. */
	if (!sf_abs(config->mean_bits, F64))
		engine->config.mean_bits = 0;
	if (!sf_abs(config->sigma_bits, F64))
		engine->config.sigma_bits = 0;
	if (wallace_engine_is_seeded(engine))
		derive_key(engine->key, config);
	if (config->distribution != WALLACE_UNIFORM) {
		engine->segment = segment;
		segment->rounds_done = 0;
	}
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
	if (engine->segment)
		engine->segment->rounds_done = 0;
}

static size_t block_bytes(const struct wallace_engine *engine)
{
	return engine->segment ? wallace_pool_bytes(&engine->config) : WALLACE_BATCH_BYTES;
}

/* Moves a seeded stream. The work is left to the steps that follow. */
void wallace_engine_seek(struct wallace_engine *engine, u64 offset)
{
	if (offset < engine->next && engine->next - offset <= engine->tail) {
		engine->head = engine->tail - (engine->next - offset);
		return;
	}
	engine->skip = offset & (block_bytes(engine) - 1);
	engine->next = offset - engine->skip;
	engine->head = 0;
	engine->tail = 0;
}

WALLACE_OUTLINE void wipe_spills(void)
{
	u8 stack[SPILL_BYTES];

	wallace_wipe(stack, sizeof(stack));
}

static void make_uniform(struct wallace_engine *engine, const struct wallace_backend *backend,
			 void *out, size_t bytes)
{
	const bool secret = wallace_config_is_secret(&engine->config);
	u32 block[WALLACE_CHACHA_WORDS];

	backend->keystream(engine->key, secret ? 1 : engine->next / WALLACE_BATCH_BYTES,
			   bytes / WALLACE_BATCH_BYTES, engine->config.format, out);
	if (!secret)
		return;
	/* Fast key erasure: batch 0 was held back, and its start replaces the key. */
	wallace_chacha20(engine->key, 0, 0, block);
	__builtin_memcpy(engine->key, block, sizeof(engine->key));
	wallace_wipe(block, sizeof(block));
	wipe_spills();
}

/**
 * wallace_engine_step() - make one call to a back end
 * @engine: a stream with nothing buffered
 * @backend: any
 * @out: where the caller wants the bytes, or NULL to have them buffered
 * @bytes: how many it wants, at least one
 *
 * A step is one round of the pool, or the keystream for @bytes. It may end with
 * bytes in @out, or in the buffer, or with neither if the round was discarded.
 *
 * Return: the number of bytes written to @out, which is never read.
 */
size_t wallace_engine_step(struct wallace_engine *engine, const struct wallace_backend *backend,
			   void *out, size_t bytes)
{
	const size_t block = block_bytes(engine);
	const bool direct = out && !engine->skip && bytes >= block;
	size_t made = block;

	if (!direct)
		out = engine->buffer;
	engine->head = 0;
	engine->tail = 0;

	if (!engine->segment) {
		if (direct)
			made = bytes & -block;
		else if (bytes > block)
			made = bytes < WALLACE_BUFFER_BYTES ? bytes & -block : WALLACE_BUFFER_BYTES;
		make_uniform(engine, backend, out, made);
	} else if (!wallace_segment_step(engine->segment, backend, &engine->config, engine->key,
					 engine->next, out)) {
		return 0;
	}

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
