// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Box and Muller's method: two normals have an exponential squared length and a uniform angle. */
#include <math.h>

#include "method.h"

static size_t next(void *state, struct paper_uniform *uniform, unsigned int rounds, double *out)
{
	for (size_t i = 0; i < PAPER_BATCH; i += 2) {
		double length = sqrt(-2 * log(paper_unit(uniform)));
		double sine, cosine;

		sincos(2 * M_PI * paper_unit(uniform), &sine, &cosine);
		out[i] = length * cosine;
		out[i + 1] = length * sine;
	}
	return PAPER_BATCH;
}

const struct paper_method paper_box_muller = {
	.name = "box-muller",
	.distribution = WALLACE_NORMAL,
	.next = next,
};
