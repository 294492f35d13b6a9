// SPDX-License-Identifier: GPL-2.0 OR MIT
/* libwallace: natively on the engine in the process, and in the guest on the device. */
#include <linux/seccomp.h>
#include <linux/filter.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>

#include "check.h"
#include "lib/handle.h"

#define COUNT 100000

static float floats[COUNT];

FIXTURE(library) {
	struct wallace_options options;
	struct wallace_config config;
	struct wallace *handle;
};

FIXTURE_VARIANT(library) {
	uint32_t version, flags;
};

#define ADD_VARIANTS(n)						\
	FIXTURE_VARIANT_ADD(library, v##n) { n };		\
	FIXTURE_VARIANT_ADD(library, v##n##_with_producer) { n, WALLACE_PRODUCER };
FOR_ALL_VERSIONS(ADD_VARIANTS)

FIXTURE_SETUP(library)
{
	version_under_test = variant->version;
	self->options = (struct wallace_options){
		.source = source_under_test(),
		.flags = variant->flags,
		.ring_bytes = WALLACE_RING_MIN,
	};
	self->handle = NULL;
}

FIXTURE_TEARDOWN(library)
{
	wallace_close(self->handle);
}

#define OPEN_SEEDED(distribution, format) do {					\
	self->config = seeded(distribution, format);				\
	ASSERT_EQ(0, wallace_open(&self->handle, &self->config, &self->options));	\
	ASSERT_EQ(source_under_test(), wallace_source_of(self->handle));	\
} while (0)

#define OPEN_WORDS() do {							\
	wallace_config_init(&self->config, WALLACE_UNIFORM);			\
	ASSERT_EQ(0, wallace_open(&self->handle, &self->config, &self->options));	\
} while (0)

static ssize_t acquire(struct wallace *handle, const void **span, size_t most)
{
	ssize_t count;

	while ((count = wallace_acquire(handle, span, most)) == -EAGAIN)
		usleep(100);
	return count;
}

TEST_F(library, every_way_of_taking_samples_continues_one_stream)
{
	OPEN_SEEDED(WALLACE_NORMAL, WALLACE_F32);
	for (size_t done = 0, count, turn = 0; done < COUNT; done += count, turn++) {
		const void *span;

		count = fmin(1 + lrand48() % (2 << lrand48() % 15), COUNT - done);
		if (turn % 3 == 0) {
			ASSERT_EQ(0, wallace_fill(self->handle, floats + done, count));
		} else if (turn % 3 == 1) {
			count = (acquire(self->handle, &span, count) + 1) / 2;
			memcpy(floats + done, span, count * sizeof(float));
			ASSERT_EQ(0, wallace_release(self->handle, count));
		} else {
			for (size_t i = 0; i < count; i++)
				floats[done + i] = wallace_float(self->handle);
		}
	}
	EXPECT_EQ(0, memcmp(expected_bytes(&self->config, 0, sizeof(floats)), floats,
			    sizeof(floats)));
}

TEST_F(library, seeks_both_ways)
{
	static const uint64_t places[] = { 5, 1ULL << 45, 4, 9000, 0, 1ULL << 59 };

	OPEN_SEEDED(WALLACE_NORMAL, WALLACE_F64);
	for (size_t i = 0; i < ARRAY_SIZE(places); i++) {
		double *expected = (double *)expected_bytes(&self->config, places[i] * 8, 80000);

		ASSERT_EQ(0, wallace_seek(self->handle, places[i]));
		for (int n = 0; n < 10000; n++)
			ASSERT_TRUE(expected[n] == wallace_double(self->handle));
	}
	EXPECT_EQ(-EINVAL, wallace_seek(self->handle, (1ULL << 59) + 1));
}

/* Short moves end in the window, the engine's buffer or the ring, where words get wiped. */
TEST_F(library, tells_where_it_is_after_any_mix_of_seeks_and_draws)
{
	for (int kind = 0; kind < 2; kind++) {
		uint64_t at = 0, told;
		float *expected;

		wallace_close(self->handle);
		self->config = seeded(kind ? WALLACE_NORMAL : WALLACE_UNIFORM, WALLACE_F32);
		ASSERT_EQ(0, wallace_open(&self->handle, &self->config, &self->options));
		expected = (float *)expected_bytes(&self->config, 0, 2 * sizeof(floats));
		for (int turn = 0; turn < 90; turn++) {
			size_t count = lrand48() % (1 << lrand48() % 16);
			long step = lrand48() % (2 << lrand48() % 16);

			at = labs((long)at + (turn % 3 ? step : -step)) % COUNT;
			ASSERT_EQ(0, wallace_seek(self->handle, at));
			ASSERT_EQ(0, wallace_fill(self->handle, floats, count));
			if (turn % 2)
				floats[count++] = wallace_float(self->handle);
			ASSERT_EQ(0, memcmp(expected + at, floats, count * sizeof(float)));
			at += count;
			ASSERT_EQ(0, wallace_tell(self->handle, &told));
			ASSERT_EQ(at, told);
		}
	}
}

TEST_F(library, has_samples_ready_after_a_seek_of_any_length)
{
	const void *span;

	OPEN_SEEDED(WALLACE_NORMAL, WALLACE_F32);
	for (uint64_t step = 0, at = 0; step < WALLACE_RING_MIN / 2; step += 4250, at += step) {
		ASSERT_EQ(0, wallace_seek(self->handle, at));
		ASSERT_EQ(1, wallace_acquire(self->handle, &span, 1));
		ASSERT_EQ(0, memcmp(expected_bytes(&self->config, 4 * at, 4), span, 4));
	}
}

TEST_F(library, releases_no_more_than_it_showed)
{
	const void *span;

	OPEN_SEEDED(WALLACE_NORMAL, WALLACE_F32);
	ASSERT_EQ(4, acquire(self->handle, &span, 4));
	EXPECT_EQ(-EINVAL, wallace_release(self->handle, 5));
	EXPECT_EQ(0, wallace_release(self->handle, 3));
	EXPECT_EQ(-EINVAL, wallace_release(self->handle, 2));
	ASSERT_EQ(0, wallace_fill(self->handle, floats, 2));
	EXPECT_EQ(-EINVAL, wallace_release(self->handle, 1));
	EXPECT_EQ(0, memcmp(expected_bytes(&self->config, 12, 8), floats, 8));
}

TEST_F(library, used_words_leave_the_ring)
{
	uint32_t words[100];
	const void *span;

	OPEN_WORDS();
	ASSERT_EQ(300, acquire(self->handle, &span, 300));
	EXPECT_FALSE(has_repeat(span, 1200, 4));
	for (int i = 0; i < 100; i++)
		wallace_word(self->handle);
	ASSERT_EQ(0, wallace_fill(self->handle, words, 100));
	ASSERT_EQ(0, wallace_release(self->handle, 50));
	/* The cursor is still in its first window, so no producer may write here yet. */
	EXPECT_TRUE(is_zero(span, 250 * 4));
	EXPECT_FALSE(is_zero(span + 250 * 4, 50 * 4));
	EXPECT_EQ(-ESPIPE, wallace_seek(self->handle, 0));
	EXPECT_EQ(-ESPIPE, wallace_tell(self->handle, &(uint64_t){ 0 }));
}

/* The sanitizer for threads does not follow a child that starts one. */
#ifndef __SANITIZE_THREAD__
TEST_F(library, children_of_a_half_used_ring_repeat_nothing)
{
	enum { WORDS = 20000, CHILDREN = 3 };
	uint32_t (*words)[WORDS] = shared_memory((CHILDREN + 1) * sizeof(*words));
	int me = 0;

	OPEN_WORDS();
	for (int i = 0; i < WALLACE_RING_MIN / 8; i++)
		wallace_word(self->handle);
	while (me < CHILDREN && fork())
		me++;
	/* One child is a daemon, and one takes its words in bulk. */
	if (me == 0)
		closefrom(3);
	for (int i = 0; i < WORDS && me != 1; i++)
		words[me][i] = wallace_word(self->handle);
	if (me == 1 && wallace_fill(self->handle, words[me], WORDS))
		_exit(1);
	if (me < CHILDREN) {
		wallace_close(self->handle);
		_exit(0);
	}
	while (me--)
		EXPECT_EQ(0, child_result());
	EXPECT_FALSE(has_repeat(words, (CHILDREN + 1) * sizeof(*words), 4));
}

TEST_F(library, a_daemon_can_use_two_inherited_handles_in_any_order)
{
	enum { WORDS = WALLACE_RING_MIN / 2 };
	uint32_t (*words)[WORDS] = shared_memory(2 * sizeof(*words));
	struct wallace *first;

	OPEN_WORDS();
	first = self->handle;
	OPEN_WORDS();
	if (!fork()) {
		/* The second then gets the number that the first one's descriptor had. */
		closefrom(3);
		for (int i = 0; i < WORDS; i++) {
			words[1][i] = wallace_word(self->handle);
			words[0][i] = wallace_word(first);
		}
		_exit(0);
	}
	EXPECT_EQ(0, child_result());
	EXPECT_FALSE(has_repeat(words, 2 * sizeof(*words), 4));
	wallace_close(first);
}

TEST_F(library, a_seeded_stream_goes_on_in_both_parent_and_child)
{
	float *expected;
	bool same = true;
	pid_t child;

	OPEN_SEEDED(WALLACE_EXPONENTIAL, WALLACE_F32);
	expected = (float *)expected_bytes(&self->config, 4000, sizeof(floats));
	ASSERT_EQ(0, wallace_seek(self->handle, 1000));
	ASSERT_EQ(0, wallace_fill(self->handle, floats, 30000));
	wallace_float(self->handle);
	child = fork();
	for (int i = 30001; i < COUNT; i++)
		same &= expected[i] == wallace_float(self->handle);
	if (!child)
		_exit(!same);
	EXPECT_TRUE(same);
	EXPECT_EQ(0, child_result());
}

TEST_F(library, a_one_value_call_of_the_wrong_format_aborts)
{
	OPEN_SEEDED(WALLACE_NORMAL, WALLACE_F32);
	if (!fork()) {
		setrlimit(RLIMIT_CORE, &(struct rlimit){});
		close(STDERR_FILENO);
		wallace_float(self->handle);
		wallace_double(self->handle);
		_exit(0);
	}
	EXPECT_EQ(-SIGABRT, child_result());
}
#endif

/* The real thing is in guest/clone.c; this moves the count by hand, so sanitizers can watch. */
TEST_F(library, a_change_in_the_count_of_clones_drops_the_whole_ring)
{
	static _Atomic uint32_t clones;
	const volatile uint32_t *real;
	struct wallace_supply *supply;
	const void *span;
	uint32_t words[4];
	size_t bytes;

	OPEN_WORDS();
	supply = self->handle->supply;
	wallace_producer_stop(supply);
	real = supply->clones;
	clones = *real;
	supply->clones = (uint32_t *)&clones;
	self->handle->cursor.clones = supply->clones;
	ASSERT_EQ(0, variant->flags ? wallace_producer_start(supply, 0) : 0);
	bytes = 4 * acquire(self->handle, &span, SIZE_MAX);
	if (supply->ring) {
		span = supply->ring;
		bytes = supply->ring_bytes;
	}
	memcpy(floats, span, bytes);

	clones++;
	for (int i = 0; i < 4; i++)
		words[i] = wallace_word(self->handle);
	EXPECT_FALSE(is_zero(words, sizeof(words)));
	EXPECT_EQ(NULL, memmem(floats, bytes, words, sizeof(words)));
	wallace_producer_stop(supply);
	supply->clones = real;
}

TEST_F(library, refuses_bad_arguments_and_changes_nothing)
{
	struct wallace_options bad[] = {
		{ .source = 3 }, { .flags = WALLACE_SEEDED }, { .ring_bytes = WALLACE_RING_MIN / 2 },
		{ .ring_bytes = WALLACE_RING_MAX * 2 }, { .ring_bytes = WALLACE_RING_MIN * 3 },
		{ .poll_us = 1000001 }, { .backend = "mmx" }, { .reserved[3] = 1 },
		{ .source = WALLACE_SOURCE_DEVICE, .backend = "generic" },
	};
	struct wallace *untouched = NULL;

	OPEN_SEEDED(WALLACE_NORMAL, WALLACE_F32);
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_EQ(-EINVAL, wallace_open(&untouched, &self->config, &bad[i]));
	EXPECT_EQ(-EINVAL, wallace_release(self->handle, 1));
	EXPECT_EQ(-EINVAL, wallace_fill(self->handle, floats, SIZE_MAX / 2));
	EXPECT_TRUE(*(float *)expected_bytes(&self->config, 0, 4) == wallace_float(self->handle));

	self->config.sigma = -1;
	EXPECT_EQ(-EINVAL, wallace_open(&untouched, &self->config, NULL));
	EXPECT_STREQ("sigma cannot be negative", wallace_error());
	/* Taken for WALLACE_SEEDED, this slip would make secret words predictable. */
	wallace_config_init(&self->config, WALLACE_UNIFORM);
	self->config.flags = WALLACE_PRODUCER;
	EXPECT_EQ(-EINVAL, wallace_open(&untouched, &self->config, NULL));
	EXPECT_EQ(NULL, untouched);
}

/* Left to sleep out each poll, this would pass the harness's time limit. */
TEST(a_waiting_consumer_and_a_seek_wake_the_producer)
{
	struct wallace_options options = {
		source_under_test(), WALLACE_PRODUCER, WALLACE_RING_MIN, .poll_us = 1000000
	};
	struct wallace_config config = seeded(WALLACE_UNIFORM, WALLACE_U32);
	const size_t count = WALLACE_RING_MIN / 4 + 1;
	const char *expected = expected_bytes(&config, 0, 4 * count);
	struct wallace *handle;

	ASSERT_EQ(0, wallace_open(&handle, &config, &options));
	for (int i = 0; i < TEST_TIMEOUT_DEFAULT + 100; i++) {
		ASSERT_EQ(0, wallace_seek(handle, 0));
		ASSERT_EQ(0, wallace_fill(handle, floats, count));
	}
	EXPECT_EQ(0, memcmp(expected, floats, 4 * count));
	wallace_close(handle);
}

/* Sanitizers make system calls of their own. */
#if !defined(__SANITIZE_THREAD__) && !defined(__SANITIZE_ADDRESS__)
TEST(with_a_producer_the_consumer_makes_no_system_call)
{
	struct wallace_options options = { source_under_test(), WALLACE_PRODUCER, WALLACE_RING_MIN };
	struct wallace_config config = seeded(WALLACE_NORMAL, WALLACE_S16);
	struct sock_filter only_exit[] = {
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_exit_group, 0, 1),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS),
	};
	struct sock_fprog filter = { ARRAY_SIZE(only_exit), only_exit };
	struct wallace *handle;
	const void *span;

	if (!fork()) {
		if (wallace_open(&handle, &config, &options) || prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) ||
		    prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter))
			_exit(1);
		for (ssize_t left = 10 * WALLACE_RING_MIN, count; left > 0;) {
			count = wallace_acquire(handle, &span, 480);
			if (count > 0 && !wallace_release(handle, count))
				left -= count;
			else if (count != -EAGAIN)
				_exit(2);
		}
		_exit(0);
	}
	EXPECT_EQ(0, child_result());
}
#endif

TEST_HARNESS_MAIN
