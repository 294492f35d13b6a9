// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The module, where it is loaded: reads, rings and the kernel API, beside the kernel's own and the process. */
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "calls-alone.h"
#include "streams.h"
#include "system.h"

#define MIB_SAMPLES	((1 << 20) / sizeof(float))
#define LARGE_RING	(16 << 20)
/* Of the module in userspace/bench/kernel. */
#define KERNEL_RUN	"/sys/module/wallace_bench/parameters/run"

/* Those of jobs.py. One call of the last goes round every ring, and so has its share of refills. */
static const struct size {
	const char *job;
	size_t samples;
} sizes[] = {
	{ "take-4", 1 }, { "take-4K", 1 << 10 }, { "take-64K", 1 << 14 },
	{ "take-1M", MIB_SAMPLES }, { "take-16M", 16 * MIB_SAMPLES },
};

enum { EVERY_SIZE = 0, FROM_64K = 2, FROM_1M, LARGEST };

struct pair {
	run_fn *run;
	void *states[2];
};

static void run_pair(void *state, void *out, size_t count)
{
	const struct pair *pair = state;

	run_in_two_threads(pair->run, pair->states, out, count, sizeof(float));
}

/* Two threads are offered only with a second state, and a second CPU. */
static void offer_sizes(size_t from, struct pair pair, const char *name)
{
	struct pair *kept = malloc(sizeof(*kept));

	if (!kept)
		err(1, "malloc");
	*kept = pair;
	for (size_t i = from; i < ARRAY_SIZE(sizes); i++)
		offer_with_calls_alone(sizes[i].job, sizes[i].samples, pair.run, pair.states[0], name);
	if (pair.states[1] && sysconf(_SC_NPROCESSORS_ONLN) > 1)
		offer("take-16M-by-2", run_pair, kept, "%s", name);
}

static void offer_reads(const char *path)
{
	offer_sizes(EVERY_SIZE, (struct pair){ read_file, { open_file(path), open_file(path) } }, path);
}

static struct wallace *open_device(uint32_t ring_bytes)
{
	struct wallace_options options = { .source = WALLACE_SOURCE_DEVICE, .ring_bytes = ring_bytes };
	struct wallace_config config;
	struct wallace *handle;

	wallace_config_init(&config, WALLACE_NORMAL);
	check(wallace_open(&handle, &config, &options));
	return handle;
}

/* With a seed, it makes no system call at all. */
static struct wallace *open_process(void)
{
	return open_stream(seeded_normal(WALLACE_F32, WALLACE_STREAM_VERSION_MAX), NULL);
}

/* Takes samples where they lie, and so times their making alone. */
static void drain(void *handle, void *out, size_t count)
{
	while (count) {
		const void *span;
		ssize_t taken = wallace_acquire(handle, &span, count);

		check(taken);
		check(wallace_release(handle, taken));
		count -= taken;
	}
}

static void call_in_kernel(void *name, void *out, size_t count)
{
	static int fd;
	char text[64];

	fd = fd ?: open(KERNEL_RUN, O_WRONLY | O_CLOEXEC);
	if (write(fd, text, snprintf(text, sizeof(text), "%s %zu", (char *)name, count)) < 0)
		err(1, "%s", KERNEL_RUN);
}

static void offer_kernel_api(void)
{
	static char *const names[] = {
		"wallace_get_u32", "get_random_u32", "wallace_get_normal", "wallace_get_exponential",
		"wallace_get_bytes", "get_random_bytes",
	};

	for (size_t i = 0; i < ARRAY_SIZE(names) && !access(KERNEL_RUN, W_OK); i++)
		offer_with_calls_alone("kernel", MIB_SAMPLES, call_in_kernel, names[i], names[i]);
}

static const char *module_backend(void)
{
	FILE *file = fopen("/sys/kernel/wallace/backend", "re");
	static char name[16];

	if (!file || fscanf(file, "%15s", name) != 1)
		err(1, "cannot read the module's back end");
	fclose(file);
	return name;
}

/* The scripts of qemu-test set these in their guests. */
static const char *kind_of_machine(void)
{
	const char *kernel = getenv("WALLACE_KERNEL");

	if (!kernel || !strcmp(kernel, "uml"))
		return kernel ? "native, in User-mode Linux" : "native";
	return strcmp(getenv("WALLACE_ACCEL") ?: "", "kvm") ? "emulated" : "virtualised";
}

int main(void)
{
	if (access("/dev/wallace_normal", R_OK))
		return serve(NULL);
	offer_reads("/dev/wallace_normal");
	offer_reads("/dev/wallace_uniform");
	offer_reads("/dev/urandom");
	offer_sizes(FROM_1M, (struct pair){ drain, { open_device(0), open_device(0) } }, "ring");
	offer_sizes(LARGEST, (struct pair){ drain, { open_device(WALLACE_RING_MIN) } }, "ring of 64 KiB");
	offer_sizes(LARGEST, (struct pair){ drain, { open_device(LARGE_RING) } }, "ring of 16 MiB");
	offer_sizes(FROM_1M, (struct pair){ drain, { open_process(), open_process() } }, "in place, in the process");
	offer_sizes(FROM_1M, (struct pair){ fill, { open_device(0) } }, "wallace_fill from the device");
	offer_sizes(FROM_64K, (struct pair){ fill, { open_process() } }, "wallace_fill in the process");
	offer_kernel_api();
	return serve("the module on %s and the process on %s, **%s**", module_backend(),
		     wallace_process_backend(), kind_of_machine());
}
