// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The counts of a ring with one producer and one consumer, who may be one thread. */
#include "internal.h"

#include <errno.h>
#include <string.h>

const uint32_t wallace_no_clones;

static uint32_t count_clones(const struct wallace_ring *ring)
{
	return __atomic_load_n(ring->clones, __ATOMIC_ACQUIRE);
}

int wallace_ring_start(struct wallace_ring *ring, const struct wallace_source_ops *source)
{
	int error = source->start(ring);

	if (error)
		return error;
	ring->source = source;
	ring->produced = 0;
	ring->consumed = 0;
	ring->stale = 0;
	ring->clones_seen = count_clones(ring);
	return 0;
}

/*
 * Fills the ring. The module has its new key before it counts a clone, so all
 * that is produced after the count was seen to change is this machine's own.
 */
int wallace_ring_produce(struct wallace_ring *ring)
{
	uint64_t consumed = ring->consumed;
	uint32_t clones = count_clones(ring);
	int error;

	if (clones != ring->clones_seen) {
		ring->stale = ring->produced;
		ring->clones_seen = clones;
	}
	if (ring->produced == consumed + ring->bytes)
		return 0;
	error = ring->source->refill(ring, consumed);
	if (!error)
		ring->produced = consumed + ring->bytes;
	return error;
}

/* Consumes, unread, what lies before byte @until. */
void wallace_ring_discard(struct wallace_ring *ring, uint64_t until)
{
	size_t at = ring->consumed & (ring->bytes - 1), bytes = until - ring->consumed;
	size_t first = bytes < ring->bytes - at ? bytes : ring->bytes - at;

	explicit_bzero(ring->memory + at, first);
	explicit_bzero(ring->memory, bytes - first);
	ring->consumed = until;
}

/* How many bytes may be consumed, so long as the count of clones stays at *@clones_seen. */
ssize_t wallace_ring_ready(struct wallace_ring *ring, uint32_t *clones_seen)
{
	for (;;) {
		uint64_t stale;
		int error;

		*clones_seen = ring->clones_seen;
		stale = ring->stale;
		if (stale > ring->consumed)
			wallace_ring_discard(ring, stale);
		if (count_clones(ring) == *clones_seen && ring->produced > ring->consumed)
			return ring->produced - ring->consumed;

		if (ring->threaded) {
			error = ring->error;
			if (error)
				return wallace_fail(-error, "the producer thread has stopped: %s",
						    strerror(-error));
			return wallace_fail(EAGAIN, "the producer thread is behind; use a larger ring or a shorter poll");
		}
		error = wallace_ring_produce(ring);
		if (error)
			return error;
	}
}
