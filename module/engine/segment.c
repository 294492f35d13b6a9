// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The life of a pool: its start, and the radius that its samples are scaled by.
 *
 * A stream is cut into segments. Each starts from the constant pool, so it
 * needs no other normal generator, its energy is known, rounding cannot drift
 * far, and it depends on nothing but the key and its own number.
 */
#include "config.h"
#include "segment.h"
#include "softfloat.h"

/* After four rounds the values still lie on a lattice coarse enough to detect. */
#define WARM_UP_ROUNDS 8

/* a = 2 / (9 * 4096) and its square root, with the radius's binary places. */
#define RADIUS_A	233017
#define RADIUS_ROOT_A	31635422

static const struct wallace_output no_output = { .emit = WALLACE_EMIT_NOTHING };

/*
 * Orthogonal transforms keep a pool's sum of squares at n, where that of n
 * independent normal values is chi-squared. So samples are scaled by
 * sqrt(chi2 / n). By Wilson and Hilferty, that is (1 + u)^(3/2) with
 * u = x sqrt(a) - a, for a normal value x. As u is small, four terms of the
 * binomial series serve: 1 + 3u/2 + 3u^2/8 - u^3/16.
 */
static s64 radius(s32 x)
{
	s64 u = ((s64)x * RADIUS_ROOT_A >> WALLACE_SIGMA_BITS) - RADIUS_A;
	s64 u2 = u * u >> WALLACE_RADIUS_BITS, u3 = u2 * u >> WALLACE_RADIUS_BITS;

	return (1LL << WALLACE_RADIUS_BITS) + ((24 * u + 6 * u2 - u3) >> 4);
}

static void start(struct wallace_segment *segment, u64 number)
{
	u32 *value = (u32 *)segment->pool.value;
	size_t i;

	for (i = 0; i < sizeof(segment->pool.value) / sizeof(*value); i++)
		value[i] = 1 << WALLACE_SIGMA_BITS;
	segment->number = number;
	segment->rounds_done = 0;
}

/* The last pool of the warm-up gives the values, and the one before it their own radius. */
static void withhold(struct wallace_segment *segment, s64 their_radius)
{
	const s32 *value = (const s32 *)segment->pool.value;
	int i;

	for (i = 0; i < WALLACE_SEGMENT_ROUNDS; i++)
		segment->withheld[i] = value[i] * their_radius >> WALLACE_RADIUS_BITS;
}

static void next_round(struct wallace_segment *segment, const struct wallace_backend *backend,
		       const u32 *key, const struct wallace_output *output)
{
	u64 first = segment->number * (WARM_UP_ROUNDS + WALLACE_SEGMENT_ROUNDS);
	s32 corner = segment->pool.value[0][0][0];

	backend->transform(key, first + segment->rounds_done, &segment->pool, output);
	if (++segment->rounds_done == WARM_UP_ROUNDS)
		withhold(segment, radius(corner));
}

/* Starts a segment for wallace_segment_stir(), and does its whole warm-up. */
void wallace_segment_warm(struct wallace_segment *segment, const struct wallace_backend *backend,
			  const u32 *key)
{
	start(segment, 0);
	while (segment->rounds_done < WARM_UP_ROUNDS)
		next_round(segment, backend, key, &no_output);
}

/*
 * Does round @round of a warm segment, for a caller that takes values straight
 * from the pool, and returns their radius. No @key may see a @round twice.
 */
s64 wallace_segment_stir(struct wallace_segment *segment, const struct wallace_backend *backend,
			 const u32 *key, u32 round)
{
	segment->rounds_done = WARM_UP_ROUNDS + round;
	next_round(segment, backend, key, &no_output);
	return radius(segment->withheld[round]);
}

static enum wallace_emit emit_kind(const struct wallace_config *config)
{
	u32 format = config->format - WALLACE_F32;

	if (config->distribution == WALLACE_EXPONENTIAL)
		return WALLACE_EMIT_EXPONENTIAL_F32 + format;
	/* With no sigma the products are zeros of either sign, which adding zero mends. */
	if (config->format <= WALLACE_F64 && !config->mean_bits && config->sigma_bits)
		return WALLACE_EMIT_CENTRED_F32 + format;
	return WALLACE_EMIT_NORMAL_F32 + format;
}

/* Folds the radius @r, the caller's scale and the pool's own into one multiplier. */
static struct wallace_output output_for(const struct wallace_config *config, s64 r, void *out)
{
	const int unit = WALLACE_SIGMA_BITS + WALLACE_GAIN_BITS;
	struct wallace_output output = { .emit = emit_kind(config), .samples = out };

	if (config->distribution == WALLACE_EXPONENTIAL) {
		u64 per_unit = sf_make(0, r, -WALLACE_RADIUS_BITS - unit, F64);
		u64 half_square = sf_mul(per_unit, per_unit, F64) - (1ULL << (F64 - 1));

		output.scale = sf_mul(config->mean_bits, half_square, F64);
	} else {
		int pair = config->format == WALLACE_F32 ? 0 : WALLACE_PAIR_BITS;

		output.scale = sf_mul(config->sigma_bits,
				      sf_make(0, r, -WALLACE_RADIUS_BITS - unit - pair, F64), F64);
		output.mean = config->mean_bits;
	}
	if (config->format == WALLACE_F32) {
		output.scale = sf_narrow(output.scale);
		output.mean = sf_narrow(output.mean);
	}
	return output;
}

size_t wallace_pool_bytes(const struct wallace_config *config)
{
	bool single = config->distribution == WALLACE_NORMAL && config->format == WALLACE_F32;

	return wallace_format_bytes(config->format) * WALLACE_POOL_VALUES / (single ? 1 : 2);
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
static bool can_reach(const struct wallace_segment *segment, u64 pool, u32 rounds)
{
	u64 index, end;

	if (!segment->rounds_done)
		return false;
	index = pool - segment->first_pool;
	end = (index + 1) * rounds;
	return index < WALLACE_SEGMENT_ROUNDS && end <= WALLACE_SEGMENT_ROUNDS &&
	       segment->rounds_done < WARM_UP_ROUNDS + end;
}

/**
 * wallace_segment_step() - do one round towards the pool at a stream's offset
 * @segment: wherever the last step left it, with the same @key
 * @backend: does the round
 * @config: a valid normal or exponential stream
 * @key: the stream's key
 * @offset: in bytes; a multiple of wallace_pool_bytes()
 * @out: room for that many bytes
 *
 * Return: true if this round was the one, and its samples are in @out.
 */
bool wallace_segment_step(struct wallace_segment *segment, const struct wallace_backend *backend,
			  const struct wallace_config *config, const u32 *key, u64 offset,
			  void *out)
{
	const u64 pool = offset >> __builtin_ctz(wallace_pool_bytes(config));
	struct wallace_output output = no_output;
	u32 index, wanted;

	if (!can_reach(segment, pool, config->rounds)) {
		start(segment, divide(pool, WALLACE_SEGMENT_ROUNDS / config->rounds, &index));
		segment->first_pool = pool - index;
	}
	wanted = (pool - segment->first_pool + 1) * config->rounds - 1;
	if (segment->rounds_done == WARM_UP_ROUNDS + wanted)
		output = output_for(config, radius(segment->withheld[wanted]), out);

	next_round(segment, backend, key, &output);
	return output.emit != WALLACE_EMIT_NOTHING;
}
