/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What one generator gives paper.c, and the uniform source that they all draw on. */
#ifndef PAPER_METHOD_H
#define PAPER_METHOD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "uapi/wallace.h"

/* The largest pool, and so the most values that one call of next() may give. */
#define PAPER_BATCH_MAX 4096
/* What a generator without a pool gives a call: enough to hide the call, and within L1. */
#define PAPER_BATCH 512

/*
 * Blackman and Vigna's xoshiro256++. It is fast and has no known statistical
 * defect, so what the battery finds, and most of the time, is the method's own.
 */
struct paper_uniform {
	uint64_t s[4];
};

static inline uint64_t paper_rotate(uint64_t word, unsigned int left)
{
	return word << left | word >> (64 - left);
}

static inline uint64_t paper_bits(struct paper_uniform *uniform)
{
	uint64_t *s = uniform->s;
	uint64_t result = paper_rotate(s[0] + s[3], 23) + s[0];
	uint64_t shifted = s[1] << 17;

	s[2] ^= s[0];
	s[3] ^= s[1];
	s[1] ^= s[2];
	s[0] ^= s[3];
	s[2] ^= shifted;
	s[3] = paper_rotate(s[3], 45);
	return result;
}

/* Uniform on (0, 1): never an end, so that its logarithm is finite. */
static inline double paper_unit(struct paper_uniform *uniform)
{
	return (int64_t)(paper_bits(uniform) >> 11 | 1) / 0x1p53;
}

/**
 * struct paper_method - one generator for one distribution
 * @name: as --method spells it
 * @distribution: what it gives, with unit scale; a uniform value is a 32-bit word times 2^-32
 * @has_rounds: whether next() heeds its rounds
 * @state_size: bytes of zeroed state that it needs
 * @start: fills the state, if there is any
 * @next: writes a batch of at most %PAPER_BATCH_MAX values to @out, and returns how many
 */
struct paper_method {
	const char *name;
	enum wallace_distribution distribution;
	bool has_rounds;
	size_t state_size;
	void (*start)(void *state, struct paper_uniform *uniform);
	size_t (*next)(void *state, struct paper_uniform *uniform, unsigned int rounds,
		       double *out);
};

extern const struct paper_method paper_fastnorm, paper_fastnorm2, paper_fastnorm3, paper_rann4;
extern const struct paper_method paper_polar, paper_box_muller, paper_leva;
extern const struct paper_method paper_transformed_rejection, paper_wallace89;
extern const struct paper_method paper_pool_uniform, paper_pool_exponential;

/* Writes an even number of normal values by the polar method. */
void paper_polar_fill(struct paper_uniform *uniform, double *out, size_t count);

#endif
