// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A handle's memory is one mapping:
 *
 *   | the source's room | ... the cursor's start | its @next, the handle ... the supply |
 *   |<------------- wiped by fork() ------------>|<------------- one page ------------->|
 *
 * So a child's inline calls take the slow path at no cost to the parent's, while
 * a seeded stream keeps its place.
 */
#include "handle.h"

#include <string.h>
#include <sys/mman.h>

/*
 * Mapping a handle's pages and faulting them in takes longer than making its
 * first samples. So this many closed handles are kept, wiped, for the next opens.
 */
#define SPARES 8

#define CURSOR_START offsetof(struct wallace_cursor, next)

static struct wallace *_Atomic spares[SPARES];

/* The room and the cursor's start, in whole pages. */
static size_t wiped_bytes(size_t room_bytes)
{
	size_t page = getpagesize();

	return (room_bytes + CURSOR_START + page - 1) / page * page;
}

static struct wallace *map_handle(size_t room_bytes)
{
	size_t wiped = wiped_bytes(room_bytes), bytes = wiped + getpagesize();
	char *start = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	struct wallace *handle;
	bool wiped_on_fork;

	if (start == MAP_FAILED)
		return NULL;
	madvise(start, bytes, MADV_DONTDUMP);
	wiped_on_fork = wallace_wipe_on_fork(start, wiped);
	handle = (void *)(start + wiped - CURSOR_START);
	handle->pages = (struct wallace_pages){ start, room_bytes, wiped_on_fork };
	handle->supply = (void *)(start + bytes - sizeof(*handle->supply));
	return handle;
}

static void unmap_handle(struct wallace *handle)
{
	munmap(handle->pages.start, wiped_bytes(handle->pages.room_bytes) + getpagesize());
}

static struct wallace *take_spare(size_t room_bytes)
{
	for (int i = 0; i < SPARES; i++) {
		struct wallace *spare = spares[i] ? atomic_exchange(&spares[i], NULL) : NULL;

		if (spare && spare->pages.room_bytes >= room_bytes)
			return spare;
		if (spare)
			unmap_handle(spare);
	}
	return NULL;
}

struct wallace *wallace_handle_alloc(size_t room_bytes)
{
	struct wallace *handle = take_spare(room_bytes) ?: map_handle(room_bytes);

	if (handle) {
		handle->supply->room = handle->pages.start;
		handle->supply->notices_fork = handle->pages.wiped_on_fork;
	}
	return handle;
}

void wallace_handle_free(struct wallace *handle)
{
	explicit_bzero(handle->supply, sizeof(*handle->supply));
	*handle = (struct wallace){ .supply = handle->supply, .pages = handle->pages };
	for (int i = 0; i < SPARES; i++) {
		struct wallace *none = NULL;

		if (atomic_compare_exchange_strong(&spares[i], &none, handle))
			return;
	}
	unmap_handle(handle);
}
