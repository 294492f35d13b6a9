// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "scale.h"

#include <string.h>

/*
 * VECTOR_PLACE is where a vector can be hidden from the compiler. x86 has faster
 * vectors than a build may assume; on i386 they also spare doubles x87's two roundings.
 */
#if defined(__x86_64__)
#define VECTOR_PLACE	"+x"
#define FAST_TARGET	"avx2"
#define FAST_BYTES	32
#elif defined(__i386__)
#define VECTOR_PLACE	"+m"
#define FAST_TARGET	"sse2"
#define FAST_BYTES	16
#elif defined(__aarch64__)
#define VECTOR_PLACE	"+w"
#else
#define VECTOR_PLACE	"+m"
#endif
#define PLAIN_BYTES	16

/* No compiler or flag can fuse or reorder what lies on either side of this. */
#define PIN(x) __asm__("" : VECTOR_PLACE(x))

#define LOAD(from, bytes) ({				\
	vector loaded = {};				\
							\
	memcpy(&loaded, (from) + at, bytes);		\
	loaded;						\
})

/* Stores @STEP of each whole vector, and then of each sample that is left. */
#define FOR_EACH_VECTOR(STEP) do {					\
	size_t at = 0;							\
	vector x;							\
									\
	WALLACE_UNROLL(4)						\
	for (; at < (bytes & -sizeof(x)); at += sizeof(x)) {		\
		STEP(sizeof(x));					\
		memcpy(out + at, &x, sizeof(x));			\
	}								\
	for (; at < bytes; at += sizeof(x[0])) {			\
		STEP(sizeof(x[0]));					\
		memcpy(out + at, &x, sizeof(x[0]));			\
	}								\
} while (0)

#define BY_VALUES(n)	({ x = LOAD(in, n) * sigmas; PIN(x); x += means; })
#define BY_ARRAYS(n)	({ x = LOAD(in, n) * LOAD(sigmas, n); PIN(x); x += LOAD(means, n); })

#define FROM_WORDS_float(n) ({								\
	typedef u32 words __attribute__((vector_size(sizeof(x))));			\
	typedef s32 integers __attribute__((vector_size(sizeof(x))));			\
											\
	x = wallace_to_floats((integers)((words)LOAD(in, n) >> 8), vector) * 0x1p-24f;	\
})

/* Bits set in the low digits of a power of two count units of its last place. */
#define FROM_WORDS_double(n) ({								\
	typedef u64 pairs __attribute__((vector_size(sizeof(x))));			\
	const int first = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? 32 : 0;		\
	const vector high = (vector){} + 0x1p20, low = (vector){} + 0x1p-12;		\
	const pairs pair = (pairs)LOAD(in, n);						\
	vector y = (vector)((pair >> first & 0xfffff800) | (pairs)low) - low;		\
											\
	x = (vector)((pair >> (32 - first) & 0xffffffff) | (pairs)high) - high;		\
	PIN(x);										\
	PIN(y);										\
	x += y;										\
})

#define DEFINE_SCALER(name, type, width, target)						\
static target void name##_by_values(void *out, const void *in, size_t bytes, double mean,	\
				    double sigma)						\
{												\
	typedef type vector __attribute__((vector_size(width)));				\
	vector means, sigmas;									\
												\
	for (size_t i = 0; i < (width) / sizeof(type); i++) {					\
		means[i] = mean;								\
		sigmas[i] = sigma;								\
	}											\
	PIN(means);										\
	PIN(sigmas);										\
	FOR_EACH_VECTOR(BY_VALUES);								\
}												\
												\
static target void name##_by_arrays(void *out, const void *in, size_t bytes, const void *means,	\
				    const void *sigmas)						\
{												\
	typedef type vector __attribute__((vector_size(width)));				\
												\
	FOR_EACH_VECTOR(BY_ARRAYS);								\
}												\
												\
static target void name##_from_words(void *out, const void *in, size_t bytes)			\
{												\
	typedef type vector __attribute__((vector_size(width)));				\
												\
	FOR_EACH_VECTOR(FROM_WORDS_##type);							\
}												\
												\
static const struct wallace_scaler name = { name##_by_values, name##_by_arrays, name##_from_words }

DEFINE_SCALER(plain_floats, float, PLAIN_BYTES, /* any CPU */);
DEFINE_SCALER(plain_doubles, double, PLAIN_BYTES, /* any CPU */);
#ifdef FAST_TARGET
DEFINE_SCALER(fast_floats, float, FAST_BYTES, __attribute__((target(FAST_TARGET))));
DEFINE_SCALER(fast_doubles, double, FAST_BYTES, __attribute__((target(FAST_TARGET))));
#endif

const struct wallace_scaler *wallace_scaler(uint32_t format)
{
#ifdef FAST_TARGET
	if (__builtin_cpu_supports(FAST_TARGET))
		return format == WALLACE_F32 ? &fast_floats : &fast_doubles;
#endif
	return format == WALLACE_F32 ? &plain_floats : &plain_doubles;
}
