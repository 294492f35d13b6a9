// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Which streams exist. The module and the library refuse the same ones. */
#include "config.h"
#include "softfloat.h"

/*
 * With mean and sigma between 2 to the minus and plus these powers, no product
 * or sum in the engine overflows or is subnormal.
 */
#define F32_EXPONENT_LIMIT	70
#define F64_EXPONENT_LIMIT	900
/*
 * Version 2's radii range wider, and their squares could make the scale of a smaller
 * mean subnormal, once in 10^14 samples. Back ends would then differ.
 */
#define F32_SQUARES_LIMIT	64

void wallace_config_default(struct wallace_config *config, u32 distribution)
{
	const u64 one = SF_POWER_OF_2(0, F64);

	/* Never the newest version: an upgrade must not change what a seed means. */
	*config = (struct wallace_config){
		.distribution = distribution,
		.format = WALLACE_F32,
		.rounds = 1,
		.stream_version = WALLACE_STREAM_V1,
	};
	switch ((enum wallace_distribution)distribution) {
	case WALLACE_UNIFORM:
		config->format = WALLACE_U32;
		config->rounds = 0;
		break;
	case WALLACE_NORMAL:
		config->sigma_bits = one;
		break;
	case WALLACE_EXPONENTIAL:
		config->mean_bits = one;
		break;
	}
}

static bool is_zero(const void *memory, size_t bytes)
{
	const u8 *byte = memory;
	u8 any = 0;

	while (bytes--)
		any |= *byte++;
	return !any;
}

static bool is_below_zero(u64 bits)
{
	return bits > SF_SIGN(F64);
}

static bool is_in_range(u64 bits, u32 format)
{
	int limit = format == WALLACE_F32 ? F32_EXPONENT_LIMIT : F64_EXPONENT_LIMIT;
	u64 size = sf_abs(bits, F64);

	return !size || (size >= SF_POWER_OF_2(-limit, F64) && size <= SF_POWER_OF_2(limit, F64));
}

static const char *uniform_fault(const struct wallace_config *config)
{
	if (config->format > WALLACE_F64)
		return "the format of a uniform stream is u32, f32 or f64";
	if (config->mean_bits || config->sigma_bits || config->rounds)
		return "a uniform stream has no mean, sigma or rounds";
	return NULL;
}

static const char *pool_fault(const struct wallace_config *config)
{
	if (config->format == WALLACE_U32)
		return "the format of a normal or exponential stream is f32, f64, s32 or s16";
	if (!config->rounds || config->rounds > WALLACE_ROUNDS_MAX)
		return "rounds must be 1 to 8";
	if (is_in_range(config->mean_bits, config->format) &&
	    is_in_range(config->sigma_bits, config->format))
		return NULL;
	return config->format == WALLACE_F32 ?
	       "f32 needs a mean and sigma of zero or of a size from 2^-70 to 2^70; f64 allows more" :
	       "mean and sigma must be zero or of a size from 2^-900 to 2^900";
}

static const char *normal_fault(const struct wallace_config *config)
{
	return is_below_zero(config->sigma_bits) ? "sigma cannot be negative" : NULL;
}

static const char *exponential_fault(const struct wallace_config *config)
{
	if (config->sigma_bits)
		return "an exponential stream has a mean but no sigma";
	if (is_below_zero(config->mean_bits))
		return "the mean of an exponential stream cannot be negative";
	if (config->format == WALLACE_F32 && config->stream_version > WALLACE_STREAM_V1 &&
	    config->mean_bits && config->mean_bits < SF_POWER_OF_2(-F32_SQUARES_LIMIT, F64))
		return "from version 2 on, an exponential f32 stream needs a mean of 2^-64 or more; f64 allows less";
	return NULL;
}

const char *wallace_config_fault(const struct wallace_config *config)
{
	if (config->flags & ~WALLACE_SEEDED)
		return "unknown flag";
	if (config->pad || !is_zero(config->reserved, sizeof(config->reserved)))
		return "reserved fields must be zero";
	if (!config->stream_version || config->stream_version > WALLACE_STREAM_VERSION_MAX)
		return "unknown stream version";
	if (!(config->flags & WALLACE_SEEDED) &&
	    (config->stream || !is_zero(config->seed, sizeof(config->seed))))
		return "only a seeded stream has a seed or a stream number";
	if (config->format < WALLACE_U32 || config->format > WALLACE_S16)
		return "unknown format";

	switch ((enum wallace_distribution)config->distribution) {
	case WALLACE_UNIFORM:
		return uniform_fault(config);
	case WALLACE_NORMAL:
		return pool_fault(config) ?: normal_fault(config);
	case WALLACE_EXPONENTIAL:
		return pool_fault(config) ?: exponential_fault(config);
	}
	return "unknown distribution";
}
