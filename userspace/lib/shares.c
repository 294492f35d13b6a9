// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "shares.h"

#include <stdlib.h>

#include "system.h"

/* Shares are whole multiples of this, so each is aligned as the array is. */
#define SHARE_UNIT 4096

struct share {
	wallace_share_fn *make;
	void *job;
	size_t at, end;
	pthread_t thread;
	bool started, done;
};

static void *work(void *argument)
{
	struct share *share = argument;

	share->done = !share->make(share->job, &share->at, share->end, true);
	return NULL;
}

static size_t count_shares(size_t count, unsigned int threads)
{
	size_t most = wallace_min(count / SHARE_MIN, THREADS_MAX);

	if (most > 1 && !threads)
		threads = wallace_count_cpus();
	return wallace_min(threads, most);
}

int wallace_share_out(wallace_share_fn *make, void *job, size_t count, unsigned int threads)
{
	const size_t n = count_shares(count, threads);
	struct share *shares = n > 1 ? calloc(n - 1, sizeof(*shares)) : NULL, *share;
	size_t each, first = 0;
	int error, cancellable;

	if (!shares)
		return make(job, &first, count, false);

	/* Threads must not outlive the call that lent them its array. */
	pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellable);
	each = count / n / SHARE_UNIT * SHARE_UNIT;
	for (share = shares; share < shares + n - 1; share++, first += each) {
		*share = (struct share){ .make = make, .job = job, .at = first, .end = first + each };
		share->started = !wallace_thread_start(&share->thread, work, share);
	}
	error = make(job, &first, count, false);
	for (share = shares; share < shares + n - 1; share++) {
		if (share->started)
			pthread_join(share->thread, NULL);
		if (!share->done && !error)
			error = make(job, &share->at, share->end, false);
	}
	pthread_setcancelstate(cancellable, NULL);
	free(shares);
	return error;
}
