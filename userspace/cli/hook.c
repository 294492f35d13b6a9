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
#include <grp.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli.h"
#include "mounts.h"
#include "oci.h"
#include "seedfile.h"

#define HOST_MASTER "/etc/wallace.seed"

static const char help[] =
"usage: wallace hook [--master MASTER-FILE]\n"
"An OCI createRuntime hook. Reads a container's state on standard input, and gives\n"
"it a seed at /run/wallace/seed that its user can read. With --master the seed is\n"
"derived from the container's '" OCI_NAME_ANNOTATION "' annotation, or else its id.\n"
"Without it, " HOST_MASTER " is the master of containers with that annotation.\n";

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

static void join_container(const struct oci_container *container)
{
	int user = open_namespace(container->pid, "user");
	int mounts = open_namespace(container->pid, "mnt");

	if (mounts < 0)
		die(EXIT_FAILURE, "the container has no mount namespace of its own");
	/* A pod's other containers may be running in that user namespace already. */
	prctl(PR_SET_DUMPABLE, 0);
	if (user >= 0 && !enter_user_namespace(user, container))
		die(EXIT_FAILURE, "cannot enter the container's user namespace: %m");
	if (setns(mounts, CLONE_NEWNS))
		die(EXIT_FAILURE, "cannot enter the container's mount namespace: %m");
}

/* Symbolic links and ".." mean what they will mean to the container. */
static int open_in_root(int root, const char *path, int flags)
{
	struct open_how how = {
		.flags = O_PATH | O_DIRECTORY | O_CLOEXEC | flags,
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

static int make_directory(int root, int parent, const char *path, int flags)
{
	int fd = open_in_root(root, path, flags);

	/* Containers that share a root, or a volume at /run, may race to make it. */
	if (fd < 0 && errno == ENOENT &&
	    (!mkdirat(parent, strrchr(path, '/') + 1, 0755) || errno == EEXIST))
		fd = open_in_root(root, path, flags);
	if (fd < 0)
		die(EXIT_FAILURE, "the container's %s is no directory, and cannot be made one: %m",
		    path);
	return fd;
}

static int new_tmpfs(int context, const char *label)
{
	int fd = -1;

	/* Without SELinux this is refused, and is not needed. */
	if (context >= 0 && *label)
		fsconfig(context, FSCONFIG_SET_STRING, "context", label, 0);
	if (context >= 0 && !fsconfig(context, FSCONFIG_SET_STRING, "mode", "0755", 0) &&
	    !fsconfig(context, FSCONFIG_SET_STRING, "size", "64k", 0) &&
	    !fsconfig(context, FSCONFIG_SET_STRING, "nr_inodes", "8", 0) &&
	    !fsconfig(context, FSCONFIG_CMD_CREATE, NULL, NULL, 0))
		fd = fsmount(context, FSMOUNT_CLOEXEC,
			     MOUNT_ATTR_NOSUID | MOUNT_ATTR_NODEV | MOUNT_ATTR_NOEXEC);
	if (fd < 0)
		die(EXIT_FAILURE, "cannot make a tmpfs for the seed: %m");
	return fd;
}

static void deliver(const struct oci_container *container, const struct seed_text *seed)
{
	int root, run, target, context, tmpfs;

	root = open(container->root, O_PATH | O_DIRECTORY | O_CLOEXEC);
	if (root < 0)
		die(EXIT_FAILURE, "the container's root, %s: %m", container->root);
	umask(0);
	run = make_directory(root, root, "/run", 0);
	/* A link here would aim our mount, say at the /proc that the runtime has yet to use. */
	target = make_directory(root, run, "/run/wallace", O_NOFOLLOW);

	context = fsopen("tmpfs", FSOPEN_CLOEXEC);
	tmpfs = new_tmpfs(context, container->label);
	seed_store(seed, tmpfs, "seed", container->uid, container->gid, true);
	/* The file system becomes read-only. To make only its mount so would take Linux 5.12. */
	if (fsconfig(context, FSCONFIG_SET_FLAG, "ro", NULL, 0) ||
	    fsconfig(context, FSCONFIG_CMD_RECONFIGURE, NULL, NULL, 0) ||
	    move_mount(tmpfs, "", target, "", MOVE_MOUNT_F_EMPTY_PATH | MOVE_MOUNT_T_EMPTY_PATH))
		die(EXIT_FAILURE, "cannot mount the container's /run/wallace: %m");
}

/*
 * By default podman and CRI-O read a hook's arguments only from the file that we
 * install, so a host asks for replay by having a master. One that cannot be read
 * is an error, since a random seed would pass for the derived one.
 */
static const char *host_master(void)
{
	struct stat about;

	if (!lstat(HOST_MASTER, &about) || errno != ENOENT)
		return HOST_MASTER;
	fputs("wallace: there is no " HOST_MASTER ", so the named seed is random\n", stderr);
	return NULL;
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

	if (!master && container.named)
		master = host_master();
	seed_make(&seed, master, container.name);
	join_container(&container);
	deliver(&container, &seed);
	explicit_bzero(&seed, sizeof(seed));
	return EXIT_SUCCESS;
}
