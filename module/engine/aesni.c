// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The cipher for AES-NI. */
#include "backend.h"

#if defined(WALLACE_X86_64) && !defined(__CHECKER__)
#define LANES 4
#define TARGET "sse2,aes"
#define aes_key(words) vec_load(words)
#define aes_instruction(name, x, key) ((vec)_mm_##name##_si128((__m128i)(x), (__m128i)(key)))
#include "x86-aes.h"

DEFINE_CIPHER(aesni, WALLACE_CPU_AES);
END_TARGET
#endif
