/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The flags that make up for an old compiler, which "cc -E -P -x c flags.inc" prints. No
 * pragma can set them. Without them the samples are the same, but take up to ten times as long.
 */
#include "compiler.h"

/*
 * Only at -O3 do these unroll before they decide which arrays can live in registers. Its
 * vectoriser would bring gathers, some of which QEMU 7.2 gets wrong.
 */
#if WALLACE_GCC_BEFORE(9)
-O3 -fno-tree-vectorize
#endif

/* In place of WALLACE_UNROLL(). The warning would be about the bounds of loops that are gone. */
#if WALLACE_GCC_BEFORE(8)
--param=max-completely-peeled-insns=2000 --param=max-peel-branches=200 -Wno-strict-overflow
#endif

/* These tune for the first CPUs with AVX, which have no AVX2, and move a vector in two halves. */
#if WALLACE_GCC_BEFORE(11) && defined(__x86_64__)
-mno-avx256-split-unaligned-load -mno-avx256-split-unaligned-store
#endif
