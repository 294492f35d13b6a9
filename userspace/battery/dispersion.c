// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Correlates each spread of a block's energy with each spread of the next few
 * blocks. A transform may turn an unevenness of one kind into another: that
 * over residues into that over runs, or the kurtosis into either.
 *
 * A spread is like chi-squared with as little as one degree of freedom. Products
 * of those have tails too heavy for a p-value near 10^-13, which the largest of
 * thousands needs, so a spread d is scored as (d - 1) / (d + 1), which is bounded.
 */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "correlation.h"
#include "dispersion.h"
#include "pvalue.h"
#include "report.h"

/* With fewer blocks, the products' kurtosis matters at 7 standard deviations. */
#define BLOCKS_MIN 512
/* No score is more skewed than this, to either side. Those of a leaf reach 0.3. */
#define SCORE_SKEW 0.5

static int spreads_of(int level)
{
	return 2 * BLOCK_BITS(level) - 1;
}

/* Sums one vector of the pending blocks' scores, from spread @first on. */
INLINED static inline void sum_scores(struct dispersion *self, int first)
{
	floats sums = { 0 }, squares = { 0 };

	for (size_t i = LAGS; i < LAGS + self->pending; i++) {
		floats scores = *(floats *)(self->scores[i] + first);

		sums += scores;
		squares += scores * scores;
	}
	*(doubles *)(self->sums + first) += wallace_convert(sums, doubles);
	*(doubles *)(self->squares + first) += wallace_convert(squares, doubles);
}

/* Multiplies the same scores by the @earlier score of the blocks before them. */
INLINED static inline void multiply(struct dispersion *self, int first, int earlier)
{
	floats sums[LAGS] = { 0 };

	for (size_t i = LAGS; i < LAGS + self->pending; i++) {
		floats scores = *(floats *)(self->scores[i] + first);

		UNROLLED
		for (size_t lag = 1; lag <= LAGS; lag++)
			sums[lag - 1] += scores * self->scores[i - lag][earlier];
	}
	UNROLLED
	for (size_t lag = 1; lag <= LAGS; lag++)
		*(doubles *)(self->products[lag - 1][earlier] + first) +=
			wallace_convert(sums[lag - 1], doubles);
}

VECTORISED static void multiply_pending(struct dispersion *self, int spreads)
{
	for (int first = 0; first < spreads; first += LANES) {
		sum_scores(self, first);
		for (int earlier = 0; earlier < spreads; earlier++)
			multiply(self, first, earlier);
	}
}

void dispersion_flush(struct dispersion *self, int level)
{
	multiply_pending(self, spreads_of(level));
	memmove(self->scores, self->scores + self->pending, LAGS * sizeof(self->scores[0]));
	self->blocks += self->pending;
	self->pending = 0;
}

void dispersion_add(struct dispersion *self, int level, const float *restrict spreads)
{
	float *scores = self->scores[LAGS + self->pending];

	for (int i = 0; i < SPREADS; i++)
		scores[i] = (spreads[i] - 1) / (spreads[i] + 1);
	if (++self->pending == DISPERSION_RUN)
		dispersion_flush(self, level);
}

static double mean_of(const struct dispersion *self, int spread)
{
	return self->sums[spread] / self->blocks;
}

static double variance_of(const struct dispersion *self, int spread)
{
	return self->squares[spread] / self->blocks - pow(mean_of(self, spread), 2);
}

static double correlation_of(const struct dispersion *self, int lag, int earlier, int later)
{
	double product = self->products[lag - 1][earlier][later] / (self->blocks - lag);

	return (product - mean_of(self, earlier) * mean_of(self, later)) /
	       sqrt(variance_of(self, earlier) * variance_of(self, later));
}

/* "m3" is the spread over the residues mod 2^3, "r3" that over 2^3 runs, and "k" the kurtosis. */
static const char *name_of(int spread, char *name, size_t size)
{
	if (spread == SPREAD_KURTOSIS)
		return "k";
	snprintf(name, size, "%c%d", spread % 2 ? 'm' : 'r', (spread + 1) / 2);
	return name;
}

static void report_lag(const struct dispersion *self, int level, int lag,
		       struct battery_report *report)
{
	/* The spreads are nested, so the correction for their number is too large. */
	struct battery_statistic result = { "dispersion-lag", .conservative = true };
	int spreads = spreads_of(level), earlier = 0, later = 0;
	char names[2][16];

	for (int i = 0; i < spreads * spreads; i++) {
		double r = correlation_of(self, lag, i / spreads, i % spreads);

		if (fabs(r) <= fabs(result.value))
			continue;
		result.value = r;
		earlier = i / spreads;
		later = i % spreads;
		if (isnan(r))
			break;
	}
	result.p = p_smallest(correlation_p(fabs(result.value), self->blocks - lag, SCORE_SKEW),
			      spreads * spreads);
	report_add(report, result, "block %zu lag %d %s %s", BLOCK_SIZE(level), lag,
		   name_of(earlier, names[0], sizeof(names[0])),
		   name_of(later, names[1], sizeof(names[1])));
}

void dispersion_report(const struct dispersion *self, int level, struct battery_report *report)
{
	for (int lag = 1; lag <= LAGS && self->blocks >= BLOCKS_MIN; lag++)
		report_lag(self, level, lag, report);
}
