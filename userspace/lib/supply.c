// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Which source a stream has, and whether a thread runs it. */
#include "supply.h"

/* The count of clones for streams that need not, or cannot, notice one. */
static const uint32_t no_clones;

size_t wallace_supply_room_bytes(const struct wallace_config *config)
{
	size_t device = wallace_device_ops.room_bytes(config);
	size_t process = wallace_process_ops.room_bytes(config);

	return device > process ? device : process;
}

static int start_source(struct wallace_supply *supply, const struct wallace_source_ops *source,
			uint64_t offset)
{
	int error;

	supply->clones = &no_clones;
	error = source->start(supply);
	if (error)
		return error;
	supply->source = source;
	/* Neither a thread nor the module's ring is there for a child, which must know that. */
	if (!supply->notices_fork)
		error = wallace_is_seeded(supply) ? 0 : wallace_ticket_issue(&supply->ticket);
	else if (supply->options.flags & WALLACE_PRODUCER)
		error = source->map_ring(supply) ?: wallace_producer_start(supply, offset);
	if (error)
		wallace_supply_stop(supply, false);
	return error;
}

int wallace_supply_start(struct wallace_supply *supply, uint64_t offset)
{
	int error = -ENODEV;

	if (supply->options.source != WALLACE_SOURCE_PROCESS)
		error = start_source(supply, &wallace_device_ops, offset);
	if (error && supply->options.source != WALLACE_SOURCE_DEVICE)
		error = start_source(supply, &wallace_process_ops, offset);
	return error;
}

void wallace_supply_stop(struct wallace_supply *supply, bool forked)
{
	if (!supply->source)
		return;
	if (!forked)
		wallace_producer_stop(supply);
	supply->source->stop(supply, forked);
	wallace_ticket_discard(&supply->ticket);
	supply->source = NULL;
	supply->ring = NULL;
	supply->producer = (struct wallace_producer){};
}

ssize_t wallace_supply_show(struct wallace_supply *supply, uint64_t offset, size_t wanted,
			    char **span, uint32_t *clones_seen)
{
	if (supply->producer.running)
		return wallace_producer_show(supply, offset, span, clones_seen);
	/* The module has its new key before it counts a clone, so the count is read first. */
	*clones_seen = wallace_count_clones(supply);
	return supply->source->show(supply, offset, wanted, span);
}
