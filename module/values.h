/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* From uniform words and standard normal values to what the kernel API and the kfuncs return. */
#ifndef _WALLACE_VALUES_H
#define _WALLACE_VALUES_H

#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/overflow.h>

/* A value has this many binary places, which leaves an s32 room for 32 sigma. */
#define WALLACE_VALUE_BITS 26

/* reentrant.c exports these for wallace_bpf alone. They are no part of the API. */
u64 __wallace_reentrant_word(void);
s32 __wallace_reentrant_value(void);

/*
 * Lemire's method: the high half of a word times @n. Each result comes from equally
 * many words once those with a low half below 2^64 mod @n are rejected.
 */
static __always_inline u64 wallace_make_below(u64 (*get_word)(void), u64 n)
{
	u64 word = get_word(), surplus;

	if (unlikely(word * n < n)) {
		div64_u64_rem(-n, n, &surplus);
		while (word * n < surplus)
			word = get_word();
	}
	return mul_u64_u64_shr(word, n, 64);
}

/* Of a @value with so many binary @places. Saturates at S64_MAX. */
static inline s64 wallace_times_rounded(u64 value, int places, u64 scale)
{
	u64 halves = mul_u64_u64_shr(value, scale, places - 1);

	if (mul_u64_u64_shr(value, scale, 64) >> (places - 1) || halves == U64_MAX)
		return S64_MAX;
	return (halves + 1) / 2;
}

static inline s64 wallace_make_normal(s64 x, s64 mean, u64 sigma)
{
	s64 distance = wallace_times_rounded(abs(x), WALLACE_VALUE_BITS, sigma), sum;

	if (check_add_overflow(mean, x < 0 ? -distance : distance, &sum))
		return x < 0 ? S64_MIN : S64_MAX;
	return sum;
}

/* Half the sum of the squares of two normal values is exponential. */
static inline u64 wallace_make_exponential(s64 a, s64 b, u64 mean)
{
	return wallace_times_rounded((u64)(a * a) + b * b, 2 * WALLACE_VALUE_BITS + 1, mean);
}

#endif /* _WALLACE_VALUES_H */
