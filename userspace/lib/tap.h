/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Reading a base stream, from an engine or a handle that a cache lends for one call.
 * It is all inline, since a call for a hundred samples has no time for more calls.
 */
#ifndef WALLACE_TAP_H
#define WALLACE_TAP_H

#include "cache.h"

#include <string.h>

#include "handle.h"

/* Less than this is copied from the engine's buffer, which then makes more at a time. */
#define DIRECT_MIN 4096

/**
 * struct wallace_tap - a stream that is being read
 * @slot: NULL if it has no seed
 * @handle: NULL if it is read from the slot's engine
 * @backend: for that
 * @shift: a sample has 2 to this power bytes
 */
struct wallace_tap {
	struct wallace_slot *slot;
	struct wallace *handle;
	const struct wallace_backend *backend;
	unsigned int shift;
};

/* Starts to read at sample @position. @ticket is as for wallace_cache_slot(). */
WALLACE_INLINE int wallace_tap_open(struct wallace_tap *tap, struct wallace_cache *cache,
				    const struct wallace_key *key, uint64_t position, uint64_t *ticket)
{
	const unsigned int shift = key->format == WALLACE_F64 ? 3 : 2;
	int error = wallace_cache_resolve(&cache);
	struct wallace_slot *slot;

	if (error)
		return error;
	*tap = (struct wallace_tap){ .backend = cache->backend, .shift = shift };
	if (!key->flags) {
		tap->handle = *wallace_cache_home(cache, key);
		return tap->handle ? 0 : wallace_cache_open(cache, key, &tap->handle);
	}

	error = wallace_cache_slot(cache, key, position << shift, ticket, &slot);
	if (!error && slot->handle)
		error = wallace_seek(slot->handle, position);
	if (error)
		return error;
	tap->slot = slot;
	tap->handle = slot->handle;
	slot->busy = true;
	atomic_signal_fence(memory_order_seq_cst);

	if (!slot->handle && wallace_engine_tell(&slot->engine) != position << shift) {
		if ((position << shift) - wallace_engine_tell(&slot->engine) > DIRECT_MIN)
			slot->ahead = 0;
		wallace_engine_seek(&slot->engine, position << shift);
	}
	return 0;
}

static inline void wallace_tap_close(struct wallace_tap *tap)
{
	atomic_signal_fence(memory_order_seq_cst);
	if (tap->slot)
		tap->slot->busy = false;
}

/* A stream that is read on and on is made further and further ahead. */
static inline void wallace_tap_buffer(struct wallace_tap *tap, size_t wanted)
{
	struct wallace_slot *slot = tap->slot;
	const size_t most = wallace_buffer_bytes(slot->key.distribution);
	const size_t bytes = wallace_min(wanted > slot->ahead ? wanted : slot->ahead, most);

	while (!wallace_engine_buffered(&slot->engine))
		wallace_engine_step(&slot->engine, tap->backend, NULL, bytes);
	slot->ahead = wallace_min(slot->ahead + slot->engine.block_bytes, most);
}

/*
 * Moves past up to @most samples, which lie at *@span until the next call. A handle
 * would wipe its words as it moved, so only wallace_tap_fill() takes those.
 */
WALLACE_INLINE ssize_t wallace_tap_lend(struct wallace_tap *tap, const void **span, size_t most)
{
	ssize_t bytes = most << tap->shift;
	struct wallace_engine *engine;

	if (tap->handle) {
		bytes = wallace_await_window(tap->handle, bytes);
		if (bytes < 0)
			return bytes;
		*span = tap->handle->cursor.next;
		tap->handle->cursor.next += bytes;
		return bytes >> tap->shift;
	}
	engine = &tap->slot->engine;
	if (!wallace_engine_buffered(engine))
		wallace_tap_buffer(tap, bytes);
	bytes = wallace_min(wallace_engine_buffered(engine), bytes);
	*span = wallace_engine_peek(engine);
	wallace_engine_consume(engine, bytes);
	return bytes >> tap->shift;
}

WALLACE_INLINE int wallace_tap_fill(struct wallace_tap *tap, void *samples, size_t count)
{
	if (tap->handle)
		return wallace_fill(tap->handle, samples, count);
	if (count << tap->shift >= DIRECT_MIN) {
		wallace_engine_fill(&tap->slot->engine, tap->backend, samples, count << tap->shift);
		return 0;
	}
	while (count) {
		const void *span = NULL;
		const size_t lent = wallace_tap_lend(tap, &span, count);

		memcpy(samples, span, lent << tap->shift);
		samples += lent << tap->shift;
		count -= lent;
	}
	return 0;
}

#endif
