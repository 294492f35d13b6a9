/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The hardware generator's own words, through the driver's health tests. A failure exits. */
#ifndef WALLACE_HWRNG_H
#define WALLACE_HWRNG_H

#include <stddef.h>
#include <stdint.h>

/* Words are read and tested this many at a time. */
#define HWRNG_WORDS 256

struct hwrng *hwrng_open(void);
/* Every word is read for this call, and none is kept for the next. */
void hwrng_fill(struct hwrng *hwrng, uint32_t *words, size_t count);
/* @hwrng may be NULL. */
void hwrng_close(struct hwrng *hwrng);

#endif
