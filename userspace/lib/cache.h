/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Where generators borrow their engines and handles. cache.c says how it chooses. */
#ifndef WALLACE_CACHE_H
#define WALLACE_CACHE_H

#include "internal.h"

#define BASE_STREAMS 3

/* A ticket is its cache's number, a count of uses, and the index of its slot. */
#define TICKET_CACHE_SHIFT	48
#define TICKET_USES_SHIFT	16

#define READ_ONCE(field) (*(const volatile __typeof__(field) *)&(field))

/* All that decides a stream's standard samples, and where they are made. */
struct wallace_key {
	uint8_t seed[WALLACE_SEED_BYTES];
	uint64_t stream;
	uint64_t kind;	/* the fields below, in one number to compare */
	uint32_t version, flags, source, distribution, format;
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
 * struct wallace_cache - engines and handles, for one thread at a time
 * @backend: for the engines
 * @handles: the unseeded ones: @own_handles, or the thread's, which inline calls read
 * @own_handles: see above
 * @workspace: for draws, from the first one on
 * @number: its part of a ticket, which is never 0
 * @uses: how many tickets it has issued
 * @newcomers: by base stream, how many there have been
 * @hand: where the search for an abandoned slot goes on
 * @devices: how many slots hold a handle
 * @count: how many slots there are. A newcomer's may be NULL.
 * @limit: and the most that there may be
 * @entries: the slots, each with a hash of its key, so that a search touches few of them
 */
struct wallace_cache {
	const struct wallace_backend *backend;
	struct wallace *(*handles)[2][4];
	__typeof__(wallace_thread_handles) own_handles;
	struct wallace_workspace *workspace;
	uint64_t number;
	uint32_t uses;
	unsigned int newcomers[BASE_STREAMS];
	unsigned int hand;
	unsigned int devices;
	size_t count, limit;
	struct wallace_entry {
		uint64_t hash;
		struct wallace_slot *slot;
	} entries[];
};

extern _Thread_local struct wallace_cache *wallace_thread_cache __attribute__((visibility("hidden")));

int wallace_make_thread_cache(void);

/* Replaces NULL with the thread's cache, which it makes if need be. */
static inline int wallace_cache_resolve(struct wallace_cache **cache)
{
	int error = *cache || wallace_thread_cache ? 0 : wallace_make_thread_cache();

	*cache = *cache ?: wallace_thread_cache;
	return error;
}

static inline bool wallace_slot_serves(const struct wallace_slot *slot, const struct wallace_key *key)
{
	return slot && !slot->busy && slot->key.kind == key->kind && slot->key.stream == key->stream &&
	       !__builtin_memcmp(slot->key.seed, key->seed, sizeof(key->seed));
}

int wallace_cache_search(struct wallace_cache *cache, const struct wallace_key *key, uint64_t offset,
			 uint64_t ticket, struct wallace_entry **found);

/*
 * Finds or makes a seeded stream's slot, for reading from byte @offset. *@ticket is 0 for
 * a generator that has never read the stream, and is replaced. It only spares a search:
 * no value can lead to another stream's slot.
 */
WALLACE_INLINE int wallace_cache_slot(struct wallace_cache *cache, const struct wallace_key *key,
				      uint64_t offset, uint64_t *ticket, struct wallace_slot **slot)
{
	const uint64_t given = READ_ONCE(*ticket);
	struct wallace_entry *entry = &cache->entries[(uint16_t)given < cache->count ? (uint16_t)given : 0];

	if (!wallace_slot_serves(entry->slot, key) || entry->slot->ticket != given) {
		struct wallace_entry *found;
		int error = wallace_cache_search(cache, key, offset, given, &found);

		if (error)
			return error;
		entry = found;
	}
	*slot = entry->slot;
	cache->uses++;
	(*slot)->ticket = cache->number | (uint64_t)cache->uses << TICKET_USES_SHIFT |
			  (entry - cache->entries);
	*ticket = (*slot)->ticket;
	return 0;
}

/* Where an unseeded stream's handle is kept. */
static inline struct wallace **wallace_cache_home(struct wallace_cache *cache,
						  const struct wallace_key *key)
{
	return &cache->handles[key->distribution - WALLACE_UNIFORM][key->format == WALLACE_F64]
			      [1 + key->source];
}

/* Opens it, and keeps it there. */
int wallace_cache_open(struct wallace_cache *cache, const struct wallace_key *key,
		       struct wallace **handle);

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
