// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Fails each allocation and each user copy of each call in turn. It needs the
 * debug kernel, whose kmemleak then looks for what the failures left behind.
 */
#include <limits.h>
#include <sys/syscall.h>

#include "check.h"

#define RING WALLACE_RING_MIN
#define KNOBS "cd /sys/kernel/debug; for f in failslab fail_page_alloc fail_usercopy; do "

static int fail_nth;

static void arm(int nth)
{
	if (!fail_nth)
		fail_nth = open("/proc/thread-self/fail-nth", O_RDWR);
	if (dprintf(fail_nth, "%d", nth) <= 0)
		abort();
}

/* Disarms it. Returns whether the fault was injected. */
static bool fired(void)
{
	char left[16] = "";
	int error = errno;
	/* An unspent count may run out in this very read. */
	bool spent = pread(fail_nth, left, sizeof(left) - 1, 0) > 0 && !atoi(left);

	while (write(fail_nth, "0", 1) != 1)
		;
	errno = error;
	return spent;
}

/*
 * Runs @call with each of its faults, and @after whenever it has succeeded. The
 * kernel works round some faults, but one at least must reach the caller. The
 * first run has none, or its page faults would take the place of the call's own.
 */
#define FOR_EACH_FAULT(call, after) do {					\
	int failures = 0;							\
	for (int nth = 0, more = true; more; nth++) {				\
		long result;							\
		arm(nth);							\
		result = (long)(call);						\
		more = fired() || !nth;						\
		if (result == -1) {						\
			ASSERT_TRUE(more && (errno == ENOMEM || errno == EFAULT))	\
				TH_LOG("fault %d: %m", nth);			\
			failures++;						\
		} else {							\
			after;							\
		}								\
	}									\
	TH_LOG("%d faults reached the caller", failures);			\
	EXPECT_LT(0, failures);							\
} while (0)

static struct wallace_config config;
static char data[RING];

TEST(open_fails_cleanly)
{
	FOR_EACH_FAULT(open(NORMAL_DEVICE, O_RDONLY), ASSERT_EQ(4, read(result, data, 4)));
}

TEST(ioctls_fail_cleanly)
{
	int fd = open(NORMAL_DEVICE, O_RDONLY);
	struct wallace_info info = {};

	FOR_EACH_FAULT(ioctl(fd, WALLACE_IOC_CREATE, &config), ASSERT_EQ(4, read(result, data, 4)));
	FOR_EACH_FAULT(ioctl(fd, WALLACE_IOC_INFO, &info), ASSERT_EQ(1, info.abi_version));
	FOR_EACH_FAULT(ioctl(fd, WALLACE_IOC_RESEED, 0), ASSERT_EQ(4, read(fd, data, 4)));
}

TEST(a_seeded_stream_keeps_its_place_through_failed_reads)
{
	const char *expected = expected_bytes(&config, 0, 2 * MIB);
	int fd = create_stream(&config);

	memset(data, 0, sizeof(data));
	FOR_EACH_FAULT(read(fd, data, sizeof(data)), {
		ASSERT_EQ(0, memcmp(expected, data, result));
		expected += result;
	});
}

TEST(writes_fail_cleanly)
{
	int fd = open(UNIFORM_DEVICE, O_RDWR);

	FOR_EACH_FAULT(write(fd, data, 1000), ASSERT_EQ(4, read(fd, data, 4)));
}

TEST(a_failed_mmap_or_refill_can_be_tried_again)
{
	const char *expected = expected_bytes(&config, 0, RING);
	int fd = create_stream(&config);
	char *ring;

	FOR_EACH_FAULT(map_ring(fd, RING), {
		ASSERT_EQ(0, memcmp(expected, (void *)result, RING));
		ASSERT_EQ(0, refill(fd, 0));
		ASSERT_EQ(0, memcmp(expected, (void *)result, RING));
		munmap((void *)result, RING);
		close(fd);
		fd = create_stream(&config);
	});
	ring = map_ring(fd, RING);
	FOR_EACH_FAULT(refill(fd, 0), ASSERT_EQ(0, memcmp(expected, ring, RING)));
}

static long unload(void)
{
	return syscall(SYS_delete_module, "wallace", O_NONBLOCK);
}

/* The loader's own thousand allocations are not ours to test: only those beneath a module count. */
TEST(loading_fails_cleanly)
{
	char path[PATH_MAX];
	int module;

	snprintf(path, sizeof(path), "%s/wallace.ko", getenv("WALLACE_MODULES"));
	module = open(path, O_RDONLY);
	ASSERT_EQ(0, system(KNOBS "echo 0xffffffffa0000000 >$f/require-start; done"));
	/* This also shows that no test above left a file open. */
	ASSERT_EQ(0, unload());
	FOR_EACH_FAULT(syscall(SYS_finit_module, module, "backend=generic", 0),
		       ASSERT_EQ(0, unload()));
	EXPECT_EQ(0, syscall(SYS_finit_module, module, "", 0));
	EXPECT_EQ(0, system(KNOBS "echo 0 >$f/require-start; done"));
}

int main(int argc, char **argv)
{
	config = seeded(WALLACE_NORMAL, WALLACE_F32);
	if (system(KNOBS "echo 0 >$f/verbose; done; echo 0 >fail_page_alloc/min-order; "
		   "for f in */ignore-gfp-*; do echo N >$f; done"))
		ksft_exit_fail_msg("this kernel cannot inject faults\n");
	return test_harness_run(argc, argv);
}
