// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "wipe.h"

/* For a last callee's frame and red zone. */
#define MARGIN_BYTES	256

__attribute__((__noinline__)) const void *wallace_stack_mark(void)
{
	return wallace_opaque(__builtin_frame_address(0));
}

/*
 * No fixed size would do: frames differ tenfold with the compiler and its flags. This
 * takes only the margin more than the cipher has just taken, so the kernel has room too.
 */
__attribute__((__noinline__)) void wallace_wipe_stack(const void *mark)
{
	const size_t bytes = __builtin_labs(__builtin_frame_address(0) - mark) + MARGIN_BYTES;

	wallace_wipe(__builtin_alloca(bytes), bytes);
}
