// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Brent's generator for vector processors. A pass permutes each half of the
 * pool by j -> stride * j + offset, and rotates every pair by the same angle.
 */
#include "chi-squared.h"
#include "normal-pool.h"

/* Brent's pool is as large as the caller's buffer. This is the size of the engine's. */
#define POOL 4096
#define HALF (POOL / 2)
/* Rounding moves the sum of squares by a few parts in 10^16 a pass. */
#define PASSES_PER_REMEASURE 2048
/* Angles stay between 30 and 60 degrees of an axis, where both inputs count. */
#define TAN_15_DEGREES 0.2679491924311227
#define TAN_30_DEGREES 0.5773502691896257

static void start(void *state, struct paper_uniform *uniform)
{
	paper_pool_start(state, POOL, uniform);
}

static void pass(const double *restrict old, double *restrict new, struct paper_uniform *uniform)
{
	uint64_t bits = paper_bits(uniform);
	unsigned int alpha = bits % HALF | 1, beta = (bits >> 12) % HALF | 1;
	unsigned int gamma = (bits >> 24) % HALF, delta = (bits >> 36) % HALF;
	/* t is the tangent of half the angle, which spares the trigonometry (section 5.3). */
	double t = TAN_15_DEGREES + (TAN_30_DEGREES - TAN_15_DEGREES) * paper_unit(uniform);
	double sine = (bits >> 62 & 1 ? 2 : -2) * t / (1 + t * t);
	double cosine = (bits >> 63 ? 1 : -1) * (1 - t * t) / (1 + t * t);

	for (unsigned int j = 0; j < HALF; j++) {
		double x = old[(alpha * j + gamma) % HALF];
		double y = old[HALF + (beta * j + delta) % HALF];

		new[2 * j] = cosine * x + sine * y;
		new[2 * j + 1] = cosine * y - sine * x;
	}
}

static size_t next(void *state, struct paper_uniform *uniform, unsigned int rounds, double *out)
{
	struct paper_pool *pool = state;

	while (rounds--) {
		pass(pool->now, pool->spare, uniform);
		paper_pool_swap(pool);
		if (++pool->age % PASSES_PER_REMEASURE == 0)
			paper_pool_remeasure(pool);
	}
	return paper_pool_emit(pool, paper_chi2_fisher(pool->withheld, POOL), out);
}

const struct paper_method paper_rann4 = {
	.name = "rann4",
	.distribution = WALLACE_NORMAL,
	.has_rounds = true,
	.state_size = sizeof(struct paper_pool),
	.start = start,
	.next = next,
};
