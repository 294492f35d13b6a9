/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A source (device.c, process.c) writes a stream into a ring. ring.c counts
 * what is written and used, producer.c can do the writing in a thread, and
 * handle.c lends the consumer a window on the ring.
 */
#ifndef WALLACE_INTERNAL_H
#define WALLACE_INTERNAL_H

/* Each source includes this header before any other, so that its build needs no flags. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#ifndef _FILE_OFFSET_BITS
#define _FILE_OFFSET_BITS 64
#endif

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>

#include "engine/engine.h"
#include "wallace.h"

struct wallace_ring;

/**
 * struct wallace_source_ops - a place where samples are made
 * @start: sets up @ring->memory and @ring->clones, for a stream at its start
 * @stop: undoes that; in a @forked child, only for what was inherited
 * @seek: moves a seeded stream to a byte offset
 * @refill: overwrites the bytes before @consumed; the ring is then full
 * @fill: writes the next bytes to other memory; NULL where that gains nothing
 */
struct wallace_source_ops {
	int (*start)(struct wallace_ring *ring);
	void (*stop)(struct wallace_ring *ring, bool forked);
	int (*seek)(struct wallace_ring *ring, uint64_t offset);
	int (*refill)(struct wallace_ring *ring, uint64_t consumed);
	int (*fill)(struct wallace_ring *ring, void *out, size_t bytes);
};

extern const struct wallace_source_ops wallace_device_ops, wallace_process_ops;

#define CACHE_LINE 64

/* Byte n of a ring's life lies at @memory[n % @bytes]. */
struct wallace_ring {
	struct wallace_config config;
	const struct wallace_source_ops *source;
	const struct wallace_backend *backend;
	char *memory;
	size_t bytes;
	const volatile uint32_t *clones;
	int fd;
	struct wallace_process *process;

	pthread_t thread;
	sem_t started, wake;
	bool threaded;
	uint32_t poll_us;

	/* Written by the producer. */
	_Alignas(CACHE_LINE) _Atomic uint64_t produced;
	_Atomic uint64_t stale;		/* bytes before this one predate a VM clone... */
	_Atomic uint32_t clones_seen;	/* ...which left the count of clones at this */
	_Atomic int error;

	/* Written by the consumer. */
	_Alignas(CACHE_LINE) _Atomic uint64_t consumed;
	_Atomic bool stopping;
};

/* The count of clones for streams that need not, or cannot, notice one. */
extern const uint32_t wallace_no_clones;

int wallace_ring_start(struct wallace_ring *ring, const struct wallace_source_ops *source);
int wallace_ring_produce(struct wallace_ring *ring);
void wallace_ring_discard(struct wallace_ring *ring, uint64_t until);
ssize_t wallace_ring_ready(struct wallace_ring *ring, uint32_t *clones_seen);

int wallace_producer_start(struct wallace_ring *ring);
void wallace_producer_stop(struct wallace_ring *ring);
void wallace_producer_wait(struct wallace_ring *ring);

/* pthread_create() for a thread that takes none of the program's signals. */
int wallace_thread_start(pthread_t *thread, void *(*run)(void *), void *argument);

/* What this CPU offers, of enum wallace_cpu. */
unsigned int wallace_cpu(void);

/* The named back end, or the fastest for NULL and "auto". NULL if this CPU has no such. */
const struct wallace_backend *wallace_backend_find(const char *name);

/* The path of a distribution's device. */
const char *wallace_device_path(uint32_t distribution);

/* Opens that device, and checks that it speaks our ABI. */
int wallace_device_open(uint32_t distribution, struct wallace_info *info);

/* Sets the text of wallace_error(), and returns -@error. */
int wallace_fail(int error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Reads the contents of a seed file. */
int wallace_seed_decode(struct wallace_config *config, const uint8_t *file, size_t bytes,
			const char *name);

#endif
