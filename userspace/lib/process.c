// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The source for machines without the module: the engine, keyed by getrandom(). */
#include "internal.h"

#include <errno.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <time.h>
#include <unistd.h>

/* Small enough to stay in the second-level cache beside the consumer's data. */
#define DEFAULT_RING_BYTES WALLACE_RING_MIN

struct wallace_process {
	u8 state[WALLACE_STATE_BYTES_MAX];
	_Alignas(CACHE_LINE) u8 buffer[WALLACE_BUFFER_BYTES];
	struct wallace_engine engine;
	bool keyed;
	time_t keyed_at;
	_Alignas(CACHE_LINE) char ring[];
};

/*
 * Nothing tells a process that its virtual machine was cloned. The kernel's
 * generator is told, so a new key from it in each second parts the copies soon.
 */
static int keep_fresh(struct wallace_process *process)
{
	u32 key[WALLACE_KEY_WORDS];
	struct timespec now;

	if (wallace_engine_is_seeded(&process->engine))
		return 0;
	clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
	if (process->keyed && now.tv_sec == process->keyed_at)
		return 0;
	if (TEMP_FAILURE_RETRY(getrandom(key, sizeof(key), 0)) != sizeof(key))
		return wallace_fail(errno ?: EIO, "getrandom() gave no key: %m");
	wallace_engine_rekey(&process->engine, key);
	explicit_bzero(key, sizeof(key));
	process->keyed = true;
	process->keyed_at = now.tv_sec;
	return 0;
}

static int process_start(struct wallace_ring *ring)
{
	size_t bytes = ring->bytes ?: DEFAULT_RING_BYTES;
	size_t length = sizeof(struct wallace_process) + bytes;
	struct wallace_process *process;

	process = mmap(NULL, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	if (process == MAP_FAILED)
		return wallace_fail(errno, "no memory for a ring of %zu bytes: %m", bytes);
	/* These only keep secrets from places where they are not needed. */
	madvise(process, length, MADV_WIPEONFORK);
	madvise(process, length, MADV_DONTDUMP);

	wallace_engine_init(&process->engine, &ring->config, process->buffer, process->state);
	ring->process = process;
	ring->memory = process->ring;
	ring->bytes = bytes;
	ring->clones = &wallace_no_clones;
	return 0;
}

static void process_stop(struct wallace_ring *ring, bool forked)
{
	size_t length = sizeof(*ring->process) + ring->bytes;

	if (!forked)
		explicit_bzero(ring->process, length);
	munmap(ring->process, length);
}

static int process_seek(struct wallace_ring *ring, uint64_t offset)
{
	wallace_engine_seek(&ring->process->engine, offset);
	return 0;
}

static int process_fill(struct wallace_ring *ring, void *out, size_t bytes)
{
	int error = keep_fresh(ring->process);

	if (!error)
		wallace_engine_fill(&ring->process->engine, ring->backend, out, bytes);
	return error;
}

static int process_refill(struct wallace_ring *ring, uint64_t consumed)
{
	uint64_t produced = ring->produced;
	size_t at = produced & (ring->bytes - 1), room = consumed + ring->bytes - produced;
	size_t first = room < ring->bytes - at ? room : ring->bytes - at;

	return process_fill(ring, ring->memory + at, first) ?:
	       process_fill(ring, ring->memory, room - first);
}

const struct wallace_source_ops wallace_process_ops = {
	.start = process_start,
	.stop = process_stop,
	.seek = process_seek,
	.refill = process_refill,
	.fill = process_fill,
};
