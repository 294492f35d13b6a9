// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Are the p-values honest? Runs the battery on ideal samples from many seeds:
 * those of the polar method, or half the sum of two of their squares.
 */
#include <err.h>
#include <gsl/gsl_sort.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "battery/battery.h"
#include "battery/pvalue.h"
#include "source.h"
#include "tap.h"

#define CHUNK 4096
#define SEEDS_MAX 100000
/* The seeds are fixed, so this is the chance that a change of the battery trips a check. */
#define ALPHA 1e-3
/* Small p-values are counted below 10^-2, 10^-3 and so on, down to this power. */
#define DECADES 6
/* Those below this are named, which shows whose they are if there are too many. */
#define NOTABLE 1e-4

static struct battery_report report;
static size_t seeds;
/* The p-values of one statistic are adjacent. The verdicts' come last. */
static double *p_values;

static void run(bool normal, unsigned long seed, uint64_t samples)
{
	struct battery *battery = battery_new(normal ? BATTERY_NORMAL : BATTERY_EXPONENTIAL, false);
	struct wallace_config config = source_config("normal", seed);
	static double chunk[2 * CHUNK];
	struct source *source;

	if (!battery)
		errx(2, "out of memory");
	config.format = WALLACE_F64;
	source = source_open("polar", &config);
	for (uint64_t fed = 0; fed < samples; fed += CHUNK) {
		source_fill(source, chunk, normal ? CHUNK : 2 * CHUNK);
		for (size_t i = 0; !normal && i < CHUNK; i++)
			chunk[i] = (pow(chunk[i], 2) + pow(chunk[CHUNK + i], 2)) / 2;
		if (battery_feed_f64(battery, chunk, CHUNK) != CHUNK)
			errx(2, "the battery refused a sample");
	}
	battery_report(battery, &report);
	battery_free(battery);
	source_close(source);
}

/* Kolmogorov and Smirnov's test, by its first term. A conservative p-value may be too large. */
static double uniformity(double *p, bool conservative)
{
	double distance = 0;

	gsl_sort(p, 1, seeds);
	for (size_t i = 0; i < seeds; i++) {
		distance = fmax(distance, (i + 1.0) / seeds - p[i]);
		if (!conservative)
			distance = fmax(distance, p[i] - (double)i / seeds);
	}
	return fmin(1, (conservative ? 1 : 2) * exp(-2.0 * seeds * distance * distance));
}

static void check_uniformity(const char *name)
{
	for (const struct battery_test *test = report.test; test < report.test + report.tests;
	     test++) {
		double least = 1;

		for (size_t i = 0; i < report.statistics; i++)
			if (!strcmp(report.statistic[i].test, test->worst->test))
				least = fmin(least, uniformity(p_values + i * seeds,
							       report.statistic[i].conservative));
		least = p_smallest(least, test->statistics);
		tap(least > ALPHA / report.tests, "%s: the p-values of %s are %s (p = %.2g)",
		    name, test->worst->test,
		    test->worst->conservative ? "not too small" : "uniform", least);
	}
}

static void check_tail(const char *name, const char *what, const double *p, size_t count)
{
	for (int decade = 2; decade <= DECADES; decade++) {
		double level = pow(10, -decade);
		size_t below = 0;

		for (size_t i = 0; i < count; i++)
			below += p[i] < level;
		tap(p_poisson_above(below, count * level) > ALPHA,
		    "%s: not too many %s are below %g (%zu of %zu)",
		    name, what, level, below, count);
	}
}

static void calibrate(const char *name, bool normal, uint64_t samples)
{
	double *verdicts = p_values + BATTERY_STATISTICS_MAX * seeds;

	for (size_t seed = 0; seed < seeds; seed++) {
		run(normal, seed, samples);
		for (size_t i = 0; i < report.statistics; i++) {
			const struct battery_statistic *statistic = &report.statistic[i];

			p_values[i * seeds + seed] = statistic->p;
			if (statistic->p < NOTABLE)
				printf("# seed %zu: %s, %s: p = %.2g\n", seed, statistic->test,
				       statistic->where, statistic->p);
		}
		verdicts[seed] = report.p;
	}
	check_uniformity(name);
	check_tail(name, "p-values", p_values, report.statistics * seeds);
	check_tail(name, "verdicts", verdicts, seeds);
	/* Correlated and conservative statistics make a verdict err on the safe side. */
	tap(uniformity(verdicts, true) > ALPHA, "%s: the verdicts are not too small", name);
	printf("# the median verdict is %.2f, and the least %.2g\n",
	       verdicts[seeds / 2], verdicts[0]);
}

int main(int argc, char **argv)
{
	uint64_t samples;

	if (argc != 3)
		errx(2, "usage: calibration SEEDS LOG2_SAMPLES");
	seeds = source_number(argv[1], 1, SEEDS_MAX);
	samples = UINT64_C(1) << source_number(argv[2], log2(BATTERY_SAMPLES_MIN),
					       log2(BATTERY_SAMPLES_MAX));
	p_values = calloc((BATTERY_STATISTICS_MAX + 1) * seeds, sizeof(*p_values));
	if (!p_values)
		errx(2, "out of memory");
	calibrate("normal", true, samples);
	calibrate("exponential", false, samples);
	free(p_values);
	return tap_done();
}
