/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A streaming battery for the defects of pool generators, in constant memory.
 *
 * One vector pass reduces each leaf of 256 samples to a few sums. Sums of
 * leaves give the same for every block size up to 2^16, and most tests need
 * nothing else, so they see every sample. The tests that need the samples
 * themselves examine a share of the stream that falls as it grows.
 * docs/quality.md describes each test.
 */
#ifndef BATTERY_H
#define BATTERY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Samples are fed in multiples of this. */
#define BATTERY_LEAF 256
/* With fewer samples, the p-values' approximations do not hold as far out as BATTERY_ALPHA. */
#define BATTERY_SAMPLES_MIN (UINT64_C(1) << 18)
/* With more, the rounding of the sums in single precision could begin to show. */
#define BATTERY_SAMPLES_MAX (UINT64_C(1) << 44)
/* A verdict below this fails: a tenth of the promised 10^-6, as tail p-values are approximate. */
#define BATTERY_ALPHA 1e-7

#define BATTERY_TESTS_MAX 32
#define BATTERY_STATISTICS_MAX 1024

enum battery_distribution {
	BATTERY_NORMAL,
	BATTERY_EXPONENTIAL,
};

/**
 * struct battery_statistic - one measurement
 * @test: the name of the test that it belongs to
 * @where: which of that test's it is, such as "block 4096 lag 1"
 * @value: what was measured
 * @expected: what ideal samples give
 * @p: the chance that ideal samples stray as far
 * @conservative: @p is an upper bound, as for a count, and so not uniform for ideal samples
 */
struct battery_statistic {
	const char *test;
	char where[40];
	double value, expected, p;
	bool conservative;
};

/**
 * struct battery_test - the statistics of one kind, as one p-value
 * @worst: the one with the smallest p-value
 * @statistics: how many there are
 * @p: that p-value, corrected for their number
 */
struct battery_test {
	const struct battery_statistic *worst;
	size_t statistics;
	double p;
};

/**
 * struct battery_report - the findings; it points into itself, so must not be copied
 * @samples: how many were tested
 * @examined: how many of them the costly tests saw
 * @statistics: the length of @statistic
 * @tests: the length of @test
 * @left_outs: the length of @left_out
 * @statistic: all that there were enough samples for
 * @test: the same, by kind
 * @left_out: the names of the tests for which the samples were too coarsely rounded
 * @worst: the test with the smallest p-value
 * @p: that p-value, corrected for the number of tests: the verdict
 *
 * If every test is left out there is no verdict: @tests is 0, @worst NULL and @p 1.
 */
struct battery_report {
	uint64_t samples, examined;
	size_t statistics, tests, left_outs;
	struct battery_statistic statistic[BATTERY_STATISTICS_MAX];
	struct battery_test test[BATTERY_TESTS_MAX];
	const char *left_out[BATTERY_TESTS_MAX];
	const struct battery_test *worst;
	double p;
};

struct battery;

/* If @thorough, the costly tests examine every sample. Returns NULL when out of memory. */
struct battery *battery_new(enum battery_distribution distribution, bool thorough);
void battery_free(struct battery *battery);

/*
 * Says that the samples were rounded to the nearest step of a grid: @absolute,
 * in standard units, or at most @relative times their magnitude, whichever is
 * coarser. The report allows for that, and leaves out the tests that need more.
 * It may be called at any time before the report.
 */
void battery_set_resolution(struct battery *battery, double absolute, double relative);

/*
 * Each tests @count more samples, a multiple of BATTERY_LEAF, and returns
 * @count. A smaller result is the index of a sample that battery_admits()
 * refuses, and then the battery can only be freed.
 */
size_t battery_feed_f32(struct battery *battery, const float *samples, size_t count);
size_t battery_feed_f64(struct battery *battery, const double *samples, size_t count);

/* Is @sample finite as a float, and, if exponential, not negative? */
bool battery_admits(enum battery_distribution distribution, double sample);

/*
 * Needs BATTERY_SAMPLES_MIN samples. Feeding may go on afterwards if their
 * number is a multiple of 2^20.
 */
void battery_report(struct battery *battery, struct battery_report *report);

#endif
