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
#define STACK_GAP								\
	volatile size_t gap_bytes = 128;					\
	volatile char gap[gap_bytes] __attribute__((__unused__))
#endif

/* Evaluates @marked, which gives the mark of the deepest call that it has made, and wipes. */
#define WIPE_AFTER(marked) wallace_wipe_stack(({ STACK_GAP; (marked); }))

#endif /* _WALLACE_ENGINE_WIPE_H */
