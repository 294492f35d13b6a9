// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <err.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdint.h>
#include <unistd.h>

#include "system.h"

struct half {
	run_fn *run;
	void *state, *out;
	size_t count;
};

static void *run_half(void *argument)
{
	const struct half *half = argument;

	half->run(half->state, half->out, half->count);
	return NULL;
}

void run_in_two_threads(run_fn *run, void *const states[2], void *out, size_t count,
			size_t sample_bytes)
{
	struct half second = { run, states[1], out + count / 2 * sample_bytes, count / 2 };
	pthread_t thread;

	if (pthread_create(&thread, NULL, run_half, &second))
		errx(1, "cannot start a thread");
	run(states[0], out, count / 2);
	pthread_join(thread, NULL);
}

void *open_file(const char *path)
{
	intptr_t fd = open(path, O_RDONLY | O_CLOEXEC);

	if (fd < 0)
		err(1, "%s", path);
	return (void *)fd;
}

void read_file(void *fd, void *out, size_t count)
{
	ssize_t bytes = count * sizeof(uint32_t);

	if (read((intptr_t)fd, out, bytes) != bytes)
		err(1, "read");
}
