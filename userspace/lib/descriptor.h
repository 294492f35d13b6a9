/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef WALLACE_DESCRIPTOR_H
#define WALLACE_DESCRIPTOR_H

#include "internal.h"

/**
 * struct wallace_descriptor - a file of ours, which the program may yet close
 * @fd: its number
 * @turn: how often the library had been given that number, this time included
 * @turns: how often it has been by now
 */
struct wallace_descriptor {
	int fd;
	uint32_t turn;
	_Atomic uint32_t *turns;
};

/* Takes over @fd, and closes it on failure. */
int wallace_descriptor_keep(struct wallace_descriptor *descriptor, int fd);

/* Returns -EBADF if the number is no longer that file's. */
int wallace_descriptor_check(const struct wallace_descriptor *descriptor);

void wallace_descriptor_close(const struct wallace_descriptor *descriptor);

#endif
