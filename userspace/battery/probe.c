// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The making and freeing of a probe's state. */
#include <stdlib.h>
#include <string.h>

#include "probe.h"

void *zeroed_lines(size_t size)
{
	void *memory;

	if (posix_memalign(&memory, CACHE_LINE, size))
		return NULL;
	return memset(memory, 0, size);
}

void *probe_new(const struct probe *probe, const struct window *window)
{
	void *state = zeroed_lines(probe->state_size);

	if (state && probe->prepare && !probe->prepare(state, window)) {
		probe_free(probe, state);
		return NULL;
	}
	return state;
}

void probe_free(const struct probe *probe, void *state)
{
	if (state && probe->release)
		probe->release(state);
	free(state);
}
