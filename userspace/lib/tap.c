// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Reading from what a cache lends. */
#include "cache.h"

#include <string.h>

#include "handle.h"

/* Less than this is copied from the engine's buffer, which then makes more at a time. */
#define DIRECT_MIN 4096

int wallace_tap_open(struct wallace_tap *tap, struct wallace_cache *cache,
		     const struct wallace_key *key, uint64_t position, uint64_t *ticket)
{
	const size_t size = wallace_format_bytes(key->format);
	struct wallace_engine *engine;
	int error = wallace_cache_resolve(&cache);

	if (error)
		return error;
	*tap = (struct wallace_tap){ .backend = wallace_cache_backend(cache), .size = size };
	if (!key->flags)
		return wallace_cache_handle(cache, key, &tap->handle);

	error = wallace_cache_slot(cache, key, position * size, ticket, &tap->slot);
	if (error)
		return error;
	tap->handle = tap->slot->handle;
	error = tap->handle ? wallace_seek(tap->handle, position) : 0;
	if (error)
		return error;
	tap->slot->busy = true;
	atomic_signal_fence(memory_order_seq_cst);

	engine = &tap->slot->engine;
	if (!tap->handle && wallace_engine_tell(engine) != position * size) {
		wallace_engine_seek(engine, position * size);
		if (!wallace_engine_buffered(engine))
			tap->slot->ahead = 0;
	}
	return 0;
}

/* A stream that is read on and on is made further and further ahead. */
static size_t borrow(struct wallace_tap *tap, const void **span, size_t wanted)
{
	struct wallace_slot *slot = tap->slot;
	struct wallace_engine *engine = &slot->engine;
	size_t bytes;

	if (!wallace_engine_buffered(engine)) {
		const size_t most = wallace_buffer_bytes(slot->key.distribution);

		bytes = wallace_min(wanted > slot->ahead ? wanted : slot->ahead, most);
		while (!wallace_engine_buffered(engine))
			wallace_engine_step(engine, tap->backend, NULL, bytes);
		slot->ahead = wallace_min(slot->ahead + engine->block_bytes, most);
	}
	bytes = wallace_min(wallace_engine_buffered(engine), wanted);
	*span = wallace_engine_peek(engine);
	wallace_engine_consume(engine, bytes);
	return bytes;
}

ssize_t wallace_tap_lend(struct wallace_tap *tap, const void **span, size_t most)
{
	ssize_t bytes;

	if (!tap->handle)
		return borrow(tap, span, most * tap->size) / tap->size;
	bytes = wallace_await_window(tap->handle, most * tap->size);
	if (bytes < 0)
		return bytes;
	*span = tap->handle->cursor.next;
	wallace_advance(tap->handle, bytes);
	return bytes / tap->size;
}

int wallace_tap_fill(struct wallace_tap *tap, void *samples, size_t count)
{
	size_t left = count * tap->size;

	if (tap->handle)
		return wallace_fill(tap->handle, samples, count);
	if (left >= DIRECT_MIN) {
		wallace_engine_fill(&tap->slot->engine, tap->backend, samples, left);
		return 0;
	}
	while (left) {
		const void *span;
		const size_t bytes = borrow(tap, &span, left);

		memcpy(samples, span, bytes);
		samples += bytes;
		left -= bytes;
	}
	return 0;
}
