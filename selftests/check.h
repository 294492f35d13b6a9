/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The kselftest harness, and what our tests share. */
#ifndef WALLACE_CHECK_H
#define WALLACE_CHECK_H

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <kselftest_harness.h>

#include "lib/internal.h"

/* The guest may be emulated, under KASAN, on a busy host. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 600

/* What the suite old-tools lacks. */
#if !__GLIBC_PREREQ(2, 33)
#define mallinfo2 mallinfo
#endif
#if !__GLIBC_PREREQ(2, 34)
static inline void closefrom(int first)
{
	for (int fd = sysconf(_SC_OPEN_MAX) - 1; fd >= first; fd--)
		close(fd);
}
#endif
#ifndef SYS_clone3
#define SYS_clone3 435
#endif

#define KIB 1024
#define MIB (1024 * KIB)

#define UNIFORM_DEVICE	"/dev/wallace_uniform"
#define NORMAL_DEVICE	"/dev/wallace_normal"

#define EXPECT_ERRNO(error, call) do {		\
	long result = (long)(call);		\
	int seen = errno;			\
	EXPECT_EQ(-1, result);			\
	EXPECT_EQ(error, seen);			\
} while (0)

/* f(name, distribution, format) for every kind of stream. */
#define FOR_ALL_STREAMS(f)						\
	f(uniform_u32, WALLACE_UNIFORM, WALLACE_U32)			\
	f(uniform_f32, WALLACE_UNIFORM, WALLACE_F32)			\
	f(uniform_f64, WALLACE_UNIFORM, WALLACE_F64)			\
	f(normal_f32, WALLACE_NORMAL, WALLACE_F32)			\
	f(normal_f64, WALLACE_NORMAL, WALLACE_F64)			\
	f(normal_s32, WALLACE_NORMAL, WALLACE_S32)			\
	f(normal_s16, WALLACE_NORMAL, WALLACE_S16)			\
	f(exponential_f32, WALLACE_EXPONENTIAL, WALLACE_F32)		\
	f(exponential_f64, WALLACE_EXPONENTIAL, WALLACE_F64)		\
	f(exponential_s32, WALLACE_EXPONENTIAL, WALLACE_S32)		\
	f(exponential_s16, WALLACE_EXPONENTIAL, WALLACE_S16)

/* Tests that run both natively and in the guest use the device there, and nothing else. */
static inline enum wallace_source source_under_test(void)
{
	return getenv("WALLACE_KERNEL") ? WALLACE_SOURCE_DEVICE : WALLACE_SOURCE_PROCESS;
}

/* Loops @i over those of @table, wallace_backends or wallace_ciphers, that this CPU can run. */
#define for_each_usable(i, table) \
	for (size_t i = 0; (table)[i]; i++) \
		if (!((table)[i]->needs & ~wallace_cpu()))

/* f(version) for each stream version. */
#define FOR_ALL_VERSIONS(f) f(1) f(2) f(3)

#define LISTED(version) version,
_Static_assert(sizeof((char[]){ FOR_ALL_VERSIONS(LISTED) }) == WALLACE_STREAM_VERSION_MAX,
	       "none is missing");

/* That of seeded(). A fixture may set it. */
static uint32_t version_under_test = WALLACE_STREAM_V1;

/* Its tests run once on each stream version. */
#define VERSIONS_FIXTURE(name)							\
	FIXTURE(name) {};							\
	FIXTURE_VARIANT(name) { uint32_t version; };				\
	FIXTURE_SETUP(name) { version_under_test = variant->version; }		\
	FIXTURE_TEARDOWN(name) {}

/* Wide enough that integer samples differ. */
static inline struct wallace_config seeded(uint32_t distribution, uint32_t format)
{
	struct wallace_config config;

	wallace_config_init(&config, distribution);
	wallace_seed(&config, 1990);
	config.stream_version = version_under_test;
	config.format = format;
	config.mean *= 4321.5;
	config.sigma *= 9876.5;
	return config;
}

static inline struct wallace_config secret(void)
{
	struct wallace_config config;

	wallace_config_init(&config, WALLACE_UNIFORM);
	return config;
}

/* A stream's bytes from the portable engine. The test's process ends before they need freeing. */
static inline char *expected_bytes(const struct wallace_config *config, uint64_t offset,
				   size_t bytes)
{
	static u8 buffer[WALLACE_BUFFER_BYTES];
	static u64 state[WALLACE_STATE_BYTES_MAX / sizeof(u64)];
	char *out = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	struct wallace_engine engine;

	wallace_engine_init(&engine, config, buffer, state);
	wallace_engine_seek(&engine, offset);
	wallace_engine_fill(&engine, &wallace_backend_generic, out, bytes);
	return out;
}

static inline int create_stream(const struct wallace_config *config)
{
	int device = open(NORMAL_DEVICE, O_RDONLY), fd = ioctl(device, WALLACE_IOC_CREATE, config);
	int error = errno;

	close(device);
	errno = error;
	return fd;
}

static inline void *map_ring(int fd, size_t bytes)
{
	return mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, fd, WALLACE_MMAP_RING);
}

static inline int refill(int fd, uint64_t consumed)
{
	return ioctl(fd, WALLACE_IOC_REFILL, &(struct wallace_refill){ .consumed = consumed });
}

static inline void *shared_memory(size_t bytes)
{
	return mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
}

/* Waits for any child. Returns its exit status, or minus the signal that killed it. */
static inline int child_result(void)
{
	int status;

	if (wait(&status) < 0)
		return 255;
	return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

static inline bool is_zero(const void *memory, size_t bytes)
{
	const char *byte = memory;

	return !byte[0] && !memcmp(byte, byte + 1, bytes - 1);
}

/* Do two of the 16-byte blocks at multiples of @stride match? */
static inline bool has_repeat(const void *data, size_t bytes, size_t stride)
{
	size_t slots = 2 * (bytes / stride) + 1;
	const char **table = calloc(slots, sizeof(*table)), *block;
	bool found = false;

	for (block = data; block + 16 <= (const char *)data + bytes && !found; block += stride) {
		uint64_t slot;

		memcpy(&slot, block, sizeof(slot));
		for (slot %= slots; table[slot] && !found; slot = (slot + 1) % slots)
			found = !memcmp(table[slot], block, 16);
		table[slot] = block;
	}
	free(table);
	return found;
}

#endif
