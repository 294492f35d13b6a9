// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Leva's ratio of uniforms (1992). If (u, v) is uniform in the region where
 * v^2 <= -4 u^2 ln u, then v/u is normal. One ellipse lies just inside the
 * region and a similar one just outside, so only 1 point in 100 needs the logarithm.
 */
#include <math.h>

#include "method.h"

/* The region's height, 2 sqrt(2/e), rounded up. */
#define HEIGHT 1.7156
/* Leva's quadratic form: its centre, its coefficients, and its values on the two ellipses. */
#define CENTRE_U 0.449871
#define CENTRE_V (-0.386595)
#define FORM_VV 0.19600
#define FORM_UV 0.25472
#define INNER 0.27597
#define OUTER 0.27846

static double sample(struct paper_uniform *uniform)
{
	for (;;) {
		double u = paper_unit(uniform), v = HEIGHT * (paper_unit(uniform) - 0.5);
		double x = u - CENTRE_U, y = fabs(v) - CENTRE_V;
		double form = x * x + y * (FORM_VV * y - FORM_UV * x);

		if (form < INNER || (form <= OUTER && v * v <= -4 * u * u * log(u)))
			return v / u;
	}
}

static size_t next(void *state, struct paper_uniform *uniform, unsigned int rounds, double *out)
{
	for (size_t i = 0; i < PAPER_BATCH; i++)
		out[i] = sample(uniform);
	return PAPER_BATCH;
}

const struct paper_method paper_leva = {
	.name = "leva",
	.distribution = WALLACE_NORMAL,
	.next = next,
};
