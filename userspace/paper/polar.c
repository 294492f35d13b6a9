// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The polar method of Box, Muller and Marsaglia. A point uniform in the unit
 * disc has a uniform angle and, independently, a uniform squared length s;
 * moving it to length sqrt(-2 ln s) makes its coordinates independent normals.
 */
#include <math.h>

#include "method.h"

void paper_polar_fill(struct paper_uniform *uniform, double *out, size_t count)
{
	for (size_t i = 0; i < count; i += 2) {
		double x, y, s, stretch;

		do {
			x = 2 * paper_unit(uniform) - 1;
			y = 2 * paper_unit(uniform) - 1;
			s = x * x + y * y;
		} while (s >= 1);
		stretch = sqrt(-2 * log(s) / s);
		out[i] = x * stretch;
		out[i + 1] = y * stretch;
	}
}

static size_t next(void *state, struct paper_uniform *uniform, unsigned int rounds, double *out)
{
	paper_polar_fill(uniform, out, PAPER_BATCH);
	return PAPER_BATCH;
}

const struct paper_method paper_polar = {
	.name = "polar",
	.distribution = WALLACE_NORMAL,
	.next = next,
};
