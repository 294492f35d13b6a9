// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The source that is the module. A ring is dear to map, and a refill makes a whole
 * ring of samples, so a stream is read() until it is asked for that many.
 */
#include "supply.h"

#include <fcntl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

/* A refill is two system calls, which this makes a few per cent of the work. */
#define DEFAULT_RING_BYTES	(512 << 10)
/* MADV_POPULATE_READ, of Linux 5.14, which older C libraries do not name. */
#define POPULATE_READ		22
/* The most that one read takes: the least ring, so a first span is as long as one from a ring. */
#define ROOM_BYTES		WALLACE_RING_MIN

const char *wallace_device_path(uint32_t distribution)
{
	switch ((enum wallace_distribution)distribution) {
	case WALLACE_UNIFORM:
		return "/dev/wallace_uniform";
	case WALLACE_NORMAL:
		return "/dev/wallace_normal";
	case WALLACE_EXPONENTIAL:
		return "/dev/wallace_exponential";
	}
	return NULL;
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
		return wallace_fail(errno, "%s: no permission; give it mode 0666, on a mount without nodev", path);
	case EPERM:
		return wallace_fail(errno, "%s: the device cgroup denies it; start the container with '--device wallace.local/random=all', or give the service 'DeviceAllow=%s'",
				    path, path);
	default:
		return wallace_fail(errno, "%s: %m", path);
	}
}

/* Also checks that it speaks our ABI. */
static int open_device(uint32_t distribution, struct wallace_info *info)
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

static int create_stream(const struct wallace_config *asked)
{
	struct wallace_config config = *asked;
	struct wallace_info info;
	int device = open_device(config.distribution, &info), fd = device;

	/* Every module takes this version, and without a seed gives the best that it has. */
	if (!(config.flags & WALLACE_SEEDED))
		config.stream_version = WALLACE_STREAM_V1;
	if (device >= 0) {
		fd = ioctl(device, WALLACE_IOC_CREATE, &config);
		if (fd < 0 && config.stream_version > info.stream_version_max)
			fd = wallace_fail(EPROTO, "the module has no stream version %u; upgrade it and reload it",
					  config.stream_version);
		else if (fd < 0)
			fd = wallace_fail(errno, "the module could not create a stream: %m");
		close(device);
	}
	explicit_bzero(&config, sizeof(config));
	return fd;
}

static size_t device_room_bytes(const struct wallace_config *config)
{
	return ROOM_BYTES;
}

static int device_start(struct wallace_supply *supply)
{
	struct wallace_device *device = &supply->device;
	int fd = create_stream(&supply->config), error;
	const void *clones;

	*device = (struct wallace_device){ .ring_refused = !supply->notices_fork };
	supply->ring_bytes = supply->options.ring_bytes ?: DEFAULT_RING_BYTES;
	error = fd < 0 ? fd : wallace_descriptor_keep(&device->descriptor, fd);
	if (error || wallace_is_seeded(supply))
		return error;
	clones = mmap(NULL, getpagesize(), PROT_READ, MAP_SHARED, device->descriptor.fd,
		      WALLACE_MMAP_CLONES);
	if (clones == MAP_FAILED) {
		error = wallace_fail(errno, "cannot map the module's count of clones: %m");
		wallace_descriptor_close(&device->descriptor);
		return error;
	}
	supply->clones = clones;
	return 0;
}

static void device_stop(struct wallace_supply *supply, bool forked)
{
	/* A child has no ring, and may have put something else at its address. */
	if (!forked) {
		explicit_bzero(supply->room, supply->device.room_used);
		if (supply->ring)
			munmap(supply->ring, supply->ring_bytes);
	}
	if (!wallace_is_seeded(supply))
		munmap((void *)supply->clones, getpagesize());
	wallace_descriptor_close(&supply->device.descriptor);
}

static int device_map_ring(struct wallace_supply *supply)
{
	size_t bytes = supply->ring_bytes;
	void *ring = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED,
			  supply->device.descriptor.fd, WALLACE_MMAP_RING);

	if (ring == MAP_FAILED && errno == EDQUOT)
		return wallace_fail(errno, "a ring of %zu bytes would pass this user's limit; close other streams or raise the module's ring_user_limit_mb",
				    bytes);
	if (ring == MAP_FAILED)
		return wallace_fail(errno, "cannot map a ring of %zu bytes: %m", bytes);
	supply->ring = ring;
	return 0;
}

/* Not before the first refill, when the module would make samples for each page. */
static void populate(const struct wallace_supply *supply)
{
	const size_t page = getpagesize();

	if (madvise(supply->ring, supply->ring_bytes, POPULATE_READ))
		for (size_t at = 0; at < supply->ring_bytes; at += page)
			(void)*(volatile char *)&supply->ring[at];
}

static int device_refill(struct wallace_supply *supply, uint64_t offset, uint64_t produced,
			 uint64_t consumed)
{
	struct wallace_refill refill = { .consumed = consumed };
	struct wallace_device *device = &supply->device;
	int error = wallace_descriptor_check(&device->descriptor);

	if (error)
		return error;
	if (wallace_is_seeded(supply) && offset != device->position &&
	    lseek(device->descriptor.fd, offset, SEEK_SET) < 0)
		return wallace_fail(errno, "cannot seek the stream: %m");
	device->position = offset;
	if (ioctl(device->descriptor.fd, WALLACE_IOC_REFILL, &refill)) {
		error = wallace_fail(errno, "cannot refill the ring: %m");
	} else {
		if (!device->produced)
			populate(supply);
		device->position += refill.produced - produced;
		device->produced = refill.produced;
	}
	/* The program does not know of a producer's calls, and may have closed it during this one. */
	if (supply->options.flags & WALLACE_PRODUCER)
		return wallace_descriptor_check(&device->descriptor) ?: error;
	return error;
}

static ssize_t device_read(struct wallace_supply *supply, uint64_t offset, size_t bytes)
{
	struct wallace_device *device = &supply->device;
	ssize_t got;

	if (bytes > device->room_used)
		device->room_used = bytes;
	/* A signal may cut it short, but between samples. */
	got = TEMP_FAILURE_RETRY(pread(device->descriptor.fd, supply->room, bytes, offset));
	return got > 0 ? got : wallace_fail(got ? errno : EIO, "cannot read the stream: %m");
}

static ssize_t device_show(struct wallace_supply *supply, uint64_t offset, size_t wanted,
			   char **span)
{
	struct wallace_device *device = &supply->device;
	const bool bulk = wanted >= supply->ring_bytes && !device->ring_refused;
	int error;

	if (bulk && supply->ring) {
		*span = supply->ring;
		error = device_refill(supply, offset, device->produced, device->produced);
		return error ?: (ssize_t)supply->ring_bytes;
	}
	error = wallace_descriptor_check(&device->descriptor);
	if (error)
		return error;
	if (bulk) {
		device->ring_refused = device_map_ring(supply);
		return device_show(supply, offset, wanted, span);
	}
	*span = supply->room;
	return device_read(supply, offset, wallace_min(wanted, ROOM_BYTES));
}

const struct wallace_source_ops wallace_device_ops = {
	.room_bytes = device_room_bytes,
	.start = device_start,
	.stop = device_stop,
	.show = device_show,
	.map_ring = device_map_ring,
	.refill = device_refill,
};
