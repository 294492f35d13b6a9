/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * All that the library asks of the operating system, beyond malloc() and POSIX
 * threads. system.c has it for Linux, and device.c is the module's client. A seeded
 * generator in the process calls none of this, unless it is asked for threads.
 *
 * As in libc, a call that fails sets errno.
 */
#ifndef WALLACE_SYSTEM_H
#define WALLACE_SYSTEM_H

#include "internal.h"

size_t wallace_page_bytes(void);

/* Pages of zeros that no core dump shows, or NULL. Children share them if @shared. */
void *wallace_map_pages(size_t bytes, bool shared);
void wallace_unmap_pages(void *pages, size_t bytes);

/* Has a child find zeros in these pages. Returns false where that cannot be had. */
bool wallace_wipe_on_fork(void *pages, size_t bytes);

/* Fills @key from the system's generator, or returns false. */
bool wallace_random_key(u32 *key);

/* A count of seconds that is cheap to read, and never goes back. */
uint64_t wallace_coarse_seconds(void);
void wallace_sleep_us(unsigned int us);

/* Reads a file, up to @most bytes of it. Returns how many it had, or -1. */
ssize_t wallace_read_file(const char *path, void *contents, size_t most);

/* How many CPUs the caller may run on, or UINT_MAX if there are too many to count. */
unsigned int wallace_count_cpus(void);

/* pthread_create() for a thread that takes none of the program's signals. */
int wallace_thread_start(pthread_t *thread, void *(*run)(void *), void *argument);

/* The source of samples that is the module. */
extern const struct wallace_source_ops wallace_device_ops;

#endif
