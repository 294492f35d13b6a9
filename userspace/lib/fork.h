/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef WALLACE_FORK_H
#define WALLACE_FORK_H

#include "system.h"

/**
 * struct wallace_ticket - the right to a stream's next samples, which only one copy has
 * @serving: the number that has it, in memory that children share; NULL for no ticket
 * @number: this copy's
 */
struct wallace_ticket {
	_Atomic unsigned long *serving;
	unsigned long number;
};

int wallace_ticket_issue(struct wallace_ticket *ticket);
void wallace_ticket_discard(struct wallace_ticket *ticket);

/* Once this has returned true, it returns false to every other copy of @ticket. */
bool wallace_ticket_claim(struct wallace_ticket *ticket);

#endif
