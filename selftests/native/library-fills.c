// SPDX-License-Identifier: GPL-2.0 OR MIT
/* libwallace's scaled and threaded fills, and how much work a small job makes. */
#include <limits.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include "generators.h"
#include "lib/handle.h"

static struct wallace *open_stream(struct wallace_config config)
{
	struct wallace_options options = { source_under_test() };
	struct wallace *handle;

	if (wallace_open(&handle, &config, &options))
		ksft_exit_fail_msg("%s\n", wallace_error());
	return handle;
}

VERSIONS_FIXTURE(fills)
#define ADD_VARIANT(n) FIXTURE_VARIANT_ADD(fills, v##n) { n };
FOR_ALL_VERSIONS(ADD_VARIANT)

/* x87 would round a double twice. GCC mistakes the calling convention unless it is "used". */
#ifdef __i386__
#define ROUNDED __attribute__((used, target("sse2,fpmath=sse")))
#else
#define ROUNDED
#endif

#define TEST_SCALED(type, format)								\
static ROUNDED bool is_scaled_##type(type y, type x, type mean, type sigma)			\
{												\
	volatile type product = sigma * x;							\
												\
	return y == mean + product;								\
}												\
												\
TEST_F(fills, a_scaled_fill_rounds_product_and_sum_as_a_##type)					\
{												\
	static const size_t counts[] = { 0, 1, 2, 3, 7, 8, 9, 31, 33, 4096, 20001 };		\
	struct wallace_config config = seeded(WALLACE_NORMAL, format);				\
	const type *x = (type *)expected_bytes(&config, 0, 30000 * sizeof(type));		\
	struct wallace *handle = open_stream(config);						\
	static type y[20003];									\
												\
	for (size_t i = 0; i < ARRAY_SIZE(counts); x += counts[i++]) {				\
		y[counts[i] + 1] = 7;								\
		ASSERT_EQ(0, wallace_fill_scaled(handle, y + 1, counts[i], -1.1 * i, 1e-3 / 3));\
		for (size_t n = 0; n < counts[i]; n++)						\
			ASSERT_TRUE(is_scaled_##type(y[n + 1], x[n], -1.1 * i, 1e-3 / 3));	\
		EXPECT_TRUE(y[0] == 0 && y[counts[i] + 1] == 7);				\
	}											\
	EXPECT_TRUE(*x == wallace_##type(handle));						\
}

TEST_SCALED(float, WALLACE_F32)
TEST_SCALED(double, WALLACE_F64)

/* Both are frozen. The manual says by how much they differ. */
TEST_F(fills, a_sigma_in_the_configuration_rounds_otherwise_than_a_scaled_fill)
{
	enum { COUNT = 3000 };
	static double configured[COUNT], scaled[COUNT];
	struct wallace_config config = seeded(WALLACE_NORMAL, WALLACE_F64);

	for (int sigma = 3; sigma <= 4; sigma++) {
		int differ = 0;

		config.sigma = sigma;
		ASSERT_EQ(0, wallace_fill(open_stream(config), configured, COUNT));
		config.sigma = 1;
		ASSERT_EQ(0, wallace_fill_scaled(open_stream(config), scaled, COUNT, 0, sigma));
		for (int i = 0; i < COUNT; i++) {
			ASSERT_TRUE(fabs(configured[i] - scaled[i]) <= 0x1p-51 * fabs(scaled[i]));
			differ += configured[i] != scaled[i];
		}
		EXPECT_EQ(sigma == 3, differ > 0);
	}
}

TEST_F(fills, a_bad_scale_is_refused_and_leaves_the_stream_where_it_was)
{
	static const double bad[][2] = { { 0, -1 }, { 0, NAN }, { NAN, 1 }, { -INFINITY, 1 },
					 { 0, INFINITY }, { -1e39, 1 }, { 0, 1e39 } };
	struct wallace *handle = open_stream(seeded(WALLACE_NORMAL, WALLACE_F32));
	uint64_t position;
	double sample;

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_EQ(-EINVAL, wallace_fill_scaled(handle, &sample, 1, bad[i][0], bad[i][1]));
	EXPECT_EQ(-EINVAL, wallace_fill_scaled(handle, &sample, SIZE_MAX / 2, 0, 1));
	EXPECT_EQ(-EINVAL, wallace_fill_threads(handle, &sample, SIZE_MAX / 2, 2));
	ASSERT_EQ(0, wallace_tell(handle, &position));
	EXPECT_EQ(0, position);

	EXPECT_EQ(-EINVAL, wallace_fill_scaled(open_stream(secret()), &sample, 1, 0, 1));
	handle = open_stream(seeded(WALLACE_NORMAL, WALLACE_F64));
	ASSERT_EQ(0, wallace_fill_scaled(handle, &sample, 1, 1e39, -0.0));
	EXPECT_TRUE(sample == (double)1e39);
}

/* The same 16-bit samples, one before them and one after, by @threads and by the plain call. */
static void expect_plain_samples(struct __test_metadata *_metadata, uint64_t first, size_t count,
				 unsigned int threads)
{
	struct wallace *handle = open_stream(seeded(WALLACE_NORMAL, WALLACE_S16));
	const size_t bytes = (count + 2) * sizeof(int16_t);
	int16_t *plain = shared_memory(bytes), *shared = shared_memory(bytes);

	ASSERT_EQ(0, wallace_seek(handle, first) ?: wallace_fill(handle, plain, count + 2));
	ASSERT_EQ(0, wallace_seek(handle, first) ?: wallace_fill(handle, shared, 1));
	ASSERT_EQ(0, wallace_fill_threads(handle, shared + 1, count, threads));
	ASSERT_EQ(0, wallace_fill(handle, shared + 1 + count, 1));
	EXPECT_EQ(0, memcmp(plain, shared, bytes));
	wallace_close(handle);
}

TEST_F(fills, threads_give_the_samples_of_the_plain_call)
{
	expect_plain_samples(_metadata, 12345, 3 * SHARE + 1001, UINT_MAX);
	expect_plain_samples(_metadata, 1ULL << 50, 2 * SHARE, 0);
	expect_plain_samples(_metadata, (1ULL << 61) - 5, 2 * SHARE, 2);
}

TEST(threads_repeat_no_secret_word)
{
	const size_t count = 2 * SHARE + 8;
	struct wallace *handle = open_stream(secret());
	uint32_t *words = shared_memory(4 * count);

	ASSERT_EQ(0, wallace_fill(handle, words, 4));
	ASSERT_EQ(0, wallace_fill_threads(handle, words + 4, 2 * SHARE, 2));
	ASSERT_EQ(0, wallace_fill(handle, words + count - 4, 4));
	EXPECT_FALSE(has_repeat(words, 4 * count, 16));
}

static int forbid_threads(uint32_t action)
{
	struct sock_filter no_clone[] = {
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_clone, 1, 0),
		BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_clone3, 0, 1),
		BPF_STMT(BPF_RET | BPF_K, action),
		BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
	};
	struct sock_fprog filter = { ARRAY_SIZE(no_clone), no_clone };

	return prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) ?:
	       prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter);
}

TEST_F(fills, the_caller_does_the_work_of_threads_that_cannot_start)
{
	ASSERT_EQ(0, forbid_threads(SECCOMP_RET_ERRNO | EAGAIN));
	expect_plain_samples(_metadata, 7, 2 * SHARE, 2);
}

TEST(a_second_thread_starts_at_the_size_that_the_manual_gives)
{
	void *words = shared_memory(8 * SHARE);

	for (size_t count = 2 * SHARE - 1; count <= 2 * SHARE; count++) {
		if (!fork())
			_exit(prctl(PR_SET_DUMPABLE, 0) || forbid_threads(SECCOMP_RET_KILL_PROCESS) ||
			      wallace_fill_threads(open_stream(secret()), words, count, 2));
		EXPECT_EQ(count < 2 * SHARE ? 0 : -SIGSYS, child_result());
	}
}

static char *watched;
static _Atomic pid_t first_writer;

static void note_writer(int signal)
{
	first_writer = syscall(SYS_gettid);
	mprotect(watched, getpagesize(), PROT_READ | PROT_WRITE);
}

TEST_F(fills, a_worker_thread_fills_the_first_share_for_a_handle_and_for_a_generator)
{
	struct wallace *handle = open_stream(seeded(WALLACE_UNIFORM, WALLACE_U32));
	struct wallace_generator g = seeded_generator(0);
	struct wallace_request request;

	wallace_request_init(&request, WALLACE_UNIFORM, WALLACE_F32);
	request.parameters[1].value = 3;
	request.threads = 2;
	watched = shared_memory(8 * SHARE);
	signal(SIGSEGV, note_writer);
	for (int by_handle = 0; by_handle < 2; by_handle++) {
		first_writer = 0;
		ASSERT_EQ(0, mprotect(watched, getpagesize(), PROT_NONE));
		ASSERT_EQ(0, by_handle ? wallace_fill_threads(handle, watched, 2 * SHARE, 2) :
					 wallace_generator_fill(&g, NULL, &request, watched, 2 * SHARE));
		EXPECT_TRUE(first_writer && first_writer != getpid());
	}
}

/* A source that counts what the real one makes for the window. */
static const struct wallace_source_ops *real_source;
static size_t shown;

static ssize_t count_shown(struct wallace_supply *supply, uint64_t offset, size_t wanted,
			   char **span)
{
	ssize_t bytes = real_source->show(supply, offset, wanted, span);

	shown += bytes;
	return bytes;
}

static struct wallace *counted(struct wallace *handle)
{
	static struct wallace_source_ops source;

	real_source = handle->supply->source;
	source = *real_source;
	source.show = count_shown;
	handle->supply->source = &source;
	return handle;
}

/* What libwallace(3) lets any stream work ahead by. */
#define AHEAD_BYTES (16 * KIB)

TEST_F(fills, a_stream_makes_little_more_than_is_taken_and_seeks_make_nothing_twice)
{
	struct wallace *handle = counted(open_stream(seeded(WALLACE_NORMAL, WALLACE_F32)));
	size_t sample;

	for (sample = 0; sample < 4 * SHARE; sample += 254) {
		ASSERT_EQ(0, wallace_seek(handle, sample));
		wallace_float(handle);
		ASSERT_LE(shown, 5 * sample + AHEAD_BYTES);
	}
	EXPECT_EQ(source_under_test() == WALLACE_SOURCE_DEVICE, !!handle->supply->ring);
	shown = 0;
	ASSERT_EQ(0, wallace_seek(handle, 1ULL << 40));
	wallace_float(handle);
	EXPECT_LE(shown, AHEAD_BYTES);
}

TEST_F(fills, a_large_fill_in_the_process_goes_straight_to_the_caller_after_any_draw)
{
	struct wallace_config config = seeded(WALLACE_NORMAL, WALLACE_F32);
	struct wallace_options options = { WALLACE_SOURCE_PROCESS };
	struct wallace *handle;

	ASSERT_EQ(0, wallace_open(&handle, &config, &options));
	wallace_float(counted(handle));
	ASSERT_EQ(0, wallace_fill(handle, shared_memory(MIB), MIB / sizeof(float)));
	EXPECT_LE(shown, AHEAD_BYTES);
}

TEST_F(fills, a_closed_handle_holds_nothing_of_its_stream)
{
#define STREAM(name, distribution, format) seeded(distribution, format),
	struct wallace_config configs[] = { secret(), FOR_ALL_STREAMS(STREAM) };

	for (size_t i = 0; i < ARRAY_SIZE(configs); i++) {
		struct wallace_config config = configs[i];
		struct wallace *handle;
		size_t bytes;
		double sample;

		handle = open_stream(config);
		ASSERT_EQ(0, wallace_fill(handle, &sample, 1));
		bytes = (char *)(handle->supply + 1) - handle->pages.start;
		if (getpagesize() == 4 * KIB)
			EXPECT_LE(bytes, 96 * KIB);
		wallace_close(handle);
		EXPECT_TRUE(is_zero(handle->pages.start, (char *)&handle->supply - handle->pages.start));
		EXPECT_TRUE(is_zero(handle->supply, sizeof(*handle->supply)));
	}
}

TEST(a_second_close_spoils_no_later_handle)
{
	for (int i = 0; i < 40; i++) {
		struct wallace_config config = i % 2 ? secret() : seeded(WALLACE_UNIFORM, WALLACE_U32);
		struct wallace *closed = open_stream(config), *later[3];
		uint32_t word;

		wallace_close(closed);
		later[0] = open_stream(config);
		wallace_close(closed);
		later[1] = open_stream(config);
		later[2] = open_stream(config);
		EXPECT_TRUE(later[0] != later[1] && later[0] != later[2] && later[1] != later[2]);
		for (int n = 0; n < 3; n++) {
			ASSERT_EQ(0, wallace_fill(later[n], &word, 1));
			wallace_close(later[n]);
		}
	}
}

static int count_mappings(void)
{
	FILE *maps = fopen("/proc/self/maps", "r");
	int lines = 0;

	for (int c; (c = getc(maps)) != EOF;)
		lines += c == '\n';
	fclose(maps);
	return lines;
}

TEST(seeded_handles_in_the_process_take_no_mapping_each)
{
	struct wallace_config config = seeded(WALLACE_NORMAL, WALLACE_F32);
	/* Where there is no module, one that asks for no source is among them. */
	struct wallace_options options = { access(NORMAL_DEVICE, R_OK) ? 0 : WALLACE_SOURCE_PROCESS };
	const int before = count_mappings();
	struct wallace *handle;

	for (int i = 0; i < 200; i++)
		ASSERT_EQ(0, wallace_open(&handle, &config, &options));
	EXPECT_LT(count_mappings(), before + 20);
}

TEST_HARNESS_MAIN
