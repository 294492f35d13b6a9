// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The generator's samples and states: natively in the process, and in the guest on the device. */
#include "generators.h"

#define COUNT 30000

VERSIONS_FIXTURE(generator)
#define ADD_VARIANT(n) FIXTURE_VARIANT_ADD(generator, v##n) { n };
FOR_ALL_VERSIONS(ADD_VARIANT)

static int next(struct wallace_generator *g, uint32_t distribution, uint32_t format, void *sample)
{
	if (format == WALLACE_U32)
		return wallace_next_u32(g, NULL, sample);
	return format == WALLACE_F32 ? wallace_next_float(g, NULL, distribution, sample) :
				       wallace_next_double(g, NULL, distribution, sample);
}

TEST_F(generator, every_way_of_taking_samples_continues_the_handles_stream)
{
	static double got[COUNT];

	for_each_kind(distribution, format) {
		const char *want = standard(distribution, format, 7, 0, COUNT);
		const size_t size = wallace_format_bytes(format);
		struct wallace_generator g = seeded_generator(7);
		struct wallace_request request;

		wallace_request_init(&request, distribution, format);
		for (size_t done = 0, count, turn = 0; done < COUNT; done += count, turn++) {
			char *out = (char *)got + done * size;

			count = fmin(lrand48() % (2 << lrand48() % 13), COUNT - done);
			for (size_t i = 0; turn % 3 == 0 && i < count; i++)
				ASSERT_EQ(0, next(&g, distribution, format, out + i * size));
			if (turn % 3 == 1)
				ASSERT_EQ(0, wallace_generator_fill(&g, NULL, &request, out, count));
			if (turn % 3 == 2) {
				ASSERT_EQ(0, wallace_generator_skip(&g, &request, count));
				memcpy(out, want + done * size, count * size);
			}
		}
		EXPECT_EQ(0, memcmp(want, got, COUNT * size));
	}
}

TEST_F(generator, a_double_takes_the_next_two_words_at_an_odd_position_too)
{
	const uint32_t *words = standard(WALLACE_UNIFORM, WALLACE_U32, 0, 1, 2 * COUNT);
	struct wallace_generator g = seeded_generator(0);
	static double got[COUNT];

	ASSERT_EQ(0, wallace_generator_seek(&g, WALLACE_UNIFORM, 1));
	for (int i = 0; i < 300; i++)
		ASSERT_EQ(0, wallace_next_double(&g, NULL, WALLACE_UNIFORM, &got[i]));
	ASSERT_EQ(0, fill(&g, WALLACE_UNIFORM, WALLACE_F64, got + 300, 100));
	ASSERT_EQ(0, fill(&g, WALLACE_UNIFORM, WALLACE_F64, got + 400, COUNT - 400));
	for (int i = 0; i < COUNT; i++)
		ASSERT_TRUE(got[i] == (((uint64_t)words[2 * i + 1] << 32 | words[2 * i]) >> 11) * 0x1p-53);
}

/* Each kind of parameter, against the same values given one call at a time. */
TEST_F(generator, arrays_of_parameters_give_what_single_values_do)
{
	static const struct { size_t count, repeat; } shapes[] = {
		{ 0, 0 }, { 1, 1 }, { 5, 1 }, { 700, 1 }, { 7, 3 }, { 0, 1000 },
	};
	enum { N = 2500 };
	static double wide[N], got[N], one;
	static float narrow[N];

	for (int i = 0; i < N; i++)
		narrow[i] = wide[i] = 0.1 * (i + 1);
	for_each_kind(distribution, format) {
		for (size_t n = 0; format != WALLACE_U32 && n < 4 * ARRAY_SIZE(shapes); n++) {
			const size_t count = shapes[n / 4].count, repeat = shapes[n / 4].repeat;
			const size_t size = wallace_format_bytes(format), total = n % 3 ? N : 99;
			struct wallace_generator g = seeded_generator(0), h = g;
			struct wallace_request request, single;

			wallace_request_init(&request, distribution, format);
			request.parameters[!(n % 2)].value = 3;
			single = request;
			request.parameters[n % 2] = (struct wallace_parameter){
				0, n & 2 ? (void *)wide : narrow, count, repeat,
				n & 2 ? WALLACE_F64 : WALLACE_F32
			};
			ASSERT_EQ(0, wallace_generator_fill(&g, NULL, &request, got, total));
			for (size_t i = 0; i < total; i++) {
				const size_t at = i / (repeat ?: 1) % (count ?: N);

				single.parameters[n % 2].value = n & 2 ? wide[at] : narrow[at];
				ASSERT_EQ(0, wallace_generator_fill(&h, NULL, &single, &one, 1));
				ASSERT_EQ(0, memcmp(&one, (char *)got + i * size, size));
			}
		}
	}
}

TEST_F(generator, scaling_arrays_and_threads_compose_also_in_place)
{
	const size_t count = 2 * SHARE + 1001;
	float *plain = shared_memory(4 * count), *shared = shared_memory(4 * count);
	static const double sigmas[] = { 3, 0.7, 5 };

	for (uint32_t distribution = WALLACE_UNIFORM; distribution <= WALLACE_NORMAL; distribution++) {
		struct wallace_generator g = seeded_generator(0), h = g;
		struct wallace_request request;

		for (size_t i = 0; i < count; i++)
			shared[i] = i;
		wallace_request_init(&request, distribution, WALLACE_F32);
		request.parameters[0] = (struct wallace_parameter){ .values = shared, .format = WALLACE_F32 };
		request.parameters[1] = (struct wallace_parameter){ 0, sigmas, 3, 1, WALLACE_F64 };
		ASSERT_EQ(0, wallace_generator_fill(&g, NULL, &request, plain, count));
		request.threads = 2;
		ASSERT_EQ(0, wallace_generator_fill(&h, NULL, &request, shared, count));
		EXPECT_EQ(0, memcmp(plain, shared, 4 * count));
		EXPECT_TRUE(wallace_generator_equal(&g, &h));
	}
}

TEST_F(generator, a_refused_call_takes_no_samples_and_writes_none)
{
	static const double bad[] = { -1, NAN, INFINITY, 1e39 };
	struct wallace_generator g = seeded_generator(0), before = g, never_set_up = {};
	struct wallace_request good, request;
	double values[300] = {};
	float out[301] = {};

#define EXPECT_REFUSED(change, samples, count) ({					\
	request = good;									\
	change;										\
	EXPECT_EQ(-EINVAL, wallace_generator_fill(&g, NULL, &request, samples, count));	\
})
	wallace_request_init(&good, WALLACE_NORMAL, WALLACE_F32);
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		const struct wallace_parameter last_is_bad = { .values = values, .format = WALLACE_F64 };

		values[299] = bad[i];
		EXPECT_REFUSED(request.parameters[1].value = bad[i], out, 1);
		EXPECT_REFUSED(request.parameters[1] = last_is_bad, out, 300);
		if (i)
			EXPECT_REFUSED(request.parameters[0] = last_is_bad, out, 300);
	}
	EXPECT_REFUSED(request.draw = 0, out, 1);
	EXPECT_REFUSED(request.format = WALLACE_U32, out, 1);
	EXPECT_REFUSED(request.flags = 1, out, 1);
	EXPECT_REFUSED(request.parameters[0].values = values, out, 1);
	EXPECT_REFUSED(request.parameters[0] = ((struct wallace_parameter){
		.values = out, .format = WALLACE_F32 }), out + 1, 300);
	EXPECT_REFUSED(request.threads = 1, NULL, 1);
	EXPECT_REFUSED(request.threads = 1, out, SIZE_MAX / 4);
	EXPECT_EQ(-EOVERFLOW, wallace_generator_skip(&g, &good, UINT64_MAX));
	EXPECT_EQ(-EINVAL, wallace_generator_seek(&g, WALLACE_NORMAL, (1ULL << 58) + 1));
	EXPECT_EQ(-EINVAL, wallace_next_float(&g, NULL, 9, out));
	EXPECT_EQ(-EINVAL, wallace_generator_init(&g, 0));
	EXPECT_EQ(-EINVAL, wallace_generator_seed(&g, WALLACE_STREAM_VERSION_MAX + 1, 1, 0));
	EXPECT_EQ(-EINVAL, wallace_generator_seed_text(&g, version_under_test, "one", 0));
	EXPECT_EQ(-ENOENT, wallace_generator_seed_file(&g, version_under_test, "/nonexistent", 0));
	EXPECT_EQ(-EINVAL, wallace_next_float(&never_set_up, NULL, WALLACE_NORMAL, out));
	EXPECT_TRUE(is_zero(out, sizeof(out)));
	EXPECT_EQ(0, memcmp(&g, &before, sizeof(g)));
}

static int pauses;

/* It draws from the same generator, as Python's other threads may, and then interrupts. */
static int meddle(void *generator)
{
	static uint32_t word;

	return wallace_next_u32(generator, NULL, &word) || ++pauses == 2;
}

TEST_F(generator, a_fill_that_pauses_has_claimed_all_its_samples)
{
	const size_t count = (1 << 23) + 9;
	struct wallace_generator g = seeded_generator(0);
	uint32_t *words = shared_memory(4 * count);
	struct wallace_request request;
	uint64_t position;

	wallace_request_init(&request, WALLACE_UNIFORM, WALLACE_U32);
	request.pause = meddle;
	request.context = &g;
	EXPECT_EQ(-EINTR, wallace_generator_fill(&g, NULL, &request, words, count));
	EXPECT_EQ(0, memcmp(standard(WALLACE_UNIFORM, WALLACE_U32, 0, 0, 9), words, 36));
	EXPECT_TRUE(is_zero(words + count - 9, 36));
	ASSERT_EQ(0, wallace_generator_tell(&g, WALLACE_UNIFORM, &position));
	EXPECT_EQ(count + 2, position);
}

TEST_F(generator, a_copy_of_its_bytes_or_of_its_text_goes_on_alike)
{
	struct wallace_generator g = seeded_generator(UINT64_MAX), copy, restored;
	char text[WALLACE_STATE_CHARS];
	double want[200], got[200];

	for_each_kind(distribution, format) {
		ASSERT_EQ(0, wallace_generator_seek(&g, distribution, 1ULL << 58));
		ASSERT_EQ(0, fill(&g, distribution, format, got, 3));
	}
	ASSERT_EQ(0, fill(&g, WALLACE_NORMAL, WALLACE_F32, got, 1));
	g.spawned = UINT32_MAX;
	memcpy(&copy, &g, sizeof(g));
	ASSERT_EQ(0, wallace_generator_save(&g, text));
	ASSERT_EQ(0, wallace_generator_restore(&restored, text));
	EXPECT_TRUE(wallace_generator_equal(&g, &restored) && restored.spawned == UINT32_MAX);

	for (uint32_t distribution = WALLACE_UNIFORM; distribution <= WALLACE_EXPONENTIAL; distribution++) {
		ASSERT_EQ(0, fill(&g, distribution, WALLACE_F64, want, 200));
		ASSERT_EQ(0, fill(&copy, distribution, WALLACE_F64, got, 200));
		EXPECT_EQ(0, memcmp(want, got, sizeof(want)));
		ASSERT_EQ(0, fill(&restored, distribution, WALLACE_F64, got, 200));
		EXPECT_EQ(0, memcmp(want, got, sizeof(want)));
	}
}

TEST(a_state_has_its_documented_form)
{
	static const char text[] = "wallace-generator/1 stream-version=1 seed=000000000000000000000000000000000000000000000000000000000000002a stream=7 uniform=2 normal=1 exponential=0 normal-bits=32 spawned=3 crc32=6dc1752b";
	char saved[WALLACE_STATE_CHARS];
	struct wallace_generator g;
	uint64_t bits;
	float x;

	ASSERT_EQ(0, wallace_generator_seed(&g, WALLACE_STREAM_V1, 42, 7));
	ASSERT_EQ(0, wallace_next_u64(&g, NULL, &bits) ?: wallace_next_float(&g, NULL, WALLACE_NORMAL, &x));
	g.spawned = 3;
	ASSERT_EQ(0, wallace_generator_save(&g, saved));
	EXPECT_STREQ(text, saved);
}

TEST(unseeded_generators_and_their_copies_and_children_repeat_nothing)
{
	enum { EACH = 600, WAYS = 4 };
	uint64_t (*taken)[WAYS][EACH] = shared_memory(3 * sizeof(*taken));
	struct wallace_generator g, copy;
	pid_t child;

	ASSERT_EQ(0, wallace_generator_init(&g, WALLACE_STREAM_VERSION_MAX));
	wallace_generator_set_source(&g, source_under_test());
	EXPECT_EQ(source_under_test(), wallace_generator_source(&g, NULL));
	ASSERT_EQ(0, wallace_next_u64(&g, NULL, taken[0][0]) ?: fill(&g, WALLACE_NORMAL, WALLACE_F64, taken, 1));
	copy = g;
	EXPECT_TRUE(is_zero(g.words, sizeof(g) - offsetof(struct wallace_generator, words)));
	child = fork();
	for (int who = child ? 0 : 2; who < (child ? 2 : 3); who++) {
		struct wallace_generator *mine = who == 1 ? &copy : &g;
		int error = fill(mine, WALLACE_NORMAL, WALLACE_F64, taken[who][0], EACH) ?:
			    fill(mine, WALLACE_UNIFORM, WALLACE_F64, taken[who][1], EACH);

		for (int i = 0; i < EACH; i++)
			error = error ?: wallace_next_u64(mine, NULL, &taken[who][2][i]) ?:
				wallace_next_double(mine, NULL, WALLACE_NORMAL, (double *)&taken[who][3][i]);
		if (!child)
			_exit(!!error);
		EXPECT_EQ(0, error);
	}
	EXPECT_EQ(0, child_result());
	EXPECT_FALSE(has_repeat(taken, 3 * sizeof(*taken), 8));
	EXPECT_EQ(-ESPIPE, wallace_generator_seek(&g, WALLACE_NORMAL, 0));
}

TEST(a_seeded_generator_runs_in_the_process_unless_told)
{
	struct wallace_generator g;

	ASSERT_EQ(0, wallace_generator_seed(&g, WALLACE_STREAM_VERSION_MAX, 1, 0));
	EXPECT_EQ(WALLACE_SOURCE_PROCESS, wallace_generator_source(&g, NULL));
	wallace_generator_set_source(&g, source_under_test());
	EXPECT_EQ(source_under_test(), wallace_generator_source(&g, NULL));
}

TEST_HARNESS_MAIN
