/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Seeing the files of a container that has its mounts, and has not yet changed its root. */
#ifndef CLI_CONTAINER_H
#define CLI_CONTAINER_H

#include "oci.h"

/* Joins its user and mount namespaces for good, and returns its root directory, or dies. */
int container_enter(const struct oci_container *container);

/* Opens with O_PATH. Symbolic links and ".." mean what they will mean to the container. */
int container_open(int root, const char *path, int flags);

#endif
