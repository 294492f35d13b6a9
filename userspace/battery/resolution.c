// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Rounding to a step h biases every statistic a little: it adds h^2 / 12 to the
 * variance, and moves every threshold by up to h / 2. Against n samples' noise,
 * that is a shift of some c h^k sqrt(n) standard deviations. We know only an
 * upper bound on the step, so cannot correct for it. Each statistic is instead
 * forgiven that much, and a test is left out when little would remain of it.
 */
#include <float.h>
#include <gsl/gsl_cdf.h>
#include <math.h>
#include <string.h>

#include "pvalue.h"
#include "resolution.h"

/* In standard deviations. A test fails near 6.5, so beyond this it needs a far larger defect. */
#define SHIFT_MAX 4
/* Rounding also widens a statistic's spread, which near failure is a shift of this times h^2. */
#define WIDENING 4

/* The bounds on c and k, for the worst of a test's statistics and of both distributions. */
static const struct bias {
	const char *test;
	double factor;
	int order;
} biases[] = {
	/* These count the samples between thresholds. */
	{ "chi-squared", 128, 1 },
	{ "anderson-darling", 2, 1 },
	{ "tails", 1.0 / 32, 1 },
	{ "largest", 1.0 / 32, 1 },
	/* These measure a variance. */
	{ "moments", 1.0 / 8, 2 },
	{ "sum-variance", 1.0 / 256, 2 },
	{ "energy-variance", 1.0 / 16, 2 },
	{ "lane-variance", 1.0 / 16, 2 },
	/* These multiply two scores, and so two biases. */
	{ "rare-lag", 1.0 / 2, 2 },
	{ "extreme-lag", 1.0 / 16, 2 },
	{ "energy-lag", 1, 4 },
	{ "kurtosis-lag", 4, 4 },
	{ "lane-energy", 1.0 / 4, 4 },
	{ "lane-kurtosis", 1, 4 },
	{ NULL, 1.0 / 64, 4 },
};

/* These tests look at the last digits, so are left out if those are coarser than this. */
static const struct need {
	const char *test;
	struct resolution coarsest;
} needs[] = {
	/* Nine digits give back the float that was printed. */
	{ "repeats", { 0x1p-29, 0x1p-26 } },
	{ "low-bits", { 0x1p-44, 0x1p-44 } },
	{ "near-ties", { 0x1p-20, 0x1p-20 } },
	/* Seventeen digits give back the double. */
	{ "odd-mantissas", { 0x1p-64, 0x1p-53 } },
	{ NULL }
};

/* The most that rounding can shift a statistic of @test, in standard deviations. */
static double shift_of(const char *test, const struct resolution *resolution, double step,
		       double samples)
{
	const struct bias *bias = biases;

	for (const struct need *need = needs; need->test; need++)
		if (!strcmp(need->test, test))
			return resolution->absolute > need->coarsest.absolute ||
			       resolution->relative > need->coarsest.relative ? INFINITY : 0;
	while (bias->test && strcmp(bias->test, test))
		bias++;
	return bias->factor * pow(step, bias->order) * sqrt(samples) + WIDENING * step * step;
}

static void leave_out(struct battery_report *report, const char *test)
{
	for (size_t i = 0; i < report->left_outs; i++)
		if (!strcmp(report->left_out[i], test))
			return;
	report->left_out[report->left_outs++] = test;
}

void resolution_allow(const struct resolution *resolution, const struct window *window,
		      struct battery_report *report)
{
	/* Samples beyond the start of the tails are too few for their coarser step to matter. */
	double large = window_magnitude(window, window->tail_energy[0]);
	double step = fmax(resolution->absolute, resolution->relative * large);
	size_t kept = 0;

	for (size_t i = 0; i < report->statistics; i++) {
		struct battery_statistic statistic = report->statistic[i];
		double shift = shift_of(statistic.test, resolution, step, report->samples);

		if (shift > SHIFT_MAX) {
			leave_out(report, statistic.test);
			continue;
		}
		if (shift > 0 && statistic.p > DBL_MIN) {
			double z = gsl_cdf_ugaussian_Qinv(statistic.p / 2);

			statistic.p = p_normal(fmax(z - shift, 0));
			statistic.conservative = true;
		}
		report->statistic[kept++] = statistic;
	}
	report->statistics = kept;
}
