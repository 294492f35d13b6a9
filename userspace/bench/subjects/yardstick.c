// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The fastest conventional normal generator that we know: Box-Muller with
 * inline polynomials over a vector of xoshiro256++, for AVX-512 or for AVX2
 * with FMA. Its float32 output never passes 6.66 sigma.
 */
#include <immintrin.h>
#include <stdint.h>
#include <string.h>

#include "serve.h"

#define MINUS_2_LN2 -1.3862943611198906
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

#ifdef __AVX512DQ__
#define BYTES 64
#define NAME "yardstick avx512"
#else
#define BYTES 32
#define NAME "yardstick avx2"
#endif
typedef uint32_t u32v __attribute__((vector_size(BYTES)));
typedef int32_t s32v __attribute__((vector_size(BYTES)));
typedef uint64_t u64v __attribute__((vector_size(BYTES)));
typedef int64_t s64v __attribute__((vector_size(BYTES)));
typedef float f32v __attribute__((vector_size(BYTES), may_alias));
typedef double f64v __attribute__((vector_size(BYTES), may_alias));

#define HALF_SQRT2_32 0x3f3504f3
#define HALF_SQRT2_64 0x3fe6a09e667f3bcd
#define to_f32(x) __builtin_convertvector(x, f32v)

/* The bits of a uniform value in (0, 1], a binary exponent, and a uniform value in [-1, 1). */
#if BYTES == 64
#define sqrt32 _mm512_sqrt_ps
#define sqrt64 _mm512_sqrt_pd
#define unit32(b) ((s32v)to_f32((u32v)(b) | 1) - (32 << 23))
#define unit64(b) ((s64v)__builtin_convertvector((b) | 1, f64v) - (64LL << 52))
#define exponent64(x) __builtin_convertvector((x) >> 52, f64v)
#define signed64(b) (__builtin_convertvector((s64v)(b), f64v) * 0x1p-63)
#else
#define sqrt32 _mm256_sqrt_ps
#define sqrt64 _mm256_sqrt_pd
#define unit32(b) ((s32v)to_f32((s32v)((u32v)(b) >> 1 | 1)) - (31 << 23))
#define unit64(b) ((s64v)(2 - (f64v)((b) >> 12 | 0x3ffULL << 52)))
#define exponent64(x) ((f64v)((u64v)(x) >> 52 ^ 0x4330000000000800) - (0x1p52 + 2048))
#define signed64(b) ((f64v)((b) >> 12 | 0x400ULL << 52) - 3)
#endif

struct xoshiro { u64v a, b, c, d; };

INLINE u64v next(struct xoshiro *s)
{
	u64v sum = s->a + s->d, r = (sum << 23 | sum >> 41) + s->a;
	u64v t = s->b << 17, c = s->c ^ s->a, d = s->d ^ s->b;

	s->a ^= d;
	s->b ^= c;
	s->c = c ^ t;
	s->d = d << 45 | d >> 19;
	return r;
}

/* Radii first, angles second: the two loops keep the square roots overlapped. */
static void fill32(struct xoshiro *state, f32v *out, size_t vectors)
{
	struct xoshiro s = *state;

	for (f32v *o = out; o < out + vectors; o += 64) {
		for (int i = 0; i < 64; i += 2) {
			s32v x = unit32(next(&s)) - HALF_SQRT2_32;
			f32v f = (f32v)((x & 0x7fffff) + HALF_SQRT2_32) - 1;

			o[i] = f * HORNER(f, log32) + to_f32(x >> 23) * (float)MINUS_2_LN2;
		}
		for (int i = 0; i < 64; i += 2) {
			u32v b = (u32v)next(&s);
			f32v r = (f32v)((u32v)sqrt32(o[i]) ^ b << 31);
			f32v t = to_f32((s32v)b) * 0x1p-31f, z = t * t;

			o[i] = r * t * HORNER(z, sin32);
			o[i + 1] = r * HORNER(z, cos32);
		}
	}
	*state = s;
}

static void fill64(struct xoshiro *state, f64v *out, size_t vectors)
{
	struct xoshiro s = *state;

	for (f64v *o = out; o < out + vectors; o += 64) {
		for (int i = 0; i < 64; i += 2) {
			s64v x = unit64(next(&s)) - HALF_SQRT2_64;
			f64v m = (f64v)((x & ((1LL << 52) - 1)) + HALF_SQRT2_64);
			f64v f = (m - 1) / (m + 1), z = f * f;

			o[i] = f * HORNER(z, log64) + exponent64(x) * MINUS_2_LN2;
		}
		for (int i = 0; i < 64; i += 2) {
			u64v b = next(&s);
			f64v r = (f64v)((u64v)sqrt64(o[i]) ^ b << 63);
			f64v t = signed64(b), z = t * t;

			o[i] = r * t * HORNER(z, sin64);
			o[i + 1] = r * HORNER(z, cos64);
		}
	}
	*state = s;
}

static void run32(void *state, void *out, size_t count)
{
	fill32(state, out, count * sizeof(float) / BYTES);
}

static void run64(void *state, void *out, size_t count)
{
	fill64(state, out, count * sizeof(double) / BYTES);
}

int main(void)
{
	struct xoshiro state;
	uint64_t words[sizeof(state) / sizeof(uint64_t)], z = 1;

	/* SplitMix64, as xoshiro's authors advise. */
	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		uint64_t x = z += 0x9e3779b97f4a7c15;

		x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
		x = (x ^ x >> 27) * 0x94d049bb133111eb;
		words[i] = x ^ x >> 31;
	}
	memcpy(&state, words, sizeof(state));
	offer(F32_JOBS, run32, &state, NAME);
	offer(F64_JOBS, run64, &state, NAME);
	return serve(NULL);
}
