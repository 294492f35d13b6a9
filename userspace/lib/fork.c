// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Two ways to keep a child from repeating its parent. Neither can rest on
 * pthread_atfork(), which clone() and _Fork() pass by, or on the process ID,
 * which is reused, and can be the same in another namespace.
 *
 * The fast way is to have the kernel wipe the child's copy. gVisor refuses that,
 * and qemu-user agrees and does nothing. There, a process cannot learn that it is
 * a copy, but copies can learn who came first: each claims a ticket before it
 * hands out samples, and whoever finds it claimed starts afresh.
 */
#include "fork.h"

#include <limits.h>
#include <sys/mman.h>

static void *map_shared_page(void)
{
	return mmap(NULL, getpagesize(), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
}

/* A shared page cannot be wiped for one process, so whatever heeds the advice refuses it. */
static bool advice_is_heeded(void)
{
	static _Atomic bool heeded;
	void *page = heeded ? MAP_FAILED : map_shared_page();

	if (page != MAP_FAILED) {
		heeded = madvise(page, getpagesize(), MADV_WIPEONFORK) && errno == EINVAL;
		munmap(page, getpagesize());
	}
	return heeded;
}

bool wallace_wipe_on_fork(void *pages, size_t bytes)
{
	return advice_is_heeded() && !madvise(pages, bytes, MADV_WIPEONFORK);
}

int wallace_ticket_issue(struct wallace_ticket *ticket)
{
	void *page = map_shared_page();

	if (page == MAP_FAILED)
		return wallace_fail(errno, "cannot map the page that tells a parent from its child: %m");
	*ticket = (struct wallace_ticket){ .serving = page };
	return 0;
}

void wallace_ticket_discard(struct wallace_ticket *ticket)
{
	if (ticket->serving)
		munmap((void *)ticket->serving, getpagesize());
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
