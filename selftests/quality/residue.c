// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Measures what is left in stream version 2, from float32 samples on standard input.
 *
 * The mean kurtosis of a transform of n values falls by 2/n of the rise in the
 * pool's. Two rounds that are shown from one pool are therefore correlated by
 * (2/n)^2. The real stream would need some 2^43 samples to show that. This
 * expects a build whose epoch is a whole segment and whose lanes are not turned,
 * so that any two of a segment's blocks share a pool in each lane.
 */
#include <err.h>
#include <math.h>

#include "battery/correlation.h"
#include "source.h"
#include "tap.h"

#define ROWS 256
#define POOLS 16
#define EPOCH 256
#define THEORY (4.0 / (ROWS * ROWS))

/* In standard errors: how close the figure must be to the theory's, and how far from none. */
#define AGREEMENT 3
#define SIGNIFICANCE 6

struct totals {
	double scores, squares, pairs, products;
};

static void score_block(struct source *source, double *scores)
{
	float energy[POOLS] = { 0 }, energy2[POOLS] = { 0 };
	static float block[ROWS][POOLS];

	source_fill(source, block, ROWS * POOLS);
	for (int row = 0; row < ROWS; row++) {
		for (int pool = 0; pool < POOLS; pool++) {
			float square = block[row][pool] * block[row][pool];

			energy[pool] += square;
			energy2[pool] += square * square;
		}
	}
	for (int pool = 0; pool < POOLS; pool++)
		scores[pool] = kurtosis_score(energy[pool], energy2[pool], ROWS, 1);
}

static void add_epoch(struct source *source, struct totals *totals)
{
	double earlier[POOLS] = { 0 }, scores[POOLS];

	for (int round = 0; round < EPOCH; round++) {
		score_block(source, scores);
		for (int pool = 0; pool < POOLS; pool++) {
			totals->squares += scores[pool] * scores[pool];
			totals->products += scores[pool] * earlier[pool];
			earlier[pool] += scores[pool];
		}
		totals->scores += POOLS;
		totals->pairs += POOLS * round;
	}
}

int main(int argc, char **argv)
{
	struct wallace_config config = source_config("normal", 0);
	struct source *source = source_open("-", &config);
	struct totals totals = { 0 };
	double samples, r, error;

	if (argc != 2)
		errx(2, "usage: residue LOG2_SAMPLES < SAMPLES");
	samples = exp2(source_number(argv[1], log2(ROWS * POOLS * EPOCH),
				     log2(BATTERY_SAMPLES_MAX)));
	while (totals.scores * ROWS < samples)
		add_epoch(source, &totals);
	source_close(source);

	r = totals.products / totals.pairs / (totals.squares / totals.scores);
	error = 1 / sqrt(totals.pairs);
	tap(r > SIGNIFICANCE * error, "rounds of one epoch share their kurtosis (r = %.2e +- %.1e)",
	    r, error);
	tap(fabs(r - THEORY) < AGREEMENT * error, "the correlation is (2/%d)^2 = %.2e", ROWS, THEORY);
	return tap_done();
}
