// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A handle's beginning and end. */
#include "handle.h"

#include <string.h>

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
	if (names_backend(options) && options->source == WALLACE_SOURCE_DEVICE)
		return wallace_fail(EINVAL, "the device's back end is chosen when the module is loaded, by its 'backend' parameter");
	return wallace_check_backend(options->backend);
}

static int open_from(uint32_t source, struct wallace **result, const struct wallace_config *config,
		     const struct wallace_options *options)
{
	/* A child may go on with a seeded engine, but has no producer thread and no ring. */
	const bool mapped = source != WALLACE_SOURCE_PROCESS || !(config->flags & WALLACE_SEEDED) ||
			    options->flags & WALLACE_PRODUCER;
	struct wallace *handle = wallace_handle_alloc(wallace_supply_room_bytes(config), mapped);
	struct wallace_supply *supply;
	int error;

	if (!handle)
		return wallace_fail(errno, "no memory for a handle: %m");
	handle->sample_bytes = wallace_format_bytes(config->format);
	supply = handle->supply;
	supply->config = *config;
	supply->options.source = source;
	supply->options.flags = options->flags;
	supply->options.ring_bytes = options->ring_bytes;
	supply->options.poll_us = options->poll_us ?: DEFAULT_POLL_US;
	supply->backend = wallace_backend_find(options->backend);

	error = wallace_restart(handle);
	if (error)
		wallace_close(handle);
	else
		*result = handle;
	return error;
}

int wallace_open(struct wallace **result, const struct wallace_config *config,
		 const struct wallace_options *options)
{
	static const struct wallace_options defaults;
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

	if (names_backend(options))
		return open_from(WALLACE_SOURCE_PROCESS, result, config, options);
	if (options->source != WALLACE_SOURCE_AUTO || !(config->flags & WALLACE_SEEDED))
		return open_from(options->source, result, config, options);

	/* Which memory a seeded stream needs is not known until the device has been tried. */
	if (open_from(WALLACE_SOURCE_DEVICE, result, config, options))
		return open_from(WALLACE_SOURCE_PROCESS, result, config, options);
	(*result)->supply->options.source = WALLACE_SOURCE_AUTO;
	return 0;
}

enum wallace_source wallace_source_of(const struct wallace *handle)
{
	return handle->supply->source == &wallace_device_ops ? WALLACE_SOURCE_DEVICE :
							       WALLACE_SOURCE_PROCESS;
}

void wallace_close(struct wallace *handle)
{
	if (!handle || !handle->sample_bytes)
		return;
	wallace_stop(handle);
	wallace_handle_free(handle);
}
