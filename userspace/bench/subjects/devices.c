// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The module, where it is loaded: reads and rings, beside /dev/urandom and the process. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "streams.h"
#include "system.h"

/* One call of this job goes round every ring, so that each has its share of refills. */
#define RING_JOB	"take-16M"
#define LARGE_RING	(16 << 20)

struct pair {
	run_fn *run;
	void *states[2];
};

static void run_pair(void *state, void *out, size_t count)
{
	const struct pair *pair = state;

	run_in_two_threads(pair->run, pair->states, out, count, sizeof(float));
}

static void offer_pair(const char *jobs, struct pair pair, const char *name)
{
	struct pair *kept = malloc(sizeof(*kept));

	if (!kept)
		err(1, "malloc");
	*kept = pair;
	offer(jobs, pair.run, pair.states[0], "%s", name);
	offer("take-16M-by-2", run_pair, kept, "%s", name);
}

static void offer_reads(const char *path)
{
	offer_pair("take-4 take-4K take-64K take-16M",
		   (struct pair){ read_file, { open_file(path), open_file(path) } }, path);
}

static struct wallace *open_ring(enum wallace_source source, uint32_t bytes)
{
	struct wallace_options options = { .source = source, .ring_bytes = bytes };
	struct wallace_config config;
	struct wallace *handle;

	wallace_config_init(&config, WALLACE_NORMAL);
	check(wallace_open(&handle, &config, &options));
	return handle;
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

static void offer_rings(enum wallace_source source, const char *name)
{
	offer_pair(RING_JOB, (struct pair){ drain, { open_ring(source, 0), open_ring(source, 0) } },
		   name);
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

/* qemu-test/run sets these in its guests. */
static const char *kind_of_machine(void)
{
	if (!getenv("WALLACE_KERNEL"))
		return "native";
	return strcmp(getenv("WALLACE_ACCEL") ?: "", "kvm") ? "emulated" : "virtualised";
}

int main(void)
{
	if (access("/dev/wallace_normal", R_OK))
		return serve(NULL);
	offer_reads("/dev/wallace_normal");
	offer_reads("/dev/wallace_uniform");
	offer_reads("/dev/urandom");
	offer_rings(WALLACE_SOURCE_DEVICE, "ring");
	offer(RING_JOB, drain, open_ring(WALLACE_SOURCE_DEVICE, WALLACE_RING_MIN), "ring of 64 KiB");
	offer(RING_JOB, drain, open_ring(WALLACE_SOURCE_DEVICE, LARGE_RING), "ring of 16 MiB");
	offer_rings(WALLACE_SOURCE_PROCESS, "in the process");
	return serve("the module on %s, **%s**", module_backend(), kind_of_machine());
}
