// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Taking samples: each way of doing so moves the cursor through a window on the ring. */
#include "handle.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A producer thread learns of free space only between windows, so those are short. */
#define WINDOWS_PER_RING 8

static void set_window(struct wallace *handle, char *start, char *end)
{
	handle->window = start;
	handle->window_end = end;
	handle->shown_end = start;
	handle->cursor.next = start;
	handle->cursor.end[handle->ring->config.format] = end;
}

void wallace_advance(struct wallace *handle, size_t bytes)
{
	if (handle->ring->config.distribution == WALLACE_UNIFORM && !wallace_is_forked(handle))
		explicit_bzero(handle->cursor.next, bytes);
	handle->cursor.next += bytes;
}

void wallace_close_window(struct wallace *handle)
{
	handle->ring->consumed += handle->cursor.next - handle->window;
	set_window(handle, NULL, NULL);
}

static size_t window_left(const struct wallace *handle)
{
	const struct wallace_cursor *cursor = &handle->cursor;

	if (wallace_is_forked(handle) || *cursor->clones != cursor->clones_seen)
		return 0;
	return handle->window_end - cursor->next;
}

/* Returns how many bytes lie at the cursor, after making sure that some do. */
static ssize_t open_window(struct wallace *handle)
{
	struct wallace_ring *ring = handle->ring;
	ssize_t bytes = window_left(handle);
	uint32_t clones_seen;
	size_t at, most;

	if (bytes)
		return bytes;
	if (wallace_is_forked(handle)) {
		bytes = wallace_adopt(handle);
		if (bytes)
			return bytes;
	}
	wallace_close_window(handle);
	bytes = wallace_ring_ready(ring, &clones_seen);
	if (bytes < 0)
		return bytes;

	at = ring->consumed & (ring->bytes - 1);
	most = ring->bytes - at;
	if (ring->threaded && most > ring->bytes / WINDOWS_PER_RING)
		most = ring->bytes / WINDOWS_PER_RING;
	if ((size_t)bytes > most)
		bytes = most;
	handle->cursor.clones_seen = clones_seen;
	set_window(handle, ring->memory + at, ring->memory + at + bytes);
	return bytes;
}

ssize_t wallace_await_window(struct wallace *handle)
{
	ssize_t bytes;

	while ((bytes = open_window(handle)) == -EAGAIN && handle->ring->threaded)
		wallace_producer_wait(handle->ring);
	return bytes;
}

char *wallace_cursor_wait(struct wallace *handle, enum wallace_format format)
{
	if (format != handle->ring->config.format)
		wallace_fail(EINVAL, "a one-value call needs config.format to match: WALLACE_U32 for wallace_word(), WALLACE_F32 for wallace_float(), WALLACE_F64 for wallace_double()");
	else if (wallace_await_window(handle) > 0)
		return handle->cursor.next;
	/* Any value returned from here would be taken for a random one. */
	fprintf(stderr, "libwallace: %s\n", wallace_error());
	abort();
}

ssize_t wallace_acquire(struct wallace *handle, const void **span, size_t most)
{
	ssize_t bytes = open_window(handle);
	size_t count = bytes / handle->sample_bytes;

	if (bytes < 0)
		return bytes;
	if (count > most)
		count = most;
	*span = handle->cursor.next;
	handle->shown_end = handle->cursor.next + count * handle->sample_bytes;
	return count;
}

int wallace_release(struct wallace *handle, size_t count)
{
	ptrdiff_t shown = handle->shown_end - handle->cursor.next;

	if (count > (shown > 0 ? shown : 0) / handle->sample_bytes)
		return wallace_fail(EINVAL, "more samples were released than acquired");
	if (count)
		wallace_advance(handle, count * handle->sample_bytes);
	return 0;
}

/* Is there nothing between the source and the cursor, so that the ring can be passed by? */
static bool can_bypass(struct wallace *handle)
{
	struct wallace_ring *ring = handle->ring;

	return !wallace_is_forked(handle) && !ring->threaded && ring->source->fill &&
	       ring->consumed + (handle->cursor.next - handle->window) == ring->produced;
}

int wallace_fill(struct wallace *handle, void *samples, size_t count)
{
	size_t left;

	if (__builtin_mul_overflow(count, handle->sample_bytes, &left))
		return wallace_fail(EINVAL, "%zu samples do not fit in memory", count);
	while (left) {
		ssize_t bytes;

		if (left >= WALLACE_BUFFER_BYTES && can_bypass(handle)) {
			int error = handle->ring->source->fill(handle->ring, samples, left);

			handle->origin += error ? 0 : left;
			return error;
		}
		bytes = wallace_await_window(handle);
		if (bytes < 0)
			return bytes;
		if ((size_t)bytes > left)
			bytes = left;
		memcpy(samples, handle->cursor.next, bytes);
		wallace_advance(handle, bytes);
		samples += bytes;
		left -= bytes;
	}
	return 0;
}
