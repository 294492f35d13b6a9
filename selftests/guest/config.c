// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Configured streams: what the ioctls accept, and that a seed means the same by every route. */
#include <fenv.h>
#include <sys/syscall.h>

#include "check.h"
#include "sendfile.h"

#define BYTES (128 * KIB)

static char data[BYTES];

FIXTURE(stream) {
	struct wallace_config config;
	const char *expected;
	int fd;
};

FIXTURE_VARIANT(stream) {
	uint32_t distribution, format;
};

#define VARIANT(name, ...) FIXTURE_VARIANT_ADD(stream, name) { __VA_ARGS__ };
FOR_ALL_STREAMS(VARIANT)

FIXTURE_SETUP(stream)
{
	self->config = seeded(variant->distribution, variant->format);
	self->expected = expected_bytes(&self->config, 0, BYTES);
	self->fd = create_stream(&self->config);
	ASSERT_LE(0, self->fd);
}

FIXTURE_TEARDOWN(stream)
{
	close(self->fd);
}

TEST_F(stream, gives_the_engines_bytes_by_read_pread_and_ring)
{
	char *ring = map_ring(self->fd, BYTES / 2);

	/* Whatever the reader's rounding mode. */
	fesetround(FE_UPWARD);
	for (size_t done = 0, piece; done < BYTES; done += piece) {
		piece = fmin(lrand48() % (2 << lrand48() % 15), BYTES - done);
		ASSERT_EQ(piece, read(self->fd, data + done, piece));
	}
	EXPECT_EQ(0, memcmp(self->expected, data, BYTES));

	for (int i = 0; i < 6; i++) {
		size_t at = lrand48() % (BYTES - 5000);

		ASSERT_EQ(5000, pread(self->fd, data, 5000, at));
		EXPECT_EQ(0, memcmp(self->expected + at, data, 5000));
	}
	EXPECT_EQ(BYTES, lseek(self->fd, 0, SEEK_CUR));

	ASSERT_EQ(3, lseek(self->fd, 3, SEEK_SET));
	ASSERT_EQ(0, refill(self->fd, 0));
	EXPECT_EQ(0, memcmp(self->expected + 3, ring, BYTES / 2));
	ASSERT_EQ(0, refill(self->fd, 20001));
	EXPECT_EQ(0, memcmp(self->expected + 3 + BYTES / 2, ring, 20001));
	EXPECT_EQ(0, memcmp(self->expected + 3 + 20001, ring + 20001, BYTES / 2 - 20001));
	EXPECT_EQ(3 + BYTES / 2 + 20001, lseek(self->fd, 0, SEEK_CUR));
}

TEST(a_seeded_stream_is_a_file_that_nothing_else_disturbs)
{
	struct wallace_config config = seeded(WALLACE_NORMAL, WALLACE_F64);
	int fd = create_stream(&config), file = memfd_create("out", 0);
	const off_t far = (1LL << 62) + 12345;
	char *page = shared_memory(2 * getpagesize()) + getpagesize();

	ASSERT_EQ(far, lseek(fd, far, SEEK_SET));
	ASSERT_EQ(7, read(fd, data, 7));
	EXPECT_EQ(5, write(fd, "noise", 5));
	EXPECT_EQ(0, ioctl(fd, WALLACE_IOC_RESEED, 0));
	mprotect(page, getpagesize(), PROT_NONE);
	EXPECT_ERRNO(EFAULT, read(fd, page, 100));
	ASSERT_EQ(96, read(fd, page - 99, 200));
	memcpy(data + 7, page - 99, 96);
	ASSERT_EQ(30000, send_to_file(file, fd, 30000));
	ASSERT_EQ(30000, pread(file, data + 103, 30000, 0));
	EXPECT_EQ(0, memcmp(expected_bytes(&config, far, 30103), data, 30103));

	EXPECT_ERRNO(EINVAL, lseek(fd, 0, SEEK_END));
	EXPECT_ERRNO(EINVAL, lseek(fd, -1, SEEK_SET));
	ASSERT_EQ(INT64_MAX - 8, lseek(fd, INT64_MAX - 8, SEEK_SET));
	ASSERT_NE(MAP_FAILED, map_ring(fd, WALLACE_RING_MIN));
	EXPECT_ERRNO(EOVERFLOW, refill(fd, 0));
	EXPECT_EQ(8, read(fd, data, 8));
	EXPECT_ERRNO(EINVAL, read(fd, data, 1));
}

TEST(children_that_share_a_seeded_file_get_each_byte_once)
{
	struct wallace_config config = seeded(WALLACE_UNIFORM, WALLACE_U32);
	char *all = shared_memory(BYTES);
	int fd = create_stream(&config);

	for (int child = 0; child < 4; child++) {
		if (fork())
			continue;
		for (int at = 0; at < BYTES / 4; at += 16)
			if (read(fd, all + child * BYTES / 4 + at, 16) != 16)
				_exit(1);
		_exit(0);
	}
	for (int child = 0; child < 4; child++)
		EXPECT_EQ(0, child_result());
	EXPECT_FALSE(has_repeat(all, BYTES, 16));
	EXPECT_EQ(BYTES, lseek(fd, 0, SEEK_CUR));
}

TEST(create_gives_a_new_descriptor_and_hides_its_seed)
{
	struct wallace_config config = seeded(WALLACE_NORMAL, WALLACE_S16);
	int device = open(UNIFORM_DEVICE, O_RDONLY), fd = ioctl(device, WALLACE_IOC_CREATE, &config);
	struct wallace_info info;

	EXPECT_EQ(FD_CLOEXEC, fcntl(fd, F_GETFD));
	ASSERT_EQ(0, ioctl(fd, WALLACE_IOC_INFO, &info));
	EXPECT_EQ(1, info.abi_version);
	memset(config.seed, 0, sizeof(config.seed));
	EXPECT_EQ(0, memcmp(&config, &info.config, sizeof(config)));

	ASSERT_EQ(0, ioctl(device, WALLACE_IOC_INFO, &info));
	wallace_config_init(&config, WALLACE_UNIFORM);
	EXPECT_EQ(0, memcmp(&config, &info.config, sizeof(config)));
}

#define EXPECT_REFUSED(kind, change) do {			\
	struct wallace_config config;				\
	wallace_config_init(&config, WALLACE_##kind);		\
	config.change;						\
	EXPECT_ERRNO(EINVAL, create_stream(&config));		\
} while (0)

TEST(each_bad_field_gives_einval)
{
	EXPECT_REFUSED(NORMAL, flags = 2);
	EXPECT_REFUSED(NORMAL, distribution = 0);
	EXPECT_REFUSED(NORMAL, distribution = 4);
	EXPECT_REFUSED(NORMAL, format = 0);
	EXPECT_REFUSED(NORMAL, format = 6);
	EXPECT_REFUSED(NORMAL, format = WALLACE_U32);
	EXPECT_REFUSED(NORMAL, rounds = 0);
	EXPECT_REFUSED(NORMAL, rounds = 9);
	EXPECT_REFUSED(NORMAL, stream_version = 0);
	EXPECT_REFUSED(NORMAL, stream_version = WALLACE_STREAM_VERSION_MAX + 1);
	EXPECT_REFUSED(NORMAL, pad = 1);
	EXPECT_REFUSED(NORMAL, reserved[5] = 1ULL << 63);
	EXPECT_REFUSED(NORMAL, sigma = NAN);
	EXPECT_REFUSED(NORMAL, sigma = INFINITY);
	EXPECT_REFUSED(NORMAL, sigma = -1);
	EXPECT_REFUSED(NORMAL, sigma = 0x1.0001p70);
	EXPECT_REFUSED(NORMAL, sigma = 0x1p-71);
	EXPECT_REFUSED(NORMAL, mean = NAN);
	EXPECT_REFUSED(NORMAL, mean = -INFINITY);
	EXPECT_REFUSED(NORMAL, stream = 1);
	EXPECT_REFUSED(NORMAL, seed[31] = 1);
	EXPECT_REFUSED(EXPONENTIAL, mean = -1);
	EXPECT_REFUSED(EXPONENTIAL, sigma = 1);
	EXPECT_REFUSED(UNIFORM, format = WALLACE_S16);
	EXPECT_REFUSED(UNIFORM, rounds = 1);
	EXPECT_REFUSED(UNIFORM, mean = 1);
}

#define SIZED(command, size) (((command) & ~IOCSIZE_MASK) | (size) << IOCSIZE_SHIFT)

TEST(ioctls_take_longer_structures_only_if_the_excess_is_zero)
{
	struct { struct wallace_config config; uint64_t more; } longer = {};
	struct { struct wallace_info info; uint64_t more; } answer = { .more = 1 };
	int fd = open(NORMAL_DEVICE, O_RDONLY);

	wallace_config_init(&longer.config, WALLACE_NORMAL);
	EXPECT_LE(0, ioctl(fd, SIZED(WALLACE_IOC_CREATE, sizeof(longer)), &longer));
	EXPECT_ERRNO(EINVAL, ioctl(fd, SIZED(WALLACE_IOC_CREATE, 120), &longer));
	longer.more = 1;
	EXPECT_ERRNO(EINVAL, ioctl(fd, SIZED(WALLACE_IOC_CREATE, sizeof(longer)), &longer));
	EXPECT_EQ(0, ioctl(fd, SIZED(WALLACE_IOC_INFO, sizeof(answer)), &answer));
	EXPECT_EQ(0, answer.more);
	EXPECT_ERRNO(EINVAL, ioctl(fd, SIZED(WALLACE_IOC_INFO, 8), &answer));

	EXPECT_ERRNO(EFAULT, ioctl(fd, WALLACE_IOC_CREATE, NULL));
	EXPECT_ERRNO(EFAULT, ioctl(fd, WALLACE_IOC_INFO, NULL));
	EXPECT_ERRNO(EINVAL, ioctl(fd, WALLACE_IOC_RESEED, 1));
	EXPECT_ERRNO(ENOTTY, ioctl(fd, _IO(WALLACE_IOC_TYPE, 0xcf)));
	EXPECT_ERRNO(EBADF, ioctl(open(NORMAL_DEVICE, O_WRONLY), WALLACE_IOC_CREATE, &longer));
}

TEST(the_numbers_of_the_abi_are_frozen)
{
	EXPECT_EQ(0x8090b9c0, WALLACE_IOC_INFO);
	EXPECT_EQ(0x4080b9c1, WALLACE_IOC_CREATE);
	EXPECT_EQ(0xc018b9c2, WALLACE_IOC_REFILL);
	EXPECT_EQ(0x0000b9c3, WALLACE_IOC_RESEED);
	EXPECT_EQ(24, offsetof(struct wallace_config, mean));
	EXPECT_EQ(48, offsetof(struct wallace_config, seed));
}

TEST(anyone_may_read_but_only_the_hosts_root_may_reseed)
{
	int fd;

	/* Root of a user namespace has every capability, but only there. */
	if (!fork())
		_exit(unshare(CLONE_NEWUSER) ||
		      !ioctl(open(UNIFORM_DEVICE, O_RDONLY), WALLACE_IOC_RESEED, 0) || errno != EPERM);
	EXPECT_EQ(0, child_result());

	ASSERT_EQ(0, setresuid(1234, 1234, 0));
	fd = open(UNIFORM_DEVICE, O_RDWR);
	EXPECT_EQ(4, read(fd, data, 4));
	EXPECT_ERRNO(EPERM, ioctl(fd, WALLACE_IOC_RESEED, 0));
}

#ifdef __x86_64__
#define CALL_WITH_VECTORS(result, fd, vectors) __asm__ __volatile__(			\
	".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15; vmovdqu 32*\\n(%1), %%ymm\\n; .endr;"	\
	"syscall;"									\
	".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15; vmovdqu %%ymm\\n, 32*\\n(%1); .endr"	\
	: "=a"(result) : "r"(vectors), "a"(SYS_read), "D"(fd), "S"(data), "d"(BYTES)	\
	: "rcx", "r11", "memory", "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6",	\
	  "xmm7", "xmm8", "xmm9", "xmm10", "xmm11", "xmm12", "xmm13", "xmm14", "xmm15")
#elif defined(__aarch64__)
#define ALL_32 "0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31"
#define CALL_WITH_VECTORS(result, fd, vectors) __asm__ __volatile__(			\
	".irp n, " ALL_32 "; ldr q\\n, [%1, 16*\\n]; .endr;"				\
	"mov x8, %2; mov x0, %3; mov x1, %4; mov x2, %5; svc 0; mov %0, x0;"		\
	".irp n, " ALL_32 "; str q\\n, [%1, 16*\\n]; .endr"				\
	: "=&r"(result) : "r"(vectors), "i"(SYS_read), "r"((long)(fd)), "r"(data), "i"(BYTES) \
	: "x0", "x1", "x2", "x8", "memory", "v8", "v9", "v10", "v11", "v12", "v13", "v14", "v15")
#endif

#ifdef CALL_WITH_VECTORS
TEST(a_read_leaves_vector_registers_and_rounding_mode_alone)
{
	struct wallace_config config = seeded(WALLACE_NORMAL, WALLACE_F32);
	const char *expected = expected_bytes(&config, 0, BYTES);
	int fd = create_stream(&config);
	volatile int largest = INT32_MAX;
	char vectors[512];
	long got;

	memcpy(vectors, expected, sizeof(vectors));
	fesetround(FE_TOWARDZERO);
	feclearexcept(FE_ALL_EXCEPT);
	CALL_WITH_VECTORS(got, fd, vectors);
	EXPECT_EQ(0, fetestexcept(FE_ALL_EXCEPT));
	/* On x86, fegetround() would ask only the x87. */
	EXPECT_TRUE((float)largest < 0x1p31f);
	EXPECT_EQ(BYTES, got);
	EXPECT_EQ(0, memcmp(vectors, expected, sizeof(vectors)));
	EXPECT_EQ(0, memcmp(data, expected, BYTES));
}
#endif

TEST_HARNESS_MAIN
