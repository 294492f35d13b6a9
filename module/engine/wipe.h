/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Wiping what a cipher has left on the stack: its round keys, and whatever the compiler spilled. */
#ifndef _WALLACE_ENGINE_WIPE_H
#define _WALLACE_ENGINE_WIPE_H

#include "base.h"

/* The far end of the caller's frame. */
const void *wallace_stack_mark(void);
/* Overwrites the stack from the caller's frame to @mark, which one of its callees has returned. */
void wallace_wipe_stack(const void *mark);

/*
 * The wipe misses the first bytes of its own frame. An optimised callee saves only
 * registers there. Any other is called with this in scope, which moves it further on.
 */
#ifdef __OPTIMIZE__
#define STACK_GAP
#else
#define STACK_GAP				\
	size_t gap_bytes = 128;			\
	char gap[gap_bytes];			\
						\
	wallace_wipe(gap, gap_bytes)
#endif

/* Evaluates @marked, which gives the mark of the deepest call that it has made, and wipes. */
#define WIPE_AFTER(marked) do {			\
	const void *deepest;			\
						\
	{					\
		STACK_GAP;			\
		deepest = (marked);		\
	}					\
	wallace_wipe_stack(deepest);		\
} while (0)

#endif /* _WALLACE_ENGINE_WIPE_H */
