/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Those primitives that move values between lanes. The includer defines vec_zip(),
 * which interleaves the low or high halves of each 128 bits of two vectors.
 */

WALLACE_INLINE vec vec_xor_lanes(vec x, unsigned int mask)
{
#ifdef __clang__
	vec moved = {};

	UNROLLED
	for (int lane = 0; lane < LANES; lane++)
		moved[lane] = x[lane ^ mask];
	return moved;
#else
	return __builtin_shuffle(x, lane_numbers() ^ mask);
#endif
}

/* Transposes each group of four lanes across four vectors. */
WALLACE_INLINE void transpose4(vec *x)
{
	vec a = vec_zip(lo, 32, x[0], x[1]), b = vec_zip(hi, 32, x[0], x[1]);
	vec c = vec_zip(lo, 32, x[2], x[3]), d = vec_zip(hi, 32, x[2], x[3]);

	x[0] = vec_zip(lo, 64, a, c);
	x[1] = vec_zip(hi, 64, a, c);
	x[2] = vec_zip(lo, 64, b, d);
	x[3] = vec_zip(hi, 64, b, d);
}

/* Stores the nth 16 bytes of @a, @b, @c and @d together, at @to + 256 n. */
WALLACE_INLINE void vec_store_groups(void *to, vec a, vec b, vec c, vec d);

WALLACE_INLINE void vec_store_blocks(void *out, vec *x, enum wallace_format format)
{
	int i;

	UNROLLED
	for (i = 0; i < WALLACE_CHACHA_WORDS; i += 4)
		transpose4(x + i);
	UNROLLED
	for (i = 0; i < WALLACE_CHACHA_WORDS; i++)
		x[i] = to_unit_interval(x[i], format);
	UNROLLED
	for (i = 0; i < 4; i++)
		vec_store_groups(out + i * WALLACE_CHACHA_BYTES, x[i], x[i + 4], x[i + 8], x[i + 12]);
}

WALLACE_INLINE void vec_store_row(void *out, const vec *x, enum wallace_format format)
{
	int i;

	UNROLLED
	for (i = 0; i < WALLACE_CHACHA_WORDS / LANES; i++)
		vec_store(out + i * sizeof(vec), to_unit_interval(x[i], format));
}
