// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The source that is the module: a configured descriptor, and its mapped ring. */
#include "internal.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

/* A refill is a system call, which this makes a few per cent of the work. */
#define DEFAULT_RING_BYTES (512 << 10)

const char *wallace_device_path(uint32_t distribution)
{
	return distribution == WALLACE_UNIFORM ? "/dev/wallace_uniform" :
	       distribution == WALLACE_NORMAL ? "/dev/wallace_normal" : "/dev/wallace_exponential";
}

static int cannot_open(const char *path)
{
	switch (errno) {
	case ENOENT:
	case ENODEV:
	case ENXIO:
		return wallace_fail(errno, "%s: the module is not loaded; run 'modprobe wallace' as root",
				    path);
	case EACCES:
	case EPERM:
		return wallace_fail(errno, "%s: no permission; give it mode 0666, and in a container pass the device in",
				    path);
	default:
		return wallace_fail(errno, "%s: %m", path);
	}
}

int wallace_device_open(uint32_t distribution, struct wallace_info *info)
{
	const char *path = wallace_device_path(distribution);
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY), error;

	if (fd < 0)
		return cannot_open(path);
	if (ioctl(fd, WALLACE_IOC_INFO, info))
		error = wallace_fail(ENOTTY, "%s is not a wallace device; remove it and reload the module",
				     path);
	else if (info->abi_version < WALLACE_ABI_VERSION)
		error = wallace_fail(EPROTO, "this library needs ABI %d but the module has ABI %u; upgrade the module and reload it",
				     WALLACE_ABI_VERSION, info->abi_version);
	else
		return fd;
	close(fd);
	return error;
}

static int create_stream(const struct wallace_config *config)
{
	struct wallace_info info;
	int device = wallace_device_open(config->distribution, &info), fd;

	if (device < 0)
		return device;
	fd = ioctl(device, WALLACE_IOC_CREATE, config);
	if (fd < 0 && config->stream_version > info.stream_version_max)
		fd = wallace_fail(EPROTO, "the module has no stream version %u; upgrade it and reload it",
				  config->stream_version);
	else if (fd < 0)
		fd = wallace_fail(errno, "the module could not create a stream: %m");
	close(device);
	return fd;
}

static int cannot_map(size_t bytes)
{
	if (errno == EDQUOT)
		return wallace_fail(errno, "a ring of %zu bytes would pass this user's limit; close other streams or raise the module's ring_user_limit_mb",
				    bytes);
	return wallace_fail(errno, "cannot map a ring of %zu bytes: %m", bytes);
}

static int device_start(struct wallace_ring *ring)
{
	size_t bytes = ring->bytes ?: DEFAULT_RING_BYTES;
	int fd = create_stream(&ring->config), error;
	const void *clones = &wallace_no_clones;
	void *memory;

	if (fd < 0)
		return fd;
	memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_POPULATE, fd,
		      WALLACE_MMAP_RING);
	if (memory == MAP_FAILED) {
		error = cannot_map(bytes);
		goto close_fd;
	}
	if (!(ring->config.flags & WALLACE_SEEDED))
		clones = mmap(NULL, getpagesize(), PROT_READ, MAP_SHARED, fd, WALLACE_MMAP_CLONES);
	if (clones == MAP_FAILED) {
		error = cannot_map(bytes);
		goto unmap_ring;
	}
	ring->fd = fd;
	ring->memory = memory;
	ring->bytes = bytes;
	ring->clones = clones;
	return 0;

unmap_ring:
	munmap(memory, bytes);
close_fd:
	close(fd);
	return error;
}

/*
 * A daemon closes what it inherits, and the number may since have gone to another
 * file, even to another handle's. Only an inherited ring refuses a refill so.
 */
static bool is_inherited(int fd)
{
	struct wallace_refill impossible = { .consumed = UINT64_MAX };
	struct wallace_info info;

	return !ioctl(fd, WALLACE_IOC_INFO, &info) && ioctl(fd, WALLACE_IOC_REFILL, &impossible) &&
	       errno == EPERM;
}

static void device_stop(struct wallace_ring *ring, bool forked)
{
	/* A child has no ring, and may have put something else at its address. */
	if (!forked)
		munmap(ring->memory, ring->bytes);
	if (ring->clones != &wallace_no_clones)
		munmap((void *)ring->clones, getpagesize());
	if (!forked || is_inherited(ring->fd))
		close(ring->fd);
}

static int device_seek(struct wallace_ring *ring, uint64_t offset)
{
	if (lseek(ring->fd, offset, SEEK_SET) < 0)
		return wallace_fail(errno, "cannot seek the stream: %m");
	return 0;
}

static int device_refill(struct wallace_ring *ring, uint64_t consumed)
{
	struct wallace_refill refill = { .consumed = consumed };

	if (ioctl(ring->fd, WALLACE_IOC_REFILL, &refill))
		return wallace_fail(errno, "cannot refill the ring: %m");
	return 0;
}

const struct wallace_source_ops wallace_device_ops = {
	.start = device_start,
	.stop = device_stop,
	.seek = device_seek,
	.refill = device_refill,
};
