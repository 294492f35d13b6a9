// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The kernel's generator, and the cost of only writing the memory. */
#include <err.h>
#include <stdint.h>
#include <string.h>
#include <sys/random.h>
#include <sys/utsname.h>

#include "system.h"

static void set(void *sample_bytes, void *out, size_t count)
{
	memset(out, 1, count * (size_t)sample_bytes);
}

static void set_in_two_threads(void *sample_bytes, void *out, size_t count)
{
	void *const states[] = { sample_bytes, sample_bytes };

	run_in_two_threads(set, states, out, count, (size_t)sample_bytes);
}

static void get_random(void *unused, void *out, size_t count)
{
	ssize_t bytes = count * sizeof(uint32_t);

	if (getrandom(out, bytes, 0) != bytes)
		err(1, "getrandom");
}

int main(void)
{
	struct utsname system;

	offer("words", read_file, open_file("/dev/urandom"), "/dev/urandom");
	offer("words", get_random, NULL, "getrandom");
	offer(F32_JOBS, set, (void *)sizeof(float), "memset");
	offer(F64_JOBS, set, (void *)sizeof(double), "memset");
	offer("f32-array", set_in_two_threads, (void *)sizeof(float), "memset, 2 threads");
	offer("f64-array", set_in_two_threads, (void *)sizeof(double), "memset, 2 threads");
	uname(&system);
	return serve("Linux %.*s", (int)strspn(system.release, "0123456789."), system.release);
}
