// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The ioctls. Each checks all that user space gave it before it changes anything. */
#include <linux/capability.h>
#include <linux/random.h>
#include <linux/uaccess.h>

#include "driver.h"

/* A command is the same whatever size its structure has grown to. */
#define ANY_SIZE(command) ((command) & ~IOCSIZE_MASK)

/* If one of these grows, the checks below must go on accepting the size that stands here. */
static_assert(sizeof(struct wallace_config) == 128);
static_assert(sizeof(struct wallace_info) == 144);
static_assert(sizeof(struct wallace_refill) == 24);

static int copy_in(void *ours, size_t our_size, const void __user *theirs, size_t their_size)
{
	int error;

	if (their_size < our_size)
		return -EINVAL;
	error = copy_struct_from_user(ours, our_size, theirs, their_size);
	return error == -E2BIG ? -EINVAL : error;
}

static int get_info(const struct wallace_stream *stream, void __user *argument, size_t size)
{
	struct wallace_info info = {
		.abi_version = WALLACE_ABI_VERSION,
		.stream_version_max = WALLACE_STREAM_VERSION_MAX,
		.ring_user_limit = wallace_quota_limit(),
		.config = stream->engine.config,
	};

	if (size < sizeof(info))
		return -EINVAL;
	if (copy_to_user(argument, &info, sizeof(info)) ||
	    clear_user(argument + sizeof(info), size - sizeof(info)))
		return -EFAULT;
	return 0;
}

static int create(const struct file *file, const void __user *argument, size_t size)
{
	struct wallace_config config;
	int result;

	if (!(file->f_mode & FMODE_READ))
		return -EBADF;
	result = copy_in(&config, sizeof(config), argument, size) ?: wallace_file_create(&config);
	memzero_explicit(&config, sizeof(config));
	return result;
}

static int refill(struct file *file, struct wallace_refill __user *argument, size_t size)
{
	struct wallace_refill request;
	int error = copy_in(&request, sizeof(request), argument, size);

	if (error)
		return error;
	if (request.flags || request.pad)
		return -EINVAL;
	return wallace_ring_refill(file, request.consumed, &argument->produced);
}

static int reseed(unsigned long flags)
{
	if (!capable(CAP_SYS_ADMIN))
		return -EPERM;
	return flags ? -EINVAL : wallace_reseed();
}

long wallace_ioctl(struct file *file, unsigned int command, unsigned long argument)
{
	const struct wallace_stream *stream = file->private_data;
	void __user *pointer = (void __user *)argument;

	if (command == WALLACE_IOC_RESEED)
		return reseed(argument);
	/* Libraries ask this of /dev/urandom, which we may be mounted over. */
	if (command == RNDGETENTCNT && wallace_config_is_secret(&stream->engine.config))
		return put_user((int)WALLACE_KEY_BYTES * BITS_PER_BYTE, (int __user *)pointer);

	switch (ANY_SIZE(command)) {
	case ANY_SIZE(WALLACE_IOC_INFO):
		return get_info(stream, pointer, _IOC_SIZE(command));
	case ANY_SIZE(WALLACE_IOC_CREATE):
		return create(file, pointer, _IOC_SIZE(command));
	case ANY_SIZE(WALLACE_IOC_REFILL):
		return refill(file, pointer, _IOC_SIZE(command));
	default:
		return -ENOTTY;
	}
}
