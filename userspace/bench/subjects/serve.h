/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A program offers its subjects, and then serves measure.py, which describes the protocol. */
#ifndef BENCH_SERVE_H
#define BENCH_SERVE_H

#include <stddef.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))

/* The jobs of jobs.py that fill both the buffer and the array. */
#define F32_JOBS	"f32 f32-array"
#define F64_JOBS	"f64 f64-array"
#define WORD_JOBS	"words words-array"

/* One call of a subject, which makes @count samples. */
typedef void run_fn(void *state, void *out, size_t count);

/**
 * offer() - list a subject
 * @jobs: what it can do, with spaces between
 * @run: does it once
 * @state: passed to @run
 * @name: a format for its name
 */
void offer(const char *jobs, run_fn *run, void *state, const char *name, ...)
	__attribute__((format(printf, 4, 5)));

/**
 * serve() - end the list, and time subjects on request until the input ends
 * @about: a format for what the report says of this program, such as its version; or NULL
 *
 * Return: the program's exit status.
 */
int serve(const char *about, ...) __attribute__((format(printf, 1, 2)));

#endif
