// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A float32 sample carries about 24 bits, unevenly spread, so only 16 are
 * taken. Even so, one of the 65536 cells may hold 500 floats and the next 501,
 * which a long run would notice in ideal samples. Each sample is therefore
 * moved to a point spread evenly over the interval that rounds to it. That
 * changes the cell, by one, of about one sample in 2000.
 *
 * A suite takes 10^11 samples, so the distribution function is a polynomial,
 * evaluated in vectors. It is right to 10^-8, under a thousandth of a cell.
 */
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_poly.h>
#include <math.h>

#include "cdf.h"

#define CELLS 65536
/* Magnitudes beyond these are in the middle of the last cell. */
#define NORMAL_LIMIT 4.33
#define EXPONENTIAL_LIMIT 11.8
/* A double's significand has this many more bits than a float's. */
#define EXTRA_BITS 29
/* Multiples of this, modulo 2^64, are spread as evenly as any. */
#define GOLDEN_RATIO UINT64_C(0x9e3779b97f4a7c15)

/* GCC takes apart vectors of more doubles than this, value by value, where AVX-512 is missing. */
#define LANES 4
#define VECTORS (CDF_GROUP / LANES)

typedef float floats __attribute__((vector_size(4 * LANES), aligned(4), may_alias));
typedef int32_t ints __attribute__((vector_size(4 * LANES)));
typedef uint16_t cells __attribute__((vector_size(2 * LANES), aligned(2), may_alias));
typedef double doubles __attribute__((vector_size(8 * LANES)));
typedef uint64_t words __attribute__((vector_size(8 * LANES)));

#if defined(__x86_64__) && defined(__GLIBC__)
#define VECTORISED __attribute__((target_clones("avx512f", "fma", "default")))
#else
#define VECTORISED
#endif

/* Interpolates at Chebyshev's nodes, with magnitudes from 0 to the limit mapped to [-1, 1]. */
void cdf_init(struct cdf *cdf, bool normal)
{
	double nodes[CDF_TERMS], values[CDF_TERMS], differences[CDF_TERMS], work[CDF_TERMS];

	cdf->limit = normal ? NORMAL_LIMIT : EXPONENTIAL_LIMIT;
	cdf->dither = 0;
	for (int i = 0; i < CDF_TERMS; i++) {
		double x;

		nodes[i] = cos(M_PI * (i + 0.5) / CDF_TERMS);
		x = (nodes[i] + 1) / 2 * cdf->limit;
		values[i] = CELLS * (normal ? gsl_cdf_ugaussian_P(x) : -expm1(-x));
	}
	gsl_poly_dd_init(differences, nodes, values, CDF_TERMS);
	gsl_poly_dd_taylor(cdf->terms, 0, differences, nodes, CDF_TERMS, work);
}

VECTORISED static void convert_group(struct cdf *cdf, const floats *samples, cells *out)
{
	const words lanes = { 0, 1, 2, 3 };
	const doubles zero = { 0 };
	ints limit = (ints)__builtin_convertvector(zero + cdf->limit, floats);
	words dither = lanes * GOLDEN_RATIO + cdf->dither;
	double scale = 2 / cdf->limit;
	doubles t[VECTORS], sum[VECTORS];

#pragma GCC unroll 8
	for (int i = 0; i < VECTORS; i++, dither += LANES * GOLDEN_RATIO) {
		/* A zero becomes 2^-126, or moving it down would wrap its bits around. */
		ints magnitude = ((ints)samples[i] & INT32_MAX) + ((samples[i] == 0) & 1 << 23);
		ints within = magnitude < limit;
		floats clamped = (floats)((magnitude & within) | (limit & ~within));
		words bits = (words)__builtin_convertvector(clamped, doubles);

		bits += (dither >> (64 - EXTRA_BITS)) - (1 << (EXTRA_BITS - 1));
		t[i] = (doubles)bits * scale - 1;
		sum[i] = zero + cdf->terms[CDF_TERMS - 1];
	}
	for (int term = CDF_TERMS - 2; term >= 0; term--) {
#pragma GCC unroll 8
		for (int i = 0; i < VECTORS; i++)
			sum[i] = sum[i] * t[i] + cdf->terms[term];
	}
	/* A negative sample's cell is the mirror of its magnitude's: all bits flipped. */
#pragma GCC unroll 8
	for (int i = 0; i < VECTORS; i++)
		out[i] = __builtin_convertvector(__builtin_convertvector(sum[i], ints) ^
						 ((ints)samples[i] >> 31), cells);
	cdf->dither += CDF_GROUP * GOLDEN_RATIO;
}

void cdf_convert(struct cdf *cdf, const float *samples, uint16_t *out, size_t count)
{
	for (size_t i = 0; i < count; i += CDF_GROUP)
		convert_group(cdf, (const floats *)(samples + i), (cells *)(out + i));
}
