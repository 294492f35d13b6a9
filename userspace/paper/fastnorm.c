// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Wallace's integer generator of 1996. The pool is a 256 x 4 matrix: a pass
 * mixes each row by a 4x4 matrix and writes the result transposed.
 */
#include <math.h>

#include "chi-squared.h"
#include "method.h"

#define POOL 1024
#define ROWS (POOL / 4)
/* The integer that stands for 1. The sum of four values cannot pass 64 times this, so fits. */
#define UNIT 3e7
#define PASSES_PER_REMEASURE 256

struct fastnorm {
	int32_t pools[2][POOL];
	unsigned int passes;
	double energy;
};

/* Each column sums to zero, so that no output follows an input on average. */
static const int32_t sign_variants[4][4] = {
	{ 1, 1, -1, -1 }, { -1, -1, 1, 1 }, { 1, -1, 1, -1 }, { -1, 1, -1, 1 },
};

/* A scan pattern says which quarter of the old pool supplies each of the four inputs. */
static const unsigned int scan_patterns[4][4] = {
	{ 0, 1, 2, 3 }, { 1, 3, 0, 2 }, { 2, 0, 3, 1 }, { 3, 2, 1, 0 },
};

static double energy_of(const int32_t *pool)
{
	double energy = 0;

	for (size_t i = 0; i < POOL; i++)
		energy += (double)pool[i] * pool[i];
	return energy;
}

static void start(void *state, struct paper_uniform *uniform)
{
	struct fastnorm *self = state;
	double values[POOL], energy = 0;

	paper_polar_fill(uniform, values, POOL);
	for (size_t i = 0; i < POOL; i++)
		energy += values[i] * values[i];
	for (size_t i = 0; i < POOL; i++)
		self->pools[0][i] = lrint(values[i] * UNIT * sqrt(POOL / energy));
	self->energy = energy_of(self->pools[0]);
}

static void pass(const int32_t *restrict old, int32_t *restrict new, uint64_t bits)
{
	const int32_t *sign = sign_variants[bits & 3];
	const unsigned int *quarter = scan_patterns[bits >> 2 & 3];
	unsigned int row = bits >> 8 & (ROWS - 1), stride = (bits >> 16 & (ROWS - 1)) | 1;

	for (size_t i = 0; i < POOL; i += 4, row = (row + stride) % ROWS) {
		int32_t a = old[quarter[0] * ROWS + row], b = old[quarter[1] * ROWS + row];
		int32_t c = old[quarter[2] * ROWS + row], d = old[quarter[3] * ROWS + row];
		int32_t half = (a + b + c + d) >> 1;

		new[i] = sign[0] * (half - a);
		new[i + 1] = sign[1] * (half - b);
		new[i + 2] = sign[2] * (half - c);
		new[i + 3] = sign[3] * (half - d);
	}
}

static size_t next(void *state, struct paper_uniform *uniform, unsigned int rounds, double *out)
{
	struct fastnorm *self = state;
	int32_t *pool = self->pools[self->passes % 2];
	double withheld, scale;

	while (rounds--) {
		const int32_t *old = pool;

		pool = self->pools[++self->passes % 2];
		pass(old, pool, paper_bits(uniform));
		if (self->passes % PASSES_PER_REMEASURE == 0)
			self->energy = energy_of(pool);
	}

	/* The radius comes from the very pool that it scales: the fault of section 5.5. */
	withheld = pool[POOL - 1] * sqrt(POOL / self->energy);
	scale = sqrt(paper_chi2_fisher(withheld, POOL) / self->energy);
	for (size_t i = 0; i < POOL - 1; i++)
		out[i] = pool[i] * scale;
	return POOL - 1;
}

const struct paper_method paper_fastnorm = {
	.name = "fastnorm",
	.distribution = WALLACE_NORMAL,
	.has_rounds = true,
	.state_size = sizeof(struct fastnorm),
	.start = start,
	.next = next,
};
