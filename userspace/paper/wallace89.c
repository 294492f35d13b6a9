// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Wallace's uniform generator with two words of state. t is a shift register
 * of period 2^32 - 1. It picks both the multiplier and the increment of a
 * congruential step on x, for a period of 2^32 (2^32 - 1).
 */
#include "method.h"
#include "wallace89.h"

/* Wallace's own constants. */
#define ROTATION 7
#define FEEDBACK 0x12DD4922
#define MULTIPLIER 69069

void wallace89_start(struct wallace89 *self, uint32_t t, uint32_t x)
{
	uint32_t power = 1;

	self->t = t;
	self->x = x;
	for (unsigned int exponent = 1; exponent <= WALLACE89_POWERS; exponent++) {
		power *= MULTIPLIER;
		self->multipliers[WALLACE89_POWERS - exponent] = power;
	}
}

uint32_t wallace89_step(struct wallace89 *self)
{
	uint32_t t = self->t >> ROTATION | self->t << (32 - ROTATION);

	/* A branch here would be mispredicted every other step. */
	t ^= ((t >> 31) - 1) & FEEDBACK;
	self->t = t;
	self->x = self->x * self->multipliers[t % WALLACE89_POWERS] + t;
	return self->x;
}

static void start(void *state, struct paper_uniform *uniform)
{
	uint64_t bits = paper_bits(uniform);

	wallace89_start(state, (bits >> 32) % UINT32_MAX, bits);
}

static size_t next(void *state, struct paper_uniform *uniform, unsigned int rounds, double *out)
{
	for (size_t i = 0; i < PAPER_BATCH; i++)
		out[i] = wallace89_step(state) / 0x1p32;
	return PAPER_BATCH;
}

const struct paper_method paper_wallace89 = {
	.name = "wallace89",
	.distribution = WALLACE_UNIFORM,
	.state_size = sizeof(struct wallace89),
	.start = start,
	.next = next,
};
