// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A handle's life: open, seek, fork and close. */
#include "handle.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define DEFAULT_POLL_US	1000
#define MAX_POLL_US	1000000

void wallace_config_init(struct wallace_config *config, enum wallace_distribution distribution)
{
	wallace_config_default(config, distribution);
}

static bool names_backend(const struct wallace_options *options)
{
	return options->backend && strcmp(options->backend, "auto");
}

static int check_options(const struct wallace_options *options)
{
	static const uint64_t zeros[sizeof(options->reserved) / sizeof(uint64_t)];
	uint32_t bytes = options->ring_bytes;

	if (options->source > WALLACE_SOURCE_PROCESS || options->flags & ~WALLACE_PRODUCER ||
	    memcmp(options->reserved, zeros, sizeof(zeros)))
		return wallace_fail(EINVAL, "an unknown source, flag or reserved field is set in the options");
	if (bytes && (bytes < WALLACE_RING_MIN || bytes > WALLACE_RING_MAX || bytes & (bytes - 1)))
		return wallace_fail(EINVAL, "a ring's size is a power of two from 64 KiB to 64 MiB");
	if (options->poll_us > MAX_POLL_US)
		return wallace_fail(EINVAL, "the producer's poll is at most a second");
	if (!wallace_backend_find(options->backend))
		return wallace_fail(EINVAL, "this machine has no back end '%.32s'; its fastest is %s",
				    options->backend, wallace_process_backend());
	if (names_backend(options) && options->source == WALLACE_SOURCE_DEVICE)
		return wallace_fail(EINVAL, "the device's back end is chosen when the module is loaded, by its 'backend' parameter");
	return 0;
}

static char *first_page(struct wallace *handle)
{
	return (char *)&handle->cursor.next - getpagesize();
}

static struct wallace *allocate(void)
{
	size_t page = getpagesize();
	struct wallace *handle;
	char *pages;

	pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	if (pages == MAP_FAILED)
		return NULL;
	if (madvise(pages, page, MADV_WIPEONFORK)) {
		munmap(pages, 2 * page);
		return NULL;
	}
	handle = (void *)(pages + page - offsetof(struct wallace_cursor, next));
	handle->ring = (void *)(pages + 2 * page - sizeof(*handle->ring));
	return handle;
}

/* Has the next sample come from byte @offset, in a ring that no thread is filling. */
static int resume_at(struct wallace *handle, uint64_t offset)
{
	struct wallace_ring *ring = handle->ring;

	if (ring->config.flags & WALLACE_SEEDED) {
		int error = ring->source->seek(ring, offset);

		if (error)
			return error;
		ring->consumed = ring->produced;
		handle->origin = offset - ring->consumed;
	}
	return handle->flags & WALLACE_PRODUCER ? wallace_producer_start(ring) : 0;
}

static void stop(struct wallace *handle)
{
	struct wallace_ring *ring = handle->ring;
	bool forked = wallace_is_forked(handle);

	if (forked)
		ring->threaded = false;
	wallace_producer_stop(ring);
	if (ring->source)
		ring->source->stop(ring, forked);
	ring->source = NULL;
	handle->cursor.clones = NULL;
}

/* On failure the handle looks freshly forked, so the next call tries again. */
static int start(struct wallace *handle, uint64_t offset)
{
	struct wallace_ring *ring = handle->ring;
	int error = -ENODEV;

	if (handle->source != WALLACE_SOURCE_PROCESS)
		error = wallace_ring_start(ring, &wallace_device_ops);
	if (error && handle->source != WALLACE_SOURCE_DEVICE)
		error = wallace_ring_start(ring, &wallace_process_ops);
	if (error)
		return error;
	handle->cursor.clones = ring->clones;
	error = resume_at(handle, offset);
	if (error)
		stop(handle);
	return error;
}

int wallace_open(struct wallace **result, const struct wallace_config *config,
		 const struct wallace_options *options)
{
	static const struct wallace_options defaults;
	struct wallace *handle;
	const char *fault;
	int error;

	if (!result || !config)
		return wallace_fail(EINVAL, "wallace_open() needs a place for the handle, and a configuration");
	if (!config->stream_version)
		return wallace_fail(EINVAL, "the configuration has no stream version; start it with wallace_config_init()");
	fault = wallace_config_fault(config);
	if (fault)
		return wallace_fail(EINVAL, "%s", fault);
	options = options ?: &defaults;
	error = check_options(options);
	if (error)
		return error;

	handle = allocate();
	if (!handle)
		return wallace_fail(errno, "cannot map a handle that fork() will wipe: %m");
	handle->source = names_backend(options) ? WALLACE_SOURCE_PROCESS : options->source;
	handle->flags = options->flags;
	handle->sample_bytes = wallace_format_bytes(config->format);
	handle->ring->config = *config;
	handle->ring->backend = wallace_backend_find(options->backend);
	handle->ring->bytes = options->ring_bytes;
	handle->ring->poll_us = options->poll_us ?: DEFAULT_POLL_US;

	error = start(handle, 0);
	if (error)
		wallace_close(handle);
	else
		*result = handle;
	return error;
}

int wallace_adopt(struct wallace *handle)
{
	wallace_close_window(handle);
	stop(handle);
	handle->origin += handle->ring->consumed;
	handle->ring->consumed = 0;
	return start(handle, handle->origin);
}

int wallace_seek(struct wallace *handle, uint64_t sample)
{
	int error;

	if (!(handle->ring->config.flags & WALLACE_SEEDED))
		return wallace_fail(ESPIPE, "only a seeded stream can seek");
	if (sample > SEEK_LIMIT / handle->sample_bytes)
		return wallace_fail(EINVAL, "a seek goes 2^62 bytes at most");
	error = wallace_is_forked(handle) ? wallace_adopt(handle) : 0;
	if (error)
		return error;
	wallace_close_window(handle);
	wallace_producer_stop(handle->ring);
	return resume_at(handle, sample * handle->sample_bytes);
}

int wallace_tell(struct wallace *handle, uint64_t *sample)
{
	uint64_t used = handle->ring->consumed + (handle->cursor.next - handle->window);

	if (!(handle->ring->config.flags & WALLACE_SEEDED))
		return wallace_fail(ESPIPE, "only a seeded stream has a position");
	*sample = (handle->origin + used) / handle->sample_bytes;
	return 0;
}

enum wallace_source wallace_source_of(const struct wallace *handle)
{
	return handle->ring->source == &wallace_device_ops ? WALLACE_SOURCE_DEVICE :
							     WALLACE_SOURCE_PROCESS;
}

void wallace_close(struct wallace *handle)
{
	if (!handle)
		return;
	stop(handle);
	explicit_bzero(handle->ring, sizeof(*handle->ring));
	munmap(first_page(handle), 2 * getpagesize());
}
