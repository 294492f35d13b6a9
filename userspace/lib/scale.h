/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* mean + sigma * x for many samples x, with the product and the sum each rounded. */
#ifndef WALLACE_SCALE_H
#define WALLACE_SCALE_H

#include "internal.h"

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

/* Refuses a mean or sigma that is not finite in @format, and a negative sigma. */
int wallace_check_scale(uint32_t format, double mean, double sigma);

#endif
