/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the floating-point pools of normal values have in common. */
#ifndef PAPER_NORMAL_POOL_H
#define PAPER_NORMAL_POOL_H

#include "method.h"

/**
 * struct paper_pool - values whose squares sum to their number
 * @size: how many
 * @now: the values
 * @spare: where a pass puts the next ones
 * @withheld: the scaled value that the pool before did not hand out
 * @age: for the owner to count passes or pools in
 * @storage: behind @now and @spare
 */
struct paper_pool {
	size_t size;
	double *now, *spare;
	double withheld;
	unsigned int age;
	double storage[2 * PAPER_BATCH_MAX];
};

void paper_pool_start(struct paper_pool *pool, size_t size, struct paper_uniform *uniform);
/* Undoes the drift of the sum of squares that rounding causes. */
void paper_pool_remeasure(struct paper_pool *pool);
/* Hands out all values but one, scaled so that the sum of all the squares is @chi2. */
size_t paper_pool_emit(struct paper_pool *pool, double chi2, double *out);

static inline void paper_pool_swap(struct paper_pool *pool)
{
	double *old = pool->now;

	pool->now = pool->spare;
	pool->spare = old;
}

/*
 * Wallace's 4x4 step. Taking half the sum from each of four values is an
 * orthogonal map, and stays one whichever signs are flipped. @sign, 1 or -1,
 * chooses between a matrix and its negative, so that no output is correlated
 * with an input on average (section 5.2). The outputs lie @apart values apart.
 */
static inline void paper_mix4(double *out, size_t apart, double a, double b, double c, double d,
			      double sign)
{
	double half = (a + b + c + d) / 2;

	out[0] = sign * (half - a);
	out[apart] = sign * (half - b);
	out[2 * apart] = sign * (c - half);
	out[3 * apart] = sign * (d - half);
}

#endif
