// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Two ways to keep a child from repeating its parent. Neither can rest on
 * pthread_atfork(), which clone() and _Fork() pass by, or on the process ID,
 * which is reused, and can be the same in another namespace.
 *
 * The fast way is wallace_wipe_on_fork(), which gVisor and qemu-user lack. There, a
 * process cannot learn that it is a copy, but copies can learn who came first: each
 * claims a ticket before it hands out samples, and whoever finds it claimed starts afresh.
 */
#include "fork.h"

#include <limits.h>

int wallace_ticket_issue(struct wallace_ticket *ticket)
{
	void *page = wallace_map_pages(wallace_page_bytes(), true);

	if (!page)
		return wallace_fail(errno, "cannot map the page that tells a parent from its child: %m");
	*ticket = (struct wallace_ticket){ .serving = page };
	return 0;
}

void wallace_ticket_discard(struct wallace_ticket *ticket)
{
	if (ticket->serving)
		wallace_unmap_pages((void *)ticket->serving, wallace_page_bytes());
	ticket->serving = NULL;
}

bool wallace_ticket_claim(struct wallace_ticket *ticket)
{
	unsigned long number = ticket->number;

	/* If the numbers went round, a copy that had slept would have its turn again. */
	if (number == ULONG_MAX ||
	    !atomic_compare_exchange_strong(ticket->serving, &number, number + 1))
		return false;
	ticket->number++;
	return true;
}
