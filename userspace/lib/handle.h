/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef WALLACE_HANDLE_H
#define WALLACE_HANDLE_H

#include "internal.h"

/* Half of a file's largest offset, so that no one reads on to that. */
#define SEEK_LIMIT (1ULL << 62)

/*
 * A handle lies across the boundary of two pages, which falls just before
 * @cursor.next. fork() wipes the first page, so a child's inline calls take the
 * slow path at no cost to the parent's, while a seeded stream keeps its place.
 */
struct wallace {
	struct wallace_cursor cursor;
	char *window;		/* where byte @ring->consumed lies */
	char *window_end;
	char *shown_end;	/* of the span that wallace_acquire() last showed */
	uint64_t origin;	/* the stream's offset at the ring's byte 0 */
	uint32_t source;	/* as was asked for */
	uint32_t flags;
	size_t sample_bytes;
	struct wallace_ring *ring;
};

static inline bool wallace_is_forked(const struct wallace *handle)
{
	return !handle->cursor.clones;
}

/* Gives a forked child a source of its own. */
int wallace_adopt(struct wallace *handle);

/* Tells the ring what was used of the window, and leaves that empty. */
void wallace_close_window(struct wallace *handle);

/* Returns how many bytes lie at the cursor, after waiting until some do. */
ssize_t wallace_await_window(struct wallace *handle);

/* Moves the cursor past @bytes of them. */
void wallace_advance(struct wallace *handle, size_t bytes);

#endif
