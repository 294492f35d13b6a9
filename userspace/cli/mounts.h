/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The system calls with which the hook mounts, the newest of them from Linux 5.6. glibc
 * wraps some only from 2.36 on, and a system's headers may be older than its kernel.
 */
#ifndef CLI_MOUNTS_H
#define CLI_MOUNTS_H

#include <linux/types.h>
#include <sys/syscall.h>
#include <unistd.h>

#if __has_include("linux/openat2.h")
#include <linux/mount.h>
#include <linux/openat2.h>
#else
#define OPEN_TREE_CLONE			0x01
#define FSOPEN_CLOEXEC			0x01
#define FSCONFIG_SET_FLAG		0
#define FSCONFIG_SET_STRING		1
#define FSCONFIG_CMD_CREATE		6
#define FSCONFIG_CMD_RECONFIGURE	7
#define FSMOUNT_CLOEXEC			0x01
#define MOUNT_ATTR_NOSUID		0x02
#define MOUNT_ATTR_NODEV		0x04
#define MOUNT_ATTR_NOEXEC		0x08
#define MOVE_MOUNT_F_EMPTY_PATH		0x04
#define MOVE_MOUNT_T_EMPTY_PATH		0x40
#define RESOLVE_NO_MAGICLINKS		0x02
#define RESOLVE_IN_ROOT			0x10

struct open_how {
	__u64 flags, mode, resolve;
};
#endif

/* Every architecture gives them these numbers, except for three that need newer headers. */
#if !defined(__alpha__) && !defined(__ia64__) && !defined(__mips__)
#ifndef __NR_fsopen
#define __NR_open_tree	428
#define __NR_move_mount	429
#define __NR_fsopen	430
#define __NR_fsconfig	431
#define __NR_fsmount	432
#endif
#ifndef __NR_openat2
#define __NR_openat2	437
#endif
#endif

#define fsopen(...)	syscall(__NR_fsopen, __VA_ARGS__)
#define fsconfig(...)	syscall(__NR_fsconfig, __VA_ARGS__)
#define fsmount(...)	syscall(__NR_fsmount, __VA_ARGS__)
#define move_mount(...)	syscall(__NR_move_mount, __VA_ARGS__)
#define open_tree(...)	syscall(__NR_open_tree, __VA_ARGS__)
#define openat2(...)	syscall(__NR_openat2, __VA_ARGS__)

#endif
