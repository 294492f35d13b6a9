// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <err.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>

#include "serve.h"

#define MOST_SUBJECTS	256
#define NS_PER_SECOND	1000000000LL
#define NS_PER_US	1000LL

static struct subject {
	run_fn *run;
	void *state;
} subjects[MOST_SUBJECTS];
static size_t subject_count;

void offer(const char *jobs, run_fn *run, void *state, const char *name, ...)
{
	va_list args;

	if (subject_count == MOST_SUBJECTS)
		errx(1, "more than %d subjects", MOST_SUBJECTS);
	subjects[subject_count++] = (struct subject){ run, state };
	printf("%s\t", jobs);
	va_start(args, name);
	vprintf(name, args);
	va_end(args);
	putchar('\n');
}

/* Every program writes to the same kind of memory: huge pages, as numpy's large arrays have. */
static void *room_for(size_t bytes)
{
	static void *room;
	static size_t size;

	if (bytes <= size)
		return room;
	if (room)
		munmap(room, size);
	size = bytes;
	room = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	if (room == MAP_FAILED)
		err(1, "no room for %zu bytes", size);
	madvise(room, size, MADV_HUGEPAGE);
	return room;
}

/* A subject may be a command, so the CPU time of children counts too. */
static long long nanoseconds(clockid_t clock)
{
	struct rusage children;
	struct timespec now;

	if (getrusage(RUSAGE_CHILDREN, &children) || clock_gettime(clock, &now))
		err(1, "clock %d", clock);
	return (now.tv_sec + children.ru_utime.tv_sec + children.ru_stime.tv_sec) * NS_PER_SECOND +
	       (children.ru_utime.tv_usec + children.ru_stime.tv_usec) * NS_PER_US + now.tv_nsec;
}

int serve(const char *about, ...)
{
	size_t index, bytes, count, calls;
	va_list args;
	int clock;

	putchar('\n');
	va_start(args, about);
	if (about)
		vprintf(about, args);
	va_end(args);
	putchar('\n');

	while (!fflush(stdout) &&
	       scanf("%zu %zu %zu %zu %d", &index, &bytes, &count, &calls, &clock) == 5) {
		void *out = room_for(bytes);
		long long start = nanoseconds(clock);

		if (index >= subject_count)
			errx(1, "there is no subject %zu", index);
		while (calls--)
			subjects[index].run(subjects[index].state, out, count);
		printf("%lld\n", nanoseconds(clock) - start);
	}
	return !feof(stdin);
}
