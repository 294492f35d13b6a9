/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef WALLACE_HANDLE_H
#define WALLACE_HANDLE_H

#include "supply.h"

/* Half of a file's largest offset, so that no one reads on to that. */
#define SEEK_LIMIT (1ULL << 62)

/**
 * struct wallace - a window on a stream
 * @cursor: where the next sample lies. Its count of clones is NULL in a forked
 *	child, and in a handle that could not start; the next call then starts it.
 * @window: samples that the supply has shown, or NULL
 * @window_end: their end
 * @acquired_end: the end of the span that wallace_acquire() last showed
 * @offset: of @window in the stream, or of the next sample if there is no window
 * @run_start: the offset from which the stream has been read without a jump
 * @sample_bytes: the size of one; 0 once the handle is closed
 * @supply: where they come from
 * @pages: the block that holds all of this
 */
struct wallace {
	struct wallace_cursor cursor;
	char *window;
	char *window_end;
	char *acquired_end;
	uint64_t offset;
	uint64_t run_start;
	size_t sample_bytes;
	struct wallace_supply *supply;
	struct wallace_pages {
		char *start;
		size_t room_bytes;
		bool wiped_on_fork;
		void *heap;	/* what to free(), if it is no mapping */
	} pages;
};

/*
 * Returns a handle of zeros, but for its supply, which has at least @room_bytes of
 * room. Only one that is @mapped can notice a fork.
 */
struct wallace *wallace_handle_alloc(size_t room_bytes, bool mapped);

/* Takes back a handle whose supply is stopped. */
void wallace_handle_free(struct wallace *handle);

void wallace_stop(struct wallace *handle);

/* Gives the handle a new source. A seeded stream keeps its place. */
int wallace_restart(struct wallace *handle);

/* Waits until bytes lie at the cursor, and returns how many, up to @wanted. */
ssize_t wallace_await_window(struct wallace *handle, size_t wanted);

/* Moves the cursor past @bytes of them. */
void wallace_advance(struct wallace *handle, size_t bytes);

#endif
