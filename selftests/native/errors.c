// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What the library says when the device or the system will not serve. The linker puts mocks in its way. */
#include "check.h"
#include "lib/handle.h"

static int open_error;
static uint32_t module_abi;

int __wrap_open64(const char *path, int flags);
int __wrap_ioctl(int fd, unsigned long command, void *argument);

int __wrap_open64(const char *path, int flags)
{
	errno = open_error;
	return open_error ? -1 : dup(STDERR_FILENO);
}

/* A module that has only stream version 1, and whose streams are all zeros. */
int __wrap_ioctl(int fd, unsigned long command, void *argument)
{
	const struct wallace_config *config = argument;
	struct wallace_info *info = argument;

	if (command == WALLACE_IOC_INFO) {
		*info = (struct wallace_info){ module_abi, WALLACE_STREAM_V1 };
		return 0;
	}
	if (command == WALLACE_IOC_CREATE && config->stream_version == WALLACE_STREAM_V1) {
		fd = memfd_create("stream", 0);
		return ftruncate(fd, WALLACE_MMAP_CLONES + getpagesize()) ?: fd;
	}
	errno = EINVAL;
	return -1;
}

static void expect_failure(struct __test_metadata *_metadata, int error, const char *cause,
			   const char *cure)
{
	struct wallace_options insist = { .source = WALLACE_SOURCE_DEVICE };
	struct wallace_config config = seeded(WALLACE_NORMAL, WALLACE_F32);
	struct wallace *handle;

	config.stream_version = WALLACE_STREAM_V2;
	EXPECT_EQ(-error, wallace_open(&handle, &config, &insist));
	EXPECT_NE(NULL, strstr(wallace_error(), cause));
	EXPECT_NE(NULL, strstr(wallace_error(), cure));

	/* Whoever does not insist gets the engine in the process, and can learn why. */
	wallace_explain("stale");
	ASSERT_EQ(0, wallace_open(&handle, &config, NULL));
	EXPECT_EQ(WALLACE_SOURCE_PROCESS, wallace_source_of(handle));
	EXPECT_NE(NULL, strstr(wallace_error(), cause));
	wallace_close(handle);
}

static int advice_error;

int __real_madvise(void *pages, size_t bytes, int advice);
int __wrap_madvise(void *pages, size_t bytes, int advice);

/* As at vm.max_map_count, where a mapping cannot be split. */
int __wrap_madvise(void *pages, size_t bytes, int advice)
{
	errno = advice_error;
	return advice_error && bytes > getpagesize() ? -1 : __real_madvise(pages, bytes, advice);
}

TEST(one_failure_of_madvise_spoils_no_later_handle)
{
	struct wallace_options options = { WALLACE_SOURCE_PROCESS, WALLACE_PRODUCER };
	struct wallace_config config = secret();
	struct wallace *handle;

	for (int i = 0; i < 20; i++) {
		advice_error = i ? 0 : EAGAIN;
		ASSERT_EQ(0, wallace_open(&handle, &config, &options));
		EXPECT_EQ(i > 0, handle->supply->producer.running);
		wallace_close(handle);
	}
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
	expect_failure(_metadata, EPROTO, "no stream version 2", "upgrade");
}

TEST(an_unseeded_stream_takes_what_an_older_module_has)
{
	struct wallace_options insist = { .source = WALLACE_SOURCE_DEVICE };
	struct wallace_config config;
	struct wallace *handle;

	module_abi = WALLACE_ABI_VERSION;
	wallace_config_init(&config, WALLACE_NORMAL);
	config.stream_version = WALLACE_STREAM_V2;
	ASSERT_EQ(0, wallace_open(&handle, &config, &insist));
	EXPECT_TRUE(wallace_float(handle) == 0);
	wallace_close(handle);
}

TEST_HARNESS_MAIN
