/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The little that the engine needs of its surroundings, in the kernel and out of it. */
#ifndef _WALLACE_ENGINE_BASE_H
#define _WALLACE_ENGINE_BASE_H

#include <linux/types.h>

#ifdef __KERNEL__
#include <linux/compiler.h>
#include <linux/stddef.h>
#else
#include <stdbool.h>
#include <stddef.h>

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;
typedef __s16 s16;
typedef __s32 s32;
typedef __s64 s64;
#endif

#include "compiler.h"

/* The architectures that have vector back ends. */
#if defined(__x86_64__) && (!defined(__KERNEL__) || defined(CONFIG_X86_64))
#define WALLACE_X86_64
#elif defined(__AARCH64EL__) && (!defined(__KERNEL__) || defined(CONFIG_KERNEL_MODE_NEON))
#define WALLACE_ARM64
#endif

#define WALLACE_INLINE		static inline __attribute__((__always_inline__))
#define WALLACE_OUTLINE		static __attribute__((__noinline__))

/* For a function that holds a key in registers, where a signal or a switch of tasks would save it. */
#define WALLACE_SECRET		WALLACE_OUTLINE WALLACE_ZERO_REGISTERS

/* Rows live in registers only if every index is a constant. */
#define UNROLLED		WALLACE_UNROLL(16)

/* Hides how a pointer was worked out, so that it takes one register and offsets are constants. */
#define wallace_opaque(pointer) ({				\
	__typeof__((pointer) + 0) __pointer = (pointer);	\
	__asm__("" : "+r"(__pointer));				\
	__pointer;						\
})

#define STORE_UNALIGNED(to, value) ({				\
	__typeof__(value) __value = (value);			\
	__builtin_memcpy(to, &__value, sizeof(__value));	\
})

/* Zeroes memory even where the compiler can see that nothing reads it again. */
WALLACE_INLINE void wallace_wipe(void *secret, size_t bytes)
{
	__builtin_memset(secret, 0, bytes);
	__asm__ __volatile__("" : : "r"(secret) : "memory");
}

#endif /* _WALLACE_ENGINE_BASE_H */
