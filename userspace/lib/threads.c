// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * One array, filled by several threads. Each opens the handle's stream again and
 * seeks to its share. Without a seed that gives each a key of its own, from the
 * handle's source, so no state is copied and none outlives the call.
 */
#include "handle.h"

#include <sched.h>
#include <stdlib.h>

/* A smaller share does not repay starting a thread and seeking. libwallace(3) states both. */
#define SHARE_MIN	(1 << 19)
#define THREADS_MAX	256
/* Shares are whole multiples of this, so each is aligned as the array is. */
#define SHARE_UNIT	4096

struct share {
	const struct wallace_supply *supply;
	void *samples;
	uint64_t first;
	size_t count;
	pthread_t thread;
	bool started, done;
};

static int fill_share(struct wallace *handle, const struct share *share)
{
	int error = wallace_is_seeded(handle->supply) ? wallace_seek(handle, share->first) : 0;

	return error ?: wallace_fill(handle, share->samples, share->count);
}

static void *work(void *argument)
{
	struct share *share = argument;
	const struct wallace_supply *supply = share->supply;
	struct wallace_options options = { .source = supply->options.source };
	struct wallace *twin;

	/* To name the default could be to lose its cipher. */
	if (supply->backend != wallace_backend_find(NULL))
		options.backend = supply->backend->name;
	if (!wallace_open(&twin, &supply->config, &options)) {
		share->done = !fill_share(twin, share);
		wallace_close(twin);
	}
	return NULL;
}

static unsigned int count_cpus(void)
{
	cpu_set_t cpus;

	/* It fails only where there are more than a set can hold. */
	return sched_getaffinity(0, sizeof(cpus), &cpus) ? THREADS_MAX : CPU_COUNT(&cpus);
}

static size_t count_shares(size_t count, unsigned int threads)
{
	size_t most = wallace_min(count / SHARE_MIN, THREADS_MAX);

	if (most > 1 && !threads)
		threads = count_cpus();
	return wallace_min(threads, most);
}

/* The caller takes the last share, and any that a thread could not. */
static int fill_shares(struct wallace *handle, struct share *shares, struct share *last)
{
	struct share *share;
	int error;

	for (share = shares; share < last; share++)
		share->started = !wallace_thread_start(&share->thread, work, share);
	error = fill_share(handle, last);
	for (share = shares; share < last; share++) {
		if (share->started)
			pthread_join(share->thread, NULL);
		if (!share->done && !error)
			error = fill_share(handle, share);
	}
	if (error || !wallace_is_seeded(handle->supply))
		return error;
	return wallace_seek(handle, last->first + last->count);
}

int wallace_fill_threads(struct wallace *handle, void *samples, size_t count,
			 unsigned int threads)
{
	const size_t size = handle->sample_bytes, n = count_shares(count, threads);
	struct share *shares = NULL;
	int error, cancellable;
	uint64_t first = 0;
	size_t each;

	if (wallace_is_seeded(handle->supply))
		wallace_tell(handle, &first);
	if (n > 1 && count <= SIZE_MAX / size && first + count <= SEEK_LIMIT / size)
		shares = calloc(n, sizeof(*shares));
	if (!shares)
		return wallace_fill(handle, samples, count);

	each = count / n / SHARE_UNIT * SHARE_UNIT;
	for (size_t i = 0; i < n; i++)
		shares[i] = (struct share){
			.supply = handle->supply,
			.samples = samples + i * each * size,
			.first = first + i * each,
			.count = i < n - 1 ? each : count - i * each,
		};
	/* Threads must not outlive the call that lent them its array. */
	pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellable);
	error = fill_shares(handle, shares, &shares[n - 1]);
	pthread_setcancelstate(cancellable, NULL);
	free(shares);
	return error;
}
