/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The calls behind wallace.f90's stream type. Programs have their own copy of that module. */
#ifndef WALLACE_UNITS_H
#define WALLACE_UNITS_H

#include "claim.h"

/**
 * struct wallace_unit - one copy of a stream
 * @generator: which the module sets up before it opens the stream
 * @number: that all copies share; 0 if it is not open
 * @position: of @generator, in the stream's own samples
 * @distribution: of those
 * @format: likewise
 */
struct wallace_unit {
	struct wallace_generator generator;
	uint64_t number, position;
	uint32_t distribution, format;
};

/* Closes the stream first, if it is open. */
void wallace_unit_open(struct wallace_unit *stream, uint32_t distribution, uint32_t format);
void wallace_unit_close(struct wallace_unit *stream);

/* As a handle's calls. */
int wallace_unit_fill(struct wallace_unit *stream, uint32_t format, void *samples, size_t count,
		      double mean, double sigma);
int wallace_unit_seek(struct wallace_unit *stream, uint64_t sample);
int wallace_unit_tell(const struct wallace_unit *stream, uint64_t *sample);

#endif
