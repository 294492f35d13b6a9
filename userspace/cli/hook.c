// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * wallace hook: an OCI hook that gives a container a seed of its own.
 *
 * It runs on the host, as a createRuntime (or prestart) hook: the container's
 * mounts are then in place in its own namespace, and it has not yet changed its
 * root. The image is hostile, so every path is resolved within that root. The
 * seed goes on a tmpfs of its own, so it is in no layer and ends with the container.
 */
#include <errno.h>
#include <fcntl.h>
#include <linux/openat2.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "cli.h"
#include "oci.h"
#include "seedfile.h"

static const char help[] =
"usage: wallace hook [--master MASTER-FILE]\n"
"An OCI createRuntime hook. Reads a container's state on standard input, and gives\n"
"it a seed at /run/wallace/seed that its user can read. With --master the seed is\n"
"derived from the container's '" OCI_NAME_ANNOTATION "' annotation, or else its id.\n";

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

/* In the container's user namespace, ids mean what they mean in its configuration. */
static void enter(pid_t pid)
{
	int user = open_namespace(pid, "user"), mounts = open_namespace(pid, "mnt");

	if (mounts < 0)
		die(EXIT_FAILURE, "the container has no mount namespace of its own");
	if (user >= 0 && (setns(user, CLONE_NEWUSER) || setresgid(0, 0, 0) || setresuid(0, 0, 0)))
		die(EXIT_FAILURE, "cannot enter the container's user namespace: %m");
	if (setns(mounts, CLONE_NEWNS))
		die(EXIT_FAILURE, "cannot enter the container's mount namespace: %m");
}

/* Symbolic links and ".." mean what they will mean to the container. */
static int open_in_root(int root, const char *path)
{
	struct open_how how = {
		.flags = O_PATH | O_DIRECTORY | O_CLOEXEC,
		.resolve = RESOLVE_IN_ROOT | RESOLVE_NO_MAGICLINKS,
	};
	int fd, tries = 100;

	/* A rename or mount anywhere on the machine can make the kernel doubt a "..". */
	do
		fd = syscall(SYS_openat2, root, path, &how, sizeof(how));
	while (fd < 0 && errno == EAGAIN && --tries);
	return fd;
}

static int make_directory(int root, int parent, const char *path)
{
	int fd = open_in_root(root, path);

	if (fd < 0 && errno == ENOENT && !mkdirat(parent, strrchr(path, '/') + 1, 0755))
		fd = open_in_root(root, path);
	if (fd < 0)
		die(EXIT_FAILURE, "the container's %s is no directory, and cannot be made one: %m",
		    path);
	return fd;
}

static int new_tmpfs(void)
{
	int context = fsopen("tmpfs", FSOPEN_CLOEXEC), fd = -1;

	if (context >= 0 && !fsconfig(context, FSCONFIG_SET_STRING, "mode", "0755", 0) &&
	    !fsconfig(context, FSCONFIG_SET_STRING, "size", "64k", 0) &&
	    !fsconfig(context, FSCONFIG_SET_STRING, "nr_inodes", "8", 0) &&
	    !fsconfig(context, FSCONFIG_CMD_CREATE, NULL, NULL, 0))
		fd = fsmount(context, FSMOUNT_CLOEXEC,
			     MOUNT_ATTR_NOSUID | MOUNT_ATTR_NODEV | MOUNT_ATTR_NOEXEC);
	if (fd < 0)
		die(EXIT_FAILURE, "cannot make a tmpfs for the seed: %m");
	close(context);
	return fd;
}

static void deliver(const struct oci_container *container, const struct seed_text *seed)
{
	struct mount_attr read_only = { .attr_set = MOUNT_ATTR_RDONLY };
	int root, target, tmpfs;

	root = open(container->root, O_PATH | O_DIRECTORY | O_CLOEXEC);
	if (root < 0)
		die(EXIT_FAILURE, "the container's root, %s: %m", container->root);
	umask(0);
	target = make_directory(root, make_directory(root, root, "/run"), "/run/wallace");

	tmpfs = new_tmpfs();
	seed_store(seed, tmpfs, "seed", container->uid, container->gid);
	if (mount_setattr(tmpfs, "", AT_EMPTY_PATH, &read_only, sizeof(read_only)) ||
	    move_mount(tmpfs, "", target, "", MOVE_MOUNT_F_EMPTY_PATH | MOVE_MOUNT_T_EMPTY_PATH))
		die(EXIT_FAILURE, "cannot mount the container's /run/wallace: %m");
}

int cmd_hook(int argc, char **argv)
{
	static const struct option options[] = { { "master", required_argument, NULL, 'm' }, {} };
	struct oci_container container;
	const char *master = NULL, *fault;
	struct seed_text seed;

	while (next_option(argc, argv, options, help) != -1)
		master = optarg;
	if (optind != argc)
		die(EXIT_USAGE, "hook takes no arguments");
	fault = oci_read_state(&container, stdin) ?: oci_read_bundle(&container);
	if (fault)
		die(EXIT_USAGE, "%s", fault);

	seed_make(&seed, master, container.name);
	enter(container.pid);
	deliver(&container, &seed);
	explicit_bzero(&seed, sizeof(seed));
	return EXIT_SUCCESS;
}
