// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What files and rings cost, who pays, and where that ends. */
#include <sys/resource.h>
#include <sys/stat.h>

#include "check.h"

#define CGROUP "/sys/fs/cgroup/wallace-limits"

static bool write_file(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY);

	return dprintf(fd, "%s", text) > 0 && !close(fd);
}

static long charged_bytes(void)
{
	FILE *file = fopen(CGROUP "/memory.current", "r");
	long bytes = -1;

	if (fscanf(file, "%ld", &bytes) != 1)
		abort();
	fclose(file);
	return bytes;
}

static double cpu_seconds(void)
{
	return (double)clock() / CLOCKS_PER_SEC;
}

FIXTURE(cgroup) {
};

FIXTURE_SETUP(cgroup)
{
	ASSERT_TRUE(write_file("/sys/fs/cgroup/cgroup.subtree_control", "+memory"));
	ASSERT_EQ(0, mkdir(CGROUP, 0755));
	ASSERT_TRUE(write_file(CGROUP "/cgroup.procs", "0"));
}

FIXTURE_TEARDOWN(cgroup)
{
	write_file("/sys/fs/cgroup/cgroup.procs", "0");
	rmdir(CGROUP);
}

/* Times are only shown: a test that judged them would fail on a busy host. */
TEST_F(cgroup, each_of_10000_open_files_is_charged_under_96_kib)
{
	const int batch = 2500;
	float sample;

	ASSERT_EQ(0, setrlimit(RLIMIT_NOFILE, &(struct rlimit){ 20000, 20000 }));
	for (int opened = 0; opened < 10000; opened += batch) {
		long bytes = charged_bytes();
		double start = cpu_seconds();

		for (int i = 0; i < batch; i++) {
			int fd = open(NORMAL_DEVICE, O_RDONLY);

			ASSERT_LE(0, fd);
			ASSERT_EQ(i % 100 ? 0 : 4, read(fd, &sample, i % 100 ? 0 : 4));
		}
		bytes = (charged_bytes() - bytes) / batch;
		TH_LOG("from file %d: %ld bytes and %.0f us each", opened, bytes,
		       (cpu_seconds() - start) * 1e6 / batch);
		EXPECT_TRUE(bytes > 64 * KIB && bytes < 96 * KIB);
	}
}

TEST_F(cgroup, a_ring_is_charged_its_size)
{
	for (long size = 2 * MIB; size <= 32 * MIB; size *= 4) {
		long bytes = charged_bytes();
		double start = cpu_seconds();
		int fd = open(UNIFORM_DEVICE, O_RDWR);

		ASSERT_NE(MAP_FAILED, map_ring(fd, size));
		ASSERT_EQ(0, refill(fd, 0));
		bytes = charged_bytes() - bytes;
		TH_LOG("a ring of %ld bytes: %ld bytes, %.0f ms a MiB", size, bytes,
		       (cpu_seconds() - start) * 1e3 / size * MIB);
		/* The count moves in batches of 256 KiB a CPU. */
		EXPECT_TRUE(bytes > size - MIB && bytes < size + MIB);
	}
}

static int ring_error(size_t bytes)
{
	int fd = open(UNIFORM_DEVICE, O_RDWR), error = map_ring(fd, bytes) == MAP_FAILED ? errno : 0;

	close(fd);
	return error;
}

TEST(a_user_at_the_limit_is_refused_and_others_are_not)
{
	int fd = open(UNIFORM_DEVICE, O_RDWR);
	struct wallace_info info;
	void *last;

	ASSERT_EQ(0, ioctl(fd, WALLACE_IOC_INFO, &info));
	ASSERT_EQ(256 * MIB, info.ring_user_limit);
	ASSERT_EQ(0, setresuid(1234, 0, 0));
	last = map_ring(fd, WALLACE_RING_MAX);
	close(fd);
	for (int i = 0; i < 3; i++)
		ASSERT_EQ(0, ring_error(WALLACE_RING_MAX));
	EXPECT_EQ(EDQUOT, ring_error(WALLACE_RING_MIN));

	/* Another real id is no way round from within a user namespace of the same owner. */
	if (!fork())
		_exit(setresuid(1235, 1234, 1234) || unshare(CLONE_NEWUSER) ? 1 :
		      ring_error(WALLACE_RING_MIN));
	EXPECT_EQ(EDQUOT, child_result());
	if (!fork())
		_exit(setuid(1235) ? 1 : ring_error(WALLACE_RING_MIN));
	EXPECT_EQ(0, child_result());

	munmap(last, WALLACE_RING_MAX);
	EXPECT_EQ(0, ring_error(WALLACE_RING_MIN));
}

TEST_HARNESS_MAIN
