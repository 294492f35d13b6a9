// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Each limit in docs/draws.md, from both sides. Numbers are handled as bits, since flags.sh
 * runs this where subnormal ones compare as zero.
 */
#include <float.h>

#include "draws/draws.h"
#include "generators.h"

#define COUNT	2501
#define TINIEST	0x1p-1074
#define SIGN	(1ULL << 63)

enum { LEAST = -1, MOST = 1 };

union number {
	double real;
	uint64_t bits;
};

static uint64_t samples[COUNT];
static struct wallace_cache *cache;

/* Minus zero lies just below zero. */
static uint64_t next_double(uint64_t bits, int direction)
{
	if (bits == (direction == LEAST ? 0 : SIGN))
		return bits ^ SIGN;
	return bits & SIGN ? bits - direction : bits + direction;
}

static bool is_refused(const struct wallace_request *request, size_t count)
{
	struct wallace_generator g = seeded_generator(0), before = g;

	memset(samples, 0, sizeof(samples));
	return wallace_generator_fill(&g, cache, request, samples, count) == -EINVAL && *wallace_error() &&
	       is_zero(samples, sizeof(samples)) && wallace_generator_equal(&g, &before);
}

static bool is_accepted(const struct wallace_request *request, size_t count)
{
	struct wallace_generator g = seeded_generator(0);
	bool good = !wallace_generator_fill(&g, cache, request, samples, count);

	for (size_t i = 0; request->format == WALLACE_F64 && i < count; i++)
		good &= (samples[i] & ~SIGN) <= ((union number){ INFINITY }).bits;
	return good;
}

/* Parameter @i is an array of @within, with @beyond at one place after another. */
static bool guards_array(struct wallace_request request, int i, uint32_t format, uint64_t within, uint64_t beyond)
{
	static const size_t counts[] = { 1, 11, 1024, COUNT };
	static const size_t places[] = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 1023, 1024, 2047, COUNT - 1 };
	static uint64_t values[COUNT];
	bool good = true;

	for (size_t at = 0; at < COUNT; at++)
		values[at] = within;
	request.parameters[i] = (struct wallace_parameter){ .values = values, .format = format };
	for (size_t n = 0; n < ARRAY_SIZE(counts); n++) {
		for (size_t p = 0; p < ARRAY_SIZE(places); p++) {
			values[places[p]] = beyond;
			if (places[p] < counts[n])
				good &= is_refused(&request, counts[n]);
			else
				good &= is_accepted(&request, counts[n]);
			values[places[p]] = within;
		}
	}
	return good && is_accepted(&request, COUNT);
}

FIXTURE(limits) {};
FIXTURE_SETUP(limits) { version_under_test = WALLACE_STREAM_V3; }
FIXTURE_TEARDOWN(limits) {}

#define AT(draw, format, i, side, ...) { WALLACE_##draw, WALLACE_##format, i, side, { __VA_ARGS__ } }

TEST_F(limits, a_real_parameter_is_accepted_at_its_limit_and_refused_beyond_or_if_nan)
{
	/* Parameter i is at its limit on that side. */
	const struct { uint32_t draw, format; int i, side; double values[WALLACE_PARAMETERS_MAX]; } limits[] = {
		AT(INTERVAL, F64, 0, LEAST, -DBL_MAX, 0), AT(INTERVAL, F64, 1, MOST, 0, DBL_MAX),
		AT(INTERVAL, F64, 0, MOST, 3, 3), AT(INTERVAL, F64, 1, LEAST, TINIEST, TINIEST),
		AT(INTERVAL, F64, 1, MOST, -DBL_MAX / 2, DBL_MAX / 2),
		AT(INTERVAL, F32, 0, LEAST, -FLT_MAX, FLT_MAX), AT(INTERVAL, F32, 1, MOST, -FLT_MAX, FLT_MAX),
		AT(LOGNORMAL, F64, 0, LEAST, -DBL_MAX, DBL_MAX), AT(LOGNORMAL, F64, 0, MOST, DBL_MAX, 1),
		AT(LOGNORMAL, F64, 1, LEAST, 0, 0), AT(LOGNORMAL, F64, 1, MOST, 0, DBL_MAX),
		AT(GAMMA, F64, 0, LEAST, 0, DBL_MAX), AT(GAMMA, F64, 0, MOST, 1e300, 0),
		AT(GAMMA, F64, 1, LEAST, 1, 0), AT(GAMMA, F64, 1, MOST, 1e300, DBL_MAX),
		AT(CHI_SQUARED, F64, 0, LEAST, TINIEST), AT(CHI_SQUARED, F64, 0, MOST, 1e300),
		AT(NONCENTRAL_CHI_SQUARED, F64, 0, LEAST, TINIEST, 1), AT(NONCENTRAL_CHI_SQUARED, F64, 0, MOST, 1e300, 1),
		AT(NONCENTRAL_CHI_SQUARED, F64, 1, LEAST, 1, 0), AT(NONCENTRAL_CHI_SQUARED, F64, 1, MOST, 1, 1e19),
		AT(STUDENT_T, F64, 0, LEAST, 1e-300), AT(STUDENT_T, F64, 0, MOST, 1e300),
		AT(BETA, F64, 0, LEAST, TINIEST, TINIEST), AT(BETA, F64, 0, MOST, 1e300, TINIEST),
		AT(BETA, F64, 1, LEAST, 1e300, TINIEST), AT(BETA, F64, 1, MOST, 1e300, 1e300),
		AT(DIRICHLET, F64, 0, LEAST, -0.0, 1), AT(DIRICHLET, F64, 0, MOST, 0, 1),
		AT(DIRICHLET, F64, 0, LEAST, 1e-300, 1), AT(DIRICHLET, F64, 0, MOST, 1e300, 1),
		AT(POISSON, S64, 0, LEAST, -0.0), AT(POISSON, S8, 0, MOST, 127 - 10 * sqrt(127)),
		AT(POISSON, U16, 0, MOST, 65535 - 10 * sqrt(65535)),
		AT(POISSON, S32, 0, MOST, INT32_MAX - 10 * sqrt(INT32_MAX)),
		AT(POISSON, S64, 0, MOST, 0x1p63 - 10 * sqrt(0x1p63)), AT(POISSON, U64, 0, MOST, 0x1p63 - 10 * sqrt(0x1p63)),
		AT(BINOMIAL, S64, 1, LEAST, 50, -0.0), AT(BINOMIAL, S64, 1, MOST, 50, 1),
		AT(TRUNCATED_NORMAL, F64, 0, LEAST, -1e300, TINIEST, 1e300, INFINITY),
		AT(TRUNCATED_NORMAL, F64, 0, MOST, 1e300, 1, 0, TINIEST),
		AT(TRUNCATED_NORMAL, F64, 1, LEAST, 0, TINIEST, -1, 1), AT(TRUNCATED_NORMAL, F64, 1, MOST, 0, 1e300, 0, TINIEST),
		AT(TRUNCATED_NORMAL, F64, 2, LEAST, 0, 1, -1e300, 1), AT(TRUNCATED_NORMAL, F64, 2, MOST, 0, 1, 1e300, INFINITY),
		AT(TRUNCATED_NORMAL, F64, 3, MOST, 0, 1, 0, 1e300), AT(TRUNCATED_NORMAL, F64, 3, LEAST, 0, 1, -INFINITY, -1e300),
		AT(TRUNCATED_NORMAL, F64, 2, LEAST, 0, 1, -INFINITY, 1), AT(TRUNCATED_NORMAL, F64, 2, MOST, 0, 1, -INFINITY, 1),
		AT(TRUNCATED_NORMAL, F64, 3, LEAST, 0, 1, 0, INFINITY), AT(TRUNCATED_NORMAL, F64, 3, MOST, 0, 1, 0, INFINITY),
		AT(TRUNCATED_NORMAL, F64, 3, LEAST, 0, 1, 1, 1 + DBL_EPSILON),
		AT(TRUNCATED_NORMAL, F64, 2, MOST, 0, 1, -TINIEST, 0),
		AT(TRUNCATED_NORMAL, F32, 2, MOST, 0, 1, FLT_MAX, INFINITY),
		AT(TRUNCATED_NORMAL, F32, 3, LEAST, 0, 1, -INFINITY, -FLT_MAX),
	};

	for_each_usable(b, wallace_backends) {
		ASSERT_EQ(0, wallace_cache_create(&cache, 0, wallace_backends[b]->name));
		for (size_t n = 0; n < ARRAY_SIZE(limits); n++) {
			const int i = limits[n].i;
			const union number within = { limits[n].values[i] };
			const union number beyond[] = { { .bits = next_double(within.bits, limits[n].side) }, { NAN }, { -NAN } };
			struct wallace_request good = { limits[n].draw, limits[n].format, .threads = 1 }, bad;

			for (int each = 0; each < WALLACE_PARAMETERS_MAX; each++)
				good.parameters[each].value = limits[n].values[each];
			bad = good;
			for (size_t k = 0; k < ARRAY_SIZE(beyond); k++) {
				bad.parameters[i].value = beyond[k].real;
				EXPECT_TRUE(is_accepted(&good, COUNT) && is_refused(&bad, 0) && is_refused(&bad, 1) &&
					    is_refused(&bad, COUNT) &&
					    guards_array(good, i, WALLACE_F64, within.bits, beyond[k].bits))
					TH_LOG("limit %zu with %a, on %s", n, beyond[k].real, wallace_backends[b]->name);
			}
		}
		wallace_cache_free(cache);
	}
}

TEST_F(limits, so_is_an_integer)
{
	static const struct { uint32_t format; int64_t least, most; } formats[] = {
		{ WALLACE_S8, INT8_MIN, INT8_MAX }, { WALLACE_U8, 0, UINT8_MAX },
		{ WALLACE_S16, INT16_MIN, INT16_MAX }, { WALLACE_U16, 0, UINT16_MAX },
		{ WALLACE_S32, INT32_MIN, INT32_MAX }, { WALLACE_U32, 0, UINT32_MAX },
		{ WALLACE_S64, INT64_MIN, INT64_MAX }, { WALLACE_U64, 0, INT64_MAX },
	};

	for_each_usable(b, wallace_backends) {
		ASSERT_EQ(0, wallace_cache_create(&cache, 0, wallace_backends[b]->name));
		for (size_t n = 0; n < ARRAY_SIZE(formats); n++) {
			const uint32_t format = formats[n].format, bounds = format == WALLACE_U64 ? format : WALLACE_S64;
			const uint64_t least = formats[n].least, most = format == WALLACE_U64 ? UINT64_MAX : formats[n].most;
			const struct wallace_request integers = { WALLACE_INTEGERS, format, .parameters = { { 5 }, { 5 } } };
			const struct wallace_request binomial = { WALLACE_BINOMIAL, format, .parameters = { {}, { 0.5 } } };

			EXPECT_TRUE(guards_array(integers, 0, bounds, least, least - 1));
			EXPECT_TRUE(guards_array(integers, 1, bounds, most, most + 1));
			EXPECT_TRUE(guards_array(integers, 0, bounds, 5, 6));
			EXPECT_TRUE(guards_array(integers, 1, bounds, 5, 4));
			EXPECT_TRUE(guards_array(binomial, 0, WALLACE_S64, 0, -1));
			EXPECT_TRUE(guards_array(binomial, 0, WALLACE_S64, formats[n].most, formats[n].most + 1ULL));
		}
		wallace_cache_free(cache);
	}
}

TEST_F(limits, an_integer_given_as_a_value_is_whole_and_at_most_2_to_the_53)
{
	static const double bad[] = { 0.5, 1 + DBL_EPSILON, TINIEST, 0x1p53 + 2, INFINITY, NAN, -NAN, -1 };

	for (int binomial = 0; binomial < 2; binomial++) {
		struct wallace_request request = { binomial ? WALLACE_BINOMIAL : WALLACE_INTEGERS, WALLACE_U64 };
		double *value = &request.parameters[!binomial].value;

		*value = 0x1p53;
		EXPECT_TRUE(is_accepted(&request, 9));
		*value = -0.0;
		EXPECT_TRUE(is_accepted(&request, 9));
		for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
			*value = bad[i];
			EXPECT_TRUE(is_refused(&request, 9) && is_refused(&request, COUNT));
		}
	}
}

TEST_F(limits, a_request_that_makes_no_sense_is_refused)
{
	static const float narrow[] = { 1, 2, NAN };
	static const double rows[] = { 0, -3, 2, 1.5, 12, NAN, INFINITY };
	struct wallace_generator g = seeded_generator(0), before = g;
	struct wallace_request request;

#define REQUEST(draw, format, ...) \
	(&(struct wallace_request){ WALLACE_##draw, WALLACE_##format, .parameters = { __VA_ARGS__ } })
	EXPECT_TRUE(is_accepted(REQUEST(PERMUTATION, U8), 256) && is_refused(REQUEST(PERMUTATION, U8), 257));
	EXPECT_TRUE(is_accepted(REQUEST(PERMUTATION, S8), 128) && is_refused(REQUEST(PERMUTATION, S8), 129));
	EXPECT_TRUE(is_accepted(REQUEST(POISSON, S64, { 0, narrow, 2, 1, WALLACE_F32 }), COUNT));
	EXPECT_TRUE(is_refused(REQUEST(POISSON, S64, { 0, narrow, 3, 1250, WALLACE_F32 }), COUNT));
	EXPECT_TRUE(is_refused(REQUEST(POISSON, S64, { 0, narrow, 2, 1, WALLACE_S32 }), 9));
	EXPECT_TRUE(is_refused(REQUEST(BINOMIAL, S64, { 0, narrow, 2, 1, WALLACE_F32 }), 9));
	EXPECT_TRUE(is_refused(REQUEST(INTEGERS, U64, {}, { 0, narrow, 2, 1, WALLACE_S32 }), 9));
	EXPECT_TRUE(is_refused(REQUEST(POISSON, S64, { 0, samples + 1, 0, 1, WALLACE_F64 }), 9));
	EXPECT_TRUE(is_refused(REQUEST(POISSON, S32, { 0, samples, 0, 1, WALLACE_F64 }), 9));
	EXPECT_TRUE(is_refused(REQUEST(DIRICHLET, F64, { 1 }, { 1, narrow, 1, 1, WALLACE_F32 }), 9));
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++)
		EXPECT_TRUE(is_refused(REQUEST(DIRICHLET, F64, { 1 }, { rows[i] }), 9));
	wallace_request_init(&request, WALLACE_TRUNCATED_NORMAL + 1, WALLACE_F64);
	EXPECT_TRUE(is_refused(&request, 9));
	wallace_request_init(&request, WALLACE_INTEGERS, WALLACE_U8 + 1);
	EXPECT_TRUE(is_refused(&request, 9));

	EXPECT_EQ(-EINVAL, wallace_generator_shuffle(&g, NULL, NULL, 2, 1));
	EXPECT_EQ(-EINVAL, wallace_generator_shuffle(&g, NULL, samples, SIZE_MAX / 2, 2));
	EXPECT_TRUE(wallace_generator_equal(&g, &before));
}

TEST_HARNESS_MAIN
