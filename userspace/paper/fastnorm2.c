// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Wallace's revision of 1998: floating point, addresses that an XOR mask
 * scatters further, and a radius from the pool before.
 */
#include "chi-squared.h"
#include "normal-pool.h"

#define POOL 1024
#define QUARTER (POOL / 4)
#define PASSES_PER_REMEASURE 2048

static void start(void *state, struct paper_uniform *uniform)
{
	paper_pool_start(state, POOL, uniform);
}

/*
 * An odd stride visits every address once, and so it does under any mask. The
 * outputs are written transposed, or values half a pool apart would never meet.
 */
static void pass(const double *restrict old, double *restrict new, uint64_t bits)
{
	unsigned int at = bits % POOL, stride = (bits >> 16) % POOL | 1, mask = (bits >> 32) % POOL;

	for (size_t i = 0; i < QUARTER; i++, at += 4 * stride) {
		double a = old[(at ^ mask) % POOL], b = old[((at + stride) ^ mask) % POOL];
		double c = old[((at + 2 * stride) ^ mask) % POOL];
		double d = old[((at + 3 * stride) ^ mask) % POOL];

		/* One matrix serves the first half of the pass, and the other the second. */
		paper_mix4(new + i, QUARTER, a, b, c, d, i < QUARTER / 2 ? 1 : -1);
	}
}

static size_t next(void *state, struct paper_uniform *uniform, unsigned int rounds, double *out)
{
	struct paper_pool *pool = state;

	while (rounds--) {
		pass(pool->now, pool->spare, paper_bits(uniform));
		paper_pool_swap(pool);
		if (++pool->age % PASSES_PER_REMEASURE == 0)
			paper_pool_remeasure(pool);
	}
	return paper_pool_emit(pool, paper_chi2_fisher(pool->withheld, POOL), out);
}

const struct paper_method paper_fastnorm2 = {
	.name = "fastnorm2",
	.distribution = WALLACE_NORMAL,
	.has_rounds = true,
	.state_size = sizeof(struct paper_pool),
	.start = start,
	.next = next,
};
