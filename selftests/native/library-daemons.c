// SPDX-License-Identifier: GPL-2.0 OR MIT
/* libwallace in programs that fork where madvise() is no help, and that close its descriptors. */
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/eventfd.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include "check.h"

/* Enough to pass the point at which a stream from the device takes to its ring. */
#define WORDS (5 * WALLACE_RING_MIN / 4)
/* More than the descriptors of two handles. */
#define FILES 4

static uint32_t words[2][WORDS];

static struct wallace *open_stream(struct wallace_config config, uint32_t flags)
{
	struct wallace_options options = { source_under_test(), flags, WALLACE_RING_MIN };
	struct wallace *handle;

	if (wallace_open(&handle, &config, &options))
		ksft_exit_fail_msg("%s\n", wallace_error());
	return handle;
}

FIXTURE(unwiped) {};

FIXTURE_VARIANT(unwiped) {
	uint32_t version;
	int error;
	uint32_t flags;
};

#define ADD_UNWIPED(n)							\
	FIXTURE_VARIANT_ADD(unwiped, v##n##_ignored) { n };		\
	FIXTURE_VARIANT_ADD(unwiped, v##n##_refused) { n, EINVAL };	\
	FIXTURE_VARIANT_ADD(unwiped, v##n##_ignored_with_producer) { n, 0, WALLACE_PRODUCER };
FOR_ALL_VERSIONS(ADD_UNWIPED)

/* MADV_WIPEONFORK does nothing, and says so, as in gVisor, or does not, as in qemu-user. */
FIXTURE_SETUP(unwiped)
{
	const int low_half = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? 4 : 0;
	struct sock_filter no_wiping[] = {
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_madvise, 0, 3),
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args[2]) + low_half),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, MADV_WIPEONFORK, 0, 1),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | variant->error),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
	};
	struct sock_fprog filter = { ARRAY_SIZE(no_wiping), no_wiping };

	version_under_test = variant->version;
	ASSERT_EQ(0, prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0));
	ASSERT_EQ(0, prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter));
}

FIXTURE_TEARDOWN(unwiped) {}

/* It passes by pthread_atfork(), and all else that libc knows of a fork. */
static pid_t raw_fork(void)
{
	pid_t child = syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0);

	/* One that waited for its parent's producer would wait for ever. */
	if (!child)
		prctl(PR_SET_PDEATHSIG, SIGKILL);
	return child;
}

enum way { ONE_BY_ONE, SMALL_FILLS, ONE_FILL, SPANS, WAYS };

static bool take(struct wallace *handle, enum way way, uint32_t *out, size_t count)
{
	for (ssize_t done = 0, got; done < count; done += got) {
		const void *span;

		got = way == ONE_FILL ? count : 1;
		if (way == ONE_BY_ONE) {
			out[done] = wallace_word(handle);
		} else if (way == SPANS) {
			got = wallace_acquire(handle, &span, count - done);
			if (got < 0)
				return false;
			memcpy(out + done, span, 4 * got);
			wallace_release(handle, got);
		} else if (wallace_fill(handle, out + done, got)) {
			return false;
		}
	}
	return true;
}

TEST_F(unwiped, no_word_is_shared_whoever_draws_first_and_however)
{
	enum { EACH = 2000, PARENT_FIRST = 0, CHILD_FIRST, RACE, ORDERS };
	uint32_t (*taken)[2][EACH] = shared_memory(ORDERS * WAYS * sizeof(*taken));
	struct wallace *handle = open_stream(secret(), variant->flags);

	for (int turn = 0; turn < ORDERS * WAYS; turn++) {
		const int order = turn / WAYS, way = turn % WAYS;

		wallace_word(handle);
		if (!raw_fork()) {
			while (order == PARENT_FIRST && is_zero(taken[turn][0], 16))
				usleep(100);
			_exit(!take(handle, way, taken[turn][1], EACH));
		}
		if (order == CHILD_FIRST)
			ASSERT_EQ(0, child_result());
		ASSERT_TRUE(take(handle, way, taken[turn][0], EACH));
		if (order != CHILD_FIRST)
			ASSERT_EQ(0, child_result());
	}
	EXPECT_FALSE(has_repeat(taken, ORDERS * WAYS * sizeof(*taken), 4));
}

TEST_F(unwiped, a_child_gets_nothing_of_the_span_that_its_parent_holds)
{
	struct wallace *handle = open_stream(secret(), variant->flags);
	uint32_t (*taken)[100] = shared_memory(2 * sizeof(*taken));
	const void *span;

	ASSERT_EQ(100, wallace_acquire(handle, &span, 100));
	if (!raw_fork())
		_exit(!take(handle, ONE_FILL, taken[1], 100));
	ASSERT_EQ(0, child_result());
	memcpy(taken[0], span, sizeof(*taken));
	EXPECT_EQ(0, wallace_release(handle, 100));
	EXPECT_FALSE(has_repeat(taken, 2 * sizeof(*taken), 4));
}

TEST_F(unwiped, a_seeded_stream_goes_on_in_both_parent_and_child)
{
	struct wallace_config config = seeded(WALLACE_UNIFORM, WALLACE_U32);
	const char *expected = expected_bytes(&config, sizeof(*words), sizeof(*words));
	struct wallace *handle = open_stream(config, variant->flags);
	pid_t child;
	bool same;

	ASSERT_EQ(0, wallace_fill(handle, words[0], WORDS));
	child = raw_fork();
	same = take(handle, ONE_BY_ONE, words[0], WORDS) && !memcmp(expected, words, sizeof(*words));
	if (!child)
		_exit(!same);
	EXPECT_TRUE(same);
	EXPECT_EQ(0, child_result());
}

/* These have something to show only in the guest, where a stream has a descriptor. */
FIXTURE(closed) {};

FIXTURE_VARIANT(closed) {
	uint32_t version, flags;
	size_t drawn;
};

#define ADD_CLOSED(n)								\
	FIXTURE_VARIANT_ADD(closed, v##n##_after_one_word) { n, 0, 1 };		\
	FIXTURE_VARIANT_ADD(closed, v##n##_with_a_ring) { n, 0, WORDS };	\
	FIXTURE_VARIANT_ADD(closed, v##n##_with_producer) { n, WALLACE_PRODUCER, 1 };
FOR_ALL_VERSIONS(ADD_CLOSED)

FIXTURE_SETUP(closed)
{
	version_under_test = variant->version;
	closefrom(3);
}

FIXTURE_TEARDOWN(closed) {}

TEST_F(closed, a_stream_goes_on_when_another_has_its_number)
{
	struct wallace_config configs[] = { seeded(WALLACE_UNIFORM, WALLACE_U32), secret() };

	for (int i = 0; i < 4; i++) {
		struct wallace_config mine = configs[i % 2], other = configs[i / 2];
		struct wallace *first = open_stream(mine, variant->flags), *second;

		other.stream = other.flags & WALLACE_SEEDED;
		ASSERT_EQ(0, wallace_fill(first, words[0], variant->drawn));
		closefrom(3);
		second = open_stream(other, variant->flags);
		ASSERT_EQ(0, wallace_fill(second, words[1], variant->drawn));
		ASSERT_EQ(0, wallace_fill(first, words[0], WORDS));
		ASSERT_EQ(0, wallace_fill(second, words[1], WORDS));
		EXPECT_FALSE(has_repeat(words, sizeof(words), 16));
		for (int n = 0; n < 2; n++) {
			const struct wallace_config *config = n ? &other : &mine;

			if (config->flags & WALLACE_SEEDED)
				EXPECT_EQ(0, memcmp(expected_bytes(config, 4 * variant->drawn, 4 * WORDS),
						    words[n], 4 * WORDS));
		}
		wallace_close(first);
		wallace_close(second);
	}
}

TEST_F(closed, the_programs_files_are_neither_moved_nor_read)
{
	struct wallace_config config = seeded(WALLACE_UNIFORM, WALLACE_U32);
	struct wallace *handle = open_stream(config, variant->flags);

	ASSERT_EQ(0, wallace_fill(handle, words[0], variant->drawn));
	closefrom(3);
	for (int fd = 3; fd < 3 + FILES; fd++)
		ASSERT_EQ(fd, open("/proc/self/exe", O_RDONLY));
	EXPECT_EQ(0, wallace_seek(handle, 3 * WORDS));
	EXPECT_EQ(0, wallace_fill(handle, words[0], WORDS));
	EXPECT_EQ(0, memcmp(expected_bytes(&config, 12 * WORDS, 4 * WORDS), words[0], 4 * WORDS));
	for (int fd = 3; fd < 3 + FILES; fd++)
		EXPECT_EQ(0, lseek(fd, 0, SEEK_CUR));
}

/* An eventfd has the same inode as a stream. */
TEST_F(closed, the_programs_files_stay_open)
{
	struct wallace *handle = open_stream(secret(), variant->flags);

	ASSERT_EQ(0, wallace_fill(handle, words[0], variant->drawn));
	closefrom(3);
	for (int fd = 3; fd < 3 + FILES; fd++)
		ASSERT_EQ(fd, eventfd(0, 0));
	wallace_close(handle);
	for (int fd = 3; fd < 3 + FILES; fd++)
		EXPECT_EQ(0, fcntl(fd, F_GETFD));
}

TEST_F(closed, a_stream_is_never_standard_input_or_output_and_leaves_nothing_open)
{
	if (!fork()) {
		struct wallace *handle;
		int taken = 0;

		closefrom(0);
		handle = open_stream(secret(), variant->flags);
		taken += !!wallace_fill(handle, words[0], variant->drawn);
		for (int fd = 0; fd < 3; fd++)
			taken += fcntl(fd, F_GETFD) >= 0;
		wallace_close(handle);
		for (int fd = 0; fd < 3 + FILES; fd++)
			taken += fcntl(fd, F_GETFD) >= 0;
		_exit(taken);
	}
	EXPECT_EQ(0, child_result());
}

TEST_HARNESS_MAIN
