/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the AVX2 and AVX-512 back ends share. */

/* Keeps <immintrin.h> from including <stdlib.h>, under GCC and under Clang. */
#define _MM_MALLOC_H_INCLUDED
#define __MM_MALLOC_H
#include <immintrin.h>

#include "vector.h"

#define vec_pin(x) __asm__("" : "+v"(x))

/* Round to nearest, with every exception masked. */
#define MXCSR_RESET 0x1f80

WALLACE_INLINE void fpu_mode_restore(u32 mode)
{
	__asm__ __volatile__("vldmxcsr %0" : : "m"(mode) : "memory");
}

WALLACE_INLINE u32 fpu_mode_reset(void)
{
	/* Writing MXCSR can stall the pipeline, and its six flags alter no result. */
	const u32 flags = 0x3f;
	u32 mode = _mm_getcsr();

	if ((mode & ~flags) != MXCSR_RESET)
		fpu_mode_restore(MXCSR_RESET);
	return mode;
}
