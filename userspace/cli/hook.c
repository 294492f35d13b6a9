// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * wallace hook: an OCI hook that gives a container a seed of its own, or our /dev/urandom.
 *
 * It runs on the host, as a createRuntime (or prestart) hook: the container's
 * mounts are then in place in its own namespace, and it has not yet changed its
 * root. The image is hostile, so every path is resolved within that root. The
 * seed goes on a tmpfs of its own, so it is in no layer and ends with the container.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli.h"
#include "container.h"
#include "mounts.h"
#include "seedfile.h"

#define HOST_MASTER	"/etc/wallace.seed"
#define UNIFORM		"/dev/wallace_uniform"

static const char help[] =
"usage: wallace hook [--master MASTER-FILE] [--derive] | --urandom\n"
"An OCI createRuntime hook. Reads a container's state on standard input, and gives\n"
"it a seed at /run/wallace/seed that its user can read.\n"
"\n"
"If the container has the annotation " OCI_DERIVE_ANNOTATION "=NAME, the seed is derived\n"
"from NAME and " HOST_MASTER ", and the hook fails without that file. The\n"
"annotation " OCI_NAME_ANNOTATION " does the same, but then gives a random seed.\n"
"\n"
"  --master FILE  derive every seed from FILE, and from the id if there is no name\n"
"  --derive       fail unless the container has " OCI_DERIVE_ANNOTATION "\n"
"  --urandom      give no seed, but put the container's " UNIFORM "\n"
"                 over its /dev/urandom\n";

static int make_directory(int root, int parent, const char *path, int flags)
{
	int fd = container_open(root, path, O_DIRECTORY | flags);

	/* Containers that share a root, or a volume at /run, may race to make it. */
	if (fd < 0 && errno == ENOENT &&
	    (!mkdirat(parent, strrchr(path, '/') + 1, 0755) || errno == EEXIST))
		fd = container_open(root, path, O_DIRECTORY | flags);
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
	int root = container_enter(container), run, target, context, tmpfs;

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
 * A mount in the container's configuration would not do. In a user namespace a
 * runtime cannot make devices, and mounts the host's /dev/urandom over all else.
 */
static void replace_urandom(const struct oci_container *container)
{
	struct stat ours, source, target;
	int root, from, to, tree;

	if (stat(UNIFORM, &ours))
		die(EXIT_FAILURE, UNIFORM ": %m; is the module loaded?");
	root = container_enter(container);
	from = container_open(root, UNIFORM, O_NOFOLLOW);
	if (from < 0 || fstat(from, &source) || !S_ISCHR(source.st_mode) || source.st_rdev != ours.st_rdev)
		die(EXIT_FAILURE, "the container has not been given the host's " UNIFORM);
	to = container_open(root, "/dev/urandom", O_NOFOLLOW);
	if (to < 0 || fstat(to, &target) || !S_ISCHR(target.st_mode))
		die(EXIT_FAILURE, "the container has no device /dev/urandom to replace");
	tree = open_tree(from, "", OPEN_TREE_CLONE | O_CLOEXEC | AT_EMPTY_PATH);
	if (tree < 0 || move_mount(tree, "", to, "", MOVE_MOUNT_F_EMPTY_PATH | MOVE_MOUNT_T_EMPTY_PATH))
		die(EXIT_FAILURE, "cannot mount over the container's /dev/urandom: %m");
}

/*
 * By default podman and CRI-O read a hook's arguments only from the file that we
 * install, so the master has a fixed path. One that cannot be read is an error,
 * since a random seed would pass for the derived one.
 */
static const char *host_master(const struct oci_container *container)
{
	struct stat about;

	if (!lstat(HOST_MASTER, &about) || errno != ENOENT)
		return HOST_MASTER;
	if (container->must_derive)
		die(EXIT_FAILURE, "there is no " HOST_MASTER " to derive the seed from; copy the master seed to this host");
	fputs("wallace: there is no " HOST_MASTER ", so the named seed is random; "
	      OCI_DERIVE_ANNOTATION " would stop the container\n", stderr);
	return NULL;
}

int cmd_hook(int argc, char **argv)
{
	static const struct option options[] = {
		{ "master", required_argument, NULL, 'm' },
		{ "derive", no_argument, NULL, 'd' },
		{ "urandom", no_argument, NULL, 'u' },
		{}
	};
	struct oci_container container;
	const char *master = NULL, *fault;
	struct seed_text seed;
	bool urandom = false, derive = false;
	int option;

	while ((option = next_option(argc, argv, options, help)) != -1) {
		if (option == 'u')
			urandom = true;
		else if (option == 'd')
			derive = true;
		else
			master = optarg;
	}
	if (optind != argc)
		die(EXIT_USAGE, "hook takes no arguments");
	if (urandom && (master || derive))
		die(EXIT_USAGE, "--urandom gives no seed, so it cannot go with --master or --derive");
	fault = oci_read_state(&container, stdin) ?: oci_read_bundle(&container);
	if (fault)
		die(EXIT_USAGE, "%s", fault);
	if (urandom) {
		replace_urandom(&container);
		return EXIT_SUCCESS;
	}

	if (derive && !container.must_derive)
		die(EXIT_USAGE, "a derived seed needs the annotation " OCI_DERIVE_ANNOTATION "=NAME");
	if (!master && container.named)
		master = host_master(&container);
	seed_make(&seed, master, container.name);
	deliver(&container, &seed);
	explicit_bzero(&seed, sizeof(seed));
	return EXIT_SUCCESS;
}
