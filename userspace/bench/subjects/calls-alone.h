/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What a subject's system calls cost, apart from the work that they ask for. */
#ifndef BENCH_CALLS_ALONE_H
#define BENCH_CALLS_ALONE_H

#include "serve.h"

/* Offers a subject for one @job of @count samples, and another that only makes as many system calls. */
void offer_with_calls_alone(const char *job, size_t count, run_fn *run, void *state, const char *name);

#endif
