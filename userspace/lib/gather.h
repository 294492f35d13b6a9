/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A parameter's values, as samples take them. */
#ifndef WALLACE_GATHER_H
#define WALLACE_GATHER_H

#include "internal.h"

/*
 * The values for @count samples from number @first on: where they lie, or in @room. @format is
 * real if the parameter's is, and else that of any 64-bit integers.
 */
const void *wallace_gather(const struct wallace_parameter *parameter, uint32_t format, size_t first,
			   size_t count, void *room);

/* How many elements of an array the first @samples take. */
static inline size_t wallace_values_used(const struct wallace_parameter *parameter, size_t samples)
{
	const size_t needed = parameter->repeat > 1 && samples ? (samples - 1) / parameter->repeat + 1 :
								 samples;

	return parameter->count ? wallace_min(parameter->count, needed) : needed;
}

/* Refuses an array of which a fill could overwrite an element before it reads that. */
int wallace_check_overlap(const struct wallace_parameter *parameter, uint32_t format,
			  const void *samples, size_t count);

#endif
