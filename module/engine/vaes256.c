// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The cipher for VAES on 256 bits. */
#include "backend.h"

#if defined(WALLACE_X86_64) && defined(WALLACE_HAS_VAES) && !defined(__CHECKER__)
#define LANES 8
#define TARGET "avx2,aes,vaes"
#define aes_key(words) ((vec)_mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)(words))))
#define aes_instruction(name, x, key) ((vec)_mm256_##name##_epi128((__m256i)(x), (__m256i)(key)))
#include "x86-aes.h"

DEFINE_CIPHER(vaes256, WALLACE_CPU_AVX2 | WALLACE_CPU_VAES);
END_TARGET
#endif
