/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* One array, filled by several threads. */
#ifndef WALLACE_SHARES_H
#define WALLACE_SHARES_H

#include "internal.h"

/* A smaller share does not repay starting a thread and seeking. libwallace(3) states both. */
#define SHARE_MIN	(1 << 19)
#define THREADS_MAX	256

/*
 * Makes a job's samples from number *@at up to @end. A @worker is a thread of our own.
 * If it fails, it leaves *@at past any that must not be made a second time.
 */
typedef int wallace_share_fn(void *job, size_t *at, size_t end, bool worker);

/*
 * Has at most @threads threads, or with 0 one for each CPU, make @count samples.
 * The caller is one of them, and takes the last share and any that a worker could not.
 */
int wallace_share_out(wallace_share_fn *make, void *job, size_t count, unsigned int threads);

#endif
