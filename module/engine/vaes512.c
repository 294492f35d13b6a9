// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The cipher for VAES on 512 bits. */
#include "backend.h"

#if defined(WALLACE_X86_64) && defined(WALLACE_HAS_VAES) && !defined(__CHECKER__)
#define LANES 16
#define TARGET "avx512f,aes,vaes"
#define aes_key(words) ((vec)_mm512_broadcast_i32x4(_mm_loadu_si128((const void *)(words))))
#define aes_instruction(name, x, key) ((vec)_mm512_##name##_epi128((__m512i)(x), (__m512i)(key)))
#include "x86-aes.h"

DEFINE_CIPHER(vaes512, WALLACE_CPU_AVX512 | WALLACE_CPU_VAES);
END_TARGET
#endif
