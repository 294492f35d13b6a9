// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * An engine is 50 KiB, and its warm-up is the work of some 30,000 samples. So generators
 * own none, and a cache keeps those that were used, for whoever next has the same key.
 *
 * Many generators are used once, for one path of a simulation. Were each given an engine
 * of its own, the cache would fill with dead ones, and every warm-up would run in cold
 * memory. So newcomers take turns at a few slots, and only a generator that comes
 * back to find its engine gone is given a further one, if none lies abandoned.
 */
#include "cache.h"

#include <stdlib.h>
#include <string.h>

#include "batch.h"
#include "handle.h"

/* wallace_generator(3) states these. */
#define ENGINES_DEFAULT	2048
#define ENGINES_MIN	16
#define ENGINES_MAX	65536
#define NEWCOMERS	4	/* slots for each base stream; they are the cache's first */
#define DEVICES_MAX	32	/* seeded streams that hold a descriptor, before newcomers' slots must do */

/* Before it grows, a cache looks at this many slots for one that is so many times overdue. */
#define PROBES		8
#define PATIENCE	4

#define HANDLES (sizeof(wallace_thread_handles) / sizeof(struct wallace *))

__thread struct wallace *wallace_thread_handles[BASE_STREAMS][2][4];
_Thread_local struct wallace_cache *wallace_thread_cache;

/* Its destructor frees a thread's cache. It is gone once the library is being unloaded. */
static pthread_key_t exit_key;
static _Atomic bool has_exit_key;

int wallace_cache_create(struct wallace_cache **result, size_t engines, const char *name)
{
	static _Atomic unsigned int caches;
	struct wallace_cache *cache;
	int error = wallace_check_backend(name);

	if (error)
		return error;
	engines = engines ?: ENGINES_DEFAULT;
	if (engines < ENGINES_MIN || engines > ENGINES_MAX)
		return wallace_fail(EINVAL, "a cache keeps from %d to %d engines", ENGINES_MIN,
				    ENGINES_MAX);
	cache = malloc(sizeof(*cache) + engines * sizeof(*cache->entries));
	if (!cache)
		return wallace_fail(ENOMEM, "no memory for a cache of engines");
	*cache = (struct wallace_cache){
		.backend = wallace_backend_find(name),
		.handles = cache->own_handles,
		.number = (uint64_t)(caches++ % UINT16_MAX + 1) << TICKET_CACHE_SHIFT,
		.count = BASE_STREAMS * NEWCOMERS,
		.limit = engines,
	};
	memset(cache->entries, 0, cache->count * sizeof(*cache->entries));
	*result = cache;
	return 0;
}

static void close_device(struct wallace_cache *cache, struct wallace_slot *slot)
{
	cache->devices -= !!slot->handle;
	wallace_close(slot->handle);
	slot->handle = NULL;
}

static void free_slot(struct wallace_cache *cache, struct wallace_slot *slot)
{
	if (!slot)
		return;
	close_device(cache, slot);
	explicit_bzero(slot, slot->bytes);
	free(slot);
}

void wallace_cache_free(struct wallace_cache *cache)
{
	struct wallace **handles;

	if (!cache) {
		cache = wallace_thread_cache;
		wallace_thread_cache = NULL;
	}
	if (!cache)
		return;
	handles = (struct wallace **)cache->handles;
	for (size_t i = 0; i < HANDLES; i++) {
		wallace_close(handles[i]);
		handles[i] = NULL;
	}
	for (size_t i = 0; i < cache->count; i++)
		free_slot(cache, cache->entries[i].slot);
	wallace_workspace_free(cache->workspace);
	free(cache);
}

static void thread_exits(void *unused)
{
	wallace_cache_free(NULL);
}

static void make_exit_key(void)
{
	has_exit_key = !pthread_key_create(&exit_key, thread_exits);
}

/* This runs at exit() too. A draw in a later destructor gets a new cache. */
__attribute__((destructor)) static void library_unloads(void)
{
	if (atomic_exchange(&has_exit_key, false))
		pthread_key_delete(exit_key);
	wallace_cache_free(NULL);
}

int wallace_make_thread_cache(void)
{
	static pthread_once_t once = PTHREAD_ONCE_INIT;
	int error = wallace_cache_create(&wallace_thread_cache, 0, NULL);

	if (error)
		return error;
	wallace_thread_cache->handles = wallace_thread_handles;
	pthread_once(&once, make_exit_key);
	if (has_exit_key)
		pthread_setspecific(exit_key, wallace_thread_cache);
	return 0;
}

void wallace_cache_rekey(void)
{
	struct wallace **handles = (struct wallace **)wallace_thread_handles;

	for (size_t i = 0; i < HANDLES; i++)
		if (handles[i] && handles[i]->supply->source == &wallace_process_ops)
			wallace_stop(handles[i]);
}

static void configure(struct wallace_config *config, const struct wallace_key *key)
{
	wallace_config_default(config, key->distribution);
	config->format = key->format;
	config->stream_version = key->version;
	config->flags = key->flags;
	if (key->flags) {
		config->stream = key->stream;
		memcpy(config->seed, key->seed, sizeof(config->seed));
	}
}

int wallace_cache_open(struct wallace_cache *cache, const struct wallace_key *key,
		       struct wallace **handle)
{
	struct wallace_options options = { .source = key->source };
	struct wallace_config config;
	int error;

	if (key->source != WALLACE_SOURCE_DEVICE)
		options.backend = wallace_backend_option(cache->backend);
	configure(&config, key);
	error = wallace_open(handle, &config, &options);
	if (!error)
		*wallace_cache_home(cache, key) = *handle;
	return error;
}

static uint64_t hash_of(const struct wallace_key *key)
{
	uint64_t words[offsetof(struct wallace_key, version) / sizeof(uint64_t)], hash = 0;

	memcpy(words, key, sizeof(words));
	for (size_t i = 0; i < sizeof(words) / sizeof(*words); i++)
		hash = (hash ^ hash >> 32 ^ words[i]) * 0x9e3779b97f4a7c15;
	return hash;
}

/* How far @offset lies beyond the first byte that a slot still holds. It wraps if it is before. */
static uint64_t distance(struct wallace_slot *slot, uint64_t offset)
{
	return offset - (slot->handle ? slot->handle->offset : slot->engine.next - slot->engine.tail);
}

/* The slot of that key that is the least way behind @offset, if that is less than @reach. */
static struct wallace_entry *nearest(struct wallace_cache *cache, const struct wallace_key *key,
				     uint64_t hash, uint64_t offset, uint64_t reach)
{
	struct wallace_entry *entry, *best = NULL;

	for (entry = cache->entries; entry < cache->entries + cache->count; entry++) {
		if (entry->hash == hash && wallace_slot_serves(entry->slot, key) &&
		    distance(entry->slot, offset) < reach) {
			reach = distance(entry->slot, offset);
			best = entry;
		}
	}
	return best;
}

static bool is_idle(const struct wallace_entry *entry)
{
	return !entry->slot || !entry->slot->busy;
}

static bool is_ours(const struct wallace_cache *cache, uint64_t ticket)
{
	return (ticket ^ cache->number) >> TICKET_CACHE_SHIFT == 0;
}

/* How many uses ago a ticket of this cache was issued. */
static uint64_t age(const struct wallace_cache *cache, uint64_t ticket)
{
	return (uint32_t)(cache->uses - (ticket >> TICKET_USES_SHIFT));
}

/* A slot whose generator has been away far longer than this one was, and so is likely dead. */
static struct wallace_entry *abandoned(struct wallace_cache *cache, uint64_t ticket)
{
	const uint64_t away = is_ours(cache, ticket) ? age(cache, ticket) : cache->limit;
	const size_t first = BASE_STREAMS * NEWCOMERS;

	for (int i = 0; i < PROBES && cache->count > first; i++) {
		struct wallace_entry *entry;

		cache->hand = (cache->hand + 1) % (cache->count - first);
		entry = &cache->entries[first + cache->hand];
		if (!entry->slot || (is_idle(entry) && age(cache, entry->slot->ticket) > PATIENCE * away))
			return entry;
	}
	return NULL;
}

/* Where a new engine goes. NULL if all slots are busy. */
static struct wallace_entry *vacancy(struct wallace_cache *cache, const struct wallace_key *key,
				     uint64_t hash, uint64_t ticket)
{
	const unsigned int base = key->distribution - WALLACE_UNIFORM;
	const bool newcomer = !ticket ||
			      (key->source == WALLACE_SOURCE_DEVICE && cache->devices >= DEVICES_MAX);
	struct wallace_entry *entry;

	for (int i = 0; newcomer && i < NEWCOMERS; i++) {
		entry = &cache->entries[base * NEWCOMERS + cache->newcomers[base]++ % NEWCOMERS];
		if (is_idle(entry))
			return entry;
	}
	entry = abandoned(cache, ticket);
	if (entry)
		return entry;
	if (cache->count < cache->limit) {
		cache->entries[cache->count] = (struct wallace_entry){};
		return &cache->entries[cache->count++];
	}
	/* At random: to evict the oldest would miss every time when a few too many take turns. */
	for (size_t i = 0; i < cache->count; i++) {
		entry = &cache->entries[((hash >> 32) + cache->uses + i) % cache->count];
		if (is_idle(entry))
			return entry;
	}
	return NULL;
}

/* Gives the entry a slot of @bytes, and reuses the one that it has if that is the size. */
static int resize(struct wallace_cache *cache, struct wallace_entry *entry, size_t bytes)
{
	struct wallace_slot *slot = entry->slot;

	if (slot && slot->bytes == bytes) {
		close_device(cache, slot);
		return 0;
	}
	slot = aligned_alloc(CACHE_LINE, bytes);
	if (!slot)
		return wallace_fail(ENOMEM, "no memory for an engine");
	*slot = (struct wallace_slot){ .bytes = bytes };
	free_slot(cache, entry->slot);
	entry->slot = slot;
	return 0;
}

static int start_stream(struct wallace_cache *cache, struct wallace_entry *entry,
			const struct wallace_key *key)
{
	static const struct wallace_options device = { .source = WALLACE_SOURCE_DEVICE };
	const bool has_engine = key->source == WALLACE_SOURCE_PROCESS;
	struct wallace_config config;
	struct wallace_slot *slot;
	size_t state;
	int error;

	configure(&config, key);
	state = (wallace_state_bytes(&config) + CACHE_LINE - 1) & -CACHE_LINE;
	error = resize(cache, entry, sizeof(*slot) +
		       (has_engine ? state + wallace_buffer_bytes(key->distribution) : 0));
	slot = entry->slot;
	if (!error && has_engine)
		wallace_engine_init(&slot->engine, &config, slot->memory + state, slot->memory);
	else if (!error)
		error = wallace_open(&slot->handle, &config, &device);
	wallace_wipe(config.seed, sizeof(config.seed));
	if (!slot)
		return error;
	slot->key = error ? (struct wallace_key){} : *key;
	slot->ahead = 0;
	cache->devices += !error && !has_engine;
	return error;
}

/*
 * A ticket of this cache that is no longer good means that another generator has moved
 * the engine. If both went on sharing it, each would undo the other's seek. Whoever is
 * new, or comes from another thread, may take over from any distance.
 */
int wallace_cache_search(struct wallace_cache *cache, const struct wallace_key *key, uint64_t offset,
			 uint64_t ticket, struct wallace_entry **found)
{
	const bool displaced = is_ours(cache, ticket);
	const uint64_t hash = hash_of(key);

	*found = nearest(cache, key, hash, offset, displaced ? WALLACE_BUFFER_BYTES + 1 : offset + 1);
	if (*found)
		return 0;
	*found = vacancy(cache, key, hash, ticket);
	if (!*found)
		return wallace_fail(EBUSY, "every engine is in use by a call that never returned; call wallace_cache_free()");
	(*found)->hash = hash;
	return start_stream(cache, *found, key);
}
