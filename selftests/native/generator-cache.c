// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What generators cost in engines and descriptors, and what they survive. They use source_under_test(). */
#include <linux/seccomp.h>
#include <malloc.h>
#include <setjmp.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>

#include "generators.h"
#include "lib/cache.h"

#define ENGINE_BYTES (70 * KIB)

static struct wallace_generator in_the_process(uint64_t stream)
{
	struct wallace_generator g = seeded_generator(stream);

	wallace_generator_set_source(&g, WALLACE_SOURCE_PROCESS);
	return g;
}

static int count_engines(const struct wallace_cache *cache)
{
	int count = 0;

	for (size_t i = 0; i < cache->count; i++)
		count += !!cache->entries[i].slot;
	return count;
}

VERSIONS_FIXTURE(cache)
FIXTURE_VARIANT_ADD(cache, newest) { WALLACE_STREAM_VERSION_MAX };

TEST_F(cache, more_generators_than_engines_take_turns_and_keep_their_samples)
{
	enum { GENERATORS = 40, TURNS = 4, EACH = 200 };
	static struct wallace_generator all[GENERATORS];
	static float got[GENERATORS][TURNS * EACH];
	struct wallace_request request;
	struct wallace_cache *cache;

	EXPECT_EQ(-EINVAL, wallace_cache_create(&cache, 15, NULL));
	EXPECT_EQ(-EINVAL, wallace_cache_create(&cache, 0, "mmx"));
	ASSERT_EQ(0, wallace_cache_create(&cache, 16, "generic"));
	wallace_request_init(&request, WALLACE_NORMAL, WALLACE_F32);
	for (int i = 0; i < GENERATORS * TURNS; i++) {
		/* Each two are copies of one another. */
		if (i < GENERATORS)
			all[i] = in_the_process(i / 2);
		ASSERT_EQ(0, wallace_generator_fill(&all[i % GENERATORS], cache, &request,
						    got[i % GENERATORS] + i / GENERATORS * EACH, EACH));
	}
	EXPECT_LE(count_engines(cache), 16);
	EXPECT_EQ(NULL, wallace_thread_cache);
	for (int i = 0; i < GENERATORS; i++)
		EXPECT_EQ(0, memcmp(standard(WALLACE_NORMAL, WALLACE_F32, i / 2, 0, TURNS * EACH), got[i],
				    sizeof(*got)));
	wallace_cache_free(cache);
}

TEST_F(cache, it_grows_for_generators_that_come_back_and_for_no_others)
{
	enum { GENERATORS = 30 };
	static struct wallace_generator all[2 * GENERATORS];
	int engines = 0;
	double x[200];

	for (int turn = 0; turn < 6; turn++) {
		for (int i = 0; i < 2 * GENERATORS; i++) {
			/* Half of them are far apart in one stream. */
			if (!turn) {
				all[i] = in_the_process(i < GENERATORS ? i : GENERATORS);
				wallace_generator_seek(&all[i], WALLACE_NORMAL, (uint64_t)i << 30);
			}
			ASSERT_EQ(0, fill(&all[i], WALLACE_NORMAL, WALLACE_F64, x, ARRAY_SIZE(x)));
		}
		if (turn == 0)
			EXPECT_EQ(4, count_engines(wallace_thread_cache));
		if (turn == 1)
			engines = count_engines(wallace_thread_cache);
	}
	EXPECT_GE(engines, 2 * GENERATORS);
	EXPECT_EQ(engines, count_engines(wallace_thread_cache));
}

TEST_F(cache, short_lived_generators_leave_their_engines_to_later_ones)
{
	struct wallace_generator all[10];
	double x[200];

	for (int i = 0; i < 200 * 20; i++) {
		if (i % 20 < 10)
			all[i % 10] = in_the_process(i);
		ASSERT_EQ(0, fill(&all[i % 10], WALLACE_NORMAL, WALLACE_F64, x, ARRAY_SIZE(x)));
	}
	EXPECT_LT(count_engines(wallace_thread_cache), 50);
}

static int count_descriptors(void)
{
	int count = 0;

	for (int fd = 0; fd < 1024; fd++)
		count += fcntl(fd, F_GETFD) >= 0;
	return count;
}

TEST_F(cache, generators_that_demand_the_device_share_few_descriptors)
{
	static struct wallace_generator all[60];
	const int before = count_descriptors();
	uint32_t words[300];

	for (size_t i = 0; i < 3 * ARRAY_SIZE(all); i++) {
		const size_t who = i % ARRAY_SIZE(all), turn = i / ARRAY_SIZE(all);

		if (!turn)
			all[who] = seeded_generator(who);
		ASSERT_EQ(0, fill(&all[who], WALLACE_UNIFORM, WALLACE_U32, words, 300));
		ASSERT_EQ(0, memcmp(standard(WALLACE_UNIFORM, WALLACE_U32, who, 300 * turn, 300), words,
				    sizeof(words)));
	}
	EXPECT_LE(count_descriptors(), before + 44);
	wallace_cache_free(NULL);
	EXPECT_EQ(before, count_descriptors());
}

static void *draw_some(void *generator)
{
	struct wallace_generator unseeded;
	double x[1000];

	wallace_generator_init(&unseeded, WALLACE_STREAM_VERSION_MAX);
	if (fill(&unseeded, WALLACE_NORMAL, WALLACE_F64, x, 1) ||
	    fill(generator, WALLACE_NORMAL, WALLACE_F64, x, ARRAY_SIZE(x)))
		abort();
	return NULL;
}

TEST_F(cache, a_generator_moves_between_threads_whose_caches_end_with_them)
{
	struct wallace_generator g = seeded_generator(0);
	const int descriptors = count_descriptors();
	size_t heap = 0;
	double x;

	for (int i = 0; i < 30; i++) {
		pthread_t thread;

		ASSERT_EQ(0, pthread_create(&thread, NULL, draw_some, &g) ?: pthread_join(thread, NULL));
		heap = heap ?: mallinfo2().uordblks;
	}
	EXPECT_LT(mallinfo2().uordblks, heap + ENGINE_BYTES);
	EXPECT_EQ(descriptors, count_descriptors());
	ASSERT_EQ(0, wallace_next_double(&g, NULL, WALLACE_NORMAL, &x));
	EXPECT_EQ(0, memcmp(standard(WALLACE_NORMAL, WALLACE_F64, 0, 30000, 1), &x, sizeof(x)));
}

static sigjmp_buf escape;

static void jump(int signal)
{
	siglongjmp(escape, 1);
}

/* As an interpreter's handler of Ctrl-C does. */
TEST_F(cache, a_long_jump_out_of_a_call_spoils_no_later_one)
{
	const size_t count = 64 * KIB / sizeof(float);
	char *room = shared_memory(128 * KIB);
	struct wallace_generator g = in_the_process(0);

	signal(SIGSEGV, jump);
	ASSERT_EQ(0, mprotect(room + 64 * KIB, 64 * KIB, PROT_NONE));
	if (!sigsetjmp(escape, 1))
		fill(&g, WALLACE_NORMAL, WALLACE_F32, room + 8 * KIB, count);
	signal(SIGSEGV, SIG_DFL);
	ASSERT_EQ(0, fill(&g, WALLACE_NORMAL, WALLACE_F32, room, count));
	EXPECT_EQ(0, memcmp(standard(WALLACE_NORMAL, WALLACE_F32, 0, 0, count), room, 64 * KIB));
	EXPECT_EQ(2, count_engines(wallace_thread_cache));
}

static struct {
	struct wallace_generator generator;
	char canary[8 * KIB];
} racetrack;

static void *race(void *unused)
{
	double x[200];
	uint64_t bits;

	for (int i = 0; i < 20000; i++)
		if (wallace_next_u64(&racetrack.generator, NULL, &bits) ||
		    wallace_next_double(&racetrack.generator, NULL, WALLACE_EXPONENTIAL, x) ||
		    fill(&racetrack.generator, WALLACE_EXPONENTIAL, WALLACE_F64, x + 1, 1 + i % 9) ||
		    !(x[0] > 0 && x[1] > 0))
			abort();
	return NULL;
}

TEST_F(cache, threads_that_share_a_generator_without_a_lock_stay_in_bounds)
{
	pthread_t threads[2];

	racetrack.generator = in_the_process(0);
	for (size_t i = 0; i < ARRAY_SIZE(threads); i++)
		ASSERT_EQ(0, pthread_create(&threads[i], NULL, race, NULL));
	for (size_t i = 0; i < ARRAY_SIZE(threads); i++)
		pthread_join(threads[i], NULL);
	EXPECT_TRUE(is_zero(racetrack.canary, sizeof(racetrack.canary)));
}

TEST_F(cache, without_memory_a_call_fails_and_takes_no_samples)
{
	struct wallace_generator g = in_the_process(0);
	struct rlimit limit;
	uint32_t word;
	double x;

	ASSERT_EQ(0, wallace_next_u32(&g, NULL, &word) ?: getrlimit(RLIMIT_AS, &limit));
	ASSERT_EQ(0, setrlimit(RLIMIT_AS, &(struct rlimit){ 0, limit.rlim_max }));
	for (void *volatile block = &g; block;)
		block = malloc(KIB);
	EXPECT_EQ(-ENOMEM, wallace_next_double(&g, NULL, WALLACE_NORMAL, &x));
	ASSERT_EQ(0, setrlimit(RLIMIT_AS, &limit));
	ASSERT_EQ(0, wallace_next_double(&g, NULL, WALLACE_NORMAL, &x));
	EXPECT_EQ(0, memcmp(standard(WALLACE_NORMAL, WALLACE_F64, 0, 0, 1), &x, sizeof(x)));
}

/* Strict mode allows only read(), write() and exit(). */
TEST_F(cache, given_memory_a_seeded_generator_makes_no_system_call)
{
	struct wallace_generator g = in_the_process(0);
	void *volatile room;
	static double x[9000];
	int error = 0;

	/* The first cache of all sets up the threads' destructor. */
	ASSERT_EQ(0, fill(&g, WALLACE_NORMAL, WALLACE_F64, x, 1));
	wallace_cache_free(NULL);
	if (!fork()) {
		mallopt(M_MMAP_THRESHOLD, 8 * MIB);
		mallopt(M_TRIM_THRESHOLD, 8 * MIB);
		room = malloc(4 * MIB);
		free(room);
		error = prctl(PR_SET_SECCOMP, SECCOMP_MODE_STRICT);
		for_each_kind(distribution, format)
			error = error ?: fill(&g, distribution, format, x, ARRAY_SIZE(x));
		syscall(SYS_exit, !!error);
	}
	EXPECT_EQ(0, child_result());
}

TEST_F(cache, a_new_unseeded_generator_drops_what_the_process_had_made_ahead)
{
	struct wallace_generator g;
	uint64_t ahead, bits;
	struct wallace *handle;

	for (int i = 0; i < 2; i++) {
		ASSERT_EQ(0, wallace_generator_init(&g, version_under_test));
		wallace_generator_set_source(&g, WALLACE_SOURCE_PROCESS);
		ASSERT_EQ(0, wallace_next_u64(&g, NULL, &bits));
		if (i)
			break;
		handle = wallace_thread_handles[0][0][g.column];
		memcpy(&ahead, ((struct wallace_cursor *)handle)->next, sizeof(ahead));
	}
	EXPECT_NE(ahead, bits);
}

TEST_HARNESS_MAIN
