// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What the library says when the device will not serve. The linker puts mocks in its way. */
#include "check.h"

static int open_error;
static uint32_t module_abi;

int __wrap_open64(const char *path, int flags);
int __wrap_ioctl(int fd, unsigned long command, struct wallace_info *info);

int __wrap_open64(const char *path, int flags)
{
	errno = open_error;
	return open_error ? -1 : dup(STDERR_FILENO);
}

int __wrap_ioctl(int fd, unsigned long command, struct wallace_info *info)
{
	errno = EINVAL;
	if (command != WALLACE_IOC_INFO)
		return -1;
	*info = (struct wallace_info){ .abi_version = module_abi };
	return 0;
}

static void expect_failure(struct __test_metadata *_metadata, int error, const char *cause,
			   const char *cure)
{
	struct wallace_options insist = { .source = WALLACE_SOURCE_DEVICE };
	struct wallace_config config;
	struct wallace *handle;

	wallace_config_init(&config, WALLACE_NORMAL);
	EXPECT_EQ(-error, wallace_open(&handle, &config, &insist));
	EXPECT_NE(NULL, strstr(wallace_error(), cause));
	EXPECT_NE(NULL, strstr(wallace_error(), cure));

	/* Whoever does not insist gets the engine in the process, and can learn why. */
	wallace_fail(0, "stale");
	ASSERT_EQ(0, wallace_open(&handle, &config, NULL));
	EXPECT_EQ(WALLACE_SOURCE_PROCESS, wallace_source_of(handle));
	EXPECT_NE(NULL, strstr(wallace_error(), cause));
	wallace_close(handle);
}

TEST(module_not_loaded)
{
	open_error = ENOENT;
	expect_failure(_metadata, ENOENT, "not loaded", "modprobe wallace");
}

TEST(no_permission)
{
	open_error = EACCES;
	expect_failure(_metadata, EACCES, "no permission", "0666");
}

TEST(abi_newer_than_the_modules)
{
	module_abi = WALLACE_ABI_VERSION - 1;
	expect_failure(_metadata, EPROTO, "needs ABI", "upgrade the module");
}

TEST(stream_version_newer_than_the_modules)
{
	module_abi = WALLACE_ABI_VERSION;
	expect_failure(_metadata, EPROTO, "no stream version 1", "upgrade");
}

TEST_HARNESS_MAIN
