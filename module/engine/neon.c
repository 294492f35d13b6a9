// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The back end for little-endian arm64. */
#include "backend.h"

#ifdef __CHECKER__
#include "scalar.h"	/* sparse knows no vector types */
#else
#ifdef __KERNEL__
#include <asm/neon-intrinsics.h>
#else
#include <arm_neon.h>
#endif

#define LANES 4
#define zip_lo32(a, b) vzip1q_u32((uint32x4_t)(a), (uint32x4_t)(b))
#define zip_hi32(a, b) vzip2q_u32((uint32x4_t)(a), (uint32x4_t)(b))
#define zip_lo64(a, b) vzip1q_u64((uint64x2_t)(a), (uint64x2_t)(b))
#define zip_hi64(a, b) vzip2q_u64((uint64x2_t)(a), (uint64x2_t)(b))
#define vec_zip(half, bits, a, b) ((vec)zip_##half##bits(a, b))
#include "vector.h"

#define vec_pin(x) __asm__("" : "+w"(x))

WALLACE_INLINE vec vec_rotate(vec x, int bits)
{
	const uint32x4_t left = (uint32x4_t)(x << bits);

	switch (bits) {
	case 7:
		return (vec)vsriq_n_u32(left, (uint32x4_t)x, 32 - 7);
	case 8:
		return (vec)vsriq_n_u32(left, (uint32x4_t)x, 32 - 8);
	case 12:
		return (vec)vsriq_n_u32(left, (uint32x4_t)x, 32 - 12);
	default:
		return (vec)vrev32q_u16((uint16x8_t)x);
	}
}

WALLACE_INLINE vec vec_flip(vec x, vec bits, unsigned int bit)
{
	vec negate = (vec)vtstq_u32((uint32x4_t)bits, vdupq_n_u32(1U << bit));

	return (x ^ negate) - negate;
}

WALLACE_INLINE f32v f32_flip_and_scale(vec x, vec bits, unsigned int bit, u32 scale)
{
	return f32_from_int(vec_flip(x, bits, bit)) * f32_splat(scale);
}

WALLACE_INLINE void vec_store_groups(void *to, vec a, vec b, vec c, vec d)
{
	vec_store(to, a);
	vec_store(to + 16, b);
	vec_store(to + 32, c);
	vec_store(to + 48, d);
}

WALLACE_INLINE f64v f64_from_int(vec x)
{
	return (f64v){ vcvtq_f64_s64(vmovl_s32(vget_low_s32((int32x4_t)x))),
		       vcvtq_f64_s64(vmovl_high_s32((int32x4_t)x)) };
}

WALLACE_INLINE f64v f64_join_and_scale(vec a, vec b, u64 scale)
{
	const int32x4_t sa = (int32x4_t)a, sb = (int32x4_t)b;
	int64x2_t low = vshll_n_s32(vget_low_s32(sa), WALLACE_PAIR_BITS);
	int64x2_t high = vshll_high_n_s32(sa, WALLACE_PAIR_BITS);
	f64v joined = { vcvtq_f64_s64(vaddw_s32(low, vget_low_s32(sb))),
			vcvtq_f64_s64(vaddw_high_s32(high, sb)) };

	return f64_mul(joined, f64_splat(scale));
}

WALLACE_INLINE int32x4_t f64_to_s32(f64v x)
{
	return vqmovn_high_s64(vqmovn_s64(vcvtnq_s64_f64(x.low)), vcvtnq_s64_f64(x.high));
}

WALLACE_INLINE void f64_store_s32(void *to, f64v x)
{
	vec_store(to, f64_to_s32(x));
}

WALLACE_INLINE void f64_store_s16(void *to, f64v x)
{
	STORE_UNALIGNED(to, vqmovn_s32(f64_to_s32(x)));
}

WALLACE_INLINE void fpu_mode_restore(u64 mode)
{
	/* Writing FPCR stalls the pipeline, and nearly everyone leaves it zero. */
	if (mode)
		__asm__ __volatile__("msr fpcr, %0" : : "r"(mode) : "memory");
}

/* kernel_neon_begin() leaves the interrupted task's rounding mode in force. */
WALLACE_INLINE u64 fpu_mode_reset(void)
{
	u64 mode;

	__asm__ __volatile__("mrs %0, fpcr" : "=r"(mode));
	if (mode)
		__asm__ __volatile__("msr fpcr, xzr" : : : "memory");
	return mode;
}
#endif

#include "keystream.h"
#include "transform.h"

const struct wallace_backend wallace_backend_neon = {
	.name = "neon",
	.keystream = keystream,
	.transform = transform,
};
