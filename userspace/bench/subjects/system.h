/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What subjects of several programs ask of the system. */
#ifndef BENCH_SYSTEM_H
#define BENCH_SYSTEM_H

#include "serve.h"

/**
 * run_in_two_threads() - share a call between this thread and a new one
 * @run: makes half of the samples
 * @states: one for each thread
 * @out: room for the samples
 * @count: how many; even
 * @sample_bytes: the size of each
 */
void run_in_two_threads(run_fn *run, void *const states[2], void *out, size_t count,
			size_t sample_bytes);

/* The state and the call of a subject that reads samples of 4 bytes from a file. */
void *open_file(const char *path);
run_fn read_file;

#endif
