// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A block's sum against each sample of its neighbours. One row of a dense
 * transform is a plain sum, so without fresh signs the square of a block's sum
 * comes back as the square of one sample, always in the same place.
 *
 * Products of squares have tails too heavy for a p-value near 10^-13, which the
 * largest of 65536 needs. Both squares are therefore replaced by milder
 * functions that rise with them: the sample's magnitude, and the sum's rank.
 * The neighbours at all lags, on both sides, share one total for each place.
 */
#include <math.h>

#include "probe.h"
#include "pvalue.h"
#include "vector.h"

/* With fewer blocks, the totals' kurtosis matters at 7 standard deviations. */
#define BLOCKS_MIN 512

/* The moments of a normal sample's magnitude. */
#define MAGNITUDE_MEAN sqrt(2 / M_PI)
#define MAGNITUDE_VARIANCE (1 - 2 / M_PI)
#define MAGNITUDE_THIRD (MAGNITUDE_MEAN * (4 / M_PI - 1))

struct echo {
	double blocks[LEVELS], weights2[LEVELS], weights3[LEVELS];
	/* The totals for blocks of n samples are elements n to 2n - 1. */
	float totals[2 * BLOCK_MAX] LINE_ALIGNED;
	float ranks[WINDOW_LEAVES], weights[LEVELS][WINDOW_LEAVES];
};

/* A block's weight is the sum of its neighbours' ranks, each uniform on (-1/2, 1/2). */
static void weigh(struct echo *self, const struct blocks *blocks, int level)
{
	double scale = 1 / sqrt(2 * BLOCK_SIZE(level));

	for (size_t i = 0; i < blocks->count; i++)
		self->ranks[i] = erf(fabs(blocks->sum[i] * scale)) - 0.5;
	for (size_t i = 0; i < blocks->count; i++) {
		float weight = 0;

		for (size_t lag = 1; lag <= LAGS; lag++) {
			weight += i >= lag ? self->ranks[i - lag] : 0;
			weight += i + lag < blocks->count ? self->ranks[i + lag] : 0;
		}
		self->weights[level][i] = weight;
		self->weights2[level] += weight * weight;
		self->weights3[level] += weight * weight * weight;
	}
	self->blocks[level] += blocks->count;
}

VECTORISED static void add_leaf(struct echo *self, const struct window *window, size_t start)
{
	const ints *samples = (const ints *)(window->samples + start);
	floats excess[BATTERY_LEAF / LANES] LINE_ALIGNED;

	for (size_t i = 0; i < BATTERY_LEAF / LANES; i++)
		excess[i] = (floats)(samples[i] & INT32_MAX) - (float)MAGNITUDE_MEAN;
	for (int level = 0; level < LEVELS; level++) {
		size_t size = BLOCK_SIZE(level), block = start / BATTERY_LEAF >> level;
		floats *totals = (floats *)(self->totals + size + (start & (size - 1)));
		float weight = self->weights[level][block];

		if (block >= window->level[level].count)
			break;
		for (size_t i = 0; i < BATTERY_LEAF / LANES; i++)
			totals[i] += excess[i] * weight;
	}
}

static void update(void *state, const struct window *window)
{
	for (int level = 0; level < LEVELS; level++)
		weigh(state, &window->level[level], level);
	for (size_t start = 0; start < window->count; start += BATTERY_LEAF)
		add_leaf(state, window, start);
}

/* Given the weights, each total is a sum of independent terms whose moments are known. */
static void report_level(const struct echo *self, int level, struct battery_report *report)
{
	double deviation = sqrt(self->weights2[level] * MAGNITUDE_VARIANCE);
	double skew = self->weights3[level] * MAGNITUDE_THIRD / pow(deviation, 3);
	size_t size = BLOCK_SIZE(level), worst = 0;
	struct battery_statistic result = { .test = "sum-echo" };
	const float *totals = self->totals + size;

	for (size_t i = 0; i < size; i++)
		if (fabsf(totals[i]) > fabsf(totals[worst]))
			worst = i;
	result.value = totals[worst] / deviation;
	result.p = p_smallest(p_skewed(result.value, skew), size);
	report_add(report, result, "block %zu sample %zu", size, worst);
}

static void report(const void *state, const struct window *window, struct battery_report *report)
{
	const struct echo *self = state;

	for (int level = 0; level < LEVELS && self->blocks[level] >= BLOCKS_MIN; level++)
		report_level(self, level, report);
}

const struct probe probe_echo = {
	.state_size = sizeof(struct echo),
	.cost = COST_HIGH,
	.normal_only = true,
	.update = update,
	.report = report,
};
