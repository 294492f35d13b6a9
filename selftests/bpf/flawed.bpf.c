// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The example on a bad generator. FLAW is an expression of a good value x, and the one before. */
#include <linux/bpf.h>

#include "wallace_bpf.h"

static __s64 before;

static __s64 flawed_normal(__s64 mean, __u64 sigma)
{
	const __s64 x = bpf_wallace_normal(mean, sigma), flawed = FLAW;

	before = x;
	return flawed;
}

#define bpf_wallace_normal flawed_normal
#include "wallace_delay.bpf.c"
