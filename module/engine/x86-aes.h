/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The steps of aes.h on x86-64, at any width. An instruction adds its round key last. */
#include "x86.h"

#define aes_first(x, y, key)	(pinned((x) ^ (key)) ^ (y))
#define aes_middle(x, key)	aes_instruction(aesenc, x, key)
#define aes_last(x, a, b)	aes_instruction(aesenclast, aes_middle(x, a), b)
#define aes_substitute(x)	aes_instruction(aesenclast, x, (vec){})

#include "aes.h"
