/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * What the draws are written in: vectors of doubles and of 64-bit integers. An instruction
 * set's file may define some of these first.
 *
 * Each operation is IEEE 754's, and its result is pinned, so that no compiler or flag can fuse
 * or reorder two. There is no scalar arithmetic on doubles, which i386 would round twice.
 */
#define WIDTH (LANES / 2)

typedef f64_half reals;
typedef u64v ints;
typedef float singles __attribute__((__vector_size__(4 * WIDTH)));

#define SIGN_BIT	(1ULL << 63)
#define LOW_HALF	0xffffffffULL
#define FRACTION_BITS	52
/* Adding this to a double below 2^51 leaves the nearest integer in the sum's low bits. */
#define ROUNDER		0x1.8p52

#define add(a, b)	pinned((a) + (b))
#define sub(a, b)	pinned((a) - (b))
#define mul(a, b)	pinned((a) * (b))

WALLACE_INLINE reals divide(reals a, reals b)
{
	/* A compiler that knew a divisor again could multiply by its reciprocal. */
	__asm__ __volatile__("" : VEC_PLACE(b));
	return pinned(a / b);
}

#define splat_int(x)	((ints) {} + (u64)(x))
#define splat(x)	((reals)splat_int(((union { double real; u64 bits; }) { x }).bits))
#define load(from)	((reals)vec_load(from))
#define store(to, x)	vec_store(to, x)
#define magnitude(x)	((reals)((ints)(x) & ~SIGN_BIT))
#define negated(x)	((reals)((ints)(x) ^ SIGN_BIT))

/* A mask says of each lane whether a condition holds. Masks take &, | and ~. */
#ifndef NATIVE_MASKS
typedef ints mask;
#define less(a, b)	((mask)((a) < (b)))
#define at_most(a, b)	((mask)((a) <= (b)))
#define below(a, b)	((mask)((ints)(a) < (ints)(b)))
#define is_zero(x)	((mask)((ints)(x) == 0))
#endif

#ifndef choose
WALLACE_INLINE reals choose(mask m, reals a, reals b)
{
	vec_pin(m);
	return (reals)(((ints)a & m) | ((ints)b & ~m));
}
#endif

#ifndef mask_bits
WALLACE_INLINE unsigned int mask_bits(mask m)
{
	return (m[0] & 1) | (m[1] & 2);
}
#endif

#define any(m)			(mask_bits(m) != 0)
#define all(m)			(mask_bits(m) == (1U << WIDTH) - 1)
#define choose_int(m, a, b)	((ints)choose(m, (reals)(a), (reals)(b)))

/* Each gives @b if they are equal, as x86's instructions do until a compiler swaps their operands. */
WALLACE_INLINE reals lesser(reals a, reals b)
{
#ifdef HAS_AVX
	__asm__("vminpd %2, %1, %0" : "=v"(a) : "v"(a), "v"(b));
	return a;
#else
	return choose(less(a, b), a, b);
#endif
}

WALLACE_INLINE reals greater(reals a, reals b)
{
#ifdef HAS_AVX
	__asm__("vmaxpd %2, %1, %0" : "=v"(a) : "v"(a), "v"(b));
	return a;
#else
	return choose(less(b, a), a, b);
#endif
}

#ifndef low_product
#define low_product(a, b) (((a) & LOW_HALF) * ((b) & LOW_HALF))
#endif

/* Of a whole number below 2^51 in magnitude. */
WALLACE_INLINE ints small_to_int(reals x)
{
	return (ints)add(x, ROUNDER) - (ints)splat(ROUNDER);
}

WALLACE_INLINE reals small_to_real(ints x)
{
	return sub((reals)(x + (ints)splat(ROUNDER)), ROUNDER);
}

#ifndef round_down
WALLACE_INLINE reals round_down(reals x)
{
	const reals shift = (reals)(((ints)x & SIGN_BIT) | (ints)splat(0x1p52));
	const reals nearest = sub(add(x, shift), shift);

	return choose(less(magnitude(x), splat(0x1p52)),
		      sub(nearest, choose(less(x, nearest), splat(1), splat(0))), x);
}
#endif

/* Of a whole number from 0 to 2^63. */
WALLACE_INLINE ints to_int(reals x)
{
	const reals high = round_down(mul(x, 0x1p-32));

	return (small_to_int(high) << 32) + small_to_int(sub(x, mul(high, 0x1p32)));
}

/* To the nearest. */
WALLACE_INLINE reals to_real(ints x)
{
	return add(mul(small_to_real(x >> 32), 0x1p32), small_to_real(x & LOW_HALF));
}

WALLACE_INLINE reals round_to_single(reals x)
{
	singles narrow = wallace_convert(x, singles);

	__asm__("" : "+m"(narrow));
	return wallace_convert(narrow, reals);
}

#ifndef square_root
/*
 * For CPUs whose sqrt() is in libm. Newton's method comes within a few units of the last
 * place, and the remainder, in integers, leads from there to the nearest. @x is not negative.
 */
WALLACE_OUTLINE reals square_root(reals x)
{
	const mask tiny = less(x, splat(0x1p-900));
	const ints bits = (ints)choose(tiny, mul(x, 0x1p200), x), one = (ints)splat(1);
	const ints half = ((bits + one) >> (FRACTION_BITS + 1) << FRACTION_BITS) - one;
	const reals scaled = (reals)(bits - 2 * half);	/* from 1 to 4 */
	const ints square = to_int(mul(scaled, 0x1p52)) << FRACTION_BITS;
	reals guess = splat(1.5);
	ints root;

	for (int i = 0; i < 5; i++)
		guess = mul(add(guess, divide(scaled, guess)), 0.5);
	root = to_int(round_down(mul(guess, 0x1p52)));
	for (int lane = 0; lane < WIDTH; lane++) {
		while ((s64)(square[lane] - root[lane] * (root[lane] + 1)) > 0)
			root[lane]++;
		while ((s64)(square[lane] - root[lane] * (root[lane] - 1)) <= 0)
			root[lane]--;
	}
	guess = (reals)((ints)mul(to_real(root), 0x1p-52) + half);
	return choose(is_zero(x), x, choose(tiny, mul(guess, 0x1p-100), guess));
}
#endif

WALLACE_INLINE ints lane_indices(void)
{
	static const u64 numbers[] = { 0, 1, 2, 3, 4, 5, 6, 7 };

	return (ints)load(numbers);
}

/* Elements @i on of the array that has every @stride-th of @from. The stride is 1 or 2. */
WALLACE_INLINE reals load_every(const u64 *from, size_t stride, size_t i)
{
	reals x = {};

	if (stride == 1)
		return load(from + i);
#ifdef __clang__
	UNROLLED
	for (int lane = 0; lane < WIDTH; lane++)
		x[lane] = lane < WIDTH / 2 ? load(from + 2 * i)[2 * lane] :
					     load(from + 2 * i + WIDTH)[2 * lane - WIDTH];
#else
	x = __builtin_shuffle(load(from + 2 * i), load(from + 2 * i + WIDTH), 2 * lane_indices());
#endif
	return x;
}

/* The elements of that array that @list names. */
WALLACE_INLINE reals pick(const u64 *from, size_t stride, const u16 *list)
{
	ints x = {};

	UNROLLED
	for (int lane = 0; lane < WIDTH; lane++)
		x[lane] = from[stride * list[lane]];
	return (reals)x;
}

/* @to is in the batch or in the caller's array, and so may be of any type and alignment. */
WALLACE_INLINE void place(void *to, const u16 *list, reals x)
{
	UNROLLED
	for (int lane = 0; lane < WIDTH; lane++)
		STORE_UNALIGNED(to + sizeof(u64) * list[lane], ((ints)x)[lane]);
}

WALLACE_INLINE reals column_at(const struct wallace_column *column, size_t i)
{
	return column->varies ? load(column->values + i) : (reals)splat_int(column->values[0]);
}

WALLACE_INLINE reals column_pick(const struct wallace_column *column, const u16 *list)
{
	return column->varies ? pick(column->values, 1, list) : (reals)splat_int(column->values[0]);
}

/* How many of a column's elements are worth working on. */
WALLACE_INLINE size_t column_length(const struct wallace_column *column, size_t count)
{
	return column->varies ? count : 1;
}

#define for_each_vector(i, count) for (size_t i = 0; i < (count); i += WIDTH)

/* Two words from the uniform stream make 64 bits, with the first as the low half. */
WALLACE_INLINE ints joined(reals words)
{
	return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? (ints)words << 32 | (ints)words >> 32 :
							(ints)words;
}

/* Their top 53 bits, as a fraction from 0 up to 1. */
WALLACE_INLINE reals fraction(ints bits)
{
	return (reals)to_unit_interval((vec)bits, WALLACE_F64);
}
