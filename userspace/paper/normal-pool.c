// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Starting, rescaling and handing out a floating-point pool of normal values. */
#include <math.h>

#include "normal-pool.h"

void paper_pool_start(struct paper_pool *pool, size_t size, struct paper_uniform *uniform)
{
	pool->size = size;
	pool->now = pool->storage;
	pool->spare = pool->storage + size;
	paper_polar_fill(uniform, pool->storage, size + 2);
	pool->withheld = pool->storage[size];
	paper_pool_remeasure(pool);
}

void paper_pool_remeasure(struct paper_pool *pool)
{
	double energy = 0, scale;

	for (size_t i = 0; i < pool->size; i++)
		energy += pool->now[i] * pool->now[i];
	scale = sqrt(pool->size / energy);
	for (size_t i = 0; i < pool->size; i++)
		pool->now[i] *= scale;
}

size_t paper_pool_emit(struct paper_pool *pool, double chi2, double *out)
{
	double radius = sqrt(chi2 / pool->size);
	const double *values = pool->now;
	size_t last = pool->size - 1;

	for (size_t i = 0; i < last; i++)
		out[i] = values[i] * radius;
	pool->withheld = values[last] * radius;
	return last;
}
