/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The last steps from values to samples. Each stores a vector, from sample @n of @output on. */
#include "emit.h"

WALLACE_INLINE void store_narrow(const struct wallace_output *output, size_t n, f32v x)
{
	if (output->shape == WALLACE_SHIFTED)
		x = f32_add(x, f32_splat(output->mean));
	f32_store(output->samples + 4 * n, x);
}

/* An integer is the double, rounded: a float has so few digits that its ties would favour even numbers. */
WALLACE_INLINE void store_wide(const struct wallace_output *output, size_t n, f64v x)
{
	if (output->shape == WALLACE_SHIFTED)
		x = f64_add(x, f64_splat(output->mean));
	if (output->format == WALLACE_S16)
		f64_store_s16(output->samples + 2 * n, x);
	else if (output->format == WALLACE_S32)
		f64_store_s32(output->samples + 4 * n, x);
	else
		f64_store(output->samples + 8 * n, x);
}

/* Stores the scaled sum of the squares of @a and @b. Only the format's own scale is looked at. */
WALLACE_INLINE void store_squares(const struct wallace_output *output, size_t n, vec a, vec b,
				  f32v narrow_scale, f64v wide_scale)
{
	if (output->format == WALLACE_F32) {
		f32v x = f32_from_int(a), y = f32_from_int(b);

		store_narrow(output, n, f32_mul(f32_add(f32_mul(x, x), f32_mul(y, y)), narrow_scale));
	} else {
		f64v x = f64_from_int(a), y = f64_from_int(b);

		store_wide(output, n, f64_mul(f64_add(f64_mul(x, x), f64_mul(y, y)), wide_scale));
	}
}

/* A copy of @output in which the compiler knows the kind, so that no loop has a branch. */
WALLACE_INLINE struct wallace_output output_as(const struct wallace_output *output,
					       enum wallace_shape shape, enum wallace_format format)
{
	return (struct wallace_output){ shape, format, output->scale, output->mean, output->samples };
}
