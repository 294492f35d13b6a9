// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The shape of the distribution, by Pearson's chi-squared and by Anderson and Darling's test. */
#include <gsl/gsl_cdf.h>
#include <math.h>

#include "probe.h"
#include "pvalue.h"

/* The bins span -8 to 8, or 0 to 16 if exponential. The two outermost have no end. */
#define BINS 4096
#define BINS_PER_UNIT 256
/* Pearson's statistic is chi-squared far into its tail only if every cell is well filled. */
#define CELL_EXPECTED_MIN 1000

struct histogram {
	double samples;
	uint64_t counts[BINS];
};

static int bin_of_zero(const struct window *window)
{
	return window->distribution == BATTERY_NORMAL ? BINS / 2 : 0;
}

VECTORISED static void count_leaf(struct histogram *self, const float *samples, int zero)
{
	const floats none = { 0 };
	const ints limit = (ints)(none + (float)(BINS - zero - 1));
	int bins[BATTERY_LEAF] LINE_ALIGNED;

	for (size_t i = 0; i < BATTERY_LEAF; i += LANES) {
		/* Exact, whereas adding @zero in floating point would round over bins' edges. */
		floats scaled = *(const floats *)(samples + i) * BINS_PER_UNIT;
		ints magnitude = (ints)scaled & INT32_MAX, within = magnitude < limit;
		floats clamped = (floats)((magnitude & within) | (limit & ~within));
		ints bin = wallace_convert(clamped, ints);

		/* A true comparison is all ones, which turns bin b into its mirror, -1 - b. */
		*(ints *)(bins + i) = zero + (bin ^ (scaled < 0));
	}
	for (size_t i = 0; i < BATTERY_LEAF; i++)
		self->counts[bins[i]]++;
}

static void update(void *state, const struct window *window)
{
	struct histogram *self = state;

	for (size_t start = 0; start < window->count; start += BATTERY_LEAF)
		count_leaf(self, window->samples + start, bin_of_zero(window));
	self->samples += window->count;
}

/* The chance that a sample falls in a bin before @bin. */
static double chance_below(const struct window *window, int bin)
{
	double x = (double)(bin - bin_of_zero(window)) / BINS_PER_UNIT;

	if (bin == 0 || bin == BINS)
		return bin == BINS;
	return window->distribution == BATTERY_NORMAL ? gsl_cdf_ugaussian_P(x) : -expm1(-x);
}

static void report_pearson(const struct histogram *self, const struct window *window,
			   struct battery_report *report)
{
	struct battery_statistic result = { .test = "chi-squared" };
	double start = 0, count = 0;
	int cells = 0;

	for (int bin = 0; bin < BINS; bin++) {
		double end = self->samples * chance_below(window, bin + 1), expected = end - start;

		count += self->counts[bin];
		if (bin < BINS - 1 && fmin(expected, self->samples - end) < CELL_EXPECTED_MIN)
			continue;
		result.value += pow(count - expected, 2) / expected;
		cells++;
		start = end;
		count = 0;
	}
	result.expected = cells - 1;
	result.p = p_chi2(result.value, result.expected);
	report_add(report, result, "%d cells", cells);
}

/* n times the integral of (Fn - F)^2 / (F (1 - F)) dF, from its values at the bins' edges. */
static void report_anderson_darling(const struct histogram *self, const struct window *window,
				    struct battery_report *report)
{
	struct battery_statistic result = { "anderson-darling", .expected = 1 };
	double count = 0;

	for (int edge = 1; edge < BINS; edge++) {
		double step = (chance_below(window, edge + 1) - chance_below(window, edge - 1)) / 2;
		double f = chance_below(window, edge);

		count += self->counts[edge - 1];
		result.value += pow(count / self->samples - f, 2) / (f * (1 - f)) * step;
	}
	result.value *= self->samples;
	result.p = p_anderson_darling(result.value);
	report_add(report, result, "%d bins", BINS);
}

static void report(const void *state, const struct window *window, struct battery_report *report)
{
	report_pearson(state, window, report);
	report_anderson_darling(state, window, report);
}

const struct probe probe_histogram = {
	.state_size = sizeof(struct histogram),
	.cost = COST_HIGH,
	.update = update,
	.report = report,
};
