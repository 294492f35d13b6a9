// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A handle's memory is one block:
 *
 *   | the source's room | ... the cursor's start | its @next, the handle ... the supply |
 *   |<------------- wiped by fork() ------------>|<------------- one page ------------->|
 *
 * So a child's inline calls take the slow path at no cost to the parent's, while
 * a seeded stream keeps its place. The wiping makes two mappings of the block, and
 * a process may have only some 65,000. So a stream that a child can simply go on
 * with has its block from the heap.
 */
#include "handle.h"

#include <stdlib.h>
#include <string.h>

/*
 * Mapping a handle's pages and faulting them in takes longer than making its
 * first samples. So this many closed handles of each kind are kept, wiped, for the next opens.
 */
#define SPARES 8
/* Before that, each waits for this many other closes, so that a second close finds it closed. */
#define QUARANTINED 4

#define CURSOR_START offsetof(struct wallace_cursor, next)

static struct closed_handles {
	struct wallace *_Atomic spares[SPARES];
	struct wallace *_Atomic quarantined[QUARANTINED];
	_Atomic unsigned int closes;
} closed[2];	/* from the heap, and mapped */

/* The room and the cursor's start, in whole pages. */
static size_t wiped_bytes(size_t room_bytes)
{
	size_t page = wallace_page_bytes();

	return (room_bytes + CURSOR_START + page - 1) / page * page;
}

static struct wallace *make_handle(size_t room_bytes, bool mapped)
{
	size_t wiped = wiped_bytes(room_bytes), bytes = wiped + wallace_page_bytes();
	char *block = mapped ? wallace_map_pages(bytes, false) : calloc(1, bytes + CACHE_LINE);
	struct wallace *handle;
	char *start;

	if (!block)
		return NULL;
	start = block + -(uintptr_t)block % CACHE_LINE;
	handle = (void *)(start + wiped - CURSOR_START);
	handle->pages = (struct wallace_pages){ start, room_bytes, .heap = mapped ? NULL : block };
	handle->supply = (void *)(start + bytes - sizeof(*handle->supply));
	return handle;
}

static void discard_handle(struct wallace *handle)
{
	const struct wallace_pages *pages = &handle->pages;

	if (pages->heap)
		free(pages->heap);
	else
		wallace_unmap_pages(pages->start, wiped_bytes(pages->room_bytes) + wallace_page_bytes());
}

static struct wallace *take_spare(struct wallace *_Atomic *spares, size_t room_bytes)
{
	for (int i = 0; i < SPARES; i++) {
		struct wallace *spare = spares[i] ? atomic_exchange(&spares[i], NULL) : NULL;

		if (spare && spare->pages.room_bytes >= room_bytes)
			return spare;
		if (spare)
			discard_handle(spare);
	}
	return NULL;
}

struct wallace *wallace_handle_alloc(size_t room_bytes, bool mapped)
{
	struct wallace *handle = take_spare(closed[mapped].spares, room_bytes) ?:
				 make_handle(room_bytes, mapped);
	struct wallace_pages *pages;

	if (!handle)
		return NULL;
	pages = &handle->pages;
	/* A spare is advised again, since the last refusal may have been a passing one. */
	if (mapped && !pages->wiped_on_fork)
		pages->wiped_on_fork = wallace_wipe_on_fork(pages->start, wiped_bytes(pages->room_bytes));
	handle->supply->room = pages->start;
	handle->supply->notices_fork = pages->wiped_on_fork;
	return handle;
}

void wallace_handle_free(struct wallace *handle)
{
	struct closed_handles *kind = &closed[!handle->pages.heap];

	explicit_bzero(handle->supply, sizeof(*handle->supply));
	*handle = (struct wallace){ .supply = handle->supply, .pages = handle->pages };
	handle = atomic_exchange(&kind->quarantined[kind->closes++ % QUARANTINED], handle);
	for (int i = 0; handle && i < SPARES; i++) {
		struct wallace *none = NULL;

		if (atomic_compare_exchange_strong(&kind->spares[i], &none, handle))
			return;
	}
	if (handle)
		discard_handle(handle);
}
