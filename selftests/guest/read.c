// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Reading and writing the devices: a test for each way that a random device has failed its users. */
#include <linux/io_uring.h>
#include <linux/random.h>
#include <dirent.h>
#include <poll.h>
#include <sys/epoll.h>
#include <sys/sendfile.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/uio.h>

#include "check.h"
#include "sendfile.h"

static char data[256 * KIB];

FIXTURE(device) {
	int fd;
};

FIXTURE_VARIANT(device) {
	const char *path;
	double mean, variance;	/* of floats; zero for words */
};

FIXTURE_VARIANT_ADD(device, uniform) { UNIFORM_DEVICE };
FIXTURE_VARIANT_ADD(device, normal) { NORMAL_DEVICE, 0, 1 };
FIXTURE_VARIANT_ADD(device, exponential) { "/dev/wallace_exponential", 1, 1 };

FIXTURE_SETUP(device)
{
	self->fd = open(variant->path, O_RDWR);
	ASSERT_LE(0, self->fd);
}

FIXTURE_TEARDOWN(device)
{
	close(self->fd);
}

#define device_variant FIXTURE_VARIANT(device)

/* Are these samples of the right distribution, and so in step? Ten standard errors, at least. */
static bool looks_right(const device_variant *variant, const void *samples, size_t bytes)
{
	double sum = 0, squares = 0, count = bytes / 4;

	for (size_t i = 0; i < count; i++) {
		double x = variant->variance ? ((const float *)samples)[i] - variant->mean :
					       ((const int32_t *)samples)[i] * 0x1p-32 * sqrt(12);

		sum += x;
		squares += x * x - 1;
	}
	return fabs(sum) < 10 * sqrt(count) && fabs(squares) < 10 * sqrt(8 * count) &&
	       !has_repeat(samples, bytes, 16);
}

TEST_F(device, reads_of_1_byte_to_64_mib_are_whole_and_never_repeat)
{
	/* The engine is the same for all, so one device serves for the longest reads. */
	const size_t longest = variant->variance ? 4 * MIB : 64 * MIB;
	char *all = malloc(2 * longest), *end = all + 1;

	ASSERT_EQ(1, read(self->fd, all, 1));
	for (size_t bytes = 1; bytes <= longest; end += bytes, bytes *= 2)
		ASSERT_EQ(bytes, read(self->fd, end, bytes));
	EXPECT_FALSE(has_repeat(all, end - all, 256));
	EXPECT_TRUE(looks_right(variant, end - 64 * KIB, 64 * KIB));
}

TEST_F(device, sizes_0_to_67_at_any_alignment_stay_within_the_buffer)
{
	for (size_t bytes = 0; bytes <= 67; bytes++) {
		for (size_t at = 8; at < 16; at++) {
			memset(data, 0, 128);
			ASSERT_EQ(bytes, read(self->fd, data + at, bytes));
			ASSERT_TRUE(is_zero(data, at) && is_zero(data + at + bytes, 32));
			ASSERT_TRUE(bytes < 12 || !is_zero(data + at + bytes - 12, 12));
		}
	}
}

static volatile sig_atomic_t signals;

static void count_signal(int number)
{
	signals++;
}

static void signal_every(long microseconds)
{
	sigaction(SIGALRM, &(struct sigaction){ .sa_handler = count_signal }, NULL);
	setitimer(ITIMER_REAL, &(struct itimerval){ { 0, microseconds }, { 0, microseconds } }, NULL);
}

TEST_F(device, small_reads_stay_whole_in_a_signal_storm)
{
	signal_every(1000);
	for (size_t i = 0; signals < 300 || i < 2000; i++) {
		size_t bytes = i % 2 ? 8 : 256 - i % 7;

		ASSERT_EQ(bytes, read(self->fd, data, bytes));
	}
	signal_every(0);
}

TEST_F(device, a_signal_ends_a_read_of_1_gib_on_a_samples_boundary)
{
	const size_t gib = 1024 * MIB;
	char *huge = mmap(NULL, gib, PROT_READ | PROT_WRITE,
			  MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
	ssize_t got;

	ASSERT_NE(MAP_FAILED, huge);
	ASSERT_EQ(3, read(self->fd, data, 3));
	signal_every(5000);
	got = read(self->fd, huge, gib);
	signal_every(0);
	/* No CPU makes this much in 5 ms. */
	EXPECT_TRUE(got > 0 && got < 256 * MIB);
	EXPECT_EQ(0, (got + 3) % 4);
}

TEST_F(device, a_bad_pointer_gives_efault_and_the_stream_keeps_step)
{
	const size_t page = getpagesize();
	char *pages = shared_memory(2 * page);
	ssize_t got;

	mprotect(pages + page, page, PROT_NONE);
	EXPECT_ERRNO(EFAULT, read(self->fd, pages + page, 100));
	EXPECT_ERRNO(EFAULT, write(self->fd, pages + page, 100));
	EXPECT_ERRNO(EFAULT, syscall(SYS_read, self->fd, -page, 100));
	/* Some CPUs copy 16 bytes at a time, and so stop short of the fault. */
	got = read(self->fd, pages + page - 1002, 2000);
	EXPECT_TRUE(got >= 984 && got <= 1000 && got % 4 == 0);
	ASSERT_EQ(64 * KIB, read(self->fd, data, 64 * KIB));
	EXPECT_TRUE(looks_right(variant, data, 64 * KIB));
}

TEST_F(device, readv_fills_every_piece)
{
	struct iovec pieces[] = { { data, 3 }, { data + 3, 0 }, { data + 3, 64 * KIB - 3 } };

	ASSERT_EQ(64 * KIB, readv(self->fd, pieces, ARRAY_SIZE(pieces)));
	EXPECT_TRUE(looks_right(variant, data, 64 * KIB));
}

TEST_F(device, splice_and_sendfile_work_as_for_urandom)
{
	int ends[2], file = memfd_create("out", 0);

	ASSERT_EQ(0, pipe(ends));
	ASSERT_EQ(32 * KIB, splice(self->fd, NULL, ends[1], NULL, 32 * KIB, 0));
	ASSERT_EQ(32 * KIB, read(ends[0], data, 32 * KIB));
	ASSERT_EQ(128 * KIB, send_to_file(file, self->fd, 128 * KIB));
	ASSERT_EQ(128 * KIB, pread(file, data + 32 * KIB, 128 * KIB, 0));
	EXPECT_TRUE(looks_right(variant, data, 160 * KIB));
	EXPECT_EQ(100, sendfile(self->fd, file, &(off_t){ 0 }, 100));
}

TEST_F(device, is_ready_every_time_it_is_asked)
{
	struct epoll_event event = { .events = EPOLLIN };
	struct pollfd ready = { self->fd, POLLIN | POLLOUT };
	int epoll = epoll_create1(0);
	fd_set set;

	ASSERT_EQ(0, epoll_ctl(epoll, EPOLL_CTL_ADD, self->fd, &event));
	ASSERT_EQ(0, fcntl(self->fd, F_SETFL, O_NONBLOCK));
	for (int i = 0; i < 10; i++) {
		FD_ZERO(&set);
		FD_SET(self->fd, &set);
		EXPECT_EQ(1, select(self->fd + 1, &set, NULL, NULL, &(struct timeval){}));
		EXPECT_EQ(1, poll(&ready, 1, 0));
		EXPECT_EQ(POLLIN | POLLOUT, ready.revents);
		EXPECT_EQ(1, epoll_wait(epoll, &event, 1, 0));
		EXPECT_EQ(20000, read(self->fd, data, 20000));
	}
}

static int count_threads(void)
{
	DIR *tasks = opendir("/proc/self/task");
	int count = -2;

	while (readdir(tasks))
		count++;
	closedir(tasks);
	return count;
}

/*
 * Submits one request, and returns its completion if it has one at once. Without
 * liburing, so that this builds for every architecture with nothing but its libc.
 */
static const struct io_uring_cqe *submit(struct io_uring_sqe request)
{
	struct io_uring_params ring = {};
	int uring = syscall(SYS_io_uring_setup, 1, &ring), both = PROT_READ | PROT_WRITE;
	void *queues = mmap(NULL, 4096, both, MAP_SHARED, uring, IORING_OFF_SQ_RING);
	struct io_uring_sqe *entry = mmap(NULL, sizeof(*entry), both, MAP_SHARED, uring,
					  IORING_OFF_SQES);

	if (queues == MAP_FAILED || entry == MAP_FAILED)
		abort();
	*entry = request;
	*(uint32_t *)(queues + ring.sq_off.tail) = 1;
	if (syscall(SYS_io_uring_enter, uring, 1, 0, 0, NULL, 0) != 1)
		abort();
	return *(uint32_t *)(queues + ring.cq_off.tail) ? queues + ring.cq_off.cqes : NULL;
}

TEST_F(device, io_uring_reads_at_once_with_no_worker_thread)
{
	const struct io_uring_cqe *done = submit((struct io_uring_sqe){
		.opcode = IORING_OP_READ, .fd = self->fd, .addr = (uintptr_t)data, .len = 64 * KIB,
	});

	ASSERT_NE(NULL, done);
	EXPECT_EQ(64 * KIB, done->res);
	EXPECT_EQ(1, count_threads());
	EXPECT_TRUE(looks_right(variant, data, 64 * KIB));
}

TEST(an_io_uring_completion_does_not_cut_a_read)
{
	struct __kernel_timespec soon = { .tv_nsec = 5000000 };
	int fd = open(UNIFORM_DEVICE, O_RDONLY);
	char *memory = shared_memory(16 * MIB);

	submit((struct io_uring_sqe){
		.opcode = IORING_OP_TIMEOUT, .addr = (uintptr_t)&soon, .len = 1,
	});
	EXPECT_EQ(16 * MIB, read(fd, memory, 16 * MIB));
}

TEST_F(device, seeks_and_writes_succeed_and_replay_nothing)
{
	int other = open(variant->path, O_RDWR);

	for (int i = 0; i < 8; i++) {
		int fd = i % 2 ? other : self->fd;

		EXPECT_EQ(5, write(fd, "known", 5));
		EXPECT_EQ(0, lseek(fd, 1000 * i, i % 3));
		ASSERT_EQ(8 * KIB, pread(fd, data + i * 8 * KIB, 8 * KIB, 0));
	}
	EXPECT_TRUE(looks_right(variant, data, 64 * KIB));
	EXPECT_EQ(sizeof(data), write(self->fd, data, sizeof(data)));
}

TEST_F(device, forked_readers_of_one_file_get_each_byte_once)
{
	char *all = shared_memory(4 * 16 * KIB);

	/* So that there is something buffered to inherit. */
	ASSERT_EQ(16, read(self->fd, data, 16));
	for (int child = 0; child < 4; child++) {
		if (fork())
			continue;
		for (int at = 0; at < 16 * KIB; at += 64)
			if (read(self->fd, all + child * 16 * KIB + at, 64) != 64)
				_exit(1);
		_exit(0);
	}
	for (int child = 0; child < 4; child++)
		EXPECT_EQ(0, child_result());
	EXPECT_TRUE(looks_right(variant, all, 64 * KIB));
}

TEST_F(device, a_reseed_within_a_sample_keeps_step)
{
	ASSERT_EQ(6, read(self->fd, data, 6));
	ASSERT_EQ(0, ioctl(self->fd, WALLACE_IOC_RESEED, 0));
	ASSERT_EQ(64 * KIB - 6, read(self->fd, data + 6, 64 * KIB - 6));
	EXPECT_TRUE(looks_right(variant, data, 64 * KIB));
}

TEST_F(device, only_the_uniform_one_claims_entropy)
{
	int bits = 0;

	if (variant->variance) {
		EXPECT_ERRNO(ENOTTY, ioctl(self->fd, RNDGETENTCNT, &bits));
	} else {
		EXPECT_EQ(0, ioctl(self->fd, RNDGETENTCNT, &bits));
		EXPECT_EQ(256, bits);
	}
	EXPECT_ERRNO(ENOTTY, ioctl(self->fd, RNDADDTOENTCNT, &bits));
}

TEST(the_checks_above_can_fail)
{
	int fd = open(NORMAL_DEVICE, O_RDONLY);

	ASSERT_EQ(64 * KIB + 1, read(fd, data, 64 * KIB + 1));
	EXPECT_FALSE(looks_right(&_device_exponential_variant, data, 64 * KIB));
	memcpy(data + 4096, data, 16);
	EXPECT_FALSE(looks_right(&_device_normal_variant, data, 64 * KIB));
	memmove(data, data + 1, 64 * KIB);
	EXPECT_FALSE(looks_right(&_device_normal_variant, data + 8 * KIB, 32 * KIB));
}

TEST_HARNESS_MAIN
