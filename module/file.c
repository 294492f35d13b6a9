// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Streams as files: the three devices, and the descriptors that an ioctl makes.
 * An unseeded stream has no position, like /dev/urandom. A seeded one reads
 * like a regular file without an end.
 */
#include <crypto/blake2s.h>
#include <linux/anon_inodes.h>
#include <linux/file.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/poll.h>
#include <linux/sched/signal.h>
#include <linux/uio.h>

#include "driver.h"

/* As for getrandom(): programs count on small reads being whole. */
#define UNINTERRUPTED_BYTES 256

/* Not signal_pending(), which io_uring also raises whenever another request completes. */
static bool interrupted(void)
{
	return task_sigpending(current);
}

static int lock_stream(struct wallace_stream *stream, const struct kiocb *iocb)
{
	if (iocb->ki_flags & IOCB_NOWAIT)
		return mutex_trylock(&stream->lock) ? 0 : -EAGAIN;
	return mutex_lock_killable(&stream->lock);
}

/* After a fault, keeps the whole samples among the @copied bytes, and returns their size. */
static size_t cut_short(struct wallace_engine *engine, struct iov_iter *to, size_t copied)
{
	size_t part = (engine->head + copied) % wallace_format_bytes(engine->config.format);
	size_t kept = copied - min(part, copied);

	iov_iter_revert(to, copied - kept);
	wallace_engine_consume(engine, kept);
	/* The caller may have seen more than it is told, and no one else may see that. */
	if (!wallace_engine_is_seeded(engine))
		wallace_engine_drop(engine);
	return kept;
}

static ssize_t read_locked(struct wallace_stream *stream, struct iov_iter *to)
{
	struct wallace_engine *engine = &stream->engine;
	size_t done = 0;

	/* The buffer ends on a sample's boundary, so a signal cuts none in two. */
	do {
		size_t ready = wallace_stream_prepare(stream, iov_iter_count(to));
		size_t copied = copy_to_iter(wallace_engine_peek(engine), ready, to);

		if (copied < ready)
			return done + cut_short(engine, to, copied) ?: -EFAULT;
		wallace_engine_consume(engine, copied);
		done += copied;
	} while (iov_iter_count(to) && (done < UNINTERRUPTED_BYTES || !interrupted()));
	return done;
}

static ssize_t wallace_read_iter(struct kiocb *iocb, struct iov_iter *to)
{
	struct wallace_stream *stream = iocb->ki_filp->private_data;
	const bool seeded = wallace_engine_is_seeded(&stream->engine);
	ssize_t result;

	if (!iov_iter_count(to))
		return 0;
	result = lock_stream(stream, iocb);
	if (result)
		return result;
	if (seeded)
		wallace_engine_seek(&stream->engine, iocb->ki_pos);
	result = read_locked(stream, to);
	if (seeded && result > 0)
		iocb->ki_pos += result;
	mutex_unlock(&stream->lock);
	return result;
}

static size_t hash_input(struct blake2s_ctx *hash, struct iov_iter *from)
{
	u8 block[UNINTERRUPTED_BYTES];
	size_t done = 0, copied;

	do {
		copied = copy_from_iter(block, sizeof(block), from);
		blake2s_update(hash, block, copied);
		done += copied;
		cond_resched();
	} while (copied == sizeof(block) && !interrupted());
	memzero_explicit(block, sizeof(block));
	return done;
}

/* What is written is credited nothing, and touches no other stream. */
static ssize_t wallace_write_iter(struct kiocb *iocb, struct iov_iter *from)
{
	struct wallace_stream *stream = iocb->ki_filp->private_data;
	ssize_t result = iov_iter_count(from);
	struct blake2s_ctx hash;

	if (!result || wallace_engine_is_seeded(&stream->engine)) {
		iov_iter_advance(from, result);
		return result;
	}
	result = lock_stream(stream, iocb);
	if (result)
		return result;
	blake2s_init(&hash, WALLACE_KEY_BYTES);
	result = hash_input(&hash, from);
	if (result)
		wallace_stream_mix(stream, &hash);
	mutex_unlock(&stream->lock);
	return result ?: -EFAULT;
}

static loff_t wallace_llseek(struct file *file, loff_t offset, int whence)
{
	struct wallace_stream *stream = file->private_data;

	if (wallace_engine_is_seeded(&stream->engine))
		return no_seek_end_llseek(file, offset, whence);
	return noop_llseek(file, offset, whence);
}

/* Always ready. Without this, epoll would refuse the file. */
static __poll_t wallace_poll(struct file *file, poll_table *wait)
{
	return DEFAULT_POLLMASK;
}

static int wallace_release(struct inode *inode, struct file *file)
{
	struct wallace_stream *stream = file->private_data;

	wallace_ring_free(stream->ring);
	wallace_stream_destroy(stream);
	return 0;
}

static int wallace_open(struct inode *inode, struct file *file);

static const struct file_operations wallace_fops = {
	.owner		= THIS_MODULE,
	.open		= wallace_open,
	.release	= wallace_release,
	.read_iter	= wallace_read_iter,
	.write_iter	= wallace_write_iter,
	.splice_read	= copy_splice_read,
	.splice_write	= iter_file_splice_write,
	.llseek		= wallace_llseek,
	.poll		= wallace_poll,
	.mmap		= wallace_mmap,
	.unlocked_ioctl	= wallace_ioctl,
	.compat_ioctl	= compat_ptr_ioctl,
};

/* Returns a new descriptor, for a stream that is charged to the caller. */
int wallace_file_create(const struct wallace_config *config)
{
	struct wallace_stream *stream = wallace_stream_create(config);
	struct file *file;
	int fd;

	if (IS_ERR(stream))
		return PTR_ERR(stream);
	file = anon_inode_getfile("[wallace]", &wallace_fops, stream, O_RDWR);
	if (IS_ERR(file)) {
		wallace_stream_destroy(stream);
		return PTR_ERR(file);
	}
	file->f_mode |= FMODE_LSEEK | FMODE_PREAD | FMODE_PWRITE | FMODE_NOWAIT;
	if (wallace_engine_is_seeded(&stream->engine))
		file->f_mode |= FMODE_ATOMIC_POS;

	fd = get_unused_fd_flags(O_CLOEXEC);
	if (fd < 0)
		fput(file);
	else
		fd_install(fd, file);
	return fd;
}

#define DEVICE(kind) \
	{ .name = "wallace_" kind, .minor = MISC_DYNAMIC_MINOR, .fops = &wallace_fops, .mode = 0666 }

static struct miscdevice devices[] = {
	[WALLACE_UNIFORM - 1]		= DEVICE("uniform"),
	[WALLACE_NORMAL - 1]		= DEVICE("normal"),
	[WALLACE_EXPONENTIAL - 1]	= DEVICE("exponential"),
};

/*
 * A failed load frees the module whoever holds it, so no file may open until
 * the last device has registered.
 */
static bool all_registered;

static int wallace_open(struct inode *inode, struct file *file)
{
	struct miscdevice *device = file->private_data;
	struct wallace_stream *stream;
	struct wallace_config config;

	if (!READ_ONCE(all_registered))
		return -ENODEV;
	wallace_config_default(&config, device - devices + 1);
	stream = wallace_stream_create(&config);
	if (IS_ERR(stream))
		return PTR_ERR(stream);
	file->private_data = stream;
	file->f_mode |= FMODE_NOWAIT;
	return 0;
}

static void deregister(size_t count)
{
	while (count--)
		misc_deregister(&devices[count]);
}

int wallace_devices_init(void)
{
	size_t i;
	int error;

	for (i = 0; i < ARRAY_SIZE(devices); i++) {
		error = misc_register(&devices[i]);
		if (error) {
			deregister(i);
			return error;
		}
	}
	WRITE_ONCE(all_registered, true);
	return 0;
}

void wallace_devices_exit(void)
{
	deregister(ARRAY_SIZE(devices));
}
