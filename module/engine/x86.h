/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * What the files for x86-64 share. Each defines LANES and its TARGET first, so that
 * it needs no flag of the compiler's, and ends with END_TARGET.
 */

/* Keeps <immintrin.h> from including <stdlib.h>, under GCC and under Clang. */
#define _MM_MALLOC_H_INCLUDED
#define __MM_MALLOC_H
#include <immintrin.h>

#define EXPAND_PRAGMA(words)	WALLACE_PRAGMA(words)
#ifdef __clang__
EXPAND_PRAGMA(clang attribute push(__attribute__((target(TARGET))), apply_to = function))
#define END_TARGET		WALLACE_PRAGMA(clang attribute pop)
#else
EXPAND_PRAGMA(GCC target(TARGET))
#define END_TARGET
/* The order of the source is faster than that of GCC's last scheduler. The kernel bans this pragma. */
#ifndef __KERNEL__
#pragma GCC optimize("no-schedule-insns2")
#endif
#endif

#define VEC_PLACE "+v"
#include "vector.h"

/* Round to nearest, with every exception masked. */
#define MXCSR_RESET 0x1f80

WALLACE_INLINE void fpu_mode_restore(u32 mode)
{
	__asm__ __volatile__("ldmxcsr %0" : : "m"(mode) : "memory");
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
