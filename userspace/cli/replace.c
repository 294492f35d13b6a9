// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli.h"
#include "replace.h"

static char target[PATH_MAX], temporary[PATH_MAX + sizeof("/.wallace-XXXXXX")];
static bool replacing;

static void discard(void)
{
	if (*temporary)
		unlink(temporary);
}

static void discard_and_end(int number)
{
	discard();
	signal(number, SIG_DFL);
	raise(number);
}

static void discard_at_any_end(void)
{
	static const int signals[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU };

	atexit(discard);
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		if (signal(signals[i], discard_and_end) == SIG_IGN)
			signal(signals[i], SIG_IGN);
}

bool replace_applies(const char *path)
{
	struct stat about;

	return stat(path, &about) || (S_ISREG(about.st_mode) && !is_same_file(path, "/dev/stdout"));
}

int replace_start(const char *path)
{
	mode_t mask = umask(0);
	struct stat old;
	int fd;

	umask(mask);
	/* As the shell's > does, this follows a link, and respects a file that is read-only. */
	replacing = !lstat(path, &old);
	if (replacing && (!realpath(path, target) || stat(target, &old) || eaccess(target, W_OK)))
		die(EXIT_FAILURE, "cannot write %s: %m", path);
	if (!replacing && errno != ENOENT)
		die(EXIT_FAILURE, "cannot write %s: %m", path);
	if (!replacing)
		snprintf(target, sizeof(target), "%s", path);

	snprintf(temporary, sizeof(temporary), "%s/.wallace-XXXXXX", dirname(strdupa(target)));
	fd = mkostemp(temporary, O_CLOEXEC);
	if (fd < 0)
		die(EXIT_FAILURE, "cannot create a file beside %s: %m", path);
	discard_at_any_end();
	/* In another group than the old file's, it may not have that group's rights. */
	if (replacing && fchown(fd, old.st_uid, old.st_gid) && fchown(fd, -1, old.st_gid))
		old.st_mode &= ~0070;
	fchmod(fd, replacing ? old.st_mode & ACCESSPERMS : DEFFILEMODE & ~mask);
	return fd;
}

void replace_finish(int fd)
{
	/* Only where a crash could lose old data is the disk worth waiting for. */
	if ((replacing && fsync(fd)) || close(fd) || rename(temporary, target))
		die(EXIT_FAILURE, "cannot write %s: %m", target);
	*temporary = '\0';
}
