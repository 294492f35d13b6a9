// SPDX-License-Identifier: GPL-2.0 OR MIT
/* GSL's ziggurat, over its default generator and over its fastest good ones. */
#include <gsl/gsl_randist.h>
#include <gsl/gsl_version.h>

#include "serve.h"

static void fill_f32(void *rng, void *out, size_t count)
{
	for (size_t i = 0; i < count; i++)
		((float *)out)[i] = gsl_ran_gaussian_ziggurat(rng, 1);
}

static void fill_f64(void *rng, void *out, size_t count)
{
	for (size_t i = 0; i < count; i++)
		((double *)out)[i] = gsl_ran_gaussian_ziggurat(rng, 1);
}

int main(void)
{
	const gsl_rng_type *types[] = { gsl_rng_mt19937, gsl_rng_taus2, gsl_rng_gfsr4 };

	for (size_t i = 0; i < ARRAY_SIZE(types); i++) {
		offer("f32", fill_f32, gsl_rng_alloc(types[i]), "GSL ziggurat (%s)", types[i]->name);
		offer("f64", fill_f64, gsl_rng_alloc(types[i]), "GSL ziggurat (%s)", types[i]->name);
	}
	return serve("GSL %s", gsl_version);
}
