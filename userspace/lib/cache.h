/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Reading a base stream, by way of an engine or a handle that a cache lends for one call. */
#ifndef WALLACE_CACHE_H
#define WALLACE_CACHE_H

#include "internal.h"

#define BASE_STREAMS 3

/* All that decides a stream's standard samples, and where they are made. It has no padding. */
struct wallace_key {
	uint8_t seed[WALLACE_SEED_BYTES];
	uint64_t stream;
	uint32_t version, flags, source, distribution, format, pad;
};

/**
 * struct wallace_slot - what a cache keeps for one seeded stream
 * @key: the stream
 * @ticket: what its last user was given
 * @busy: a call is using it, or has left by a long jump, so that it may be half updated
 * @ahead: how many bytes the engine's next step into its buffer makes
 * @bytes: the size of the slot
 * @handle: if the device was demanded, in which case there is no engine
 * @engine: in the process
 * @memory: its state, and then its buffer
 */
struct wallace_slot {
	struct wallace_key key;
	uint64_t ticket;
	bool busy;
	uint32_t ahead;
	size_t bytes;
	struct wallace *handle;
	struct wallace_engine engine;

	_Alignas(CACHE_LINE) u8 memory[];
};

/**
 * struct wallace_tap - a stream that is being read
 * @slot: NULL if it has no seed
 * @handle: NULL if it is read from the slot's engine
 * @backend: for that
 * @size: of a sample
 */
struct wallace_tap {
	struct wallace_slot *slot;
	struct wallace *handle;
	const struct wallace_backend *backend;
	size_t size;
};

/*
 * Starts to read at sample @position. *@ticket is 0 for a generator that has never read
 * the stream, and is replaced. It only makes the search faster, and no value can mislead it.
 */
int wallace_tap_open(struct wallace_tap *tap, struct wallace_cache *cache,
		     const struct wallace_key *key, uint64_t position, uint64_t *ticket);

static inline void wallace_tap_close(struct wallace_tap *tap)
{
	atomic_signal_fence(memory_order_seq_cst);
	if (tap->slot)
		tap->slot->busy = false;
}

int wallace_tap_fill(struct wallace_tap *tap, void *samples, size_t count);

/* Moves past up to @most normal or exponential samples, which lie at *@span until the next call. */
ssize_t wallace_tap_lend(struct wallace_tap *tap, const void **span, size_t most);

/* cache.c */

/* Finds or makes a seeded stream's slot, for reading from byte @offset. */
int wallace_cache_slot(struct wallace_cache *cache, const struct wallace_key *key, uint64_t offset,
		       uint64_t *ticket, struct wallace_slot **slot);

/* Likewise an unseeded stream's handle. */
int wallace_cache_handle(struct wallace_cache *cache, const struct wallace_key *key,
			 struct wallace **handle);

/* Replaces NULL with the thread's cache, which it makes if need be. */
int wallace_cache_resolve(struct wallace_cache **cache);

const struct wallace_backend *wallace_cache_backend(const struct wallace_cache *cache);

/*
 * Has the thread's unseeded streams in the process start afresh. They cannot notice a
 * clone of the virtual machine, so a new generator must not go on with what they hold.
 */
void wallace_cache_rekey(void);

/* The most of an engine's buffer that is used. Words need less to keep the vectors busy. */
static inline size_t wallace_buffer_bytes(uint32_t distribution)
{
	return distribution == WALLACE_UNIFORM ? 4 * WALLACE_BATCH_BYTES : WALLACE_BUFFER_BYTES;
}

#endif
