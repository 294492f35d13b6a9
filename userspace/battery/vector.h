/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Eight floats at a time, on any processor. */
#ifndef BATTERY_VECTOR_H
#define BATTERY_VECTOR_H

#include <stddef.h>
#include <stdint.h>

#include "engine/compiler.h"

#define LANE_BITS 3
#define LANES (1 << LANE_BITS)

/* For arrays that vectors run over: a load across two cache lines takes twice as long. */
#define CACHE_LINE 64
#define LINE_ALIGNED __attribute__((aligned(CACHE_LINE)))

/* Aligned like their elements, so that they can be laid over any array. */
typedef float floats __attribute__((vector_size(4 * LANES), aligned(4), may_alias));
typedef int32_t ints __attribute__((vector_size(4 * LANES), aligned(4), may_alias));
typedef double doubles __attribute__((vector_size(8 * LANES), aligned(8), may_alias));

/*
 * The loader picks the AVX2 copy of such a function where it can run. Both
 * copies do the same arithmetic in the same order, so reports do not depend on it.
 */
#if defined(__x86_64__) && defined(__GLIBC__) && defined(WALLACE_HAS_CLONES) && \
	!defined(__SANITIZE_THREAD__)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

/* For what a VECTORISED function calls: a call would land in baseline code. */
#define INLINED __attribute__((always_inline))

/* For a short loop over an array that is to stay in registers. */
#define UNROLLED WALLACE_UNROLL(8)

/* Vectors go by address, as their calling convention differs between the copies. */
INLINED static inline float lanes_sum(const floats *vector)
{
	floats v = *vector;

	return ((v[0] + v[4]) + (v[2] + v[6])) + ((v[1] + v[5]) + (v[3] + v[7]));
}

/* The sum of a[i] * b[i]. */
double vector_dot(const float *a, const float *b, size_t count);

#endif
