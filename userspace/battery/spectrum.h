/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The Walsh-Hadamard transform, unscaled and in its natural order, a leaf at a time. */
#ifndef BATTERY_SPECTRUM_H
#define BATTERY_SPECTRUM_H

#include "window.h"

INLINED static inline void butterfly(floats *low, floats *high)
{
	floats sum = *low + *high;

	*high = *low - *high;
	*low = sum;
}

INLINED static inline void spectrum_of_vector(floats *vector)
{
	floats x = *vector;

	x = (floats){ x[1], x[0], x[3], x[2], x[5], x[4], x[7], x[6] } +
	    x * (floats){ 1, -1, 1, -1, 1, -1, 1, -1 };
	x = (floats){ x[2], x[3], x[0], x[1], x[6], x[7], x[4], x[5] } +
	    x * (floats){ 1, 1, -1, -1, 1, 1, -1, -1 };
	*vector = (floats){ x[4], x[5], x[6], x[7], x[0], x[1], x[2], x[3] } +
		  x * (floats){ 1, 1, 1, 1, -1, -1, -1, -1 };
}

/* Two stages at once, between four vectors that are @stride apart. */
INLINED static inline void spectrum_of_four(floats *x, size_t stride)
{
	floats a = x[0], b = x[stride], c = x[2 * stride], d = x[3 * stride];

	butterfly(&a, &b);
	butterfly(&c, &d);
	x[0] = a + c;
	x[stride] = b + d;
	x[2 * stride] = a - c;
	x[3 * stride] = b - d;
}

INLINED static inline void spectrum_of_leaf(const floats *leaf, floats *spectrum)
{
	for (size_t i = 0; i < LEAF_VECTORS / 2; i++) {
		floats low = leaf[i], high = leaf[LEAF_VECTORS / 2 + i];

		spectrum_of_vector(&low);
		spectrum_of_vector(&high);
		spectrum[i] = low + high;
		spectrum[LEAF_VECTORS / 2 + i] = low - high;
	}
	for (size_t i = 0; i < LEAF_VECTORS; i += 4)
		spectrum_of_four(spectrum + i, 1);
	for (size_t i = 0; i < 4; i++) {
		spectrum_of_four(spectrum + i, 4);
		spectrum_of_four(spectrum + LEAF_VECTORS / 2 + i, 4);
	}
}

#endif
