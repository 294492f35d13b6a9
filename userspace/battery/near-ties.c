// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Near-ties among the energies of the blocks of interleaved sequences. Such a
 * block's energy is its pool's squared radius, so radii that come from a coarse
 * lattice make them cluster. Only float64 is fine enough to show it.
 */
#include <gsl/gsl_sort.h>
#include <math.h>
#include <string.h>

#include "probe.h"
#include "pvalue.h"

#define TOLERANCES 3
#define LEAVES (WINDOW_LEAVES / SEQUENCES)

/* A tie is within 2^-bits standard deviations. Rounding smears exact ones over the finest. */
static const int tolerance_bits[TOLERANCES] = { 16, 20, 24 };

/* Each sequence may have a scale of its own, and then its ties drown among all the others. */
enum scope { OWN_SEQUENCE, ANY_SEQUENCE, SCOPES };

struct ties {
	double pairs, ties[TOLERANCES];
};

struct near_ties {
	struct ties ties[SEQUENCE_LEVELS][SCOPES];
	/* The window's samples so far, and the energy of each sequence in each of its blocks. */
	size_t samples;
	double energies[LEAVES][SEQUENCES], sorted[WINDOW_LEAVES];
};

static void update_f64(void *state, const struct window *window, const double *samples,
		       size_t count)
{
	struct near_ties *self = state;

	for (const double *x = samples; x < samples + count; x += SEQUENCES) {
		double *energies = self->energies[self->samples / (SEQUENCES * BATTERY_LEAF)];

		for (size_t i = 0; i < SEQUENCES; i++)
			energies[i] += window->freedom == 1 ? x[i] * x[i] : 2 * x[i];
		self->samples += SEQUENCES;
	}
}

static double tolerance_of(int tolerance, double freedom)
{
	return ldexp(sqrt(2 * freedom), -tolerance_bits[tolerance]);
}

/* Sorts the @energies, which are chi-squared with that much @freedom. */
static void count_ties(struct ties *ties, double *energies, size_t count, double freedom)
{
	gsl_sort(energies, 1, count);
	for (int tolerance = 0; tolerance < TOLERANCES; tolerance++) {
		double within = tolerance_of(tolerance, freedom);

		for (size_t i = 0, first = 0; i < count; i++) {
			while (energies[i] - energies[first] > within)
				first++;
			ties->ties[tolerance] += i - first;
		}
	}
	ties->pairs += count * (count - 1.0) / 2;
}

static void update(void *state, const struct window *window)
{
	struct near_ties *self = state;
	size_t blocks = self->samples / (SEQUENCES * BATTERY_LEAF);

	for (int level = 0; level < SEQUENCE_LEVELS; level++, blocks /= 2) {
		double freedom = BLOCK_SIZE(level) * window->freedom;

		for (size_t sequence = 0; sequence < SEQUENCES; sequence++) {
			double *own = self->sorted + sequence * blocks;

			for (size_t i = 0; i < blocks; i++)
				own[i] = self->energies[i][sequence];
			count_ties(&self->ties[level][OWN_SEQUENCE], own, blocks, freedom);
			for (size_t i = 0; i < blocks / 2; i++)
				self->energies[i][sequence] = self->energies[2 * i][sequence] +
							      self->energies[2 * i + 1][sequence];
		}
		count_ties(&self->ties[level][ANY_SEQUENCE], self->sorted, blocks * SEQUENCES,
			   freedom);
	}
	memset(self->energies, 0, sizeof(self->energies));
	self->samples = 0;
}

/* The integral of the square of the chi-squared density. */
static double squared_density(double freedom)
{
	return exp(lgamma(freedom - 1) - 2 * lgamma(freedom / 2) - freedom * M_LN2);
}

static void report_ties(const struct ties *ties, size_t size, double freedom, const char *scope,
			struct battery_report *report)
{
	struct battery_statistic result = { "near-ties", .conservative = true };

	for (int tolerance = 0; ties->pairs && tolerance < TOLERANCES; tolerance++) {
		result.value = ties->ties[tolerance];
		result.expected = ties->pairs * 2 * tolerance_of(tolerance, freedom) *
				  squared_density(freedom);
		result.p = p_poisson_above(result.value, result.expected);
		report_add(report, result, "block %zu %s 2^-%d", size, scope,
			   tolerance_bits[tolerance]);
	}
}

static void report(const void *state, const struct window *window, struct battery_report *report)
{
	static const char *const scopes[SCOPES] = { "own lane", "any lane" };
	const struct near_ties *self = state;

	for (int level = 0; level < SEQUENCE_LEVELS; level++)
		for (enum scope scope = 0; scope < SCOPES; scope++)
			report_ties(&self->ties[level][scope], BLOCK_SIZE(level),
				    BLOCK_SIZE(level) * window->freedom, scopes[scope], report);
}

const struct probe probe_near_ties = {
	.state_size = sizeof(struct near_ties),
	.cost = COST_MODERATE,
	.update_f64 = update_f64,
	.update = update,
	.report = report,
};
