// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Taking samples and seeking: each moves the cursor through a window on the stream. */
#include "handle.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Fewer bytes than this take less time to make than to ask for. */
#define WINDOW_MIN	4096
/* A stream is read ahead by this part of what was used, which is the most that is wasted. */
#define RUN_PER_WINDOW	4

static bool must_start(const struct wallace *handle)
{
	return !handle->cursor.clones;
}

static uint64_t position(const struct wallace *handle)
{
	return handle->offset + (handle->cursor.next - handle->window);
}

static void set_window(struct wallace *handle, char *start, char *end)
{
	handle->window = start;
	handle->window_end = end;
	handle->acquired_end = start;
	handle->cursor.next = start;
	/* Inline calls cannot claim a ticket, so there they must find no window. */
	if (!handle->supply->ticket.serving)
		handle->cursor.end[handle->supply->config.format] = end;
}

static void close_window(struct wallace *handle)
{
	const struct wallace_config *config = &handle->supply->config;
	/* The inline calls wipe the words that they take, but not the floats. */
	char *left = config->format == WALLACE_U32 ? handle->cursor.next : handle->window;

	if (left != handle->window_end && wallace_config_is_secret(config) && !must_start(handle))
		explicit_bzero(left, handle->window_end - left);
	handle->offset = position(handle);
	set_window(handle, NULL, NULL);
}

static size_t window_left(const struct wallace *handle)
{
	const struct wallace_cursor *cursor = &handle->cursor;

	if (must_start(handle) || *cursor->clones != cursor->clones_seen)
		return 0;
	return handle->window_end - cursor->next;
}

void wallace_advance(struct wallace *handle, size_t bytes)
{
	if (handle->supply->config.distribution == WALLACE_UNIFORM && !must_start(handle))
		explicit_bzero(handle->cursor.next, bytes);
	handle->cursor.next += bytes;
}

void wallace_stop(struct wallace *handle)
{
	close_window(handle);
	wallace_supply_stop(handle->supply, must_start(handle));
	handle->cursor.clones = NULL;
}

int wallace_restart(struct wallace *handle)
{
	int error;

	wallace_stop(handle);
	handle->run_start = handle->offset;
	error = wallace_supply_start(handle->supply, handle->offset);
	if (!error)
		handle->cursor.clones = handle->supply->clones;
	return error;
}

/* Makes sure that the stream has a source, and that no other process will use what it holds. */
static int own_stream(struct wallace *handle)
{
	struct wallace_ticket *ticket = &handle->supply->ticket;

	if (must_start(handle) || (ticket->serving && !wallace_ticket_claim(ticket)))
		return wallace_restart(handle);
	/* Another copy may be reading a span that was acquired before the fork. */
	if (ticket->serving && handle->acquired_end > handle->cursor.next)
		wallace_advance(handle, handle->acquired_end - handle->cursor.next);
	return 0;
}

static int move_window(struct wallace *handle, size_t wanted)
{
	uint64_t ahead = (position(handle) - handle->run_start) / RUN_PER_WINDOW;
	uint32_t clones_seen;
	ssize_t bytes;
	char *span;

	ahead = wallace_min(ahead, WALLACE_RING_MAX) / WINDOW_MIN * WINDOW_MIN ?: WINDOW_MIN;
	close_window(handle);
	bytes = wallace_supply_show(handle->supply, handle->offset, wanted > ahead ? wanted : ahead,
				    &span, &clones_seen);
	if (bytes < 0)
		return bytes;
	handle->cursor.clones_seen = clones_seen;
	set_window(handle, span, span + bytes);
	return 0;
}

static int renew_window(struct wallace *handle, size_t wanted)
{
	int error = own_stream(handle);

	while (!error && !window_left(handle)) {
		error = move_window(handle, wanted);
		if (error == -EBADF)
			error = wallace_restart(handle) ?: move_window(handle, wanted);
	}
	return error;
}

/* As wallace_await_window(), but gives -EAGAIN if a producer is behind. */
static inline ssize_t open_window(struct wallace *handle, size_t wanted)
{
	int error = 0;

	if (!window_left(handle) || handle->supply->ticket.serving)
		error = renew_window(handle, wanted);
	return error ?: (ssize_t)wallace_min(handle->window_end - handle->cursor.next, wanted);
}

ssize_t wallace_await_window(struct wallace *handle, size_t wanted)
{
	ssize_t bytes;

	while ((bytes = open_window(handle, wanted)) == -EAGAIN && handle->supply->producer.running)
		wallace_producer_wait(handle->supply);
	return bytes;
}

char *wallace_cursor_wait(struct wallace *handle, enum wallace_format format)
{
	if (format != handle->supply->config.format)
		wallace_explain("a one-value call needs config.format to match: WALLACE_U32 for wallace_word(), WALLACE_F32 for wallace_float(), WALLACE_F64 for wallace_double()");
	else if (wallace_await_window(handle, handle->sample_bytes) > 0)
		return handle->cursor.next;
	/* Any value returned from here would be taken for a random one. */
	fprintf(stderr, "libwallace: %s\n", wallace_error());
	abort();
}

ssize_t wallace_acquire(struct wallace *handle, const void **span, size_t most)
{
	ssize_t bytes = open_window(handle, wallace_min(most, WALLACE_RING_MAX) * handle->sample_bytes);

	if (bytes < 0)
		return bytes;
	*span = handle->cursor.next;
	handle->acquired_end = handle->cursor.next + bytes;
	return bytes / handle->sample_bytes;
}

int wallace_release(struct wallace *handle, size_t count)
{
	ptrdiff_t shown = handle->acquired_end - handle->cursor.next;

	if (count > (shown > 0 ? shown : 0) / handle->sample_bytes)
		return wallace_fail(EINVAL, "more samples were released than acquired");
	if (count)
		wallace_advance(handle, count * handle->sample_bytes);
	return 0;
}

/* Is there nothing between the source and the cursor, so that it can write to the caller? */
static bool can_bypass(const struct wallace *handle)
{
	const struct wallace_supply *supply = handle->supply;

	return !window_left(handle) && !supply->producer.running && supply->source->fill;
}

static int bypass(struct wallace *handle, void *samples, size_t bytes)
{
	int error;

	close_window(handle);
	error = handle->supply->source->fill(handle->supply, handle->offset, samples, bytes);
	if (!error)
		handle->offset += bytes;
	return error;
}

int wallace_fill(struct wallace *handle, void *samples, size_t count)
{
	size_t left;

	if (__builtin_mul_overflow(count, handle->sample_bytes, &left))
		return wallace_fail(EINVAL, "%zu samples do not fit in memory", count);
	while (left) {
		ssize_t bytes;

		if (left >= WINDOW_MIN) {
			int error = own_stream(handle);

			if (error || can_bypass(handle))
				return error ?: bypass(handle, samples, left);
		}
		bytes = wallace_await_window(handle, left);
		if (bytes < 0)
			return bytes;
		memcpy(samples, handle->cursor.next, bytes);
		wallace_advance(handle, bytes);
		samples += bytes;
		left -= bytes;
	}
	return 0;
}

/* Does the window hold byte @offset still? Uniform samples are wiped behind the cursor. */
static bool window_holds(const struct wallace *handle, uint64_t offset)
{
	bool wipes = handle->supply->config.distribution == WALLACE_UNIFORM;

	return !must_start(handle) && offset >= (wipes ? position(handle) : handle->offset) &&
	       offset - handle->offset <= (size_t)(handle->window_end - handle->window);
}

/* Only a producer does any work here. Otherwise that is left until samples are taken. */
int wallace_seek(struct wallace *handle, uint64_t sample)
{
	const uint64_t offset = sample * handle->sample_bytes;

	if (!wallace_is_seeded(handle->supply))
		return wallace_fail(ESPIPE, "only a seeded stream can seek");
	if (sample > SEEK_LIMIT / handle->sample_bytes)
		return wallace_fail(EINVAL, "a seek goes 2^62 bytes at most");
	if (handle->window && window_holds(handle, offset)) {
		handle->cursor.next = handle->window + (offset - handle->offset);
		handle->acquired_end = handle->window;
		return 0;
	}
	if (offset - position(handle) > WINDOW_MIN)
		handle->run_start = offset;
	close_window(handle);
	handle->offset = offset;
	if (!must_start(handle) && wallace_producer_seek(handle->supply, offset))
		return wallace_restart(handle);
	return 0;
}

int wallace_tell(struct wallace *handle, uint64_t *sample)
{
	if (!wallace_is_seeded(handle->supply))
		return wallace_fail(ESPIPE, "only a seeded stream has a position");
	*sample = position(handle) / handle->sample_bytes;
	return 0;
}
