// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The draws in AVX-512 F and DQ. */
#include "draws.h"

#ifdef WALLACE_X86_64
#define LANES 16
#define TARGET "avx512f,avx512dq"
#include "engine/x86.h"

#define HAS_AVX
#define NATIVE_MASKS
typedef __mmask8 mask;
#define less(a, b)		_mm512_cmp_pd_mask(a, b, _CMP_LT_OQ)
#define at_most(a, b)		_mm512_cmp_pd_mask(a, b, _CMP_LE_OQ)
#define below(a, b)		_mm512_cmplt_epu64_mask((__m512i)(a), (__m512i)(b))
#define is_zero(x)		_mm512_testn_epi64_mask((__m512i)(x), (__m512i)(x))
#define choose(m, a, b)		_mm512_mask_blend_pd(m, b, a)
#define mask_bits(m)		((unsigned int)(mask)(m))

#define square_root(x)		_mm512_sqrt_pd(x)
#define round_down(x)		_mm512_roundscale_pd(x, _MM_FROUND_FLOOR | _MM_FROUND_NO_EXC)
#define low_product(a, b)	((u64v)_mm512_mul_epu32((__m512i)(a), (__m512i)(b)))

#include "kernels.h"

DEFINE_KERNELS(avx512);
END_TARGET
#endif
