/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* All that lies behind a handle's window: a source of samples, and perhaps a thread to run it. */
#ifndef WALLACE_SUPPLY_H
#define WALLACE_SUPPLY_H

#include "internal.h"

#include <semaphore.h>

#include "descriptor.h"
#include "fork.h"

struct wallace_supply;

/**
 * struct wallace_source_ops - a place where samples are made
 * @room_bytes: how much of the supply's room it needs for a stream
 * @start: sets it up, and @supply->clones if it can notice those
 * @stop: undoes that, and leaves zeros in the room; a @forked child has them already
 * @show: points *@span at the bytes from @offset on, and returns how many lie there. It
 *	makes little more than is @wanted. They stay until the source's next call.
 * @fill: writes the bytes from @offset on to @out; NULL where that gains nothing
 * @map_ring: sets @supply->ring and @supply->ring_bytes
 * @refill: overwrites the ring's bytes before @consumed with those from @offset on,
 *	which follow its byte @produced; the ring is then full
 *
 * An unseeded stream ignores @offset, and never gives the same bytes twice. Any
 * call may fail with -EBADF, and the cure is to stop the source and start it again.
 */
struct wallace_source_ops {
	size_t (*room_bytes)(const struct wallace_config *config);
	int (*start)(struct wallace_supply *supply);
	void (*stop)(struct wallace_supply *supply, bool forked);
	ssize_t (*show)(struct wallace_supply *supply, uint64_t offset, size_t wanted, char **span);
	int (*fill)(struct wallace_supply *supply, uint64_t offset, void *out, size_t bytes);
	int (*map_ring)(struct wallace_supply *supply);
	int (*refill)(struct wallace_supply *supply, uint64_t offset, uint64_t produced,
		      uint64_t consumed);
};

extern const struct wallace_source_ops wallace_process_ops;

/**
 * struct wallace_device - the state of that source
 * @descriptor: the stream's
 * @position: of its file, which refills move and reads do not
 * @produced: the module's count for the ring
 * @room_used: how much of the room reads have ever written
 * @ring_refused: there is no ring to be had, so reads must do
 */
struct wallace_device {
	struct wallace_descriptor descriptor;
	uint64_t position;
	uint64_t produced;
	size_t room_used;
	bool ring_refused;
};

/* A thread that fills the ring. Byte n of the ring's life lies at n modulo its size. */
struct wallace_producer {
	pthread_t thread;
	sem_t started;
	pthread_mutex_t lock;		/* to call the source; the thread has it while awake */
	pthread_cond_t wake;
	bool running, stopping;
	uint64_t origin;		/* the stream's offset at byte 0 */

	/* Written under the lock. */
	_Alignas(CACHE_LINE) _Atomic uint64_t produced;
	_Atomic uint64_t stale;		/* bytes before this one predate a VM clone... */
	_Atomic uint32_t clones_seen;	/* ...which left the count of clones at this */
	_Atomic int error;

	/* Written by the consumer. */
	_Alignas(CACHE_LINE) _Atomic uint64_t consumed;
	uint64_t shown;			/* the end of its window */
};

/**
 * struct wallace_supply - one stream, and how it is delivered
 * @config: the stream
 * @options: as were given, but for the default poll and the back end's name
 * @backend: the one that it named
 * @room: memory for the source's own use, on a cache line's boundary
 * @notices_fork: a child finds @room wiped, and the window with it
 * @source: NULL while the supply is stopped
 * @clones: changes when the virtual machine is cloned, if that matters and can be known
 * @ring: NULL until it is needed
 * @ring_bytes: its size
 * @ticket: for an unseeded stream that cannot notice a fork
 * @device: if that is the source
 * @producer: if one was asked for, and a fork can be noticed
 */
struct wallace_supply {
	struct wallace_config config;
	struct wallace_options options;
	const struct wallace_backend *backend;
	void *room;
	bool notices_fork;

	const struct wallace_source_ops *source;
	const volatile uint32_t *clones;
	char *ring;
	size_t ring_bytes;
	struct wallace_ticket ticket;
	struct wallace_device device;
	struct wallace_producer producer;
};

static inline bool wallace_is_seeded(const struct wallace_supply *supply)
{
	return supply->config.flags & WALLACE_SEEDED;
}

static inline uint32_t wallace_count_clones(const struct wallace_supply *supply)
{
	return __atomic_load_n(supply->clones, __ATOMIC_ACQUIRE);
}

size_t wallace_supply_room_bytes(const struct wallace_config *config);
int wallace_supply_start(struct wallace_supply *supply, uint64_t offset);
void wallace_supply_stop(struct wallace_supply *supply, bool forked);

/* As the source's. The bytes may be used so long as the count of clones is *@clones_seen. */
ssize_t wallace_supply_show(struct wallace_supply *supply, uint64_t offset, size_t wanted,
			    char **span, uint32_t *clones_seen);

int wallace_producer_start(struct wallace_supply *supply, uint64_t offset);
void wallace_producer_stop(struct wallace_supply *supply);
int wallace_producer_seek(struct wallace_supply *supply, uint64_t offset);
ssize_t wallace_producer_show(struct wallace_supply *supply, uint64_t offset, char **span,
			      uint32_t *clones_seen);
void wallace_producer_wait(struct wallace_supply *supply);

#endif
