// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Words and normal values for BPF programs, which can run anywhere: in an NMI,
 * under any lock, and from a probe on our own code or on whatever that calls.
 *
 * They come from the CPU's engines where those are free. Otherwise they are made
 * on the stack from wallace_draw_block(), with no state to corrupt and no
 * lock to wait for. That is slower, and as random.
 *
 * The kernel keeps a program from running inside itself, but not inside another.
 * So n programs on one function of the second path would run n! times, n deep on
 * the stack. Hence nothing on it has an ftrace hook: not this file, the kfuncs,
 * wallace_draw_block() or the portable ChaCha. Programs on kprobes never nest.
 */
#include <linux/export.h>

#include "driver.h"
#include "values.h"

#define ONE (1LL << WALLACE_VALUE_BITS)

struct words {
	u32 block[WALLACE_CHACHA_WORDS];
	unsigned int left;
};

static u32 next_word(struct words *words)
{
	if (!words->left) {
		wallace_draw_block(words->block);
		words->left = WALLACE_CHACHA_WORDS;
	}
	return words->block[--words->left];
}

/*
 * Von Neumann's method, which needs no logarithm. A falling run of uniform values
 * that starts at x has an odd length with a chance of exp(-x), and x is then the
 * fraction. Each even run before that adds one to the whole part.
 */
static s64 exponential(struct words *words)
{
	u32 first, last, next;
	s64 whole;
	bool odd;

	for (whole = 0;; whole += ONE) {
		first = next_word(words);
		for (last = first, odd = true; (next = next_word(words)) < last; last = next)
			odd = !odd;
		if (odd)
			return whole + (first >> (32 - WALLACE_VALUE_BITS));
	}
}

/* An exponential x that is kept with a chance of exp(-(x - 1)^2 / 2) is the size of a normal. */
static s32 normal(void)
{
	struct words words = {};
	s64 x;

	do {
		x = exponential(&words);
	} while (2 * ONE * exponential(&words) < (x - ONE) * (x - ONE));
	return next_word(&words) & 1 ? x : -x;
}

u64 __wallace_reentrant_word(void)
{
	u32 block[WALLACE_CHACHA_WORDS];
	u64 word;

	if (wallace_percpu_try_word(&word))
		return word;
	wallace_draw_block(block);
	word = (u64)block[1] << 32 | block[0];
	memzero_explicit(block, sizeof(block));
	return word;
}
EXPORT_SYMBOL_GPL(__wallace_reentrant_word);

s32 __wallace_reentrant_value(void)
{
	s32 value;

	return wallace_percpu_try_value(&value) ? value : normal();
}
EXPORT_SYMBOL_GPL(__wallace_reentrant_value);
