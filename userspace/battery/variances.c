// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The variance of a block's sum, which too few random signs upset, and of its
 * energy, which a pool without a chi-squared radius lacks (section 5.5).
 */
#include <math.h>

#include "probe.h"
#include "pvalue.h"
#include "vector.h"

/* The mean of fewer squared energies is too far from chi-squared. */
#define ENERGY_BLOCKS_MIN 16

struct squares {
	double count, sum;
};

struct variances {
	struct squares aligned[LEVELS], offset[LEVELS], energy[LEVELS];
	float scores[WINDOW_LEAVES] LINE_ALIGNED;
};

static void add_squares(struct squares *squares, const float *values, size_t count)
{
	squares->count += count;
	squares->sum += vector_dot(values, values, count);
}

static void update(void *state, const struct window *window)
{
	struct variances *self = state;

	for (int level = 0; level < LEVELS && window->level[level].count; level++) {
		const struct blocks *blocks = &window->level[level];
		float mean = BLOCK_SIZE(level) * window->freedom;

		for (size_t i = 0; i < blocks->count; i++)
			self->scores[i] = blocks->energy[i] - mean;
		add_squares(&self->energy[level], self->scores, blocks->count);
		if (window->distribution != BATTERY_NORMAL)
			continue;

		add_squares(&self->aligned[level], blocks->sum, blocks->count);
		/* An offset block runs from the middle of one block to the middle of the next. */
		for (size_t i = 0; i + 1 < blocks->count; i++)
			self->scores[i] = blocks->sum[i] - blocks->front[i] + blocks->front[i + 1];
		add_squares(&self->offset[level], self->scores, blocks->count - 1);
	}
}

/* The sum of n normal samples is normal with variance n, so this is exactly chi-squared. */
static void report_sums(struct battery_report *report, const struct squares *squares, size_t size,
			const char *placing)
{
	struct battery_statistic result = { "sum-variance", .expected = 1 };

	result.value = squares->sum / size / squares->count;
	result.p = p_chi2(squares->sum / size, squares->count);
	report_add(report, result, "block %zu %s", size, placing);
}

/*
 * A block's energy is chi-squared with f degrees of freedom. The square of its
 * standard score has mean 1 and variance 2 + 12/f, and the mean of many is
 * given the chi-squared distribution with the same two moments.
 */
static void report_energies(struct battery_report *report, const struct squares *squares,
			    size_t size, double f)
{
	struct battery_statistic result = { "energy-variance", .expected = 1 };
	double freedom = 2 * squares->count / (2 + 12 / f);

	result.value = squares->sum / (2 * f) / squares->count;
	result.p = p_chi2(result.value * freedom, freedom);
	report_add(report, result, "block %zu", size);
}

static void report(const void *state, const struct window *window, struct battery_report *report)
{
	const struct variances *self = state;

	for (int level = 0; level < LEVELS; level++) {
		size_t size = BLOCK_SIZE(level);

		if (window->distribution == BATTERY_NORMAL) {
			report_sums(report, &self->aligned[level], size, "aligned");
			report_sums(report, &self->offset[level], size, "offset");
		}
		if (self->energy[level].count >= ENERGY_BLOCKS_MIN)
			report_energies(report, &self->energy[level], size, size * window->freedom);
	}
}

const struct probe probe_variances = {
	.state_size = sizeof(struct variances),
	.update = update,
	.report = report,
};
