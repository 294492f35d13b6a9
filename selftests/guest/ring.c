// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The ring, with a consumer who does everything to it that it should not. */
#include <sys/resource.h>

#include "check.h"

#define RING WALLACE_RING_MIN
/* An emulator makes 6.5 GB in minutes, so `make test-all` asks for the 10^5 wraps. */
#define DEFAULT_WRAPS 500

FIXTURE(ring) {
	struct wallace_config config;
	const char *expected;
	char *memory;
	int fd;
};

FIXTURE_SETUP(ring)
{
	self->config = seeded(WALLACE_NORMAL, WALLACE_F32);
	self->expected = expected_bytes(&self->config, 0, 3 * RING);
	self->fd = create_stream(&self->config);
	self->memory = map_ring(self->fd, RING);
	ASSERT_NE(MAP_FAILED, self->memory);
	ASSERT_EQ(0, refill(self->fd, 0));
}

FIXTURE_TEARDOWN(ring)
{
}

#define EXPECT_LAP(lap, memory) EXPECT_EQ(0, memcmp(self->expected + (lap) * RING, memory, RING))

TEST_F_TIMEOUT(ring, keeps_its_place_over_many_wraps, 3600)
{
	uint64_t wraps = atoi(getenv("WALLACE_WRAPS") ?: "0") ?: DEFAULT_WRAPS, consumed = 0;
	struct wallace_config config = seeded(WALLACE_UNIFORM, WALLACE_U32);
	int fd = create_stream(&config);
	char *memory = map_ring(fd, RING);

	ASSERT_EQ(0, refill(fd, 0));
	while (consumed < wraps * RING) {
		consumed += RING - lrand48() % 2000 * 16;
		ASSERT_EQ(0, refill(fd, consumed));
		/* The newest 16 bytes, now and then. */
		if (lrand48() % 64 == 0 || consumed >= wraps * RING)
			ASSERT_EQ(0, memcmp(expected_bytes(&config, consumed + RING - 16, 16),
					    memory + (consumed - 16) % RING, 16));
	}
}

TEST_F(ring, a_consumer_that_scribbles_on_it_changes_nothing_to_come)
{
	memset(self->memory, 0xff, RING);
	ASSERT_EQ(0, refill(self->fd, 1001));
	memset(self->memory + 1001, 0x7f, RING - 1001);
	ASSERT_EQ(0, refill(self->fd, RING));
	EXPECT_LAP(1, self->memory);

	/* Nor does a read whose destination it is. */
	ASSERT_EQ(RING, pread(self->fd, self->memory, RING, 0));
	ASSERT_EQ(0, refill(self->fd, 2 * RING));
	EXPECT_LAP(2, self->memory);
}

TEST_F(ring, outlives_its_descriptor)
{
	close(self->fd);
	ASSERT_EQ(0, madvise(self->memory, RING, MADV_DONTNEED));
	EXPECT_LAP(0, self->memory);
	EXPECT_EQ(0, munmap(self->memory, RING));
}

TEST_F(ring, survives_partial_and_whole_unmapping)
{
	ASSERT_EQ(0, munmap(self->memory + RING / 4, RING / 4));
	ASSERT_EQ(0, refill(self->fd, RING));
	EXPECT_EQ(0, memcmp(self->expected + RING, self->memory, RING / 4));
	EXPECT_EQ(0, memcmp(self->expected + RING + RING / 2, self->memory + RING / 2, RING / 2));
	ASSERT_EQ(0, munmap(self->memory, RING));
	EXPECT_EQ(0, refill(self->fd, 2 * RING));
	EXPECT_ERRNO(EBUSY, map_ring(self->fd, RING));
}

TEST_F(ring, can_move_but_not_grow_or_be_doubled)
{
	char *elsewhere = shared_memory(RING);

	EXPECT_ERRNO(EFAULT, mremap(self->memory, RING, 2 * RING, MREMAP_MAYMOVE));
	EXPECT_ERRNO(EFAULT, mremap(self->memory, 0, RING, MREMAP_MAYMOVE));
	ASSERT_EQ(elsewhere, mremap(self->memory, RING, RING, MREMAP_MAYMOVE | MREMAP_FIXED,
				    elsewhere));
	ASSERT_EQ(0, refill(self->fd, RING));
	EXPECT_LAP(1, elsewhere);
}

TEST_F(ring, a_second_holder_can_neither_see_nor_map_nor_refill_it)
{
	if (!fork()) {
		if (map_ring(self->fd, RING) != MAP_FAILED || errno != EBUSY)
			_exit(1);
		if (!refill(self->fd, RING / 2) || errno != EPERM)
			_exit(2);
		setrlimit(RLIMIT_CORE, &(struct rlimit){});
		_exit(3 | *(volatile char *)self->memory);
	}
	EXPECT_EQ(-SIGSEGV, child_result());
	EXPECT_LAP(0, self->memory);
	EXPECT_ERRNO(EINVAL, madvise(self->memory, RING, MADV_DODUMP));
}

TEST_F(ring, a_bad_refill_changes_nothing)
{
	static const struct wallace_refill read_only = { .consumed = RING };
	struct wallace_refill request = { .consumed = RING, .flags = 1 };

	EXPECT_ERRNO(EINVAL, ioctl(self->fd, WALLACE_IOC_REFILL, &request));
	request = (struct wallace_refill){ .consumed = RING, .pad = 1 };
	EXPECT_ERRNO(EINVAL, ioctl(self->fd, WALLACE_IOC_REFILL, &request));
	EXPECT_ERRNO(EFAULT, ioctl(self->fd, WALLACE_IOC_REFILL, &read_only));
	EXPECT_ERRNO(EINVAL, refill(self->fd, RING + 1));
	EXPECT_ERRNO(EINVAL, refill(self->fd, UINT64_MAX));
	EXPECT_LAP(0, self->memory);

	request.pad = 0;
	ASSERT_EQ(0, ioctl(self->fd, WALLACE_IOC_REFILL, &request));
	EXPECT_EQ(2 * RING, request.produced);
	EXPECT_ERRNO(EINVAL, refill(self->fd, RING - 1));
	EXPECT_LAP(1, self->memory);
}

TEST(a_seeded_mapping_of_any_size_holds_the_next_samples_and_leaves_the_position)
{
	static const size_t sizes[] = { 1, 4096, 3 * 4096 + 1, RING, 4000000 };

	for (uint32_t version = 1; version <= WALLACE_STREAM_VERSION_MAX; version++) {
		for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
			struct wallace_config config = seeded(WALLACE_UNIFORM + i % 3, WALLACE_F64);
			const size_t bytes = sizes[i];
			const char *expected, *memory;
			char first[1001];
			int fd;

			config.stream_version = version;
			fd = create_stream(&config);
			ASSERT_EQ(sizeof(first), read(fd, first, sizeof(first)));
			expected = expected_bytes(&config, sizeof(first), bytes);
			memory = map_ring(fd, bytes);
			ASSERT_NE(MAP_FAILED, memory);
			/* Neither a later seek nor the order of the first touches matters. */
			EXPECT_EQ(sizeof(first) + 8, lseek(fd, 8, SEEK_CUR));
			EXPECT_EQ(expected[bytes / 2], memory[bytes / 2]);
			EXPECT_EQ(0, memcmp(expected, memory, bytes));
			EXPECT_EQ(sizeof(first) + 8, lseek(fd, 0, SEEK_CUR));
		}
	}
}

TEST(a_ring_of_an_odd_size_wraps_at_its_last_page)
{
	const struct wallace_config config = seeded(WALLACE_NORMAL, WALLACE_F32);
	const size_t length = 3 * getpagesize();
	const char *expected = expected_bytes(&config, 0, 20 * length);
	int fd = create_stream(&config);
	char *memory = map_ring(fd, length - 100);

	for (size_t consumed = 0; consumed < 19 * length; consumed += length - 1001) {
		struct wallace_refill request = { .consumed = consumed };

		ASSERT_EQ(0, ioctl(fd, WALLACE_IOC_REFILL, &request));
		ASSERT_EQ(consumed + length, request.produced);
		for (size_t n = consumed; n < request.produced; n++)
			ASSERT_EQ(expected[n], memory[n % length]);
	}
}

TEST(the_first_refill_replaces_whatever_a_client_saw_or_wrote)
{
	const struct wallace_config config = seeded(WALLACE_NORMAL, WALLACE_F32);
	int fd = create_stream(&config);
	char *memory = map_ring(fd, 4 * RING);

	memset(memory, 0, RING);
	ASSERT_EQ(40, lseek(fd, 40, SEEK_SET));
	EXPECT_ERRNO(EINVAL, refill(fd, 4));
	EXPECT_EQ(0, memcmp(expected_bytes(&config, RING, RING), memory + RING, RING));
	ASSERT_EQ(0, ioctl(fd, WALLACE_IOC_REFILL, &(struct wallace_refill){}));
	EXPECT_EQ(0, memcmp(expected_bytes(&config, 40, 4 * RING), memory, 4 * RING));
}

TEST(the_words_of_a_new_mapping_never_come_again)
{
	static char seen[6][RING];
	int fd = open(UNIFORM_DEVICE, O_RDWR);
	char *memory;

	ASSERT_EQ(RING - 4, read(fd, seen[0], RING - 4));
	memory = map_ring(fd, RING);
	memcpy(seen[1], memory, RING);
	ASSERT_EQ(RING, read(fd, seen[2], RING));
	ASSERT_EQ(0, refill(fd, 0));
	memcpy(seen[3], memory, RING);
	ASSERT_EQ(0, refill(fd, RING));
	memcpy(seen[4], memory, RING);
	memcpy(seen[5], map_ring(open(UNIFORM_DEVICE, O_RDWR), RING), RING);
	EXPECT_FALSE(has_repeat(seen, sizeof(seen), 16));
}

TEST(a_read_into_an_untouched_mapping_of_its_own_file_is_not_overwritten)
{
	const struct wallace_config config = seeded(WALLACE_NORMAL, WALLACE_F32);
	int fd = create_stream(&config);
	char *memory = map_ring(fd, 3 * RING);

	ASSERT_EQ(RING, pread(fd, memory + RING, RING, 400));
	EXPECT_EQ(0, memcmp(expected_bytes(&config, 2 * RING, RING), memory + 2 * RING, RING));
	EXPECT_EQ(0, memcmp(expected_bytes(&config, 400, RING), memory + RING, RING));
}

TEST(bad_mappings_are_refused_and_leave_the_file_its_ring)
{
	int fd = open(UNIFORM_DEVICE, O_RDONLY);
	char *memory, before[16];

	EXPECT_ERRNO(EINVAL, mmap(NULL, WALLACE_RING_MAX + 1, PROT_READ, MAP_SHARED, fd, 0));
	EXPECT_ERRNO(EINVAL, mmap(NULL, RING, PROT_READ, MAP_PRIVATE, fd, 0));
	EXPECT_ERRNO(EINVAL, mmap(NULL, RING, PROT_READ, MAP_SHARED, fd, RING));
	EXPECT_ERRNO(ENXIO, refill(fd, 0));

	memory = mmap(NULL, RING, PROT_READ, MAP_SHARED, fd, 0);
	ASSERT_EQ(0, refill(fd, 0));
	EXPECT_FALSE(has_repeat(memory, RING, 16));
	/* An ordinary reseed leaves it alone. */
	memcpy(before, memory, sizeof(before));
	ASSERT_EQ(0, ioctl(fd, WALLACE_IOC_RESEED, 0));
	ASSERT_EQ(0, refill(fd, 0));
	EXPECT_EQ(0, memcmp(before, memory, sizeof(before)));
}

TEST(no_one_can_write_the_count_of_clones)
{
	int fd = open(UNIFORM_DEVICE, O_RDWR), memory = open("/proc/self/mem", O_RDWR);
	const size_t page = getpagesize();
	char *clones = mmap(NULL, page, PROT_READ, MAP_SHARED, fd, WALLACE_MMAP_CLONES);

	ASSERT_NE(MAP_FAILED, clones);
	EXPECT_ERRNO(EPERM, mmap(NULL, page, PROT_WRITE, MAP_SHARED, fd, WALLACE_MMAP_CLONES));
	EXPECT_ERRNO(EINVAL, mmap(NULL, page, PROT_READ, MAP_PRIVATE, fd, WALLACE_MMAP_CLONES));
	EXPECT_ERRNO(EINVAL, mmap(NULL, 2 * page, PROT_READ, MAP_SHARED, fd, WALLACE_MMAP_CLONES));
	EXPECT_ERRNO(EACCES, mprotect(clones, page, PROT_READ | PROT_WRITE));
	EXPECT_ERRNO(EFAULT, read(fd, clones, 4));
	EXPECT_ERRNO(EIO, pwrite(memory, "x", 1, (uintptr_t)clones));
	ASSERT_EQ(0, ioctl(fd, WALLACE_IOC_RESEED, 0));
	EXPECT_TRUE(is_zero(clones, page));
}

TEST_HARNESS_MAIN
