/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Our own logarithm, exponential and sine, since those of C libraries differ in their last
 * bits. They are plain Taylor series, which anyone can port. docs/draws.md has their errors.
 */
#define LN2		0x1.62e42fefa39efp-1
/* The same in two parts, of which the first times any exponent is exact. */
#define LN2_HIGH	0x1.62e42feep-1
#define LN2_LOW		0x1.a39ef35793c76p-33
#define LOG2_E		0x1.71547652b82fep0
#define PI		0x1.921fb54442d18p1

/* Beyond these, e^x is zero or infinite. */
#define EXP_LEAST	-746
#define EXP_MOST	710

/*
 * c[0] + c[1] x + ..., by Estrin's scheme, whose result is ready far sooner than Horner's.
 * Neighbouring terms are joined in pairs, which leaves a polynomial in x^2 of half the length.
 */
WALLACE_INLINE reals series(reals x, const double *c, int terms)
{
	reals sums[16];

	UNROLLED
	for (int i = 0; i < terms; i++)
		sums[i] = splat(c[i]);
	UNROLLED
	for (int level = 0; level < 4; level++) {
		const int step = 1 << level;

		UNROLLED
		for (int i = 0; i + step < terms; i += 2 * step)
			sums[i] = add(sums[i], mul(sums[i + step], x));
		x = mul(x, x);
	}
	return sums[0];
}

#define polynomial(x, c) series(x, c, sizeof(c) / sizeof(*(c)))

WALLACE_INLINE reals exponential(reals x)
{
	static const double terms[] = {
		1. / 2, 1. / 6, 1. / 24, 1. / 120, 1. / 720, 1. / 5040, 1. / 40320, 1. / 362880,
		1. / 3628800, 1. / 39916800, 1. / 479001600, 1. / 6227020800,
	};
	const reals y = lesser(greater(x, splat(EXP_LEAST)), splat(EXP_MOST));
	const reals rounded = add(mul(y, LOG2_E), ROUNDER), n = sub(rounded, ROUNDER);
	const reals r = sub(sub(y, mul(n, LN2_HIGH)), mul(n, LN2_LOW));
	const reals near_one = add(add(mul(mul(r, r), polynomial(r, terms)), r), 1.);
	/* 2^n may be no double, but it is the product of two. This is the sum of their exponent fields. */
	const ints fields = (ints)rounded - (ints)splat(ROUNDER) + 2 * 1023;

	return mul(mul(near_one, (reals)(fields >> 1 << FRACTION_BITS)),
		   (reals)((fields - (fields >> 1)) << FRACTION_BITS));
}

/**
 * struct log_parts - log(x / y) is @exponent * log 2 + 2 atanh(@s)
 * @near: the exponent is 0
 * @exponent: the nearest to the difference between the bits of x and y
 * @s: at most 0.2003 in magnitude
 * @tail: 2 atanh(s) - 2 s
 */
struct log_parts {
	mask near;
	reals exponent, s, tail;
};

/* Of two positive normal numbers. @difference is x - y, and may be better known than they are. */
WALLACE_INLINE struct log_parts log_parts(reals x, reals y, reals difference)
{
	static const double terms[] = {
		2. / 3, 2. / 5, 2. / 7, 2. / 9, 2. / 11, 2. / 13, 2. / 15, 2. / 17, 2. / 19, 2. / 21,
	};
	const ints step = ((ints)x - (ints)y + (1ULL << (FRACTION_BITS - 1))) & (~0ULL << FRACTION_BITS);
	const reals scaled = (reals)((ints)y + step);
	struct log_parts parts = { .near = is_zero(step) };
	reals square;

	parts.exponent = sub((reals)(((step ^ SIGN_BIT) >> FRACTION_BITS) | (ints)splat(0x1p52)),
			     0x1p52 + 2048);
	parts.s = divide(choose(parts.near, difference, sub(x, scaled)), add(x, scaled));
	square = mul(parts.s, parts.s);
	parts.tail = mul(mul(parts.s, square), polynomial(square, terms));
	return parts;
}

WALLACE_INLINE reals log_from_parts(struct log_parts parts)
{
	return add(add(mul(parts.exponent, LN2), add(parts.s, parts.s)), parts.tail);
}

WALLACE_INLINE reals logarithm(reals x)
{
	return log_from_parts(log_parts(x, splat(1), sub(x, 1.)));
}

/* log(1 - x), for x from 0 up to 1. */
WALLACE_INLINE reals log_of_complement(reals x)
{
	return log_from_parts(log_parts(sub(1., x), splat(1), negated(x)));
}

/*
 * x log(x / y) - (x - y), in Loader's form, which loses no digits where x is near y.
 * x may be zero, if y is above 2.
 */
WALLACE_INLINE reals deviance(reals x, reals y, reals difference)
{
	const struct log_parts parts = log_parts(greater(x, splat(1)), y, difference);

	return choose(parts.near, add(mul(difference, parts.s), mul(x, parts.tail)),
		      sub(mul(x, log_from_parts(parts)), difference));
}

/* For x from -pi/2 to pi/2. */
WALLACE_INLINE reals sine(reals x)
{
	static const double terms[] = {
		-1. / 6, 1. / 120, -1. / 5040, 1. / 362880, -1. / 39916800, 1. / 6227020800,
		-1. / 1307674368000, 1. / 355687428096000, -1. / 121645100408832000.,
		1. / 51090942171709440000.,
	};
	const reals square = mul(x, x);

	return add(mul(mul(x, square), polynomial(square, terms)), x);
}
