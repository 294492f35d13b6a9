// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * What one block gives away about the next few. A pool is made from the one
 * before, so whatever the transform fails to scatter is handed down:
 *
 * - its sum, if signs are not random enough;
 * - its energy, if the radius depends on it (section 5.5);
 * - its kurtosis, with correlation 1/k - 3/n if each of the n outputs mixes k
 *   inputs (section 5.6);
 * - its number of rare samples, and whether it holds an extreme one, of the
 *   size that one block in ten has: Wallace's own test (section 5.7).
 */
#include <math.h>
#include <string.h>

#include "correlation.h"
#include "probe.h"

#define EXTREME_CHANCE 0.1f

enum trait { SUM, ENERGY, KURTOSIS, RARE, EXTREME, TRAITS };

static const char *const test_names[TRAITS] = {
	"sum-lag", "energy-lag", "kurtosis-lag", "rare-lag", "extreme-lag",
};

struct series {
	/* The last scores of the window before, and how many of them there were. */
	float last[LAGS];
	size_t known;
	struct correlation lag[LAGS];
};

struct neighbours {
	struct series series[TRAITS][LEVELS];
	float scores[LAGS + WINDOW_LEAVES];
};

/* The sum of exponential samples is their energy over again. */
static enum trait first_trait(const struct window *window)
{
	return window->distribution == BATTERY_NORMAL ? SUM : ENERGY;
}

static double rare_mean(const struct window *window, double size)
{
	return size * window_energy_tail(window, window->rare_energy);
}

/* Gives each block a score whose mean is zero. */
static void score(const struct window *window, enum trait trait, int level, float *scores)
{
	const struct blocks *blocks = &window->level[level];
	double size = BLOCK_SIZE(level), freedom = window->freedom;
	float mean, extreme;

	switch (trait) {
	case SUM:
		memcpy(scores, blocks->sum, blocks->count * sizeof(*scores));
		break;
	case ENERGY:
		mean = size * freedom;
		for (size_t i = 0; i < blocks->count; i++)
			scores[i] = blocks->energy[i] - mean;
		break;
	case KURTOSIS:
		for (size_t i = 0; i < blocks->count; i++)
			scores[i] = kurtosis_score(blocks->energy[i], blocks->energy2[i], size,
						   freedom);
		break;
	case RARE:
		mean = rare_mean(window, size);
		for (size_t i = 0; i < blocks->count; i++)
			scores[i] = blocks->rare[i] - mean;
		break;
	default:
		/* Even in a leaf this is 3.53 sigma, so rare, and so recorded as a peak. */
		extreme = window_energy_at(window, -expm1(log1p(-EXTREME_CHANCE) / size));
		for (size_t i = 0; i < blocks->count; i++)
			scores[i] = (blocks->peak[i] > extreme) - EXTREME_CHANCE;
	}
}

static double skew_of(const struct window *window, enum trait trait, double size)
{
	switch (trait) {
	case SUM:
		return 0;
	case ENERGY:
		return sqrt(8 / (size * window->freedom));
	case KURTOSIS:
		return kurtosis_skew(size, window->freedom);
	case RARE:
		return 1 / sqrt(rare_mean(window, size));
	default:
		return (1 - 2 * EXTREME_CHANCE) / sqrt(EXTREME_CHANCE * (1 - EXTREME_CHANCE));
	}
}

/* @scores has room for LAGS more before it. */
static void extend(struct series *series, float *scores, size_t count)
{
	memcpy(scores - LAGS, series->last, sizeof(series->last));
	for (size_t lag = 1; lag <= LAGS; lag++) {
		size_t first = lag > series->known ? lag - series->known : 0;

		if (first < count)
			correlation_add(&series->lag[lag - 1], scores + first - lag, scores + first,
					count - first);
	}
	memcpy(series->last, scores + count - LAGS, sizeof(series->last));
	series->known = series->known + count < LAGS ? series->known + count : LAGS;
}

static void update(void *state, const struct window *window)
{
	struct neighbours *self = state;

	for (enum trait trait = first_trait(window); trait < TRAITS; trait++) {
		for (int level = 0; level < LEVELS; level++) {
			score(window, trait, level, self->scores + LAGS);
			extend(&self->series[trait][level], self->scores + LAGS,
			       window->level[level].count);
		}
	}
}

static void report(const void *state, const struct window *window, struct battery_report *report)
{
	const struct neighbours *self = state;

	for (enum trait trait = first_trait(window); trait < TRAITS; trait++) {
		for (int level = 0; level < LEVELS; level++) {
			size_t size = BLOCK_SIZE(level);

			for (int lag = 1; lag <= LAGS; lag++)
				correlation_report(&self->series[trait][level].lag[lag - 1],
						   skew_of(window, trait, size), test_names[trait],
						   size, lag, report);
		}
	}
}

const struct probe probe_neighbours = {
	.state_size = sizeof(struct neighbours),
	.update = update,
	.report = report,
};
