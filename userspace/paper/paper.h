/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The generators that Brent's "Some Comments on C. S. Wallace's Random Number
 * Generators" discusses: the battery's controls and the benchmark's baselines.
 * Several have known defects, and none is fit for secrets.
 */
#ifndef PAPER_H
#define PAPER_H

#include <stdbool.h>
#include <stddef.h>

#include "uapi/wallace.h"

struct paper_generator;

/**
 * paper_open() - start a generator
 * @name: one that paper_name() gives
 * @config: its seed and stream are always used; its rounds are a pool
 *	generator's discard factor, and mean nothing to the others
 * @why: receives a static message on failure
 *
 * Return: the generator, or NULL.
 */
struct paper_generator *paper_open(const char *name, const struct wallace_config *config,
				   const char **why);

/**
 * paper_has_rounds() - whether the configuration's rounds mean anything
 * @generator: from paper_open()
 *
 * Return: true for a pool generator.
 */
bool paper_has_rounds(const struct paper_generator *generator);

/**
 * paper_fill() - write the next samples, the same whatever the sizes of the calls
 * @generator: from paper_open()
 * @out: room for @samples samples, aligned for the format
 * @samples: how many
 */
void paper_fill(struct paper_generator *generator, void *out, size_t samples);

/**
 * paper_close() - free a generator
 * @generator: from paper_open(), or NULL
 */
void paper_close(struct paper_generator *generator);

/**
 * paper_name() - list the generators
 * @index: from zero
 *
 * Return: a name, or NULL past the last.
 */
const char *paper_name(unsigned int index);

#endif
