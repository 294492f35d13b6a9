// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The module, where it is loaded: reads and rings of all sizes, on one CPU and on all. */
#include <err.h>
#include <fcntl.h>
#include <unistd.h>

#include "bench.h"
#include "wallace.h"

static void *open_file(void *path)
{
	long fd = open(path, O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		err(1, "%s", (char *)path);
	return (void *)fd;
}

static void read_file(void *fd, void *out, size_t bytes)
{
	if (read((long)fd, out, bytes) != (ssize_t)bytes)
		err(1, "read");
}

static void *open_ring(void *options)
{
	struct wallace_config config;
	struct wallace *handle;

	wallace_config_init(&config, WALLACE_NORMAL);
	if (wallace_open(&handle, &config, options))
		errx(1, "%s", wallace_error());
	return handle;
}

/* Takes samples where they lie, and so times their making alone. */
static void drain_ring(void *handle, void *out, size_t bytes)
{
	const void *span;

	for (ssize_t left = bytes / sizeof(float), count; left; left -= count) {
		count = wallace_acquire(handle, &span, left);
		if (count < 0 || wallace_release(handle, count))
			errx(1, "%s", wallace_error());
	}
}

static void add_reads(char *path)
{
	static const size_t sizes[] = { 4, 256, 4 << 10, 64 << 10, 1 << 20, MOST_BYTES };

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++)
		add((struct subject){ DEVICES, read_file, open_file(path), sizes[i] },
		    "%s, reads of %zu bytes", path, sizes[i]);
	add((struct subject){ DEVICES, read_file, path, .open = open_file }, "%s, all CPUs", path);
}

void add_devices(void)
{
	static struct wallace_options device = { .source = WALLACE_SOURCE_DEVICE };
	static struct wallace_options process = { .source = WALLACE_SOURCE_PROCESS };
	struct wallace_options sized = device;
	/* Whole rings, so that every slice has its share of refills. */
	const size_t call = 1 << 20;

	if (access("/dev/wallace_normal", R_OK))
		return;
	add_reads("/dev/wallace_normal");
	add_reads("/dev/wallace_uniform");
	add_reads("/dev/urandom");

	add((struct subject){ DEVICES, drain_ring, open_ring(&process), call }, "in the process");
	add((struct subject){ DEVICES, drain_ring, open_ring(&device), call }, "ring");
	add((struct subject){ DEVICES, drain_ring, &device, call, open_ring }, "ring, all CPUs");
	/* Shares nothing at all, and so shows what the machine's CPUs add up to. */
	add((struct subject){ DEVICES, drain_ring, &process, call, open_ring },
	    "in the process, all CPUs");
	for (sized.ring_bytes = WALLACE_RING_MIN; sized.ring_bytes <= MOST_BYTES;
	     sized.ring_bytes *= 16)
		add((struct subject){ DEVICES, drain_ring, open_ring(&sized), sized.ring_bytes },
		    "ring of %u bytes", sized.ring_bytes);
}
