/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Distributions and formats, as a command line names them. */
#ifndef WALLACE_FORMATS_H
#define WALLACE_FORMATS_H

#include "cli.h"
#include "wallace.h"

extern const char *const distribution_names[WALLACE_EXPONENTIAL + 1];
extern const char *const format_names[WALLACE_S16 + 1];

bool is_distribution(const char *word);
/* For each, an unknown name is a usage error. */
enum wallace_distribution parse_distribution(const char *name);
enum wallace_format parse_format(const char *name);
/* A distribution may come as a @word, as an @option, or not at all: then it is normal. */
const char *either_distribution(const char *word, const char *option);

static inline size_t format_bytes(enum wallace_format format)
{
	return format == WALLACE_F64 ? sizeof(double) :
	       format == WALLACE_S16 ? sizeof(int16_t) : sizeof(uint32_t);
}

static inline bool format_is_float(enum wallace_format format)
{
	return format == WALLACE_F32 || format == WALLACE_F64;
}

/* Sample @index of @samples. A double holds every format exactly. */
double sample_value(const void *samples, size_t index, enum wallace_format format);

#endif
