// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The source for machines without the module: the engine, keyed by getrandom().
 * It shows samples in the engine's own buffer, so only a producer needs a ring.
 */
#include "supply.h"

#include <string.h>

/* Small enough to stay in the second-level cache beside the consumer's data. */
#define DEFAULT_RING_BYTES WALLACE_RING_MIN

struct wallace_process {
	struct wallace_engine engine;
	size_t shown;		/* of the engine's buffer, and still to be passed over */
	size_t most_shown;	/* the buffer is written no further than this, or a block */
	bool keyed;
	uint64_t keyed_at;
	_Alignas(CACHE_LINE) u8 buffer[WALLACE_BUFFER_BYTES];
	u8 state[];
};

/*
 * Nothing tells a process that its virtual machine was cloned. The kernel's
 * generator is told, so a new key from it in each second parts the copies soon.
 */
static int keep_fresh(struct wallace_process *process)
{
	const uint64_t now = wallace_coarse_seconds();
	u32 key[WALLACE_KEY_WORDS];

	if (process->keyed && now == process->keyed_at)
		return 0;
	if (!wallace_random_key(key))
		return wallace_fail(errno, "getrandom() gave no key: %m");
	wallace_engine_rekey(&process->engine, key);
	/* Inline, as a first call through the dynamic linker saves registers that hold the key. */
	wallace_wipe(key, sizeof(key));
	process->keyed = true;
	process->keyed_at = now;
	return 0;
}

static size_t process_room_bytes(const struct wallace_config *config)
{
	return sizeof(struct wallace_process) + wallace_state_bytes(config);
}

static int process_start(struct wallace_supply *supply)
{
	struct wallace_process *process = supply->room;

	wallace_engine_init(&process->engine, &supply->config, process->buffer, process->state);
	return 0;
}

/* To wipe the rest of the buffer would be to fault it in. */
static void wipe_room(struct wallace_process *process)
{
	size_t block = process->engine.block_bytes;

	explicit_bzero(process->state, wallace_state_bytes(&process->engine.config));
	explicit_bzero(process->buffer, process->most_shown > block ? process->most_shown : block);
	explicit_bzero(process, offsetof(struct wallace_process, buffer));
}

static void process_stop(struct wallace_supply *supply, bool forked)
{
	if (!forked) {
		wipe_room(supply->room);
		if (supply->ring)
			explicit_bzero(supply->ring, supply->ring_bytes);
	}
	if (supply->ring)
		wallace_unmap_pages(supply->ring, supply->ring_bytes);
}

/* Makes byte @offset the engine's next. */
static int prepare(struct wallace_supply *supply, uint64_t offset)
{
	struct wallace_process *process = supply->room;
	struct wallace_engine *engine = &process->engine;

	wallace_engine_consume(engine, process->shown);
	process->shown = 0;
	if (!wallace_is_seeded(supply))
		return keep_fresh(process);
	/* Uniform samples are wiped as they are used, so the buffer is no way back to them. */
	if (supply->config.distribution == WALLACE_UNIFORM && offset < wallace_engine_tell(engine))
		process_start(supply);
	wallace_engine_seek(engine, offset);
	return 0;
}

static ssize_t process_show(struct wallace_supply *supply, uint64_t offset, size_t wanted,
			    char **span)
{
	struct wallace_process *process = supply->room;
	int error = prepare(supply, offset);

	if (error)
		return error;
	while (!wallace_engine_buffered(&process->engine))
		wallace_engine_step(&process->engine, supply->backend, NULL, wanted);
	*span = (char *)wallace_engine_peek(&process->engine);
	process->shown = wallace_engine_buffered(&process->engine);
	if (process->engine.tail > process->most_shown)
		process->most_shown = process->engine.tail;
	return process->shown;
}

static int process_fill(struct wallace_supply *supply, uint64_t offset, void *out, size_t bytes)
{
	struct wallace_process *process = supply->room;
	int error = prepare(supply, offset);

	if (!error)
		wallace_engine_fill(&process->engine, supply->backend, out, bytes);
	return error;
}

static int process_map_ring(struct wallace_supply *supply)
{
	size_t bytes = supply->options.ring_bytes ?: DEFAULT_RING_BYTES;
	void *ring = wallace_map_pages(bytes, false);

	if (!ring)
		return wallace_fail(errno, "no memory for a ring of %zu bytes: %m", bytes);
	/* This only keeps secrets from a place where they are not needed. */
	wallace_wipe_on_fork(ring, bytes);
	supply->ring = ring;
	supply->ring_bytes = bytes;
	return 0;
}

static int process_refill(struct wallace_supply *supply, uint64_t offset, uint64_t produced,
			  uint64_t consumed)
{
	size_t at = produced & (supply->ring_bytes - 1);
	size_t bytes = consumed + supply->ring_bytes - produced;
	size_t first = wallace_min(bytes, supply->ring_bytes - at);

	return process_fill(supply, offset, supply->ring + at, first) ?:
	       process_fill(supply, offset + first, supply->ring, bytes - first);
}

const struct wallace_source_ops wallace_process_ops = {
	.room_bytes = process_room_bytes,
	.start = process_start,
	.stop = process_stop,
	.show = process_show,
	.fill = process_fill,
	.map_ring = process_map_ring,
	.refill = process_refill,
};
