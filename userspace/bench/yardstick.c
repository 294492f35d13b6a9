// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The fastest conventional normal generator that we know:
 * Box-Muller with inline polynomials over eight lanes of xoshiro256++,
 * AVX-512. It is about twice as fast as MKL's best float32 method. Its
 * float32 output never passes 6.66 sigma.
 */
#include <immintrin.h>
#include <stdint.h>
#include <string.h>

#include "bench.h"

#define MINUS_2_LN2 -1.3862943611198906
#define i32 _mm512_set1_epi32
#define i64 _mm512_set1_epi64
#define INLINE static inline __attribute__((always_inline))
#define HORNER(x, c) ({ \
	__typeof__(x) p = c[sizeof(c) / sizeof(*c) - 1] - (__typeof__(x)){}; \
	_Pragma("GCC unroll 16") \
	for (int k = sizeof(c) / sizeof(*c) - 2; k >= 0; k--) \
		p = p * x + c[k]; \
	p; })

/* Fits of -2 log(m) around m = 1, and of sin and cos of t pi / 2 on [-1, 1]. */
static const float log32[] = { -1.9999999482621342, 0.9999999276424778, -0.66668386572270155,
	0.50002704370992124, -0.39911866716766531, 0.33155985793597736, -0.29954802560254468,
	0.28538516412437598, -0.17066626165992987 };
static const float sin32[] = { 1.5707963200386017, -0.64596375958353935, 0.079689918329028497,
	-0.0046741438381517827, 0.00015167170366409155 };
static const float cos32[] = { 0.99999995302751232, -1.2336982006223647, 0.25365067442266237,
	-0.020810515199804452, 0.00085813446709132046 };
static const double log64[] = { -4, -1.3333333333333532, -0.79999999998582483, -0.57142857526442881,
	-0.44444393569665347, -0.36367292401349377, -0.30624290954660149, -0.296273231787546 };
static const double sin64[] = { 1.5707963267948966, -0.64596409750624617, 0.079692626246165549,
	-0.0046817541353034444, 0.00016044118470986355, -3.5988430137976126e-06,
	5.6921356764142626e-08, -6.6843729202486932e-10, 5.8719336065183848e-12 };
static const double cos64[] = { 1, -1.2337005501361691, 0.25366950790103099, -0.020863480763178406,
	0.00091926027394163812, -2.5202039778145869e-05, 4.7108306935179515e-07,
	-6.3822327630501202e-09, 6.3316514712151621e-11 };

struct xoshiro { __m512i a, b, c, d; };

INLINE __m512i next(struct xoshiro *s)
{
	__m512i r = _mm512_add_epi64(_mm512_rol_epi64(_mm512_add_epi64(s->a, s->d), 23), s->a);
	__m512i t = _mm512_slli_epi64(s->b, 17), d = s->d ^ s->b;
	__m512i b = _mm512_ternarylogic_epi64(s->a, s->b, s->c, 0x96);

	s->c = _mm512_ternarylogic_epi64(s->a, s->c, t, 0x96);
	s->a ^= d;
	s->b = b;
	s->d = _mm512_rol_epi64(d, 45);
	return r;
}

/* Radii first, angles second: the two loops keep the square roots overlapped. */
static void fill32(struct xoshiro *state, __m512 *out, size_t vectors)
{
	struct xoshiro s = *state;

	for (__m512 *o = out; o < out + vectors; o += 64) {
		for (int i = 0; i < 64; i += 2) {
			__m512i x = _mm512_sub_epi32((__m512i)_mm512_cvtepu32_ps(next(&s) | i32(1)),
						     i32(0x3f3504f3 + (32 << 23)));
			__m512 e = _mm512_cvtepi32_ps(_mm512_srai_epi32(x, 23));
			__m512 f = (__m512)_mm512_add_epi32(x & i32(0x7fffff), i32(0x3f3504f3)) - 1;

			o[i] = f * HORNER(f, log32) + e * (float)MINUS_2_LN2;
		}
		for (int i = 0; i < 64; i += 2) {
			__m512i b = next(&s);
			__m512 r = (__m512)((__m512i)_mm512_sqrt_ps(o[i]) ^ _mm512_slli_epi32(b, 31));
			__m512 t = _mm512_cvtepi32_ps(b) * 0x1p-31f, z = t * t;

			o[i] = r * t * HORNER(z, sin32);
			o[i + 1] = r * HORNER(z, cos32);
		}
	}
	*state = s;
}

static void fill64(struct xoshiro *state, __m512d *out, size_t vectors)
{
	const long long half_sqrt2 = 0x3fe6a09e667f3bcd;
	struct xoshiro s = *state;

	for (__m512d *o = out; o < out + vectors; o += 64) {
		for (int i = 0; i < 64; i += 2) {
			__m512i x = (__m512i)_mm512_cvtepu64_pd(next(&s) | i64(1)) - i64(half_sqrt2 + (64LL << 52));
			__m512d e = _mm512_cvtepi64_pd(_mm512_srai_epi64(x, 52));
			__m512d m = (__m512d)((x & i64((1LL << 52) - 1)) + i64(half_sqrt2));
			__m512d f = (m - 1) / (m + 1), z = f * f;

			o[i] = f * HORNER(z, log64) + e * MINUS_2_LN2;
		}
		for (int i = 0; i < 64; i += 2) {
			__m512i b = next(&s);
			__m512d r = (__m512d)((__m512i)_mm512_sqrt_pd(o[i]) ^ _mm512_slli_epi64(b, 63));
			__m512d t = _mm512_cvtepi64_pd(b) * 0x1p-63, z = t * t;

			o[i] = r * t * HORNER(z, sin64);
			o[i + 1] = r * HORNER(z, cos64);
		}
	}
	*state = s;
}

static struct xoshiro state;

void yardstick_seed(void)
{
	uint64_t words[32], z = 1;

	for (int i = 0; i < 32; i++) {
		uint64_t x = z += 0x9e3779b97f4a7c15;

		x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
		x = (x ^ x >> 27) * 0x94d049bb133111eb;
		words[i] = x ^ x >> 31;
	}
	memcpy(&state, words, sizeof(state));
}

void yardstick_f32(void *unused, void *out, size_t bytes)
{
	fill32(&state, out, bytes / sizeof(__m512));
}

void yardstick_f64(void *unused, void *out, size_t bytes)
{
	fill64(&state, out, bytes / sizeof(__m512d));
}
