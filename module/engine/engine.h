/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The engine makes a stream of bytes, the same whatever pieces it is asked for.
 * It allocates nothing and locks nothing: its caller does both.
 */
#ifndef _WALLACE_ENGINE_H
#define _WALLACE_ENGINE_H

#include "config.h"
#include "segment.h"

/* The most that one pool makes. */
#define WALLACE_BUFFER_BYTES 16384

/**
 * struct wallace_engine - one stream
 * @config: as given, without the seed
 * @key: the ChaCha key. An unseeded uniform stream replaces it at every step.
 * @next: the offset of the first byte not yet made, on a block boundary
 * @skip: how far beyond @next a seek has asked to be
 * @head: the first byte of @buffer that has not been handed out
 * @tail: the end of what @buffer holds
 * @buffer: %WALLACE_BUFFER_BYTES bytes
 * @segment: the pool; NULL for a uniform stream
 */
struct wallace_engine {
	struct wallace_config config;
	u32 key[WALLACE_KEY_WORDS];
	u64 next;
	u32 skip;
	u32 head;
	u32 tail;
	u8 *buffer;
	struct wallace_segment *segment;
};

void wallace_engine_init(struct wallace_engine *engine, const struct wallace_config *config,
			 void *buffer, struct wallace_segment *segment);
void wallace_engine_rekey(struct wallace_engine *engine, const u32 *key);
void wallace_engine_drop(struct wallace_engine *engine);
void wallace_engine_seek(struct wallace_engine *engine, u64 offset);
size_t wallace_engine_step(struct wallace_engine *engine, const struct wallace_backend *backend,
			   void *out, size_t bytes);
size_t wallace_engine_advance(struct wallace_engine *engine, const struct wallace_backend *backend,
			      void *out, size_t bytes);

bool wallace_backend_selftest(const struct wallace_backend *backend, void *buffer,
			      struct wallace_segment *segment);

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
