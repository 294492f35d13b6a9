/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* mean + sigma * x for many samples x, with the product and the sum each rounded. */
#ifndef WALLACE_SCALE_H
#define WALLACE_SCALE_H

#include "internal.h"

#include "engine/softfloat.h"

/* The least double that rounds to a float's infinity. */
#define F32_OVERFLOW	0x47effffff0000000ULL
#define F64_INFINITY	0x7ff0000000000000ULL

/**
 * struct wallace_scaler - the loops for one format. @out may be any of their inputs.
 * @by_values: with one mean and sigma, which it rounds to the format
 * @by_arrays: with a mean and a sigma of that format for each sample
 * @from_words: makes uniform samples of the words at @in
 */
struct wallace_scaler {
	void (*by_values)(void *out, const void *in, size_t bytes, double mean, double sigma);
	void (*by_arrays)(void *out, const void *in, size_t bytes, const void *means,
			  const void *sigmas);
	void (*from_words)(void *out, const void *in, size_t bytes);
};

/* The fastest that this CPU has, for %WALLACE_F32 or %WALLACE_F64. */
const struct wallace_scaler *wallace_scaler(uint32_t format);

/* Under -ffast-math a compiler takes every double for finite, so the checks read bits. */
static inline uint64_t wallace_bits_of(double value)
{
	uint64_t bits;

	__builtin_memcpy(&bits, &value, sizeof(bits));
	__asm__("" : "+r"(bits));
	return bits;
}

/* Refuses a mean or sigma that is not finite in @format, and a negative sigma. */
static inline int wallace_check_scale(uint32_t format, double mean, double sigma)
{
	const uint64_t limit = format == WALLACE_F32 ? F32_OVERFLOW : F64_INFINITY;

	if (sf_abs(wallace_bits_of(mean), F64) >= limit || sf_abs(wallace_bits_of(sigma), F64) >= limit)
		return wallace_fail(EINVAL, "mean and sigma must be finite in the samples' format");
	if (wallace_bits_of(sigma) > SF_SIGN(F64))
		return wallace_fail(EINVAL, "sigma cannot be negative");
	return 0;
}

#endif
