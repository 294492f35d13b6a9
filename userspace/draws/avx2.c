// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The draws in AVX2. */
#include "draws.h"

#ifdef WALLACE_X86_64
#define LANES 8
#define TARGET "avx2"
#include "engine/x86.h"

#define HAS_AVX
#define mask_bits(m)		((unsigned int)_mm256_movemask_pd((__m256d)(m)))
#define choose(m, a, b)		_mm256_blendv_pd(b, a, pinned((__m256d)(m)))
#define square_root(x)		_mm256_sqrt_pd(x)
#define round_down(x)		_mm256_floor_pd(x)
#define low_product(a, b)	((u64v)_mm256_mul_epu32((__m256i)(a), (__m256i)(b)))

#include "kernels.h"

DEFINE_KERNELS(avx2);
END_TARGET
#endif
