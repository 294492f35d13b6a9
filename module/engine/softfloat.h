/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * IEEE 754 arithmetic in integers, rounding to nearest with ties to even, for
 * where there is no FPU to be had. Numbers are passed as their bits, and @p is
 * the precision: F32 or F64.
 *
 * The limits on a stream's mean and sigma keep every value either zero or
 * normal, so subnormals, infinities and NaNs have no code here.
 */
#ifndef _WALLACE_ENGINE_SOFTFLOAT_H
#define _WALLACE_ENGINE_SOFTFLOAT_H

#include "base.h"

enum sf_precision { F32 = 24, F64 = 53 };

#define SF_BIAS(p)	((p) == F32 ? 127 : 1023)
#define SF_SIGN(p)	((p) == F32 ? 1ULL << 31 : 1ULL << 63)
#define SF_POWER_OF_2(exponent, p) ((u64)(SF_BIAS(p) + (exponent)) << ((p) - 1))

WALLACE_INLINE u64 sf_abs(u64 x, enum sf_precision p)
{
	return x & (SF_SIGN(p) - 1);
}

/* A number other than zero is sf_digits() * 2^sf_exponent(). */
WALLACE_INLINE u64 sf_digits(u64 x, enum sf_precision p)
{
	return (x & ((1ULL << (p - 1)) - 1)) | 1ULL << (p - 1);
}

WALLACE_INLINE int sf_exponent(u64 x, enum sf_precision p)
{
	return (int)(sf_abs(x, p) >> (p - 1)) - SF_BIAS(p) - ((int)p - 1);
}

/* @x / 2^@shift, rounded. @x is below 2^63, and @shift is 1 to 63. */
WALLACE_INLINE u64 sf_shift_rounded(u64 x, int shift)
{
	return (x + (1ULL << (shift - 1)) - 1 + (x >> shift & 1)) >> shift;
}

/* The number nearest to @digits * 2^@exponent. @digits is below 2^63. */
WALLACE_INLINE u64 sf_make(u64 sign, u64 digits, int exponent, enum sf_precision p)
{
	int top;

	if (!digits)
		return sign;
	top = 63 - __builtin_clzll(digits);
	/* The leading digit, and any carry out of it, add into the exponent. */
	return sign + SF_POWER_OF_2(exponent + top - 1, p) +
	       sf_shift_rounded(digits << (62 - top), 63 - p);
}

WALLACE_INLINE u64 sf_from_int(s64 x, enum sf_precision p)
{
	u64 negative = x >> 63;

	return sf_make(negative & SF_SIGN(p), (x ^ negative) - negative, 0, p);
}

WALLACE_INLINE u64 sf_narrow(u64 x)
{
	if (!sf_abs(x, F64))
		return x >> 32;
	return sf_make((x & SF_SIGN(F64)) >> 32, sf_digits(x, F64), sf_exponent(x, F64), F32);
}

/* @a * @b / 2^64, with the lowest bit set if that is inexact. */
WALLACE_INLINE u64 sf_high_product(u64 a, u64 b)
{
#ifdef __SIZEOF_INT128__
	u64 high = (__uint128_t)a * b >> 64;
#else
	u64 first = (a >> 32) * (u32)b + ((u64)(u32)a * (u32)b >> 32);
	u64 second = (b >> 32) * (u32)a + (u32)first;
	u64 high = (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
#endif

	return high | (a * b != 0);
}

WALLACE_INLINE u64 sf_mul(u64 a, u64 b, enum sf_precision p)
{
	int exponent = sf_exponent(a, p) + sf_exponent(b, p);
	u64 sign = (a ^ b) & SF_SIGN(p);

	if (!sf_abs(a, p) || !sf_abs(b, p))
		return sign;
	if (p == F32)
		return sf_make(sign, sf_digits(a, p) * sf_digits(b, p), exponent, p);
	return sf_make(sign, sf_high_product(sf_digits(a, p) << 10, sf_digits(b, p) << 10),
		       exponent + 44, p);
}

/* sf_mul(sf_from_int(@x), @scale) for a float @scale that is not negative, in half the time. */
WALLACE_INLINE u32 sf_int_times(s32 x, u32 scale)
{
	u32 negative = x >> 31, magnitude = (x ^ negative) - negative, sign = negative << 31;
	u64 product, carry;
	int zeros;

	if (__builtin_expect(!magnitude || !scale, 0))
		return sign;
	zeros = __builtin_clz(magnitude);
	product = sf_shift_rounded(magnitude << zeros, 32 - F32) * sf_digits(scale, F32);
	carry = product >> (2 * F32 - 1);
	product += product & (carry - 1);
	return sign + (((scale >> (F32 - 1)) + 30 - zeros + carry) << (F32 - 1)) +
	       sf_shift_rounded(product, F32);
}

/* The same for a double @scale, and an @x that a double can hold. */
WALLACE_INLINE u64 sf_long_times(s64 x, u64 scale)
{
	u64 negative = x >> 63, magnitude = (x ^ negative) - negative, product, carry;
	int zeros;

	if (__builtin_expect(!magnitude || !scale, 0))
		return negative << 63;
	zeros = __builtin_clzll(magnitude);
	product = sf_high_product(magnitude << zeros, sf_digits(scale, F64) << 10);
	carry = product >> 62;
	product += product & (carry - 1);
	return (negative << 63) + (((scale >> (F64 - 1)) + 62 - zeros + carry) << (F64 - 1)) +
	       sf_shift_rounded(product, 63 - F64);
}

WALLACE_INLINE u64 sf_add(u64 a, u64 b, enum sf_precision p)
{
	const int spare = 62 - p;
	u64 large = sf_abs(a, p) < sf_abs(b, p) ? b : a, small = a ^ b ^ large;
	u64 subtract = -(u64)!!((a ^ b) & SF_SIGN(p)), digits, sum;
	int gap = sf_exponent(large, p) - sf_exponent(small, p);

	if (!sf_abs(small, p))
		return sf_abs(large, p) ? large : a & b;
	if (gap > 62)
		return large;
	digits = sf_digits(small, p) << spare;
	digits = digits >> gap | ((digits & ((1ULL << gap) - 1)) != 0);
	sum = (sf_digits(large, p) << spare) + ((digits ^ subtract) - subtract);
	return sum ? sf_make(large & SF_SIGN(p), sum, sf_exponent(large, p) - spare, p) : 0;
}

/* The integer nearest to the double @x within [-@max - 1, @max]. */
WALLACE_INLINE s32 sf_to_int(u64 x, s32 max)
{
	int shift = -sf_exponent(x, F64);
	u64 negative = x >> 63, magnitude = max + negative;

	if (shift > F64)
		return 0;
	if (shift > 0 && sf_shift_rounded(sf_digits(x, F64), shift) < magnitude)
		magnitude = sf_shift_rounded(sf_digits(x, F64), shift);
	return (magnitude ^ -negative) + negative;
}

#endif /* _WALLACE_ENGINE_SOFTFLOAT_H */
