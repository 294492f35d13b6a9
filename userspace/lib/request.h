/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What request.c hands a valid call on to. */
#ifndef WALLACE_REQUEST_H
#define WALLACE_REQUEST_H

#include "claim.h"

/* run.c: writes the next standard samples, or words if they are uniform, by way of the run. */
int wallace_take(struct wallace_generator *generator, struct wallace_cache *cache,
		 uint32_t distribution, uint32_t format, void *samples, size_t count);

/* job.c: makes a request's samples. */
int wallace_make(struct wallace_generator *generator, struct wallace_cache *cache,
		 const struct wallace_request *request, void *samples, size_t count);

/* Do the parameters leave standard samples as they are? */
static inline bool wallace_is_standard(const struct wallace_request *request)
{
	const struct wallace_parameter *mean = &request->parameters[0], *sigma = mean + 1;

	return !mean->values && !sigma->values && mean->value == 0 && sigma->value == 1;
}

/* How many elements of an array the first @samples take. */
static inline size_t wallace_values_used(const struct wallace_parameter *parameter, size_t samples)
{
	const size_t needed = parameter->repeat > 1 && samples ? (samples - 1) / parameter->repeat + 1 :
								 samples;

	return parameter->count ? wallace_min(parameter->count, needed) : needed;
}

#endif
