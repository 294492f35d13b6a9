// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Stream version 1, which is frozen with the defect that docs/quality.md describes:
 * the life of its pool, and the radius that its samples are scaled by.
 *
 * A stream is cut into segments. Each starts from the constant pool, so it
 * needs no other normal generator, its energy is known, rounding cannot drift
 * far, and it depends on nothing but the key and its own number.
 */
#include "../engine.h"
#include "../softfloat.h"
#include "state.h"

/* After four rounds the values still lie on a lattice coarse enough to detect. */
#define WARM_UP_ROUNDS 8

/* A radius has this many binary places. */
#define RADIUS_BITS	32
/* a = 2 / (9 * 4096) and its square root, with the radius's binary places. */
#define RADIUS_A	233017
#define RADIUS_ROOT_A	31635422

_Static_assert(sizeof(struct wallace_v1_state) <= WALLACE_STATE_BYTES_MAX, "the limit holds");

/*
 * Orthogonal transforms keep a pool's sum of squares at n, where that of n
 * independent normal values is chi-squared. So samples are scaled by
 * sqrt(chi2 / n). By Wilson and Hilferty, that is (1 + u)^(3/2) with
 * u = x sqrt(a) - a, for a normal value x. As u is small, four terms of the
 * binomial series serve: 1 + 3u/2 + 3u^2/8 - u^3/16.
 */
static s64 radius(s32 x)
{
	s64 u = ((s64)x * RADIUS_ROOT_A >> V1_SIGMA_BITS) - RADIUS_A;
	s64 u2 = u * u >> RADIUS_BITS, u3 = u2 * u >> RADIUS_BITS;

	return (1LL << RADIUS_BITS) + ((24 * u + 6 * u2 - u3) >> 4);
}

static void start(struct wallace_v1_state *segment, u64 number)
{
	u32 *value = (u32 *)segment->value;
	size_t i;

	for (i = 0; i < sizeof(segment->value) / sizeof(*value); i++)
		value[i] = 1 << V1_SIGMA_BITS;
	segment->number = number;
	segment->rounds_done = 0;
}

/* The last pool of the warm-up gives the values, and the one before it their own radius. */
static void withhold(struct wallace_v1_state *segment, s64 their_radius)
{
	const s32 *value = (const s32 *)segment->value;
	int i;

	for (i = 0; i < V1_SEGMENT_ROUNDS; i++)
		segment->withheld[i] = value[i] * their_radius >> RADIUS_BITS;
}

static void next_round(struct wallace_v1_state *segment, const struct wallace_backend *backend,
		       const u32 *key, struct wallace_output output)
{
	u64 first = segment->number * (WARM_UP_ROUNDS + V1_SEGMENT_ROUNDS);
	struct wallace_v1_job job = { key, first + segment->rounds_done, output };
	s32 corner = segment->value[0][0][0];

	backend->v1_round(segment, &job);
	if (++segment->rounds_done == WARM_UP_ROUNDS)
		withhold(segment, radius(corner));
}

/* Folds the radius @r, the caller's scale and the pool's own into one multiplier. */
static struct wallace_output output_for(const struct wallace_config *config, s64 r, void *out)
{
	const int unit = V1_SIGMA_BITS + V1_GAIN_BITS;
	struct wallace_output output = wallace_config_output(config, out);

	if (output.shape == WALLACE_SQUARED) {
		u64 per_unit = sf_make(0, r, -RADIUS_BITS - unit, F64);
		u64 half_square = sf_mul(per_unit, per_unit, F64) - (1ULL << (F64 - 1));

		output.scale = sf_mul(output.scale, half_square, F64);
	} else {
		int pair = config->format == WALLACE_F32 ? 0 : V1_PAIR_BITS;

		output.scale = sf_mul(output.scale, sf_make(0, r, -RADIUS_BITS - unit - pair, F64), F64);
	}
	if (config->format == WALLACE_F32)
		output.scale = sf_narrow(output.scale);
	return output;
}

/* A block is the samples of one pool. */
static size_t block_bytes(const struct wallace_config *config)
{
	bool single = wallace_config_shape(config) != WALLACE_SQUARED && config->format == WALLACE_F32;

	return wallace_format_bytes(config->format) * V1_VALUES / (single ? 1 : 2);
}

/* Long division, as 32-bit kernels have no 64-bit division. */
static u64 divide(u64 n, u16 divisor, u32 *remainder)
{
	u64 quotient = 0;
	u32 rest = 0;
	int shift;

	for (shift = 48; shift >= 0; shift -= 16) {
		rest = rest << 16 | (u16)(n >> shift);
		quotient = quotient << 16 | rest / divisor;
		rest %= divisor;
	}
	*remainder = rest;
	return quotient;
}

/* Does @pool lie ahead in this segment? Asked at every round, so without a division. */
static bool can_reach(const struct wallace_v1_state *segment, u64 pool, u32 rounds)
{
	u64 index, end;

	if (!segment->rounds_done)
		return false;
	index = pool - segment->first_pool;
	end = (index + 1) * rounds;
	return index < V1_SEGMENT_ROUNDS && end <= V1_SEGMENT_ROUNDS &&
	       segment->rounds_done < WARM_UP_ROUNDS + end;
}

static size_t make(struct wallace_engine *engine, const struct wallace_backend *backend, void *out,
		   size_t bytes)
{
	const u64 pool = engine->next >> __builtin_ctz(engine->block_bytes);
	const u32 rounds = engine->config.rounds;
	struct wallace_v1_state *segment = engine->state;
	struct wallace_output output = WALLACE_NO_OUTPUT;
	u32 index, wanted;

	if (!can_reach(segment, pool, rounds)) {
		start(segment, divide(pool, V1_SEGMENT_ROUNDS / rounds, &index));
		segment->first_pool = pool - index;
	}
	wanted = (pool - segment->first_pool + 1) * rounds - 1;
	if (segment->rounds_done == WARM_UP_ROUNDS + wanted)
		output = output_for(&engine->config, radius(segment->withheld[wanted]), out);

	next_round(segment, backend, engine->key, output);
	return output.shape == WALLACE_HIDDEN ? 0 : engine->block_bytes;
}

static void reset(void *memory)
{
	struct wallace_v1_state *segment = memory;

	segment->rounds_done = 0;
}

const struct wallace_method wallace_method_v1 = {
	.state_bytes = sizeof(struct wallace_v1_state),
	.block_bytes = block_bytes,
	.reset = reset,
	.make = make,
};
