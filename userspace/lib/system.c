// SPDX-License-Identifier: GPL-2.0 OR MIT
/* system.h on Linux. */
#include "system.h"

#include <fcntl.h>
#include <limits.h>
#include <sched.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <time.h>

size_t wallace_page_bytes(void)
{
	return getpagesize();
}

void *wallace_map_pages(size_t bytes, bool shared)
{
	void *pages = mmap(NULL, bytes, PROT_READ | PROT_WRITE,
			   (shared ? MAP_SHARED : MAP_PRIVATE) | MAP_ANONYMOUS, -1, 0);

	if (pages == MAP_FAILED)
		return NULL;
	madvise(pages, bytes, MADV_DONTDUMP);
	return pages;
}

void wallace_unmap_pages(void *pages, size_t bytes)
{
	munmap(pages, bytes);
}

/*
 * gVisor refuses the advice, and qemu-user agrees and does nothing. A shared page
 * cannot be wiped for one process, so whatever heeds the advice refuses it there.
 */
static bool advice_is_heeded(void)
{
	static _Atomic bool heeded;
	void *page = heeded ? NULL : wallace_map_pages(getpagesize(), true);

	if (page) {
		heeded = madvise(page, getpagesize(), MADV_WIPEONFORK) && errno == EINVAL;
		munmap(page, getpagesize());
	}
	return heeded;
}

bool wallace_wipe_on_fork(void *pages, size_t bytes)
{
	return advice_is_heeded() && !madvise(pages, bytes, MADV_WIPEONFORK);
}

bool wallace_random_key(u32 *key)
{
	const ssize_t bytes = WALLACE_KEY_WORDS * sizeof(*key);
	const ssize_t got = TEMP_FAILURE_RETRY(getrandom(key, bytes, 0));

	if (got >= 0 && got != bytes)
		errno = EIO;
	return got == bytes;
}

uint64_t wallace_coarse_seconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
	return now.tv_sec;
}

void wallace_sleep_us(unsigned int us)
{
	usleep(us);
}

ssize_t wallace_read_file(const char *path, void *contents, size_t most)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY), error;
	size_t bytes = 0;
	ssize_t got;

	if (fd < 0)
		return -1;
	while ((got = TEMP_FAILURE_RETRY(read(fd, contents + bytes, most - bytes))) > 0)
		bytes += got;
	error = errno;
	close(fd);
	errno = error;
	return got < 0 ? -1 : (ssize_t)bytes;
}

unsigned int wallace_count_cpus(void)
{
	cpu_set_t cpus;

	return sched_getaffinity(0, sizeof(cpus), &cpus) ? UINT_MAX : (unsigned int)CPU_COUNT(&cpus);
}

int wallace_thread_start(pthread_t *thread, void *(*run)(void *), void *argument)
{
	sigset_t blocked, callers;
	int error;

	sigfillset(&blocked);
	/* A fault in the caller's array is for the caller's handler. */
	sigdelset(&blocked, SIGSEGV);
	sigdelset(&blocked, SIGBUS);
	pthread_sigmask(SIG_BLOCK, &blocked, &callers);
	error = pthread_create(thread, NULL, run, argument);
	pthread_sigmask(SIG_SETMASK, &callers, NULL);
	return error;
}
