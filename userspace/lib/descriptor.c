// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A daemon closes every descriptor, ours too, and the numbers then go to other
 * files. fstat() cannot tell those from ours, which share an inode with every
 * eventfd and with each other. So a mark on the open file tells the library's
 * from the program's, and a count for each number tells which handle has it now.
 */
#include "descriptor.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/mman.h>

/* The signal for O_ASYNC, which a stream never sends, and no program would choose. */
#define MARK SIGSTOP

/* As many as fill a small page, with the rest of their structure. */
#define TABLE_NUMBERS 1020

struct table {
	struct table *next;
	int first;
	_Atomic uint32_t turns[TABLE_NUMBERS];
};

/* Only ever added to. It needs neither a lock nor malloc(), which a child may find held. */
static struct table *_Atomic tables;

static _Atomic uint32_t *turns_of(int fd)
{
	const int first = fd - fd % TABLE_NUMBERS;

	for (;;) {
		struct table *head = tables, *table;

		for (table = head; table; table = table->next)
			if (table->first == first)
				return &table->turns[fd - first];
		table = mmap(NULL, sizeof(*table), PROT_READ | PROT_WRITE,
			     MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
		if (table == MAP_FAILED)
			return NULL;
		table->next = head;
		table->first = first;
		if (!atomic_compare_exchange_strong(&tables, &head, table))
			munmap(table, sizeof(*table));
	}
}

int wallace_descriptor_keep(struct wallace_descriptor *descriptor, int fd)
{
	/* A program that has no standard output must not write to us in its place. */
	int kept = fd > STDERR_FILENO ? fd : fcntl(fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
	int error = 0;

	descriptor->turns = kept < 0 ? NULL : turns_of(kept);
	if (descriptor->turns) {
		descriptor->fd = kept;
		descriptor->turn = ++*descriptor->turns;
	}
	if (!descriptor->turns || fcntl(kept, F_SETSIG, MARK)) {
		error = wallace_fail(errno, "cannot keep a descriptor for the stream: %m");
		if (kept >= 0)
			close(kept);
	}
	if (kept != fd)
		close(fd);
	return error;
}

/* The mark is read first, as it is set last. Neither question reaches a file's driver. */
static bool is_ours(const struct wallace_descriptor *descriptor)
{
	return fcntl(descriptor->fd, F_GETSIG) == MARK && *descriptor->turns == descriptor->turn;
}

int wallace_descriptor_check(const struct wallace_descriptor *descriptor)
{
	if (!is_ours(descriptor))
		return wallace_fail(EBADF, "the program has closed the stream's descriptor");
	return 0;
}

void wallace_descriptor_close(const struct wallace_descriptor *descriptor)
{
	if (is_ours(descriptor))
		close(descriptor->fd);
}
