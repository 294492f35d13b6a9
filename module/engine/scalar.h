/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The primitives for vectors of one lane, in integers alone. They are also the
 * definition of what the other back ends' primitives must do.
 */
#include "softfloat.h"

#define LANES 1

typedef u32 vec;
typedef u32 f32v;
typedef u64 f64v;

#define vec_splat(x)			((u32)(x))
#define lane_numbers()			0
#define vec_load(from)			(*(const u32 *)(from))
#define vec_store(to, x)		(*(to) = (x))
#define vec_shift_signed(x, bits)	((s32)(x) >> (bits))
/* Lane l takes half @lane + l of @words, the low ones first. The bits above it may be any. */
#define vec_load_halves(words, lane)	((words)[(lane) / 2] >> (lane) % 2 * 16)
/* Hides from the optimiser where a value came from. */
#define vec_pin(x)			__asm__("" : "+r"(x))
/* Lane l takes the value of lane l ^ @mask. */
#define vec_xor_lanes(x, mask)		(x)

WALLACE_INLINE vec vec_rotate(vec x, int bits)
{
	return x << bits | x >> (32 - bits);
}

#define FOUR_NIBBLES(c, d) { 1, 1, c, d }, { -1, 1, c, d }, { 1, -1, c, d }, { -1, -1, c, d }

/* Negates the lanes that have bit @bit set in @bits. A table halves the instructions. */
WALLACE_INLINE vec vec_flip(vec x, vec bits, unsigned int bit)
{
	static const s32 signs[16][4] = {
		FOUR_NIBBLES(1, 1), FOUR_NIBBLES(-1, 1), FOUR_NIBBLES(1, -1), FOUR_NIBBLES(-1, -1),
	};

	return x * signs[bits >> bit / 4 * 4 & 15][bit % 4];
}

/* Stores ChaCha blocks, as words or as the floats that their top 24 or 53 bits make. */
WALLACE_INLINE void vec_store_blocks(void *out, const vec *x, enum wallace_format format)
{
	int i;

	UNROLLED
	for (i = 0; i < WALLACE_CHACHA_WORDS; i++) {
		if (format == WALLACE_U32)
			STORE_UNALIGNED(out + 4 * i, x[i]);
		else if (format == WALLACE_F32)
			STORE_UNALIGNED(out + 4 * i, (u32)sf_make(0, x[i] >> 8, -24, F32));
		else if (i % 2)
			STORE_UNALIGNED(out + 4 * (i - 1),
					sf_make(0, (u64)x[i] << 21 | x[i - 1] >> 11, -53, F64));
	}
}

/* Likewise for sixteen words that lie side by side in the lanes. */
#define vec_store_row(out, x, format) vec_store_blocks(out, x, format)

/* Soft floats are long, so only those of the commonest streams are inline. */
WALLACE_OUTLINE f32v f32_from_int(vec x)
{
	return sf_from_int((s32)x, F32);
}

WALLACE_OUTLINE f32v f32_mul(f32v a, f32v b)
{
	return sf_mul(a, b, F32);
}

WALLACE_OUTLINE f32v f32_add(f32v a, f32v b)
{
	return sf_add(a, b, F32);
}

WALLACE_OUTLINE f64v f64_from_int(vec x)
{
	return sf_from_int((s32)x, F64);
}

WALLACE_OUTLINE f64v f64_mul(f64v a, f64v b)
{
	return sf_mul(a, b, F64);
}

WALLACE_OUTLINE f64v f64_add(f64v a, f64v b)
{
	return sf_add(a, b, F64);
}

WALLACE_OUTLINE s32 f64_to_int(f64v x, s32 max)
{
	return sf_to_int(x, max);
}

#define f32_splat(bits)		((u32)(bits))
#define f32_from_f64(x)		((u32)sf_narrow(x))
#define f32_store(to, x)	STORE_UNALIGNED(to, x)
/* f32_mul(f32_from_int(@x), @scale), for a @scale that is not negative. */
#define f32_scale_int(x, scale)	sf_int_times(x, scale)

#define f64_splat(bits)		(bits)
#define f64_load(from)		(*(from))
#define f64_store(to, x)	STORE_UNALIGNED(to, x)
#define f64_store_s32(to, x)	STORE_UNALIGNED(to, f64_to_int(x, 0x7fffffff))
#define f64_store_s16(to, x)	STORE_UNALIGNED(to, (s16)f64_to_int(x, 0x7fff))
/* (@a * 2^@places + the vector at @b) * @scale, likewise. */
#define f64_join_and_scale(a, b, places, scale) \
	sf_long_times((s32)(a) * (1LL << (places)) + (s32)vec_load(b), scale)

/* Selects rounding to nearest without traps, and returns the mode that was in force. */
#define fpu_mode_reset()	0
#define fpu_mode_restore(mode)	((void)(mode))
