// SPDX-License-Identifier: GPL-2.0 OR MIT
/* However a draw's samples are asked for, they are the same. golden.c says what they are. */
#include <fenv.h>

#include "draws/draws.h"
#include "generators.h"

/* More than two batches, in whole rows of Dirichlet's, and not in whole vectors. */
#define COUNT	2505
#define ROW	3
#define CHOICES	7

FIXTURE(draw) {};

/* Any choice of each parameter goes with any of the others', and between them they take every branch. */
FIXTURE_VARIANT(draw) {
	uint32_t draw, format;
	unsigned int takes[3];
	int parameters, whole_parameters;
	double choices[WALLACE_PARAMETERS_MAX][CHOICES];
};

#define SHAPES { 2.5, 1, 0.3, 0.001, 1e6, 1.01, 2 }
#define SCALES { 1, 0.1, 3, 1, 7e9, 1, 0.5 }
#define DRAW(name, format, ...) FIXTURE_VARIANT_ADD(draw, name) { WALLACE_##name, WALLACE_##format, __VA_ARGS__ }

DRAW(INTERVAL, F64, { 2, 0, 0 }, 2, 0, { { -1, 0, -0.3, -1e20, 0.05, 0, -7 }, SCALES });
DRAW(INTEGERS, S64, { 2, 0, 0 }, 2, 2,
	{ { 1, 0, -5, -0x1p63, -0x1p62, 0, -1e12 }, { 99, 1, 0x1p62, 0x1p32, 6, 1e9, 0x1p31 } });
DRAW(PERMUTATION, S64, { 2, 0, 0 });
DRAW(LOGNORMAL, F64, { 0, 1, 0 }, 2, 0, { { 0, 1, -3, 700, -740, 0.1, 9 }, SCALES });
DRAW(GAMMA, F64, { 0, 1, 1 }, 2, 0, { { 2.5, 1, 0.3, 0.001, 1e6, 0, 2 }, SCALES });
DRAW(CHI_SQUARED, F64, { 0, 1, 1 }, 1, 0, { SHAPES });
DRAW(NONCENTRAL_CHI_SQUARED, F64, { 4, 2, 1 }, 2, 0, { SHAPES, { 3, 0, 19, 20, 1e15, 0.1, 77 } });
DRAW(STUDENT_T, F64, { 0, 2, 1 }, 1, 0, { SHAPES });
DRAW(BETA, F64, { 0, 2, 2 }, 2, 0, { SHAPES, SHAPES });
DRAW(DIRICHLET, F64, { 0, 1, 1 }, 1, 0, { { 2.5, 1, 0.3, 0.001, 1e6, 0, 2 } });
DRAW(POISSON, S64, { 4, 0, 0 }, 1, 0, { { 12.3, 0, 0.1, 9.99, 10, 1000, 1e18 } });
DRAW(BINOMIAL, S64, { 4, 0, 0 }, 2, 1,
	{ { 100, 0, 1, 20, 33, 1e6, 0x1p62 }, { 0.3, 0, 1, 0.5, 0.9, 1e-5, 0.6 } });
DRAW(TRUNCATED_NORMAL, F64, { 2, 1, 1 }, 4, 0,
	{ { 0, 1, -4, 30, 0.2, -1e9, 0 }, SCALES, { -1, -INFINITY, 0, -0.3, -5, 0.4, 0 },
	  { 2, INFINITY, 0.5, 0.6, 1, 9, 3 } });

FIXTURE_SETUP(draw) { version_under_test = WALLACE_STREAM_V3; }
FIXTURE_TEARDOWN(draw) {}

typedef FIXTURE_VARIANT(draw) draw_kind;

/* With the first choice of each parameter. */
static struct wallace_request plain_request(const draw_kind *kind)
{
	struct wallace_request request;

	wallace_request_init(&request, kind->draw, kind->format);
	request.parameters[1].value = ROW;
	for (int i = 0; i < kind->parameters; i++)
		request.parameters[i].value = kind->choices[i][0];
	return request;
}

/* An array of random choices for parameter @i, in 32 or 64 bits. */
static struct wallace_parameter choices(const draw_kind *kind, int i, size_t length, bool narrow)
{
	const bool whole = i < kind->whole_parameters;
	void *values = shared_memory(8 * length);

	for (size_t at = 0; at < length; at++) {
		const double x = kind->choices[i][lrand48() % CHOICES];

		if (whole && narrow)
			((int32_t *)values)[at] = fmin(fmax(x, INT32_MIN), INT32_MAX);
		else if (whole)
			((int64_t *)values)[at] = x;
		else if (narrow)
			((float *)values)[at] = x;
		else
			((double *)values)[at] = x;
	}
	return (struct wallace_parameter){
		.values = values,
		.format = whole ? (narrow ? WALLACE_S32 : WALLACE_S64) : narrow ? WALLACE_F32 : WALLACE_F64,
	};
}

static struct wallace_request mixed_request(const draw_kind *kind, size_t count)
{
	struct wallace_request request = plain_request(kind);

	for (int i = 0; i < kind->parameters; i++)
		request.parameters[i] = choices(kind, i, count, false);
	return request;
}

/* What sample @at takes: as a value, unless it is an integer that needs an array. */
static struct wallace_parameter element(struct wallace_parameter array, size_t at)
{
	const void *place;
	double value;

	if (!array.values)
		return array;
	place = array.values + at / (array.repeat ?: 1) % (array.count ?: SIZE_MAX) * wallace_sample_bytes(array.format);
	value = array.format == WALLACE_F64 ? *(double *)place : array.format == WALLACE_F32 ? *(float *)place :
		array.format == WALLACE_S32 ? (double)*(int32_t *)place : (double)*(int64_t *)place;
	return (struct wallace_parameter){
		value, array.format == WALLACE_S64 && fabs(value) > 0x1p53 ? place : NULL, 1, 1, array.format
	};
}

static struct wallace_cache *cache_on(const struct wallace_backend *backend)
{
	struct wallace_cache *cache = NULL;

	if (wallace_cache_create(&cache, 0, backend->name))
		abort();
	return cache;
}

/* Each stream is at an odd position of its own. */
static struct wallace_generator placed_generator(void)
{
	struct wallace_generator g = seeded_generator(0);

	for (int i = 0; i < 3; i++)
		wallace_generator_seek(&g, WALLACE_UNIFORM + i, 101 + 1000 * i);
	return g;
}

TEST_F(draw, any_sizes_of_call_and_of_skip_give_the_same_samples_on_any_back_end)
{
	const size_t row = variant->draw == WALLACE_DIRICHLET ? ROW : variant->draw == WALLACE_PERMUTATION ? COUNT : 1;
	const size_t total = 8 * COUNT;
	uint64_t *want = shared_memory(8 * total), *got = shared_memory(8 * total);

	for (int mixed = 0; mixed < 2; mixed++) {
		const struct wallace_request whole = mixed ? mixed_request(variant, total) : plain_request(variant);
		const size_t step = variant->draw == WALLACE_PERMUTATION ? row : total;
		struct wallace_generator end = placed_generator();

		for (size_t done = 0; done < total; done += step)
			ASSERT_EQ(0, wallace_generator_fill(&end, NULL, &whole, want + done, step));
		for_each_usable(b, wallace_backends) {
			struct wallace_cache *cache = cache_on(wallace_backends[b]);
			struct wallace_generator g = placed_generator(), other = seeded_generator(1);
			struct wallace_request part = whole;

			for (size_t done = 0, count, turn = 0; done < total; done += count, turn++) {
				count = lrand48() % (2 << lrand48() % 12);
				count = fmin((count + row - 1) / row * row, fmin(step, total - done));
				for (int i = 0; mixed && i < variant->parameters; i++)
					part.parameters[i].values = whole.parameters[i].values + 8 * done;
				/* This leaves another key, and other samples, in the cache's workspace. */
				ASSERT_EQ(0, wallace_generator_fill(&other, cache, &part, got + done, count));
				if (turn % 4 == 1) {
					ASSERT_EQ(0, wallace_generator_skip(&g, &part, count));
					continue;
				}
				ASSERT_EQ(0, wallace_generator_fill(&g, cache, &part, got + done, count));
				ASSERT_EQ(0, memcmp(want + done, got + done, 8 * count));
			}
			EXPECT_TRUE(wallace_generator_equal(&end, &g));
			wallace_cache_free(cache);
		}
	}
}

TEST_F(draw, arrays_of_parameters_give_what_single_values_do)
{
	static const struct { size_t count, repeat; } shapes[] = {
		{ 0, 1 }, { 1, 1 }, { 5, 1 }, { 700, 1 }, { 7, 3 }, { 0, 1000 }, { 1500, 1 },
	};
	const size_t row = variant->draw == WALLACE_DIRICHLET ? ROW : variant->draw == WALLACE_PERMUTATION ? COUNT : 1;
	static uint64_t got[COUNT], one[COUNT];

	for (size_t n = 0; n < 4 * ARRAY_SIZE(shapes); n++) {
		struct wallace_request request = plain_request(variant), single = request;
		struct wallace_generator g = placed_generator(), h = g;

		for (int i = 0; i < variant->parameters; i++) {
			const size_t shape = (n + i * (n / ARRAY_SIZE(shapes))) % ARRAY_SIZE(shapes);

			if (lrand48() % 5 == 0)
				continue;
			request.parameters[i] = choices(variant, i, COUNT, (n + i) % 2);
			request.parameters[i].count = shapes[shape].count;
			request.parameters[i].repeat = shapes[shape].repeat * row;
		}
		ASSERT_EQ(0, wallace_generator_fill(&g, NULL, &request, got, COUNT));
		for (size_t at = 0; at < COUNT; at += row) {
			for (int i = 0; i < variant->parameters; i++)
				single.parameters[i] = element(request.parameters[i], at);
			ASSERT_EQ(0, wallace_generator_fill(&h, NULL, &single, one, row));
			ASSERT_EQ(0, memcmp(one, got + at, 8 * row));
		}
	}
}

static int count_pause(void *pauses)
{
	++*(int *)pauses;
	return 0;
}

TEST_F(draw, threads_pauses_and_filling_in_place_change_no_sample)
{
	const size_t count = 2 * SHARE + 1001, sizes[] = { ROW, 8 * ROW, COUNT, count };
	const int last = variant->parameters - 1;
	uint64_t *want = shared_memory(8 * count), *got = shared_memory(8 * count);
	const struct wallace_request mixed = mixed_request(variant, count);

	for (size_t n = 0; n < ARRAY_SIZE(sizes); n++) {
		struct wallace_generator end = placed_generator();

		ASSERT_EQ(0, wallace_generator_fill(&end, NULL, &mixed, want, sizes[n]));
		for (int paused = 0, pauses = 0; paused < 2; paused++) {
			struct wallace_generator g = placed_generator();
			struct wallace_request request = mixed;

			request.threads = paused ? 7 : 2;
			request.pause = paused ? count_pause : NULL;
			request.context = &pauses;
			memset(got, 0, 8 * sizes[n]);
			if (last >= 0)
				request.parameters[last].values = memcpy(got, mixed.parameters[last].values, 8 * sizes[n]);
			ASSERT_EQ(0, wallace_generator_fill(&g, NULL, &request, got, sizes[n]));
			EXPECT_EQ(0, memcmp(want, got, 8 * sizes[n]));
			EXPECT_TRUE(wallace_generator_equal(&end, &g));
			EXPECT_EQ(paused, pauses);
		}
	}
}

TEST_F(draw, each_sample_takes_the_documented_base_samples)
{
	const struct wallace_request request = mixed_request(variant, COUNT);
	static uint64_t got[COUNT];

	for (version_under_test = WALLACE_STREAM_V2; version_under_test <= WALLACE_STREAM_V3; version_under_test++) {
		for (size_t count = 0; count <= COUNT; count += count < 30 ? ROW : COUNT - 30) {
			struct wallace_generator g = seeded_generator(0), h = g;

			ASSERT_EQ(0, wallace_generator_fill(&g, NULL, &request, got, count));
			for (int i = 0; i < 3; i++)
				ASSERT_EQ(0, wallace_generator_seek(&h, WALLACE_UNIFORM + i, variant->takes[i] * count));
			EXPECT_TRUE(wallace_generator_equal(&g, &h));
		}
	}
}

TEST_F(draw, a_narrower_format_holds_the_same_samples_and_no_more_is_written)
{
	static const uint32_t formats[] = {
		WALLACE_F32, WALLACE_F64, WALLACE_S8, WALLACE_U8, WALLACE_S16, WALLACE_U16, WALLACE_S32,
		WALLACE_U32, WALLACE_S64, WALLACE_U64,
	};
	const struct wallace_request wide = plain_request(variant);
	union { double real; uint64_t whole; } want[32];

	for (size_t n = 0; n < 10 * ARRAY_SIZE(formats); n++) {
		const size_t count = ROW * (n / ARRAY_SIZE(formats));
		struct wallace_generator g = placed_generator(), h = g;
		union { float f32[40]; uint8_t u8[320]; uint16_t u16[40]; uint32_t u32[40]; uint64_t u64[40]; } got = {};
		struct wallace_request request = wide;
		size_t size;

		request.format = formats[n % ARRAY_SIZE(formats)];
		size = wallace_sample_bytes(request.format);
		if (wallace_is_real(request.format) != wallace_is_real(wide.format)) {
			EXPECT_EQ(-EINVAL, wallace_generator_fill(&h, NULL, &request, &got, count));
			continue;
		}
		ASSERT_EQ(0, wallace_generator_fill(&g, NULL, &wide, want, count));
		ASSERT_EQ(0, wallace_generator_fill(&h, NULL, &request, &got, count));
		for (size_t i = 0; i < count; i++)
			EXPECT_TRUE(request.format == WALLACE_F32 ? got.f32[i] == (float)want[i].real :
				    want[i].whole == (size == 1 ? got.u8[i] : size == 2 ? got.u16[i] :
						      size == 4 ? got.u32[i] : got.u64[i]));
		EXPECT_TRUE(is_zero(got.u8 + count * size, sizeof(got) - count * size));
	}
}

/* Lanes that are in doubt, or of another branch, divide by zero and worse. */
TEST_F(draw, the_callers_rounding_mode_and_traps_change_nothing_and_are_kept)
{
	const struct wallace_request request = mixed_request(variant, COUNT);
	struct wallace_generator end = placed_generator();
	static uint64_t want[COUNT], got[COUNT];

	ASSERT_EQ(0, wallace_generator_fill(&end, NULL, &request, want, COUNT));
	fesetround(FE_UPWARD);
	feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
	for_each_usable(b, wallace_backends) {
		struct wallace_cache *cache = cache_on(wallace_backends[b]);
		struct wallace_generator g = placed_generator();
		volatile double one = 1;

		ASSERT_EQ(0, wallace_generator_fill(&g, cache, &request, got, COUNT));
		EXPECT_EQ(0, memcmp(want, got, sizeof(got)));
		EXPECT_TRUE(one + 0x1p-60 > one);
		wallace_cache_free(cache);
	}
}

TEST_F(draw, version_1_is_refused)
{
	const struct wallace_request request = plain_request(variant);
	struct wallace_generator g, before;
	uint64_t got[ROW] = {};

	ASSERT_EQ(0, wallace_generator_seed(&g, WALLACE_STREAM_V1, SEED, 0));
	before = g;
	EXPECT_EQ(-EINVAL, wallace_generator_fill(&g, NULL, &request, got, ROW));
	EXPECT_NE(NULL, strstr(wallace_error(), "version 2"));
	EXPECT_EQ(-EINVAL, wallace_generator_skip(&g, &request, ROW));
	EXPECT_EQ(-EINVAL, wallace_generator_shuffle(&g, NULL, got, ROW, 8));
	EXPECT_TRUE(is_zero(got, sizeof(got)) && wallace_generator_equal(&g, &before));
}

TEST_F(draw, the_streams_last_samples_are_given_and_a_call_for_more_changes_nothing)
{
	const struct wallace_request request = plain_request(variant);
	struct wallace_generator g = seeded_generator(0), before;
	static uint64_t got[COUNT + ROW];
	uint64_t most = 0;

	for (uint64_t step = 1ULL << 63; step; step /= 2) {
		const int error = wallace_generator_skip(&g, &request, step);

		ASSERT_TRUE(!error || error == -EOVERFLOW);
		most += error ? 0 : step;
	}
	ASSERT_GE(most, 1ULL << 57);
	for (size_t left = ROW; left <= COUNT; left += COUNT - ROW) {
		g = seeded_generator(0);
		ASSERT_EQ(0, wallace_generator_skip(&g, &request, most - left));
		before = g;
		memset(got, 0, sizeof(got));
		EXPECT_EQ(-EOVERFLOW, wallace_generator_fill(&g, NULL, &request, got, left + ROW));
		EXPECT_TRUE(is_zero(got, sizeof(got)));
		EXPECT_TRUE(wallace_generator_equal(&g, &before));
		EXPECT_EQ(0, wallace_generator_fill(&g, NULL, &request, got, left));
		EXPECT_EQ(-EOVERFLOW, wallace_generator_skip(&g, &request, 1));
	}
}

static double mean_of(const uint64_t *samples, uint32_t format, int power)
{
	double sum = 0, x;

	for (int i = 0; i < COUNT; i++) {
		memcpy(&x, &samples[i], sizeof(x));
		sum += pow(format == WALLACE_F64 ? x : (double)samples[i], power);
	}
	return sum / COUNT;
}

TEST_F(draw, unseeded_generators_give_the_distribution_and_never_the_same_twice)
{
	const struct wallace_request request = plain_request(variant);
	struct wallace_generator g = seeded_generator(0), copy;
	static uint64_t got[3][COUNT];
	double means[3], squares[3];

	ASSERT_EQ(0, wallace_generator_fill(&g, NULL, &request, got[0], COUNT));
	ASSERT_EQ(0, wallace_generator_init(&g, WALLACE_STREAM_V3));
	copy = g;
	ASSERT_EQ(0, wallace_generator_fill(&g, NULL, &request, got[1], COUNT));
	ASSERT_EQ(0, wallace_generator_skip(&copy, &request, UINT64_MAX));
	ASSERT_EQ(0, wallace_generator_fill(&copy, NULL, &request, got[2], COUNT));
	EXPECT_NE(0, memcmp(got[1], got[2], sizeof(got[1])));
	for (int i = 0; i < 3; i++) {
		means[i] = mean_of(got[i], request.format, 1);
		squares[i] = mean_of(got[i], request.format, 2);
	}
	/* Ten standard errors, which chance will never give. */
	for (int i = 1; i < 3; i++)
		EXPECT_TRUE(pow(means[i] - means[0], 2) * COUNT <
			    100 * (squares[i] - pow(means[i], 2) + squares[0] - pow(means[0], 2)));
}

/* A third of these samples come from spares, so two that shared one would be equal. */
TEST(unseeded_spares_never_come_again)
{
	enum { TOTAL = 3 * SHARE };
	double (*got)[2] = shared_memory(TOTAL * sizeof(*got)), *flat = shared_memory(8 * TOTAL);
	struct wallace_request request = { WALLACE_TRUNCATED_NORMAL, WALLACE_F64, .threads = 2,
					   .parameters = { { 0 }, { 1 }, { -0.41 }, { 9 } } };
	struct wallace_generator g;

	ASSERT_EQ(0, wallace_generator_init(&g, WALLACE_STREAM_V3));
	for (int i = 0; i < COUNT; i++)
		ASSERT_EQ(0, wallace_generator_fill(&g, NULL, &request, flat + i, 1));
	ASSERT_EQ(0, wallace_generator_fill(&g, NULL, &request, flat + COUNT, TOTAL - COUNT));
	/* Chance would repeat one of so many doubles now and then, but not one of a few thousand. */
	for (int i = 0; i < 2 * COUNT; i++)
		got[i][0] = flat[i];
	for (int i = 0; i < COUNT; i++)
		got[2 * COUNT + i][0] = flat[TOTAL - 1 - i];
	EXPECT_FALSE(has_repeat(got, 3 * COUNT * sizeof(*got), sizeof(*got)));
}

static int interrupt_second(void *pauses)
{
	return ++*(int *)pauses == 2;
}

/* Its rows are longer than a batch, and divide neither a share nor the piece between two pauses. */
TEST(long_rows_are_made_whole_by_threads_and_between_pauses)
{
	const size_t row = 1501, count = row * 2801;
	float *want = shared_memory(4 * count), *got = shared_memory(4 * count);
	struct wallace_request request = { WALLACE_DIRICHLET, WALLACE_F32, .threads = 1,
					   .parameters = { { 2 }, { row } } };
	struct wallace_generator start, end, g;
	int pauses = 0;

	ASSERT_EQ(0, wallace_generator_seed(&start, WALLACE_STREAM_V3, SEED, 0));
	end = start;
	ASSERT_EQ(0, wallace_generator_fill(&end, NULL, &request, want, count));
	request.context = &pauses;
	for (int way = 0; way < 3; way++) {
		g = start;
		pauses = 0;
		request.threads = way ? 1 : 3;
		request.pause = way == 2 ? interrupt_second : way ? count_pause : NULL;
		memset(got, 0, 4 * count);
		EXPECT_EQ(way == 2 ? -EINTR : 0, wallace_generator_fill(&g, NULL, &request, got, count));
		EXPECT_EQ(way ? 2 : 0, pauses);
		EXPECT_EQ(way < 2, !memcmp(want, got, 4 * count));
		EXPECT_TRUE(wallace_generator_equal(&end, &g));
	}
}

TEST(a_shuffle_of_any_size_of_element_is_the_permutation)
{
	const struct wallace_request request = { WALLACE_PERMUTATION, WALLACE_U16, .threads = 1 };
	static const size_t counts[] = { 0, 1, 2, 9, COUNT };
	static uint16_t order[COUNT];

	version_under_test = WALLACE_STREAM_V3;
	for (size_t size = 0; size < 200; size++) {
		for (size_t n = 0; n < ARRAY_SIZE(counts); n++) {
			const size_t count = counts[n];
			char *old = malloc(count * size + 1), *new = malloc(count * size + 1);
			struct wallace_generator g = seeded_generator(size), h = g;

			ASSERT_TRUE(old && new);
			for (size_t i = 0; i <= count * size; i++)
				old[i] = (i * 0x9e3779b97f4a7c15) >> 56;
			memcpy(new, old, count * size + 1);
			ASSERT_EQ(0, wallace_generator_shuffle(&g, NULL, new + 1, count, size));
			ASSERT_EQ(0, wallace_generator_fill(&h, NULL, &request, order, count));
			for (size_t i = 0; i < count; i++)
				ASSERT_EQ(0, memcmp(new + 1 + i * size, old + 1 + order[i] * size, size));
			EXPECT_TRUE(wallace_generator_equal(&g, &h));
			free(old);
			free(new);
		}
	}
}

TEST_HARNESS_MAIN
