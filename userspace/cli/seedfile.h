/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Making seeds and storing them, shared by seed and hook. Each call exits on failure. */
#ifndef WALLACE_SEEDFILE_H
#define WALLACE_SEEDFILE_H

#include <stdbool.h>
#include <sys/types.h>

#include "wallace.h"

/* 64 hex digits and a newline. */
#define SEED_TEXT_BYTES	(2 * WALLACE_SEED_BYTES + 1)
#define SEED_NAME_MAX	4096

struct seed_text {
	char text[SEED_TEXT_BYTES + 1];
};

/* A fresh seed if @master_path is NULL, else the one that it and @name derive. */
void seed_make(struct seed_text *seed, const char *master_path, const char *name);

/*
 * Writes @name in @directory at one stroke, with mode 0600. An id of -1 is the
 * caller's. Unless @clobber, it fails if @name exists.
 */
void seed_store(const struct seed_text *seed, int directory, const char *name, uid_t owner,
		gid_t group, bool clobber);

#endif
