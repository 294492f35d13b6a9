// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The back end for little-endian arm64. */
#include "backend.h"

#ifdef WALLACE_ARM64
#ifdef __CHECKER__
#include "scalar.h"	/* sparse knows no vector types */
#else
#include "arm64.h"

#define zip_lo32(a, b) vzip1q_u32((uint32x4_t)(a), (uint32x4_t)(b))
#define zip_hi32(a, b) vzip2q_u32((uint32x4_t)(a), (uint32x4_t)(b))
#define zip_lo64(a, b) vzip1q_u64((uint64x2_t)(a), (uint64x2_t)(b))
#define zip_hi64(a, b) vzip2q_u64((uint64x2_t)(a), (uint64x2_t)(b))
#define vec_zip(half, bits, a, b) ((vec)zip_##half##bits(a, b))
#include "shuffles.h"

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

WALLACE_INLINE vec vec_load_halves(const u32 *words, size_t lane)
{
	return (vec)vmovl_u16(vreinterpret_u16_u32(vld1_u32(words + lane / 2)));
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

WALLACE_INLINE f32v f32_from_f64(f64v x)
{
	return vcvt_high_f32_f64(vcvt_f32_f64(x.low), x.high);
}

WALLACE_INLINE f64v f64_join_and_scale(vec a, const void *b, int places, f64v scale)
{
	const int32x4_t sa = (int32x4_t)a, sb = (int32x4_t)vec_load(b);
	const int32x4_t shift = vdupq_n_s32(1 << places);
	int64x2_t low = vmull_s32(vget_low_s32(sa), vget_low_s32(shift));
	int64x2_t high = vmull_high_s32(sa, shift);
	f64v joined = { vcvtq_f64_s64(vaddw_s32(low, vget_low_s32(sb))),
			vcvtq_f64_s64(vaddw_high_s32(high, sb)) };

	return f64_mul(joined, scale);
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
#endif

#include "loops.h"

DEFINE_BACKEND(neon, WALLACE_CPU_NEON);
#endif
