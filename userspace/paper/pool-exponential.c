// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The maximum-entropy idea for the exponential distribution, whose constraint
 * is the sum. Of two exponential values a and b, the share a / (a + b) is
 * uniform and independent of a + b. So two pairs may keep their sums and mix
 * their shares (u, v) into (v, u + v mod 1), which leaves four independent
 * exponential values. A plain swap would not do: it also keeps their product.
 */
#include <math.h>

#include "chi-squared.h"
#include "method.h"

#define POOL 1024
#define ROWS (POOL / 4)

struct exponential_pool {
	double pools[2][POOL];
	unsigned int passes;
};

static void start(void *state, struct paper_uniform *uniform)
{
	struct exponential_pool *self = state;

	for (size_t i = 0; i < POOL; i++)
		self->pools[0][i] = -log(paper_unit(uniform));
}

/* Returns the pool's sum, which only rounding changes. */
static double pass(const double *restrict old, double *restrict new, uint64_t bits)
{
	unsigned int row = bits % ROWS, stride = (bits >> 8) % ROWS | 1;
	double sum = 0;

	for (size_t i = 0; i < POOL; i += 4, row = (row + stride) % ROWS) {
		/* With an offset for each quarter, no two values stay partners. */
		double a = old[row], b = old[ROWS + (row + (bits >> 16)) % ROWS];
		double c = old[2 * ROWS + (row + (bits >> 24)) % ROWS];
		double d = old[3 * ROWS + (row + (bits >> 32)) % ROWS];
		double v = c / (c + d), w = a / (a + b) + v;

		w -= (int)w;
		new[i] = (a + b) * v;
		new[i + 1] = (c + d) * w;
		new[i + 2] = (a + b) * (1 - v);
		new[i + 3] = (c + d) * (1 - w);
		sum += (a + b) + (c + d);
	}
	return sum;
}

static size_t next(void *state, struct paper_uniform *uniform, unsigned int rounds, double *out)
{
	struct exponential_pool *self = state;
	double *pool = self->pools[self->passes % 2];
	double sum = 0, normal[2], scale;

	while (rounds--) {
		const double *old = pool;

		pool = self->pools[++self->passes % 2];
		sum = pass(old, pool, paper_bits(uniform));
	}

	/* Twice the sum of n exponential values is chi-squared with 2n degrees of freedom. */
	paper_polar_fill(uniform, normal, 2);
	scale = paper_chi2_wilson_hilferty(normal[0], 2 * POOL) / (2 * sum);
	for (size_t i = 0; i < POOL; i++)
		out[i] = pool[i] * scale;
	return POOL;
}

const struct paper_method paper_pool_exponential = {
	.name = "pool",
	.distribution = WALLACE_EXPONENTIAL,
	.has_rounds = true,
	.state_size = sizeof(struct exponential_pool),
	.start = start,
	.next = next,
};
