// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "wipe.h"

/* For a last callee's frame and red zone. */
#define MARGIN_BYTES	256
/* The kernel has no alloca(). It is always optimised, and its frames stay within this. */
#define KERNEL_BYTES	(sizeof(long) == 8 ? 1792 : 512)

__attribute__((__noinline__)) const void *wallace_stack_mark(void)
{
	return wallace_opaque(__builtin_frame_address(0));
}

__attribute__((__noinline__)) void wallace_wipe_stack(const void *mark)
{
#ifdef __KERNEL__
	u8 stack[KERNEL_BYTES];

	wallace_wipe(stack, sizeof(stack));
#else
	/* A debug build's frames are ten times the size of an optimised one's. */
	const size_t bytes = __builtin_labs(__builtin_frame_address(0) - mark) + MARGIN_BYTES;

	wallace_wipe(__builtin_alloca(bytes), bytes);
#endif
}
