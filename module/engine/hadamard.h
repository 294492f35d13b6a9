/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Walsh-Hadamard transforms between whole vectors. The adds are integer and
 * wrap, so every instruction set gives the same bits in any order.
 */

/* A back end may have its own butterfly(), which can take *@b straight from memory. */
#ifndef BUTTERFLY_LOADS
#define BUTTERFLY_LOADS 0

WALLACE_INLINE void butterfly(vec *a, vec *b)
{
	vec sum = *a + *b;

	*b = *a - *b;
	*a = sum;
	/* Left to reorder the sums of a whole transform, GCC makes a sixth more of them. */
	vec_pin(*a);
	vec_pin(*b);
}
#endif

/*
 * Seen as a 4 x 4 square, 16 vectors are transformed along both its sides, in
 * either order. This does one line of the square: @stride is 1 or 4. Callers
 * pass each line straight on, which frees registers and keeps more units busy.
 */
WALLACE_INLINE void hadamard4(vec *x, int stride)
{
	butterfly(x, x + stride);
	butterfly(x + 2 * stride, x + 3 * stride);
	butterfly(x, x + 2 * stride);
	butterfly(x + stride, x + 3 * stride);
}
