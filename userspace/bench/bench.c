// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Times every subject in turn, many times round, so that all meet the same
 * noise. Prints each turn in nanoseconds a sample, for report.py.
 *
 *   bench devices
 *   bench all WALLACE-COMMAND NUMPY-SCRIPT [MKL-LIBRARY]
 */
#include <err.h>
#include <pthread.h>
#include <sched.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "bench.h"

#define TURNS		61
#define SLICE_NS	3e6
/* Long enough that starting the threads does not show. */
#define PARALLEL_SLICE_NS 60e6
#define MOST_SUBJECTS	200

struct worker {
	pthread_t thread;
	const struct entry *entry;
	void *state, *out;
};

static struct entry {
	struct subject subject;
	char name[80];
	size_t calls;
	struct worker *workers;
	double ns[TURNS];
} entries[MOST_SUBJECTS], *entries_end = entries;

static cpu_set_t cpus;
static void *buffers[CPU_SETSIZE];

void add(struct subject subject, const char *name, ...)
{
	va_list args;

	if (entries_end == entries + MOST_SUBJECTS)
		errx(1, "too many subjects");
	subject.bytes = subject.bytes ?: CALL_BYTES;
	va_start(args, name);
	vsnprintf(entries_end->name, sizeof(entries_end->name), name, args);
	va_end(args);
	entries_end++->subject = subject;
}

double nanoseconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1e9 + now.tv_nsec;
}

static void *work(void *argument)
{
	const struct worker *worker = argument;
	const struct subject *subject = &worker->entry->subject;

	for (size_t i = 0; i < worker->entry->calls; i++)
		subject->fill(worker->state, worker->out, subject->bytes);
	return NULL;
}

static int width(const struct entry *entry)
{
	return entry->subject.open ? CPU_COUNT(&cpus) : 1;
}

static cpu_set_t nth_cpu(int n)
{
	cpu_set_t one = {};

	for (int cpu = 0; !CPU_COUNT(&one); cpu++)
		if (CPU_ISSET(cpu, &cpus) && !n--)
			CPU_SET(cpu, &one);
	return one;
}

static double time_slice(struct entry *entry)
{
	double start = nanoseconds();

	for (int i = 1; i < width(entry); i++) {
		cpu_set_t one = nth_cpu(i);
		pthread_attr_t where;

		pthread_attr_init(&where);
		pthread_attr_setaffinity_np(&where, sizeof(one), &one);
		if (pthread_create(&entry->workers[i].thread, &where, work, &entry->workers[i]))
			errx(1, "cannot start a thread");
		pthread_attr_destroy(&where);
	}
	work(&entry->workers[0]);
	for (int i = 1; i < width(entry); i++)
		pthread_join(entry->workers[i].thread, NULL);
	return nanoseconds() - start;
}

static void prepare(struct entry *entry)
{
	const struct subject *subject = &entry->subject;

	entry->workers = calloc(width(entry), sizeof(*entry->workers));
	for (int i = 0; i < width(entry); i++) {
		buffers[i] = buffers[i] ?: aligned_alloc(4096, MOST_BYTES);
		if (!entry->workers || !buffers[i])
			err(1, "memory");
		entry->workers[i] = (struct worker){
			.entry = entry,
			.state = subject->open ? subject->open(subject->state) : subject->state,
			.out = buffers[i],
		};
	}
	/* Twice each, as a first call may be slow. */
	for (entry->calls = 1;; entry->calls *= 2) {
		double slice = subject->open ? PARALLEL_SLICE_NS : SLICE_NS;

		if (time_slice(entry) > slice && time_slice(entry) > slice)
			break;
	}
}

static void print(const struct entry *entry)
{
	static const char *const groups[] = { "f32", "f64", "words", "devices", "seeks" };
	const struct subject *subject = &entry->subject;
	double samples = (double)entry->calls * width(entry) * subject->bytes /
			 (subject->group == NORMAL_F64 ? 8 : 4);

	printf("%s\t%s", groups[subject->group], entry->name);
	for (int turn = 0; turn < TURNS; turn++)
		printf("\t%g", entry->ns[turn] / samples);
	putchar('\n');
}

int main(int argc, char **argv)
{
	const char *accelerator = getenv("WALLACE_ACCEL");
	bool all = argc >= 4 && !strcmp(argv[1], "all");
	struct entry *entry;
	cpu_set_t first;

	if (!all && (argc != 2 || strcmp(argv[1], "devices")))
		errx(2, "usage: bench devices | bench all COMMAND NUMPY-SCRIPT [MKL-LIBRARY]");
	/* Child processes inherit the one CPU. */
	sched_getaffinity(0, sizeof(cpus), &cpus);
	first = nth_cpu(0);
	sched_setaffinity(0, sizeof(first), &first);

	if (all) {
		add_ours(argv[2]);
		add_peers(argv[3]);
		add_mkl(argv[4]);
	}
	add_devices();

	for (entry = entries; entry < entries_end; entry++)
		prepare(entry);
	for (int turn = 0; turn < TURNS; turn++)
		for (entry = entries; entry < entries_end; entry++)
			entry->ns[turn] = time_slice(entry);

	puts(!getenv("WALLACE_KERNEL") ? "native" :
	     accelerator && !strcmp(accelerator, "kvm") ? "virtualised" : "emulated");
	for (entry = entries; entry < entries_end; entry++)
		print(entry);
	return 0;
}
