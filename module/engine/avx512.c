// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The back end for AVX-512 F and DQ: a row of a pool is one register. */
#include "backend.h"

#ifdef WALLACE_X86_64
#ifdef __CHECKER__
#include "scalar.h"	/* sparse knows no vector types */
#define END_TARGET
#else
#define LANES 16
#define TARGET "avx512f,avx512dq"
/*
 * One vector of blocks has four chains of work, and Zen 5 needs eight to keep
 * busy. With eight, an older Clang spills more than a kernel's frame may hold.
 */
#if !defined(__clang__) || __clang_major__ >= 19
#define CHACHA_WAYS 2
#endif
#define vec_zip(half, bits, a, b) ((vec)_mm512_unpack##half##_epi##bits((__m512i)(a), (__m512i)(b)))
#include "x86.h"
#include "shuffles.h"

WALLACE_INLINE vec vec_rotate(vec x, int bits)
{
	return x << bits | x >> (32 - bits);
}

#define FOUR_BITS(n) 1U << (n), 2U << (n), 4U << (n), 8U << (n)

WALLACE_INLINE vec vec_flip(vec x, vec bits, unsigned int bit)
{
	static const u32 power_of_2[32] = {
		FOUR_BITS(0), FOUR_BITS(4), FOUR_BITS(8), FOUR_BITS(12),
		FOUR_BITS(16), FOUR_BITS(20), FOUR_BITS(24), FOUR_BITS(28),
	};
	__mmask16 negate;

	/* A broadcast from memory is free; GCC's, from a register, takes the shuffle port. */
	__asm__("vptestmd %2%{1to16%}, %1, %0" : "=Yk"(negate) : "v"(bits), "m"(power_of_2[bit]));
	return (vec)_mm512_mask_sub_epi32((__m512i)x, negate, (__m512i){}, (__m512i)x);
}

WALLACE_INLINE vec vec_load_halves(const u32 *words, size_t lane)
{
	return (vec)_mm512_cvtepu16_epi32(_mm256_loadu_si256((const void *)words));
}

/*
 * A permutation looks at four bits of each lane, so four tables turn them into
 * four signed scales: one operation for a sign, where vec_flip() takes two.
 * Adding zero makes a zero positive, as negating the integer would.
 */
#define f32_flip_and_scale f32_flip_and_scale
WALLACE_INLINE f32v f32_flip_and_scale(vec x, vec bits, unsigned int bit, u32 scale)
{
	vec table = lane_numbers() >> bit % 4 << 31 | scale;
	f32v signed_scale = _mm512_permutexvar_ps((__m512i)(bits >> bit / 4 * 4), (f32v)table);

	return pinned(_mm512_fmadd_ps(f32_from_int(x), signed_scale, pinned((f32v){})));
}

#define even_groups(a, b) ((vec)_mm512_shuffle_i32x4((__m512i)(a), (__m512i)(b), 0x88))
#define odd_groups(a, b) ((vec)_mm512_shuffle_i32x4((__m512i)(a), (__m512i)(b), 0xdd))

WALLACE_INLINE void vec_store_groups(void *to, vec a, vec b, vec c, vec d)
{
	vec_store(to, even_groups(even_groups(a, b), even_groups(c, d)));
	vec_store(to + 256, even_groups(odd_groups(a, b), odd_groups(c, d)));
	vec_store(to + 512, odd_groups(even_groups(a, b), even_groups(c, d)));
	vec_store(to + 768, odd_groups(odd_groups(a, b), odd_groups(c, d)));
}

/* By way of memory, as a load widens for free what would take three shuffles. */
WALLACE_INLINE f64v f64_from_int(vec x)
{
	union { vec whole; __m256i half[2]; } spilled = { x };

	__asm__("" : "+m"(spilled));
	return f64_halves(_mm512_cvtepi32_pd(spilled.half[0]), _mm512_cvtepi32_pd(spilled.half[1]));
}

WALLACE_INLINE f32v f32_from_f64(f64v x)
{
	return _mm512_insertf32x8(_mm512_castps256_ps512(_mm512_cvtpd_ps(x.low)),
				  _mm512_cvtpd_ps(x.high), 1);
}

/*
 * Two s32 side by side make an s64, which converts faster than either half. It
 * is 2^@up times too large, and the scale undoes that exactly. The upper half is
 * a sum that wraps as the pool's do, at 16 sigma.
 */
WALLACE_INLINE f64v f64_join_and_scale(vec a, const void *fine, int places, f64v scale)
{
	const vec b = vec_load(fine);
	const int up = 32 - places;
	const __m512i zip = (__m512i)(lane_numbers() / 2 + lane_numbers() % 2 * LANES);
	__m512i upper = (__m512i)(a + vec_shift_signed(b, places));
	__m512i lower = (__m512i)(b << up);
	__m512i first = _mm512_permutex2var_epi32(lower, zip, upper);
	__m512i second = _mm512_permutex2var_epi32(lower, (__m512i)((vec)zip + LANES / 2), upper);
	const f64_half down = (f64_half){} + 1.0 / (1 << up);

	return f64_mul(f64_halves(_mm512_cvtepi64_pd(first), _mm512_cvtepi64_pd(second)),
		       f64_mul(scale, (f64v){ down, down }));
}

/* What is too small for an s32 converts to the smallest, so only the top needs a limit. */
WALLACE_INLINE __m512i f64_to_s32(f64v x)
{
	const __m512d max = _mm512_set1_pd(0x7fffffff);
	__m256i low = _mm512_cvtpd_epi32(_mm512_min_pd(x.low, max));
	__m256i high = _mm512_cvtpd_epi32(_mm512_min_pd(x.high, max));

	return _mm512_inserti64x4(_mm512_castsi256_si512(low), high, 1);
}

WALLACE_INLINE void f64_store_s32(void *to, f64v x)
{
	vec_store(to, f64_to_s32(x));
}

WALLACE_INLINE void f64_store_s16(void *to, f64v x)
{
	_mm256_storeu_si256(to, _mm512_cvtsepi32_epi16(f64_to_s32(x)));
}
#endif

#include "loops.h"

DEFINE_BACKEND(avx512, WALLACE_CPU_AVX2 | WALLACE_CPU_AVX512);
END_TARGET
#endif
