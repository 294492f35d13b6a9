/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Writing one file so that it appears whole or not at all. A failure exits. */
#ifndef WALLACE_REPLACE_H
#define WALLACE_REPLACE_H

#include <stdbool.h>

/* Is @path a file that can be replaced, unlike a pipe, a device or standard output? */
bool replace_applies(const char *path);

/*
 * Returns a descriptor to write. If the program ends before replace_finish(), @path is
 * as it was.
 */
int replace_start(const char *path);
void replace_finish(int fd);

#endif
