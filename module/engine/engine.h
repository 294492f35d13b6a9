/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The engine makes a stream of bytes, the same whatever pieces it is asked for.
 * It allocates nothing and locks nothing: its caller does both.
 */
#ifndef _WALLACE_ENGINE_H
#define _WALLACE_ENGINE_H

#include "config.h"
#include "version.h"

/* The most that a step buffers, and the largest block. */
#define WALLACE_BUFFER_BYTES 16384

/**
 * struct wallace_engine - one stream
 * @config: as given, without the seed
 * @method: how it is made
 * @block_bytes: the least that @method makes
 * @key: the cipher's key. An unseeded uniform stream replaces it at every step.
 * @next: the offset of the first byte not yet made, on a block boundary
 * @skip: how far beyond @next a seek has asked to be
 * @head: the first byte of @buffer that has not been handed out
 * @tail: the end of what @buffer holds
 * @buffer: for less than a block
 * @state: @method's
 */
struct wallace_engine {
	struct wallace_config config;
	const struct wallace_method *method;
	u32 block_bytes;
	u32 key[WALLACE_KEY_WORDS];
	u64 next;
	u32 skip;
	u32 head;
	u32 tail;
	u8 *buffer;
	void *state;
};

void wallace_derive_key(u32 *key, const u8 *seed, u64 stream, u64 purpose);
void wallace_engine_init(struct wallace_engine *engine, const struct wallace_config *config,
			 void *buffer, void *state);
void wallace_engine_rekey(struct wallace_engine *engine, const u32 *key);
void wallace_engine_rekey_pool(struct wallace_engine *engine, const u32 *key);
void wallace_engine_drop(struct wallace_engine *engine);
void wallace_engine_seek(struct wallace_engine *engine, u64 offset);
size_t wallace_engine_step(struct wallace_engine *engine, const struct wallace_backend *backend,
			   void *out, size_t bytes);
size_t wallace_engine_advance(struct wallace_engine *engine, const struct wallace_backend *backend,
			      void *out, size_t bytes);

/* The size of the state that wallace_engine_init() wants for a valid @config. It may be zero. */
static inline size_t wallace_state_bytes(const struct wallace_config *config)
{
	return wallace_method_of(config)->state_bytes;
}

static inline bool wallace_engine_is_seeded(const struct wallace_engine *engine)
{
	return engine->config.flags & WALLACE_SEEDED;
}

/* Is this the one kind of stream that is fit for secrets? */
static inline bool wallace_config_is_secret(const struct wallace_config *config)
{
	return config->distribution == WALLACE_UNIFORM && !(config->flags & WALLACE_SEEDED);
}

/* The offset of the next byte of a seeded stream. */
static inline u64 wallace_engine_tell(const struct wallace_engine *engine)
{
	return engine->next + engine->skip - (engine->tail - engine->head);
}

/* How many bytes are ready at wallace_engine_peek(). */
static inline size_t wallace_engine_buffered(const struct wallace_engine *engine)
{
	return engine->tail - engine->head;
}

static inline const void *wallace_engine_peek(const struct wallace_engine *engine)
{
	return engine->buffer + engine->head;
}

/* Passes over buffered bytes. A state captured later must not show them, if they were secret. */
static inline void wallace_engine_consume(struct wallace_engine *engine, size_t bytes)
{
	if (wallace_config_is_secret(&engine->config))
		wallace_wipe(engine->buffer + engine->head, bytes);
	engine->head += bytes;
}

/* Writes the stream's next @bytes bytes to @out, all in one go. */
static inline void wallace_engine_fill(struct wallace_engine *engine,
				       const struct wallace_backend *backend, void *out,
				       size_t bytes)
{
	for (size_t done = 0; done < bytes;)
		done += wallace_engine_advance(engine, backend, out + done, bytes - done);
}

#endif /* _WALLACE_ENGINE_H */
