// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The maximum-entropy idea for the uniform distribution. The only constraint
 * is 0 <= x < 1, so any map of the unit cube that keeps volume will do: here,
 * an integer matrix of determinant 1, modulo 1.
 */
#include "method.h"

#define POOL 1024
#define ROWS (POOL / 4)

/*
 * Sums carry upward only, so the lowest bits of such a pool are linear over
 * GF(2). The values are therefore 64 bits wide, and the upper half is given out.
 */
struct uniform_pool {
	uint64_t pools[2][POOL];
	unsigned int passes;
};

static void start(void *state, struct paper_uniform *uniform)
{
	struct uniform_pool *self = state;

	for (size_t i = 0; i < POOL; i++)
		self->pools[0][i] = paper_bits(uniform);
}

static void pass(const uint64_t *restrict old, uint64_t *restrict new, uint64_t bits)
{
	unsigned int row = bits % ROWS, stride = (bits >> 8) % ROWS | 1;

	for (size_t i = 0; i < POOL; i += 4, row = (row + stride) % ROWS) {
		uint64_t a = old[row], b = old[ROWS + row];
		uint64_t c = old[2 * ROWS + row], d = old[3 * ROWS + row];

		/* Adding one value to another is a shear, of determinant 1. */
		a += b;
		c += d;
		b += c;
		d += a;
		new[i] = a + b;
		new[i + 1] = b;
		new[i + 2] = c + d;
		new[i + 3] = d;
	}
}

static size_t next(void *state, struct paper_uniform *uniform, unsigned int rounds, double *out)
{
	struct uniform_pool *self = state;
	uint64_t *pool = self->pools[self->passes % 2];

	while (rounds--) {
		const uint64_t *old = pool;

		pool = self->pools[++self->passes % 2];
		pass(old, pool, paper_bits(uniform));
	}
	for (size_t i = 0; i < POOL; i++)
		out[i] = (uint32_t)(pool[i] >> 32) / 0x1p32;
	return POOL;
}

const struct paper_method paper_pool_uniform = {
	.name = "pool",
	.distribution = WALLACE_UNIFORM,
	.has_rounds = true,
	.state_size = sizeof(struct uniform_pool),
	.start = start,
	.next = next,
};
