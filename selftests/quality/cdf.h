/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Turns normal or exponential samples into uniform bits, for suites that test nothing else. */
#ifndef QUALITY_CDF_H
#define QUALITY_CDF_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Samples are converted in multiples of this. */
#define CDF_GROUP 32
#define CDF_TERMS 20

struct cdf {
	double limit, terms[CDF_TERMS];
	uint64_t dither;
};

void cdf_init(struct cdf *cdf, bool normal);
/* Gives the first 16 bits of the distribution function at each sample. */
void cdf_convert(struct cdf *cdf, const float *samples, uint16_t *out, size_t count);

#endif
