/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef WALLACE_BENCH_H
#define WALLACE_BENCH_H

#include <stdbool.h>
#include <stddef.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))

/* What each call makes, unless a subject says otherwise. */
#define CALL_BYTES	(64 << 10)
#define MOST_BYTES	(16 << 20)

/* Timings within a group are of the same thing, in nanoseconds a sample. */
enum group { NORMAL_F32, NORMAL_F64, WORDS, DEVICES, SEEKS };

typedef void fill_fn(void *state, void *out, size_t bytes);

/**
 * struct subject - something to time
 * @group: which table it belongs in
 * @fill: makes @bytes bytes
 * @state: passed to @fill
 * @bytes: what a call makes; 0 for %CALL_BYTES
 * @open: if set, the subject runs on all CPUs, and this makes each one's state from @state
 */
struct subject {
	enum group group;
	fill_fn *fill;
	void *state;
	size_t bytes;
	void *(*open)(void *state);
};

void add(struct subject subject, const char *name, ...) __attribute__((format(printf, 2, 3)));
double nanoseconds(void);

void add_ours(const char *command);
void add_peers(const char *numpy_script);
void add_mkl(const char *library);
void add_devices(void);

fill_fn yardstick_f32, yardstick_f64, libstdcxx_f32, libstdcxx_f64;
void yardstick_seed(void);

#endif
