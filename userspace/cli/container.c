// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/stat.h>

#include "cli.h"
#include "container.h"
#include "mounts.h"

static int open_namespace(pid_t pid, const char *kind)
{
	struct stat ours, theirs;
	char path[64];
	int fd;

	snprintf(path, sizeof(path), "/proc/%d/ns/%s", pid, kind);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd < 0 || fstat(fd, &theirs))
		die(EXIT_FAILURE, "the container's process, %s: %m", path);
	snprintf(path, sizeof(path), "/proc/self/ns/%s", kind);
	if (stat(path, &ours) || ours.st_ino != theirs.st_ino)
		return fd;
	close(fd);
	return -1;
}

static bool become(uid_t uid, gid_t gid)
{
	return !setresgid(gid, gid, gid) && !setresuid(uid, uid, uid);
}

/*
 * In the container's user namespace, ids mean what they mean in its configuration.
 * Files can be made only under an id that is mapped there, which root need not be.
 */
static bool enter_user_namespace(int fd, const struct oci_container *container)
{
	/* Only root has groups worth shedding, and only root may. */
	if (setgroups(0, NULL) && errno != EPERM)
		return false;
	return !setns(fd, CLONE_NEWUSER) &&
	       (become(0, 0) || become(container->uid, container->gid));
}

int container_enter(const struct oci_container *container)
{
	int user = open_namespace(container->pid, "user");
	int mounts = open_namespace(container->pid, "mnt"), root;

	if (mounts < 0)
		die(EXIT_FAILURE, "the container has no mount namespace of its own");
	/* A pod's other containers may be running in that user namespace already. */
	prctl(PR_SET_DUMPABLE, 0);
	if (user >= 0 && !enter_user_namespace(user, container))
		die(EXIT_FAILURE, "cannot enter the container's user namespace: %m");
	if (setns(mounts, CLONE_NEWNS))
		die(EXIT_FAILURE, "cannot enter the container's mount namespace: %m");
	root = open(container->root, O_PATH | O_DIRECTORY | O_CLOEXEC);
	if (root < 0)
		die(EXIT_FAILURE, "the container's root, %s: %m", container->root);
	return root;
}

int container_open(int root, const char *path, int flags)
{
	struct open_how how = {
		.flags = O_PATH | O_CLOEXEC | flags,
		.resolve = RESOLVE_IN_ROOT | RESOLVE_NO_MAGICLINKS,
	};
	int fd, tries = 100;

	/* A rename or mount anywhere on the machine can make the kernel doubt a "..". */
	do
		fd = openat2(root, path, &how, sizeof(how));
	while (fd < 0 && errno == EAGAIN && --tries);
	/* No older call can keep a path within the root. */
	if (fd < 0 && errno == ENOSYS)
		die(EXIT_FAILURE, "the hook needs openat2(), which came with Linux 5.6");
	return fd;
}
