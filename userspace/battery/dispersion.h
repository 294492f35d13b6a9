/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The second half of the envelope probe: how unevenly energy is spread, in block after block. */
#ifndef BATTERY_DISPERSION_H
#define BATTERY_DISPERSION_H

#include "window.h"

/* A block of 2^m samples has 2m - 1 spreads. This is room for the largest's, in whole vectors. */
#define SPREADS 32

/* Where each spread is kept. For a block of 2^m samples, k runs from 1 to m - 1. */
#define SPREAD_KURTOSIS 0
#define SPREAD_RESIDUES(k) (2 * (k) - 1)
#define SPREAD_RUNS(k) (2 * (k))

/* Blocks are multiplied this many at a time, while they are in the first-level cache. */
#define DISPERSION_RUN 64

/* The blocks of one level. A lag's products are indexed by the earlier spread, then the later. */
struct dispersion {
	size_t pending;
	double blocks, sums[SPREADS], squares[SPREADS], products[LAGS][SPREADS][SPREADS];
	/* The scores of the last LAGS blocks that were multiplied, and then of those pending. */
	float scores[LAGS + DISPERSION_RUN][SPREADS] LINE_ALIGNED;
};

/* Takes in a block's SPREADS, each as a multiple of its mean. */
void dispersion_add(struct dispersion *self, int level, const float *spreads);
/* Multiplies the pending blocks, which a report would miss. */
void dispersion_flush(struct dispersion *self, int level);
void dispersion_report(const struct dispersion *self, int level, struct battery_report *report);

#endif
