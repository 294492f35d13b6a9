// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <err.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "calls-alone.h"

/* A stream reads ahead by more as it goes on, and has settled after this many samples. */
#define SETTLED (4 << 20)

static _Thread_local uintptr_t calls;

/* The linker sends these of the program's and the library's calls here. build.mk has the list too. */
#define COUNT(name)						\
long __real_##name(long a, long b, long c, long d);		\
long __wrap_##name(long a, long b, long c, long d);		\
long __wrap_##name(long a, long b, long c, long d)		\
{								\
	calls++;						\
	return __real_##name(a, b, c, d);			\
}

COUNT(read)
COUNT(write)
COUNT(pread64)
COUNT(lseek64)
COUNT(ioctl)
COUNT(fcntl64)

static void call_for_nothing(void *times, void *out, size_t count)
{
	for (uintptr_t i = 0; i < (uintptr_t)times; i++)
		syscall(SYS_getppid);
}

void offer_with_calls_alone(const char *job, size_t count, run_fn *run, void *state, const char *name)
{
	void *out = calloc(count, sizeof(float));

	if (!out)
		err(1, "calloc");
	for (size_t done = 0, times = 0; done < SETTLED && times < 100; done += count, times++)
		run(state, out, count);
	calls = 0;
	run(state, out, count);
	free(out);
	offer(job, run, state, "%s", name);
	if (calls)
		offer(job, call_for_nothing, (void *)calls, "%s, system calls alone (%lu)", name,
		      (unsigned long)calls);
}
