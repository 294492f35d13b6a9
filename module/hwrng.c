// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Reading the hardware generator, with a deadline.
 *
 * The hwrng core exports nothing to consumers, and its device can only read
 * into user memory. So we borrow a page in the address space of whoever asks,
 * who must be privileged: any thread there could read or replace the seed.
 * A stalled source blocks until a signal comes, so a thread of our own does the
 * read, and gets one if the bytes stop coming. Nothing is held afterwards.
 */
#include <linux/completion.h>
#include <linux/file.h>
#include <linux/kthread.h>
#include <linux/major.h>
#include <linux/miscdevice.h>
#include <linux/mman.h>
#include <linux/sched/signal.h>
#include <linux/sched/task.h>
#include <linux/uaccess.h>

#include "driver.h"

/* A read returns only when it is whole, so progress shows in pieces: the core's usual buffer. */
#define PIECE_BYTES	64
/* A TPM may take 2 s for 32 bytes, and the core's own thread may read a piece before ours. */
#define PIECE_TIME	(9 * HZ)
/* That TPM needs 64 s in all. systemd waits 90 s for a module to load. */
#define TOTAL_TIME	(80 * HZ)
/* The thread ignores a signal that comes before it has started. */
#define SIGNAL_AGAIN	(HZ / 20)

struct hwrng_request {
	struct file *device;
	struct mm_struct *mm;
	char __user *scratch;
	u8 *bytes;
	unsigned long start;
	unsigned long allowed;	/* jiffies from @start; each piece earns more */
	struct completion done;
};

static int read_all(struct hwrng_request *request)
{
	size_t have = 0;
	loff_t position = 0;

	while (have < WALLACE_HWRNG_BYTES) {
		size_t piece = min_t(size_t, WALLACE_HWRNG_BYTES - have, PIECE_BYTES);
		ssize_t got = request->device->f_op->read(request->device, request->scratch + have,
							  piece, &position);

		if (signal_pending(current))
			return -ETIMEDOUT;
		if (got <= 0)
			return got == -ENODEV ? -ENODEV : -EIO;
		have += got;
		WRITE_ONCE(request->allowed, min_t(unsigned long, TOTAL_TIME,
						   jiffies - request->start + PIECE_TIME));
	}
	return copy_from_user(request->bytes, request->scratch, have) ? -EIO : 0;
}

static int reader(void *argument)
{
	struct hwrng_request *request = argument;
	int error;

	allow_signal(SIGKILL);
	kthread_use_mm(request->mm);
	error = read_all(request);
	kthread_unuse_mm(request->mm);
	complete(&request->done);
	return error;
}

/* False if the reader ran out of time, or the caller was killed. */
static bool wait_for_reader(struct hwrng_request *request)
{
	long left, result = 0;

	while (!result && (left = request->start + READ_ONCE(request->allowed) - jiffies) > 0)
		result = wait_for_completion_killable_timeout(&request->done, left);
	return result > 0;
}

static int read_in_thread(struct hwrng_request *request)
{
	struct task_struct *thread = kthread_create(reader, request, "wallace-hwrng");
	int error;

	if (IS_ERR(thread))
		return PTR_ERR(thread);
	get_task_struct(thread);
	request->start = jiffies;
	request->allowed = PIECE_TIME;
	wake_up_process(thread);

	if (!wait_for_reader(request)) {
		do
			send_sig(SIGKILL, thread, 1);
		while (!wait_for_completion_timeout(&request->done, SIGNAL_AGAIN));
	}
	error = kthread_stop(thread);
	put_task_struct(thread);
	return fatal_signal_pending(current) ? -EINTR : error;
}

static struct file *open_device(void)
{
	/* Without O_NONBLOCK, a FIFO of that name would hang us. */
	struct file *file = filp_open("/dev/hwrng", O_RDONLY | O_NONBLOCK | O_NOCTTY, 0);

	if (file == ERR_PTR(-EACCES) || file == ERR_PTR(-EPERM))
		return ERR_PTR(-EACCES);
	if (IS_ERR(file))
		return PTR_ERR(file) == -ENOMEM ? file : ERR_PTR(-ENODEV);
	if (!S_ISCHR(file_inode(file)->i_mode) || !file->f_op->read ||
	    file_inode(file)->i_rdev != MKDEV(MISC_MAJOR, HWRNG_MINOR)) {
		fput(file);
		return ERR_PTR(-ENODEV);
	}
	file->f_flags &= ~O_NONBLOCK;
	return file;
}

/**
 * wallace_hwrng_read() - read the hardware generator
 * @bytes: room for %WALLACE_HWRNG_BYTES, which the caller wipes whatever the result
 *
 * Context: a privileged process.
 * Return: 0; -ENODEV, -EACCES, -ETIMEDOUT or -EIO for a source that is absent, denied
 * to the caller, stalled or broken; or an error that is no fault of the source's.
 */
int wallace_hwrng_read(u8 *bytes)
{
	struct hwrng_request request = { .mm = current->mm, .bytes = bytes };
	unsigned long page;
	int error;

	if (!request.mm)
		return -ENODEV;
	request.device = open_device();
	if (IS_ERR(request.device))
		return PTR_ERR(request.device);

	page = vm_mmap(NULL, 0, PAGE_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, 0);
	if (IS_ERR_VALUE(page)) {
		fput(request.device);
		return page;
	}
	request.scratch = (char __user *)page;
	init_completion(&request.done);

	error = read_in_thread(&request);
	/* A seed that may be left lying in freed memory is no seed. */
	if (clear_user(request.scratch, WALLACE_HWRNG_BYTES) && !error)
		error = -EFAULT;
	vm_munmap(page, PAGE_SIZE);
	fput(request.device);
	return error;
}
