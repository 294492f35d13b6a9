/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The generator that a measuring program draws on, in the same process: a pipe costs too much. */
#ifndef QUALITY_SOURCE_H
#define QUALITY_SOURCE_H

#include <stdbool.h>
#include <stddef.h>

#include "uapi/wallace.h"

#define SOURCE_USAGE \
	"GENERATOR is wallace (stream version 3), wallace-v1, a method of the paper,\n" \
	"randu (a bad one), or - for standard input.\n"

struct source;

/* As "wallace gen --seed @seed" has it: N(0,1) or Exp(1) as float32, or uniform words. */
struct wallace_config source_config(const char *distribution, unsigned long seed);

/* These exit with a message on any failure. */
struct source *source_open(const char *name, const struct wallace_config *config);
void source_fill(struct source *source, void *out, size_t samples);
void source_close(struct source *source);
/* Ideal samples: the polar method's, or half the sum of two of their squares. */
void source_ideal(bool normal, unsigned long seed, double *out, size_t samples);
/* Reads a command-line argument. */
unsigned long source_number(const char *text, unsigned long least, unsigned long most);

#endif
