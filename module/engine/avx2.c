// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The back end for AVX2 with FMA. */
#include "backend.h"

#ifdef WALLACE_X86_64
#ifdef __CHECKER__
#include "scalar.h"	/* sparse knows no vector types */
#define END_TARGET
#else
#define LANES 8
#define TARGET "avx2,fma"
/* One after another they spill no less, and a CPU overlaps too few of them. */
#define CHACHA_ABREAST 4
#define vec_zip(half, bits, a, b) ((vec)_mm256_unpack##half##_epi##bits((__m256i)(a), (__m256i)(b)))
#include "x86.h"
#include "shuffles.h"

WALLACE_INLINE vec vec_rotate(vec x, int bits)
{
	const vec bytes = lane_numbers() % 4 * 0x04040404;

	if (bits == 8)
		return (vec)_mm256_shuffle_epi8((__m256i)x, (__m256i)(bytes + 0x02010003));
	if (bits == 16)
		return (vec)_mm256_shuffle_epi8((__m256i)x, (__m256i)(bytes + 0x01000302));
	return x << bits | x >> (32 - bits);
}

/* With 16 values in 16 registers, this spares moves and loads. Clang would always choose memory. */
#ifndef __clang__
#define BUTTERFLY_LOADS 1

WALLACE_INLINE void butterfly(vec *a, vec *b)
{
	const vec x = *a, y = *b;

	__asm__("vpaddd %2, %1, %0" : "=x"(*a) : "x"(x), "xm"(y));
	__asm__("vpsubd %2, %1, %0" : "=x"(*b) : "x"(x), "xm"(y));
}
#endif

WALLACE_INLINE vec vec_flip(vec x, vec bits, unsigned int bit)
{
	/* VPSIGND makes zero where the sign word is zero, so keep a low bit set. */
	vec half = (bit < 16 ? bits << 16 : bits) | 1;

	return (vec)_mm256_sign_epi32((__m256i)x, (__m256i)(half << (15 - bit % 16)));
}

WALLACE_INLINE vec vec_load_halves(const u32 *words, size_t lane)
{
	return (vec)_mm256_cvtepu16_epi32(_mm_loadu_si128((const void *)(words + lane / 2)));
}

WALLACE_INLINE __m128i vec_half(vec x, int high)
{
	return high ? _mm256_extracti128_si256((__m256i)x, 1) : _mm256_castsi256_si128((__m256i)x);
}

WALLACE_INLINE void vec_store_groups(void *to, vec a, vec b, vec c, vec d)
{
	vec_store(to, _mm256_permute2x128_si256((__m256i)a, (__m256i)b, 0x20));
	vec_store(to + 32, _mm256_permute2x128_si256((__m256i)c, (__m256i)d, 0x20));
	vec_store(to + 256, _mm256_permute2x128_si256((__m256i)a, (__m256i)b, 0x31));
	vec_store(to + 288, _mm256_permute2x128_si256((__m256i)c, (__m256i)d, 0x31));
}

WALLACE_INLINE f64v f64_from_int(vec x)
{
	return f64_halves(_mm256_cvtepi32_pd(vec_half(x, 0)), _mm256_cvtepi32_pd(vec_half(x, 1)));
}

WALLACE_INLINE f32v f32_from_f64(f64v x)
{
	return _mm256_insertf128_ps(_mm256_castps128_ps256(_mm256_cvtpd_ps(x.low)),
				    _mm256_cvtpd_ps(x.high), 1);
}

/* The sum is exact, so that fusing it changes nothing. */
WALLACE_INLINE f64v f64_join_and_scale(vec a, const void *b, int places, f64v scale)
{
	const f64_half shift = _mm256_set1_pd(1 << places);
	const f64v x = f64_from_int(a);
	const f64v y = f64_halves(_mm256_cvtepi32_pd(_mm_loadu_si128(b)),
				  _mm256_cvtepi32_pd(_mm_loadu_si128(b + sizeof(__m128i))));

	return f64_mul(f64_halves(pinned(_mm256_fmadd_pd(x.low, shift, y.low)),
				  pinned(_mm256_fmadd_pd(x.high, shift, y.high))), scale);
}

/* What is too small for an s32 converts to the smallest, so only the top needs a limit. */
WALLACE_INLINE __m128i half_to_s32(f64_half x)
{
	return _mm256_cvtpd_epi32(_mm256_min_pd(x, _mm256_set1_pd(0x7fffffff)));
}

WALLACE_INLINE void f64_store_s32(void *to, f64v x)
{
	_mm_storeu_si128(to, half_to_s32(x.low));
	_mm_storeu_si128(to + sizeof(__m128i), half_to_s32(x.high));
}

WALLACE_INLINE void f64_store_s16(void *to, f64v x)
{
	_mm_storeu_si128(to, _mm_packs_epi32(half_to_s32(x.low), half_to_s32(x.high)));
}
#endif

#include "loops.h"

DEFINE_BACKEND(avx2, WALLACE_CPU_AVX2);
END_TARGET
#endif
