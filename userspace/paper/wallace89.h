/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Wallace's uniform generator of 1989, apart from its seeding. */
#ifndef PAPER_WALLACE89_H
#define PAPER_WALLACE89_H

#include <stdint.h>

#define WALLACE89_POWERS 128

/* The state is @t and @x. @multipliers is a constant table. */
struct wallace89 {
	uint32_t t, x;
	uint32_t multipliers[WALLACE89_POWERS];
};

/* @t must not be all ones, which is the shift register's fixed point. */
void wallace89_start(struct wallace89 *self, uint32_t t, uint32_t x);
uint32_t wallace89_step(struct wallace89 *self);

#endif
