/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the files for little-endian arm64 share. */
#ifdef __KERNEL__
#include <asm/neon-intrinsics.h>
#else
#include <arm_neon.h>
#endif

#define LANES 4
#define VEC_PLACE "+w"
#include "vector.h"

WALLACE_INLINE void fpu_mode_restore(u64 mode)
{
	/* Writing FPCR stalls the pipeline, and nearly everyone leaves it zero. */
	if (mode)
		__asm__ __volatile__("msr fpcr, %0" : : "r"(mode) : "memory");
}

/* kernel_neon_begin() leaves the interrupted task's rounding mode in force. */
WALLACE_INLINE u64 fpu_mode_reset(void)
{
	u64 mode;

	__asm__ __volatile__("mrs %0, fpcr" : "=r"(mode));
	if (mode)
		__asm__ __volatile__("msr fpcr, xzr" : : : "memory");
	return mode;
}
