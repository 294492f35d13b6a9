// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The cipher for Arm's crypto extension. An instruction adds its round key first. */
#include "backend.h"

#if defined(WALLACE_ARM64) && !defined(__CHECKER__)
#include "arm64.h"

/* The intrinsics would need a flag, and CPUs fuse the pair below only if it stays together. */
#define AESE ".arch_extension crypto\n\taese %0.16b, %1.16b\n\t"

WALLACE_INLINE vec aes_middle(vec x, vec key)
{
	__asm__(AESE "aesmc %0.16b, %0.16b" : "+w"(x) : "w"(key));
	return x;
}

WALLACE_INLINE vec aes_last(vec x, vec a, vec b)
{
	__asm__(AESE : "+w"(x) : "w"(a));
	return x ^ b;
}

#define aes_key(words)		vec_load(words)
#define aes_first(x, y, key)	aes_middle((x) ^ (y), key)
#define aes_substitute(x)	aes_last(x, (vec){}, (vec){})

#include "aes.h"

DEFINE_CIPHER(armv8, WALLACE_CPU_NEON | WALLACE_CPU_AES);
#endif
