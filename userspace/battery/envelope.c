// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A block's envelope is the sequence of its samples' energies. Random signs and
 * a dense transform scatter a pool's values, but if the addressing is fixed they
 * hand on the power in each line of the envelope's Walsh spectrum. So each line
 * is correlated with the same line of the next few blocks.
 *
 * Line 0 is the block's energy, and is left out. The others are scaled to a
 * mean of 1 in each block, which takes out its kurtosis. For independent samples
 * any two of them are alike, so each has a mean of exactly 1 over many blocks,
 * and a block of n brings n - 2 degrees of freedom to a correlation.
 *
 * The lines below 2^k add up to the spread of energy over the residues mod 2^k,
 * and the multiples of n / 2^k to its spread over 2^k runs: see dispersion.c.
 */
#include <math.h>

#include "correlation.h"
#include "dispersion.h"
#include "probe.h"
#include "spectrum.h"

/* A line's power is nearly chi-squared with one degree of freedom. */
#define LINE_SKEW sqrt(8)
/* The largest blocks' past does not fit the cache, so they get only the costly tests' share. */
#define COSTLY_LEVELS 4

struct envelope {
	struct correlation lines[LEVELS][LAGS];
	struct dispersion dispersion[LEVELS];
	uint64_t blocks[LEVELS];
	float spectrum[BLOCK_MAX] LINE_ALIGNED;
	/*
	 * The scores of the last LAGS blocks of each level, a ring for each vector
	 * of lines. Those of blocks of n vectors are elements n to 2n - 1.
	 */
	floats past[2 * BLOCK_MAX / LANES][LAGS];
	/* The sum of the squares of each of those blocks' scores. */
	float past_squares[LEVELS][LAGS];
};

/* One block's pass over its lines. */
struct pass {
	const floats *spectrum;
	floats (*past)[LAGS];
	/* The place in the rings that this block takes over from the oldest. */
	size_t slot;
	float scale;
	floats sums, squares, products[LAGS];
};

INLINED static inline void score_lines(struct pass *pass, size_t start, size_t end)
{
	for (size_t i = start; i < end; i++) {
		floats scores = pass->spectrum[i] * pass->spectrum[i] * pass->scale - 1;

		pass->sums += scores;
		pass->squares += scores * scores;
		UNROLLED
		for (size_t slot = 0; slot < LAGS; slot++)
			pass->products[slot] += scores * pass->past[i][slot];
		pass->past[i][pass->slot] = scores;
	}
}

/* The spread that the lines of a set of 2^@k make, from the sum of their scores. */
INLINED static inline float spread_of(float sum, int k)
{
	return 1 + sum / ((1 << k) - 1);
}

/* Scores the lines of a block of 2^@bits, an octave at a time, as each ends a set of residues. */
INLINED static inline void score_octaves(struct pass *pass, int bits, float *spreads)
{
	score_lines(pass, 0, 1);
	spreads[SPREAD_RESIDUES(1)] = spread_of(pass->sums[1], 1);
	spreads[SPREAD_RESIDUES(2)] = spread_of(pass->sums[1] + pass->sums[2] + pass->sums[3], 2);
	for (int k = LANE_BITS; k < bits; k++) {
		spreads[SPREAD_RESIDUES(k)] = spread_of(lanes_sum(&pass->sums), k);
		score_lines(pass, 1 << (k - LANE_BITS), 2 << (k - LANE_BITS));
	}
}

/* The sums by lane already hold the multiples of 2, 4 and 8. Sparser lines are picked out. */
INLINED static inline void spread_runs(const struct pass *pass, int bits, float *spreads)
{
	size_t vectors = 1 << (bits - LANE_BITS);
	floats sums = pass->sums;
	float power = 0;

	for (int k = 1; k < bits - LANE_BITS; k++) {
		float more = 0;

		for (size_t i = vectors >> k; i < vectors; i += 2 * vectors >> k)
			more += pass->spectrum[i][0] * pass->spectrum[i][0];
		power += more;
		spreads[SPREAD_RUNS(k)] = power * pass->scale / ((1 << k) - 1);
	}
	spreads[SPREAD_RUNS(bits - 3)] = spread_of(sums[0], bits - 3);
	spreads[SPREAD_RUNS(bits - 2)] = spread_of(sums[0] + sums[4], bits - 2);
	spreads[SPREAD_RUNS(bits - 1)] = spread_of(sums[0] + sums[4] + sums[2] + sums[6], bits - 1);
}

/* Adds the block's products with the one in @slot of the rings, if there has been one. */
INLINED static inline void correlate(struct envelope *self, int level, const struct pass *pass,
				     size_t slot)
{
	struct correlation *lag = &self->lines[level][(pass->slot + LAGS - 1 - slot) % LAGS];

	if (slot >= self->blocks[level])
		return;
	lag->pairs += BLOCK_SIZE(level) - 2;
	lag->ab += lanes_sum(&pass->products[slot]);
	lag->aa += self->past_squares[level][slot];
	lag->bb += lanes_sum(&pass->squares);
}

VECTORISED static void add_block(struct envelope *self, const struct window *window, int level,
				 size_t block, float *spectrum)
{
	float energy = window->level[level].energy[block], size = BLOCK_SIZE(level);
	float energy2 = window->level[level].energy2[block], line0 = spectrum[0];
	/* The mean power of the other lines, by Parseval's theorem. */
	float power = (size * energy2 - energy * energy) / (size - 1);
	float spreads[SPREADS] = { 0 };
	struct pass pass = {
		.spectrum = (floats *)spectrum,
		.past = self->past + BLOCK_SIZE(level) / LANES,
		.slot = self->blocks[level] % LAGS,
		.scale = 1 / power,
	};

	/* With that power, line 0 scores nothing. */
	spectrum[0] = sqrtf(power);
	score_octaves(&pass, BLOCK_BITS(level), spreads);
	spectrum[0] = line0;
	spread_runs(&pass, BLOCK_BITS(level), spreads);
	spreads[SPREAD_KURTOSIS] = power * size * window->freedom / (2 * energy * energy);
	dispersion_add(&self->dispersion[level], level, spreads);

	UNROLLED
	for (size_t slot = 0; slot < LAGS; slot++)
		correlate(self, level, &pass, slot);
	self->past_squares[level][pass.slot] = lanes_sum(&pass.squares);
	self->blocks[level]++;
}

/* Taking off the mean keeps line 0 small, and with it the rounding of the others. */
VECTORISED static void transform_leaf(const struct window *window, size_t start, floats *spectrum)
{
	const floats *x = (const floats *)(window->samples + start);

	for (size_t i = 0; i < LEAF_VECTORS; i++)
		spectrum[i] = window->freedom == 1 ? x[i] * x[i] - 1 : x[i] + x[i] - 2;
	spectrum_of_leaf(spectrum, spectrum);
}

/* A block's spectrum is the sum and the difference of those of its halves. */
VECTORISED static void join(floats *spectrum, size_t vectors)
{
	for (size_t i = 0; i < vectors / 2; i++)
		butterfly(spectrum + i, spectrum + vectors / 2 + i);
}

static void update(void *state, const struct window *window)
{
	int levels = window->levels - (window->budget == COST_HIGH ? 0 : COSTLY_LEVELS);
	struct envelope *self = state;

	/* Each block is joined as soon as its last leaf is in, while its halves are in the cache. */
	for (size_t end = BATTERY_LEAF; end <= window->count; end += BATTERY_LEAF) {
		for (int level = 0; level < levels && end % BLOCK_SIZE(level) == 0; level++) {
			size_t size = BLOCK_SIZE(level), start = end - size;
			float *spectrum = self->spectrum + start % BLOCK_MAX;

			if (level)
				join((floats *)spectrum, size / LANES);
			else
				transform_leaf(window, start, (floats *)spectrum);
			add_block(self, window, level, start >> BLOCK_BITS(level), spectrum);
		}
	}
	for (int level = 0; level < levels; level++)
		dispersion_flush(&self->dispersion[level], level);
}

static void report(const void *state, const struct window *window, struct battery_report *report)
{
	const struct envelope *self = state;

	for (int level = 0; level < LEVELS; level++)
		for (int lag = 1; lag <= LAGS; lag++)
			correlation_report(&self->lines[level][lag - 1], LINE_SKEW, "envelope-lag",
					   BLOCK_SIZE(level), lag, report);
	for (int level = 0; level < LEVELS; level++)
		dispersion_report(&self->dispersion[level], level, report);
}

const struct probe probe_envelope = {
	.state_size = sizeof(struct envelope),
	.cost = COST_MODERATE,
	.update = update,
	.report = report,
};
