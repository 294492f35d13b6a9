/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What not every compiler has, from GCC 7 on, and what stands in for it. See also flags.inc. */
#ifndef _WALLACE_ENGINE_COMPILER_H
#define _WALLACE_ENGINE_COMPILER_H

/* Clang calls itself GCC 4. */
#ifdef __clang__
#define WALLACE_GCC_BEFORE(major) 0
#else
#define WALLACE_GCC_BEFORE(major) (__GNUC__ < (major))
#endif

#define WALLACE_PRAGMA(words) _Pragma(#words)

#if !defined(__CHECKER__) && __has_attribute(__zero_call_used_regs__)
#define WALLACE_ZERO_REGISTERS __attribute__((__zero_call_used_regs__("used")))
#else
#define WALLACE_ZERO_REGISTERS
#endif

#if defined(__CHECKER__) || WALLACE_GCC_BEFORE(8)
#define WALLACE_UNROLL(times)
#else
#define WALLACE_UNROLL(times) WALLACE_PRAGMA(GCC unroll times)
#endif

#if !WALLACE_GCC_BEFORE(8)
#define WALLACE_HAS_VAES
#endif

/* An older one has target_clones too, but with -g it crashes on those that hold vectors. */
#if !WALLACE_GCC_BEFORE(9)
#define WALLACE_HAS_CLONES
#endif

/* Converts each lane of the vector @x, as a cast would, to give a vector of @type. */
#if WALLACE_GCC_BEFORE(9)
#define wallace_convert(x, type) ({						\
	const __typeof__(x) __from = (x);					\
	type __to = {};								\
										\
	WALLACE_UNROLL(16)							\
	for (unsigned int __i = 0; __i * sizeof(__to[0]) < sizeof(__to); __i++)	\
		__to[__i] = __from[__i];					\
	__to;									\
})
#else
#define wallace_convert(x, type) __builtin_convertvector(x, type)
#endif

/* The same from s32 to float, in one register. Inner loops cannot afford it lane by lane. */
#if WALLACE_GCC_BEFORE(9) && defined(__x86_64__)
#define wallace_to_floats(x, type) ({				\
	type __to;						\
								\
	__asm__("%vcvtdq2ps %1, %0" : "=v"(__to) : "v"(x));	\
	__to;							\
})
#else
#define wallace_to_floats(x, type) wallace_convert(x, type)
#endif

#endif /* _WALLACE_ENGINE_COMPILER_H */
