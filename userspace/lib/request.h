/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What request.c hands a valid call on to. */
#ifndef WALLACE_REQUEST_H
#define WALLACE_REQUEST_H

#include "claim.h"

#include "../draws/draws.h"

/* run.c: writes the next standard samples, or words if they are uniform. A few come by way of the run. */
int wallace_take(struct wallace_generator *generator, struct wallace_cache *cache,
		 uint32_t distribution, uint32_t format, void *samples, size_t count);

/* job.c: makes the samples of a request for a base stream. */
int wallace_make(struct wallace_generator *generator, struct wallace_cache *cache,
		 const struct wallace_request *request, void *samples, size_t count);

/* draw.c: the same for any other distribution, and the part of its checks that is its own. */
int wallace_draw(struct wallace_generator *generator, struct wallace_cache *cache,
		 const struct wallace_request *request, void *samples, size_t count);
int wallace_skip_draw(struct wallace_generator *generator, const struct wallace_request *request,
		      uint64_t count);

static inline bool wallace_is_draw(uint32_t draw)
{
	return draw - WALLACE_INTERVAL < WALLACE_DRAWS;
}

/* Do the parameters leave standard samples as they are? */
static inline bool wallace_is_standard(const struct wallace_request *request)
{
	const struct wallace_parameter *mean = &request->parameters[0], *sigma = mean + 1;

	return !mean->values && !sigma->values && mean->value == 0 && sigma->value == 1;
}

#endif
