// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Moments 1 to 4 of normal samples, and 1 and 2 of exponential ones. The
 * higher ones are tested as orthogonal polynomials (Hermite's, Laguerre's),
 * which takes out what the lower ones explain and leaves the tests uncorrelated.
 */
#include <math.h>

#include "probe.h"
#include "pvalue.h"

struct moments {
	double samples, sum, cubes, energy, energy2;
};

static void update(void *state, const struct window *window)
{
	const struct blocks *leaves = &window->level[0];
	double sum = 0, energy = 0, energy2 = 0;
	struct moments *self = state;

	for (size_t i = 0; i < leaves->count; i++) {
		sum += leaves->sum[i];
		energy += leaves->energy[i];
		energy2 += leaves->energy2[i];
	}
	self->samples += window->count;
	self->sum += sum;
	self->cubes += window->cubes;
	self->energy += energy;
	self->energy2 += energy2;
}

static void add(struct battery_report *report, const char *where, double value, double expected,
		double p)
{
	struct battery_statistic result = { "moments", .value = value, .expected = expected };

	result.p = p;
	report_add(report, result, "%s", where);
}

/* @mean is the average of @n terms, each with mean zero, @variance and the @third moment. */
static void add_polynomial(struct battery_report *report, const char *where, double mean, double n,
			   double variance, double third)
{
	add(report, where, mean, 0,
	    p_skewed(mean * sqrt(n / variance), third / pow(variance, 1.5) / sqrt(n)));
}

static void report(const void *state, const struct window *window, struct battery_report *report)
{
	const struct moments *self = state;
	double n = self->samples;
	double mean = self->sum / n, energy = self->energy / n, energy2 = self->energy2 / n;

	if (window->distribution == BATTERY_EXPONENTIAL) {
		add(report, "x", mean, 1, p_chi2(self->energy, 2 * n));
		add_polynomial(report, "x^2 - 4x + 2", energy2 / 4 - 4 * mean + 2, n, 4, 80);
		return;
	}
	add_polynomial(report, "x", mean, n, 1, 0);
	add(report, "x^2", energy, 1, p_chi2(self->energy, n));
	add_polynomial(report, "x^3 - 3x", self->cubes / n - 3 * mean, n, 6, 0);
	add_polynomial(report, "x^4 - 6x^2 + 3", energy2 - 6 * energy + 3, n, 24, 1728);
}

const struct probe probe_moments = {
	.state_size = sizeof(struct moments),
	.update = update,
	.report = report,
};
