/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The primitives for vectors of one lane, in integers alone. They are also the
 * definition of what the other back ends' primitives must do.
 */
#include "softfloat.h"

#define LANES 1

/* Eight copies of the slower soft doubles would double the size of the back end. */
#define PAIRS_UNROLLED

typedef u32 vec;
typedef u32 f32v;
typedef u64 f64v;

#define vec_splat(x)			((u32)(x))
#define vec_lane_numbers()		0
#define vec_load(from)			(*(from))
#define vec_store(to, x)		(*(to) = (x))
#define vec_shift_signed(x, bits)	((s32)(x) >> (bits))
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

#define f32_splat(bits)		((u32)(bits))
#define f32_from_int(x)		((u32)sf_from_int((s32)(x), F32))
#define f32_mul(a, b)		((u32)sf_mul(a, b, F32))
#define f32_add(a, b)		((u32)sf_add(a, b, F32))
#define f32_store(to, x)	STORE_UNALIGNED(to, x)

#define f32_flip_and_scale(x, bits, bit, scale) sf_int_times(vec_flip(x, bits, bit), scale)

#define f64_splat(bits)		(bits)
#define f64_from_int(x)		sf_from_int((s32)(x), F64)
#define f64_mul(a, b)		sf_mul(a, b, F64)
#define f64_add(a, b)		sf_add(a, b, F64)
#define f64_store(to, x)	STORE_UNALIGNED(to, x)
#define f64_store_s32(to, x)	STORE_UNALIGNED(to, sf_to_int(x, 0x7fffffff))
#define f64_store_s16(to, x)	STORE_UNALIGNED(to, (s16)sf_to_int(x, 0x7fff))

#define f64_join_and_scale(a, b, scale) \
	sf_long_times((s32)(a) * (1LL << WALLACE_PAIR_BITS) + (s32)(b), scale)

/* Selects rounding to nearest without traps, and returns the mode that was in force. */
#define fpu_mode_reset()	0
#define fpu_mode_restore(mode)	((void)(mode))
