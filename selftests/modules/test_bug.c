// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A planted bug, to show that the debug kernel's report of one fails a run. */
#include <linux/module.h>
#include <wallace_kernel.h>

static int __init plant(void)
{
	struct wallace_stream *stream;
	struct wallace_config config;

	wallace_config_integers(&config, WALLACE_UNIFORM, 0, 0);
	stream = wallace_stream_create(&config);
	wallace_stream_destroy(stream);
	wallace_stream_seek(stream, 0);
	return -EAGAIN;
}

module_init(plant);
MODULE_DESCRIPTION("Uses a wallace stream after freeing it");
MODULE_LICENSE("Dual MIT/GPL");
