// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A mean and sigma for one call. Samples are scaled on their way from the window,
 * which is in the cache, to the caller's array, which is thus written only once.
 */
#include "handle.h"

#include <string.h>

#include "engine/softfloat.h"

/*
 * VECTOR_PLACE is where a vector can be hidden from the compiler. x86 has faster
 * vectors than a build may assume; on i386 they also spare doubles x87's two roundings.
 */
#if defined(__x86_64__)
#define VECTOR_PLACE	"+x"
#define FAST_TARGET	"avx"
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

/* The least double that rounds to a float's infinity. */
#define F32_OVERFLOW	0x47effffff0000000ULL
#define F64_INFINITY	0x7ff0000000000000ULL

typedef void scale_fn(char *out, const char *in, size_t bytes, double mean, double sigma);

/* No compiler or flag can fuse or reorder what lies on either side of the asm. */
#define SCALE_VECTOR(out, in, bytes) do {		\
	vector x = {};					\
							\
	memcpy(&x, in, bytes);				\
	x *= sigmas;					\
	__asm__("" : VECTOR_PLACE(x));			\
	x += means;					\
	memcpy(out, &x, bytes);				\
} while (0)

#define DEFINE_SCALE(name, type, width)							\
void name(char *out, const char *in, size_t bytes, double mean, double sigma)		\
{											\
	typedef type vector __attribute__((vector_size(width)));			\
	vector means, sigmas;								\
	size_t at;									\
											\
	for (at = 0; at < (width) / sizeof(type); at++) {				\
		means[at] = mean;							\
		sigmas[at] = sigma;							\
	}										\
	__asm__("" : VECTOR_PLACE(means), VECTOR_PLACE(sigmas));			\
	_Pragma("GCC unroll 4")								\
	for (at = 0; at < (bytes & -(size_t)(width)); at += (width))			\
		SCALE_VECTOR(out + at, in + at, width);					\
	for (; at < bytes; at += sizeof(type))						\
		SCALE_VECTOR(out + at, in + at, sizeof(type));				\
}

static DEFINE_SCALE(scale_floats, float, PLAIN_BYTES)
static DEFINE_SCALE(scale_doubles, double, PLAIN_BYTES)
#ifdef FAST_TARGET
static __attribute__((target(FAST_TARGET))) DEFINE_SCALE(fast_floats, float, FAST_BYTES)
static __attribute__((target(FAST_TARGET))) DEFINE_SCALE(fast_doubles, double, FAST_BYTES)
#endif

static scale_fn *scale_for(uint32_t format)
{
#ifdef FAST_TARGET
	if (__builtin_cpu_supports(FAST_TARGET))
		return format == WALLACE_F32 ? fast_floats : fast_doubles;
#endif
	return format == WALLACE_F32 ? scale_floats : scale_doubles;
}

/* Under -ffast-math a compiler takes every double for finite, so the checks read bits. */
static uint64_t bits_of(double value)
{
	uint64_t bits;

	memcpy(&bits, &value, sizeof(bits));
	__asm__("" : "+m"(bits));
	return bits;
}

static int check_scale(uint32_t format, uint64_t mean, uint64_t sigma)
{
	uint64_t limit = format == WALLACE_F32 ? F32_OVERFLOW : F64_INFINITY;

	if (format != WALLACE_F32 && format != WALLACE_F64)
		return wallace_fail(EINVAL, "only f32 and f64 streams can be scaled");
	if (sf_abs(mean, F64) >= limit || sf_abs(sigma, F64) >= limit)
		return wallace_fail(EINVAL, "mean and sigma must be finite in the stream's format");
	if (sigma > SF_SIGN(F64))
		return wallace_fail(EINVAL, "sigma cannot be negative");
	return 0;
}

int wallace_fill_scaled(struct wallace *handle, void *samples, size_t count, double mean,
			double sigma)
{
	uint32_t format = handle->supply->config.format;
	int error = check_scale(format, bits_of(mean), bits_of(sigma));
	scale_fn *scale = scale_for(format);
	size_t left;

	if (error)
		return error;
	if (__builtin_mul_overflow(count, handle->sample_bytes, &left))
		return wallace_fail(EINVAL, "%zu samples do not fit in memory", count);
	while (left) {
		ssize_t bytes = wallace_await_window(handle, left);

		if (bytes < 0)
			return bytes;
		scale(samples, handle->cursor.next, bytes, mean, sigma);
		wallace_advance(handle, bytes);
		samples += bytes;
		left -= bytes;
	}
	return 0;
}
