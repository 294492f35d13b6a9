// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The thread that keeps a ring full. It polls, since waking it takes a system call. */
#include "supply.h"

#include <string.h>
#include <time.h>

/* About the time that a refill takes. */
#define UNDERRUN_WAIT_US 50
/* The thread learns of free space only between windows, so those are short. */
#define WINDOWS_PER_RING 8

#define NS_PER_SECOND 1000000000

/*
 * Fills the ring. The module has its new key before it counts a clone, so all
 * that is produced after the count was seen to change is this machine's own.
 */
static int produce(struct wallace_supply *supply)
{
	struct wallace_producer *producer = &supply->producer;
	uint64_t produced = producer->produced, consumed = producer->consumed;
	uint32_t clones = wallace_count_clones(supply);
	int error;

	if (clones != producer->clones_seen) {
		producer->stale = produced;
		producer->clones_seen = clones;
	}
	if (produced == consumed + supply->ring_bytes)
		return 0;
	error = supply->source->refill(supply, producer->origin + produced, produced, consumed);
	if (!error)
		producer->produced = consumed + supply->ring_bytes;
	return error;
}

static void sleep_or_be_woken(struct wallace_producer *producer, uint32_t us)
{
	struct timespec until;

	clock_gettime(CLOCK_MONOTONIC, &until);
	until.tv_nsec += us * 1000;
	until.tv_sec += until.tv_nsec / NS_PER_SECOND;
	until.tv_nsec %= NS_PER_SECOND;
	pthread_cond_timedwait(&producer->wake, &producer->lock, &until);
}

static void *run(void *argument)
{
	struct wallace_supply *supply = argument;
	struct wallace_producer *producer = &supply->producer;

	sem_post(&producer->started);
	pthread_mutex_lock(&producer->lock);
	while (!producer->stopping && !producer->error) {
		producer->error = produce(supply);
		/* Stay awake for a consumer that is using samples about as fast as they come. */
		if (producer->produced - producer->consumed > supply->ring_bytes / 4 * 3)
			sleep_or_be_woken(producer, supply->options.poll_us);
	}
	pthread_mutex_unlock(&producer->lock);
	return NULL;
}

static void init_locks(struct wallace_producer *producer)
{
	pthread_condattr_t monotonic;

	sem_init(&producer->started, 0, 0);
	pthread_mutex_init(&producer->lock, NULL);
	pthread_condattr_init(&monotonic);
	pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
	pthread_cond_init(&producer->wake, &monotonic);
	pthread_condattr_destroy(&monotonic);
}

/* Drops what the ring holds, and fills it from byte @offset of the stream on. */
static int produce_from(struct wallace_supply *supply, uint64_t offset)
{
	struct wallace_producer *producer = &supply->producer;

	producer->shown = producer->produced;
	producer->consumed = producer->shown;
	producer->origin = offset - producer->shown;
	return produce(supply);
}

int wallace_producer_start(struct wallace_supply *supply, uint64_t offset)
{
	struct wallace_producer *producer = &supply->producer;
	int error = produce_from(supply, offset);

	if (error)
		return error;
	producer->stopping = false;
	init_locks(producer);
	error = wallace_thread_start(&producer->thread, run, supply);
	if (error)
		return wallace_fail(error, "cannot start the producer thread: %s", strerror(error));
	/* A thread that is starting may hold a sanitizer's locks, which a fork() would inherit. */
	TEMP_FAILURE_RETRY(sem_wait(&producer->started));
	producer->running = true;
	return 0;
}

void wallace_producer_stop(struct wallace_supply *supply)
{
	struct wallace_producer *producer = &supply->producer;

	if (!producer->running)
		return;
	pthread_mutex_lock(&producer->lock);
	producer->stopping = true;
	pthread_cond_signal(&producer->wake);
	pthread_mutex_unlock(&producer->lock);
	pthread_join(producer->thread, NULL);
	sem_destroy(&producer->started);
	pthread_mutex_destroy(&producer->lock);
	pthread_cond_destroy(&producer->wake);
	producer->running = false;
}

/* Leaves the ring full. What it holds from @offset on is kept. */
int wallace_producer_seek(struct wallace_supply *supply, uint64_t offset)
{
	struct wallace_producer *producer = &supply->producer;
	const uint64_t ahead = offset - producer->origin - producer->shown;
	int error;

	if (!producer->running)
		return 0;
	pthread_mutex_lock(&producer->lock);
	if (ahead < producer->produced - producer->shown) {
		producer->shown += ahead;
		producer->consumed = producer->shown;
		error = producer->error ?: produce(supply);
	} else {
		error = producer->error ?: produce_from(supply, offset);
	}
	pthread_mutex_unlock(&producer->lock);
	return error;
}

/* Passes over what was produced before a clone, and wipes it. */
static void drop_stale(struct wallace_supply *supply)
{
	struct wallace_producer *producer = &supply->producer;

	for (uint64_t stale = producer->stale; producer->shown < stale;) {
		size_t at = producer->shown & (supply->ring_bytes - 1);
		size_t bytes = wallace_min(stale - producer->shown, supply->ring_bytes - at);

		explicit_bzero(supply->ring + at, bytes);
		producer->shown += bytes;
	}
}

ssize_t wallace_producer_show(struct wallace_supply *supply, uint64_t offset, char **span,
			      uint32_t *clones_seen)
{
	struct wallace_producer *producer = &supply->producer;
	const int error = producer->error;
	uint64_t produced;
	size_t at, bytes;

	*clones_seen = producer->clones_seen;
	drop_stale(supply);
	produced = producer->produced;
	if (wallace_is_seeded(supply))
		producer->shown = wallace_min(offset - producer->origin, produced);
	producer->consumed = producer->shown;

	if (producer->shown == produced || wallace_count_clones(supply) != *clones_seen) {
		if (error)
			return wallace_fail(-error, "the producer thread has stopped: %s",
					    strerror(-error));
		return wallace_fail(EAGAIN, "the producer thread is behind; use a larger ring or a shorter poll");
	}
	at = producer->shown & (supply->ring_bytes - 1);
	bytes = wallace_min(produced - producer->shown, supply->ring_bytes - at);
	bytes = wallace_min(bytes, supply->ring_bytes / WINDOWS_PER_RING);
	producer->shown += bytes;
	*span = supply->ring + at;
	return bytes;
}

/* Sleeps, because a real-time consumer that spun could starve the producer for ever. */
void wallace_producer_wait(struct wallace_supply *supply)
{
	/* Without the lock this may be missed, and is then sent again after the sleep. */
	pthread_cond_signal(&supply->producer.wake);
	wallace_sleep_us(UNDERRUN_WAIT_US);
}
