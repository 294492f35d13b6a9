// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The dot product, which every correlation comes down to. */
#include "vector.h"

/* Four sums hide the adder's latency. */
#define STEP (4 * LANES)
/* Sums stay in single precision for this many terms, 128 a lane. */
#define RUN 4096

VECTORISED static float short_dot(const float *a, const float *b, size_t count)
{
	floats s0 = { 0 }, s1 = { 0 }, s2 = { 0 }, s3 = { 0 };
	float rest = 0;
	size_t i;

	for (i = 0; i + STEP <= count; i += STEP) {
		const floats *x = (const floats *)(a + i), *y = (const floats *)(b + i);

		s0 += x[0] * y[0];
		s1 += x[1] * y[1];
		s2 += x[2] * y[2];
		s3 += x[3] * y[3];
	}
	for (; i < count; i++)
		rest += a[i] * b[i];
	s0 = (s0 + s1) + (s2 + s3);
	return lanes_sum(&s0) + rest;
}

double vector_dot(const float *a, const float *b, size_t count)
{
	double sum = 0;

	for (size_t i = 0; i < count; i += RUN)
		sum += short_dot(a + i, b + i, count - i < RUN ? count - i : RUN);
	return sum;
}
