/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Those primitives of scalar.h that the compiler's vector extensions can say
 * for any number of LANES. The includer defines that, and vec_zip(), which
 * interleaves the low or high halves of each 128 bits of two vectors.
 */
#define PAIRS_UNROLLED UNROLLED

typedef u32 vec __attribute__((__vector_size__(4 * LANES)));
typedef s32 s32v __attribute__((__vector_size__(4 * LANES)));
typedef u64 u64v __attribute__((__vector_size__(4 * LANES)));
typedef float f32v __attribute__((__vector_size__(4 * LANES)));
typedef double f64_half __attribute__((__vector_size__(4 * LANES)));
typedef u32 vec_in_memory
	__attribute__((__vector_size__(4 * LANES), __aligned__(1), __may_alias__));

/* A double for each lane takes two registers. */
typedef struct {
	f64_half low, high;
} f64v;

#define vec_splat(x)			((vec){} + (u32)(x))
#define vec_load(from)			(*(const vec_in_memory *)(from))
#define vec_store(to, x)		(*(vec_in_memory *)(to) = (vec)(x))
#define vec_shift_signed(x, bits)	((vec)((s32v)(x) >> (bits)))

WALLACE_INLINE vec vec_lane_numbers(void)
{
	static const u32 numbers[] = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15 };

	return vec_load(numbers);
}

WALLACE_INLINE vec vec_xor_lanes(vec x, unsigned int mask)
{
#ifdef __clang__
	vec moved = {};

	UNROLLED
	for (int lane = 0; lane < LANES; lane++)
		moved[lane] = x[lane ^ mask];
	return moved;
#else
	return __builtin_shuffle(x, vec_lane_numbers() ^ mask);
#endif
}

#define f32_splat(bits)		((f32v)vec_splat(bits))
#define f32_from_int(x)		__builtin_convertvector((s32v)(x), f32v)
#define f32_mul(a, b)		((a) * (b))
#define f32_add(a, b)		((a) + (b))
#define f32_store(to, x)	vec_store(to, x)

WALLACE_INLINE f64v f64_splat(u64 bits)
{
	return (f64v){ (f64_half)((u64v){} + bits), (f64_half)((u64v){} + bits) };
}

WALLACE_INLINE f64v f64_mul(f64v a, f64v b)
{
	return (f64v){ a.low * b.low, a.high * b.high };
}

WALLACE_INLINE f64v f64_add(f64v a, f64v b)
{
	return (f64v){ a.low + b.low, a.high + b.high };
}

WALLACE_INLINE void f64_store(void *to, f64v x)
{
	vec_store(to, x.low);
	vec_store(to + sizeof(x.low), x.high);
}

/* Transposes each group of four lanes across four vectors. */
WALLACE_INLINE void transpose4(vec *x)
{
	vec a = vec_zip(lo, 32, x[0], x[1]), b = vec_zip(hi, 32, x[0], x[1]);
	vec c = vec_zip(lo, 32, x[2], x[3]), d = vec_zip(hi, 32, x[2], x[3]);

	x[0] = vec_zip(lo, 64, a, c);
	x[1] = vec_zip(hi, 64, a, c);
	x[2] = vec_zip(lo, 64, b, d);
	x[3] = vec_zip(hi, 64, b, d);
}

WALLACE_INLINE vec to_unit_interval(vec x, enum wallace_format format)
{
	/* Bits set in the low digits of a power of two count units of its last place. */
	const f64_half high = (f64_half){} + 0x1p20, low = (f64_half){} + 0x1p-12;

	if (format == WALLACE_F32)
		return (vec)(f32_from_int(x >> 8) * 0x1p-24f);
	if (format == WALLACE_F64)
		return (vec)(((f64_half)((u64v)x >> 32 | (u64v)high) - high) +
			     ((f64_half)(((u64v)x & 0xfffff800) | (u64v)low) - low));
	return x;
}

/* Stores the nth 16 bytes of @a, @b, @c and @d together, at @to + 256 n. */
WALLACE_INLINE void vec_store_groups(void *to, vec a, vec b, vec c, vec d);

WALLACE_INLINE void vec_store_blocks(void *out, vec *x, enum wallace_format format)
{
	int i;

	UNROLLED
	for (i = 0; i < WALLACE_CHACHA_WORDS; i += 4)
		transpose4(x + i);
	UNROLLED
	for (i = 0; i < WALLACE_CHACHA_WORDS; i++)
		x[i] = to_unit_interval(x[i], format);
	UNROLLED
	for (i = 0; i < 4; i++)
		vec_store_groups(out + i * WALLACE_CHACHA_BYTES, x[i], x[i + 4], x[i + 8], x[i + 12]);
}
