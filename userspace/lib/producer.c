// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The thread that keeps a ring full. It polls, since waking it takes a system call. */
#include "internal.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* About the time that a refill takes. */
#define UNDERRUN_WAIT_US 50

#define NS_PER_SECOND 1000000000

static void sleep_or_be_woken(struct wallace_ring *ring)
{
	struct timespec until;

	clock_gettime(CLOCK_MONOTONIC, &until);
	until.tv_nsec += ring->poll_us * 1000;
	until.tv_sec += until.tv_nsec / NS_PER_SECOND;
	until.tv_nsec %= NS_PER_SECOND;
	sem_clockwait(&ring->wake, CLOCK_MONOTONIC, &until);
}

static void *produce(void *argument)
{
	struct wallace_ring *ring = argument;

	sem_post(&ring->started);
	while (!ring->stopping && !ring->error) {
		ring->error = wallace_ring_produce(ring);
		/* Stay awake for a consumer that is using samples about as fast as they come. */
		if (ring->produced - ring->consumed > ring->bytes / 4 * 3)
			sleep_or_be_woken(ring);
	}
	return NULL;
}

int wallace_thread_start(pthread_t *thread, void *(*run)(void *), void *argument)
{
	sigset_t blocked, callers;
	int error;

	sigfillset(&blocked);
	/* A fault in the caller's array is for the caller's handler. */
	sigdelset(&blocked, SIGSEGV);
	sigdelset(&blocked, SIGBUS);
	pthread_sigmask(SIG_BLOCK, &blocked, &callers);
	error = pthread_create(thread, NULL, run, argument);
	pthread_sigmask(SIG_SETMASK, &callers, NULL);
	return error;
}

int wallace_producer_start(struct wallace_ring *ring)
{
	int error = wallace_ring_produce(ring);

	if (error)
		return error;
	ring->stopping = false;
	ring->error = 0;
	sem_init(&ring->started, 0, 0);
	sem_init(&ring->wake, 0, 0);
	error = wallace_thread_start(&ring->thread, produce, ring);
	if (error)
		return wallace_fail(error, "cannot start the producer thread: %s", strerror(error));
	/* A thread that is starting may hold a sanitizer's locks, which a fork() would inherit. */
	TEMP_FAILURE_RETRY(sem_wait(&ring->started));
	ring->threaded = true;
	return 0;
}

void wallace_producer_stop(struct wallace_ring *ring)
{
	if (!ring->threaded)
		return;
	ring->stopping = true;
	sem_post(&ring->wake);
	pthread_join(ring->thread, NULL);
	sem_destroy(&ring->started);
	sem_destroy(&ring->wake);
	ring->threaded = false;
}

/* Sleeps, because a real-time consumer that spun could starve the producer for ever. */
void wallace_producer_wait(struct wallace_ring *ring)
{
	sem_post(&ring->wake);
	usleep(UNDERRUN_WAIT_US);
}
