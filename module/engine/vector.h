/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Those primitives of scalar.h that the compiler's vector extensions can say
 * for any number of LANES. The includer defines that, and VEC_PLACE: the constraint
 * by which an asm statement takes a vector.
 */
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

/* To GCC 7, an intrinsic's result is of another type than our vectors. */
#define f64_halves(low, high)		((f64v){ (f64_half)(low), (f64_half)(high) })

#define vec_pin(x)			__asm__("" : VEC_PLACE(x))
#define vec_splat(x)			((vec){} + (u32)(x))
#define vec_load(from)			(*(const vec_in_memory *)(from))
#define vec_store(to, x)		(*(vec_in_memory *)(to) = (vec)(x))
#define vec_shift_signed(x, bits)	((vec)((s32v)(x) >> (bits)))

WALLACE_INLINE vec lane_numbers(void)
{
	static const u32 numbers[] = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15 };

	return vec_load(numbers);
}

/*
 * Hides a value from the optimiser, as we do each result in floating point. So no flag
 * or compiler can have two operations fused or reordered, which would change what a seed means.
 */
#define pinned(value) ({			\
	__typeof__(value) __result = (value);	\
	vec_pin(__result);			\
	__result;				\
})

WALLACE_INLINE f32v f32_mul(f32v a, f32v b)
{
	return pinned(a * b);
}

WALLACE_INLINE f32v f32_add(f32v a, f32v b)
{
	return pinned(a + b);
}

#define f32_splat(bits)		((f32v)vec_splat(bits))
#define f32_from_int(x)		wallace_to_floats((s32v)(x), f32v)
#define f32_scale_int(x, scale)	f32_mul(f32_from_int(x), scale)
#define f32_store(to, x)	vec_store(to, x)

WALLACE_INLINE f64v f64_splat(u64 bits)
{
	return f64_halves((u64v){} + bits, (u64v){} + bits);
}

WALLACE_INLINE f64v f64_mul(f64v a, f64v b)
{
	return (f64v){ pinned(a.low * b.low), pinned(a.high * b.high) };
}

WALLACE_INLINE f64v f64_add(f64v a, f64v b)
{
	return (f64v){ pinned(a.low + b.low), pinned(a.high + b.high) };
}

WALLACE_INLINE f64v f64_load(const u64 *from)
{
	return f64_halves(vec_load(from), vec_load(from + LANES / 2));
}

WALLACE_INLINE void f64_store(void *to, f64v x)
{
	vec_store(to, x.low);
	vec_store(to + sizeof(x.low), x.high);
}

WALLACE_INLINE vec to_unit_interval(vec x, enum wallace_format format)
{
	/* Bits set in the low digits of a power of two count units of its last place. */
	const f64_half high = (f64_half){} + 0x1p20, low = (f64_half){} + 0x1p-12;

	if (format == WALLACE_F32)
		return (vec)(f32_from_int(x >> 8) * 0x1p-24f);
	if (format == WALLACE_F64)
		return (vec)(pinned((f64_half)((u64v)x >> 32 | (u64v)high) - high) +
			     pinned((f64_half)(((u64v)x & 0xfffff800) | (u64v)low) - low));
	return x;
}
