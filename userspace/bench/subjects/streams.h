/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Subjects that use only released calls, and so can be linked with any build of the library. */
#ifndef BENCH_STREAMS_H
#define BENCH_STREAMS_H

#include <wallace.h>

#include "serve.h"

/* Ends the program if a call of the library has failed. */
void check(ssize_t result);

/* The back ends that this CPU has, from the fastest; NULL past the last. */
const char *backend_name(unsigned int index);

struct wallace_config seeded_normal(enum wallace_format format, unsigned int version);

/* A stream in the process, on that back end, or on the fastest for NULL. */
struct wallace *open_stream(struct wallace_config config, const char *backend);

/* wallace_fill(), on a stream from open_stream(). */
run_fn fill;

/* Normal samples of both widths, and unseeded words, under the name "@who @backend". */
void offer_fills(const char *who, const char *backend, unsigned int version);

/* Opening and seeking, likewise. */
void offer_small_jobs(const char *who, const char *backend, unsigned int version);

#endif
