/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The ways in which a round turns its values into samples. Each has a loop of its own. */
#ifndef _WALLACE_ENGINE_EMIT_H
#define _WALLACE_ENGINE_EMIT_H

#include "../uapi/wallace.h"
#include "softfloat.h"

enum wallace_shape {
	WALLACE_HIDDEN,		/* no samples */
	WALLACE_CENTRED,	/* normal, and need not add a mean */
	WALLACE_SHIFTED,	/* normal */
	WALLACE_SQUARED,	/* half the sum of two squares, which is exponential */
};

#define FOR_ALL_EMITS(f)							\
	f(HIDDEN, U32) f(CENTRED, F32) f(CENTRED, F64)				\
	f(SHIFTED, F32) f(SHIFTED, F64) f(SHIFTED, S32) f(SHIFTED, S16)		\
	f(SQUARED, F32) f(SQUARED, F64) f(SQUARED, S32) f(SQUARED, S16)

/* One number for the pair, to switch on. */
#define WALLACE_EMIT(shape, format) ((shape) << 8 | (format))

/**
 * struct wallace_output - where a round's samples go, and as what
 * @shape: see above
 * @format: %WALLACE_U32 if hidden
 * @scale: the bits of a number that multiplies each sample
 * @mean: the bits of a float for %WALLACE_F32, else of a double
 * @samples: only ever written
 */
struct wallace_output {
	enum wallace_shape shape;
	enum wallace_format format;
	u64 scale;
	u64 mean;
	void *samples;
};

#define WALLACE_NO_OUTPUT ((struct wallace_output){ .shape = WALLACE_HIDDEN, .format = WALLACE_U32 })

WALLACE_INLINE enum wallace_shape wallace_config_shape(const struct wallace_config *config)
{
	const bool real = config->format == WALLACE_F32 || config->format == WALLACE_F64;

	switch ((enum wallace_distribution)config->distribution) {
	case WALLACE_NORMAL:
		/* With no sigma the products are zeros of either sign, which adding zero mends. */
		return real && !config->mean_bits && config->sigma_bits ? WALLACE_CENTRED :
									  WALLACE_SHIFTED;
	case WALLACE_EXPONENTIAL:
		return WALLACE_SQUARED;
	case WALLACE_UNIFORM:
		break;
	}
	return WALLACE_HIDDEN;
}

/* The output of a stream, with its sigma, or an exponential's mean, as a double in @scale. */
WALLACE_INLINE struct wallace_output wallace_config_output(const struct wallace_config *config,
							   void *samples)
{
	const enum wallace_shape shape = wallace_config_shape(config);

	return (struct wallace_output){
		.shape = shape,
		.format = config->format,
		.scale = shape == WALLACE_SQUARED ? config->mean_bits : config->sigma_bits,
		.mean = config->format == WALLACE_F32 ? sf_narrow(config->mean_bits) :
							config->mean_bits,
		.samples = samples,
	};
}

#endif /* _WALLACE_ENGINE_EMIT_H */
