// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Transformed rejection, the class of Wallace's generators of 1976. A cheap
 * map g takes u, uniform on (-1/2, 1/2), to a value that is nearly normal:
 *
 *	g(u) = (2A / (1/2 - |u|) + B) u,	g'(u) = A / (1/2 - |u|)^2 + B.
 *
 * Keeping u with a probability proportional to h(u) = exp(-g(u)^2 / 2) g'(u)
 * makes it exactly normal. h is almost flat, so a box under it settles four
 * tries in five without the exponential.
 */
#include <math.h>

#include "method.h"

/* These make h nearly flat for |g(u)| up to 2. */
#define A 0.0628
#define B 2.531
/* h is never above HAT, and never below BOX_HEIGHT while |u| <= BOX_HALF_WIDTH. */
#define HAT 2.816
#define BOX_HEIGHT 2.616
#define BOX_HALF_WIDTH 0.435

static double sample(struct paper_uniform *uniform)
{
	for (;;) {
		double u = paper_unit(uniform) - 0.5, height = HAT * paper_unit(uniform);
		double pole = 1 / (0.5 - fabs(u));
		double x = (2 * A * pole + B) * u;

		if (fabs(u) <= BOX_HALF_WIDTH && height <= BOX_HEIGHT)
			return x;
		if (height <= exp(-x * x / 2) * (A * pole * pole + B))
			return x;
	}
}

static size_t next(void *state, struct paper_uniform *uniform, unsigned int rounds, double *out)
{
	for (size_t i = 0; i < PAPER_BATCH; i++)
		out[i] = sample(uniform);
	return PAPER_BATCH;
}

const struct paper_method paper_transformed_rejection = {
	.name = "transformed-rejection",
	.distribution = WALLACE_NORMAL,
	.next = next,
};
