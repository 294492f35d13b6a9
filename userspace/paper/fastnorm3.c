// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Wallace's last version, of 2003: a larger pool, and two passes of different
 * kinds for each unit of his "quality", which is the number of rounds here.
 */
#include "chi-squared.h"
#include "normal-pool.h"

#define POOL 4096
#define QUARTER (POOL / 4)
#define POOLS_PER_REMEASURE 65536

static void start(void *state, struct paper_uniform *uniform)
{
	paper_pool_start(state, POOL, uniform);
}

/* Reads each quarter of the pool in order, from a random offset of its own. */
static void offset_pass(const double *restrict old, double *restrict new, uint64_t bits)
{
	unsigned int a = bits, b = bits >> 16, c = bits >> 32, d = bits >> 48;

	for (unsigned int i = 0; i < QUARTER; i++)
		paper_mix4(new + 4 * i, 1, old[(a + i) % QUARTER], old[QUARTER + (b + i) % QUARTER],
			   old[2 * QUARTER + (c + i) % QUARTER],
			   old[3 * QUARTER + (d + i) % QUARTER], 1);
}

/* Reads values a quarter of the pool apart, in an order that an XOR mask scatters. */
static void mask_pass(const double *restrict old, double *restrict new, uint64_t bits)
{
	unsigned int mask = bits % POOL;

	for (unsigned int i = 0; i < QUARTER; i++)
		paper_mix4(new + 4 * i, 1, old[i ^ mask], old[(QUARTER + i) ^ mask],
			   old[(2 * QUARTER + i) ^ mask], old[(3 * QUARTER + i) ^ mask], -1);
}

static size_t next(void *state, struct paper_uniform *uniform, unsigned int rounds, double *out)
{
	struct paper_pool *pool = state;

	while (rounds--) {
		offset_pass(pool->now, pool->spare, paper_bits(uniform));
		mask_pass(pool->spare, pool->now, paper_bits(uniform));
	}
	if (++pool->age % POOLS_PER_REMEASURE == 0)
		paper_pool_remeasure(pool);
	return paper_pool_emit(pool, paper_chi2_quadratic(pool->withheld, POOL), out);
}

const struct paper_method paper_fastnorm3 = {
	.name = "fastnorm3",
	.distribution = WALLACE_NORMAL,
	.has_rounds = true,
	.state_size = sizeof(struct paper_pool),
	.start = start,
	.next = next,
};
