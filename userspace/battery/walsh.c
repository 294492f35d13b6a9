// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The kurtosis of a block's Walsh spectrum, against the kurtosis of its
 * neighbours and of their spectra. If a generator hands out the very values
 * that it goes on to transform, one block's spectrum is the next block but for
 * signs and order, and the two have the same kurtosis.
 */
#include "correlation.h"
#include "probe.h"
#include "spectrum.h"

struct walsh {
	/* A spectrum against the samples that follow it, that precede it, and against spectra. */
	struct correlation after[LEVELS][LAGS], before[LEVELS][LAGS], among[LEVELS][LAGS];
	float spectrum[BLOCK_MAX] LINE_ALIGNED;
	float scores[LEVELS][WINDOW_LEAVES], plain_scores[WINDOW_LEAVES];
};

/* This and join() return the sum of the fourth powers of the spectrum that they make. */
VECTORISED static float transform_leaf(const float *samples, float *spectrum)
{
	floats fourth = { 0 };

	spectrum_of_leaf((const floats *)samples, (floats *)spectrum);
	for (size_t i = 0; i < LEAF_VECTORS; i++) {
		floats x = ((floats *)spectrum)[i];

		fourth += (x * x) * (x * x);
	}
	return lanes_sum(&fourth);
}

/* A block's spectrum is the sum and the difference of those of its halves. */
VECTORISED static float join(float *spectrum, size_t size)
{
	floats *low = (floats *)spectrum, *high = (floats *)(spectrum + size / 2);
	floats fourth = { 0 };

	for (size_t i = 0; i < size / 2 / LANES; i++) {
		floats x = low[i] + high[i], y = low[i] - high[i];

		low[i] = x;
		high[i] = y;
		fourth += (x * x) * (x * x) + (y * y) * (y * y);
	}
	return lanes_sum(&fourth);
}

/* Each block is joined as soon as its last leaf is in, while its halves are in the cache. */
static void score_spectra(struct walsh *self, const struct window *window)
{
	for (size_t end = BATTERY_LEAF; end <= window->count; end += BATTERY_LEAF) {
		for (int level = 0; level < LEVELS && end % BLOCK_SIZE(level) == 0; level++) {
			size_t size = BLOCK_SIZE(level), start = end - size, block = start / size;
			float *spectrum = self->spectrum + start % BLOCK_MAX;
			float fourth = level ? join(spectrum, size) :
					       transform_leaf(window->samples + start, spectrum);
			/* The transform is orthogonal but for its scale. */
			float energy = size * window->level[level].energy[block];

			self->scores[level][block] = kurtosis_score(energy, fourth, size, 1);
		}
	}
}

static void update(void *state, const struct window *window)
{
	struct walsh *self = state;

	score_spectra(self, window);
	for (int level = 0; level < LEVELS; level++) {
		const struct blocks *blocks = &window->level[level];
		struct correlation *after = self->after[level], *before = self->before[level];
		struct correlation *among = self->among[level];
		const float *spectra = self->scores[level];
		float *samples = self->plain_scores;

		for (size_t i = 0; i < blocks->count; i++)
			samples[i] = kurtosis_score(blocks->energy[i], blocks->energy2[i],
						    BLOCK_SIZE(level), 1);
		for (size_t lag = 1; lag <= LAGS && lag < blocks->count; lag++) {
			size_t pairs = blocks->count - lag;

			correlation_add(&after[lag - 1], spectra, samples + lag, pairs);
			correlation_add(&before[lag - 1], spectra + lag, samples, pairs);
			correlation_add(&among[lag - 1], spectra, spectra + lag, pairs);
		}
	}
}

static void report(const void *state, const struct window *window, struct battery_report *report)
{
	const struct walsh *self = state;

	for (int level = 0; level < LEVELS; level++) {
		size_t size = BLOCK_SIZE(level);
		double skew = kurtosis_skew(size, 1);

		for (int lag = 1; lag <= LAGS; lag++) {
			correlation_report(&self->after[level][lag - 1], skew, "walsh-cross", size,
					   lag, report);
			correlation_report(&self->before[level][lag - 1], skew, "walsh-cross", size,
					   -lag, report);
			correlation_report(&self->among[level][lag - 1], skew, "walsh-lag", size,
					   lag, report);
		}
	}
}

const struct probe probe_walsh = {
	.state_size = sizeof(struct walsh),
	.cost = COST_HIGH,
	.normal_only = true,
	.update = update,
	.report = report,
};
