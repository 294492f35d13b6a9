// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The battery measures what theory predicts of simple pools, and its formulas match the tables. */
#include <err.h>
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <math.h>
#include <string.h>

#include "battery/battery.h"
#include "battery/pvalue.h"
#include "cdf.h"
#include "tap.h"

#define POOL 256
/* With 2^14 pools, a correlation has a standard error of about 0.008. */
#define POOLS 16384
#define CORRELATION_TOLERANCE 0.025

static gsl_rng *rng;

/* The model of section 5.6: each pair turns by an angle of its own, and stays in place. */
static void rotate_pairs(double *pool, size_t k)
{
	for (size_t i = 0; i < POOL; i += k) {
		double x = pool[i], y = pool[i + 1], cosine, sine;

		gsl_ran_dir_2d(rng, &cosine, &sine);
		pool[i] = cosine * x + sine * y;
		pool[i + 1] = cosine * y - sine * x;
	}
}

/* Each output is the sum of @k inputs chosen at random, with random signs, over sqrt(k). */
static void mix_groups(double *pool, size_t k)
{
	gsl_ran_shuffle(rng, pool, POOL, sizeof(*pool));
	for (size_t i = 0; i < POOL; i++)
		pool[i] *= (gsl_rng_get(rng) & 1 ? 1 : -1) / sqrt(k);
	for (size_t half = 1; half < k; half *= 2) {
		for (size_t i = 0; i < POOL; i++) {
			double x = pool[i], y = pool[i | half];

			if (i & half)
				continue;
			pool[i] = x + y;
			pool[i | half] = x - y;
		}
	}
}

static void refresh(double *pool)
{
	for (size_t i = 0; i < POOL; i++)
		pool[i] = gsl_ran_gaussian_ziggurat(rng, 1);
}

/* Runs the battery on pools that @step makes from each other, starting afresh every @run. */
static double measure(void (*step)(double *pool, size_t k), size_t k, size_t run, const char *test,
		      const char *where)
{
	struct battery *battery = battery_new(BATTERY_NORMAL, false);
	static struct battery_report report;
	double pool[POOL];

	if (!battery)
		errx(2, "out of memory");
	for (size_t i = 0; i < POOLS; i++) {
		if (i % run)
			step(pool, k);
		else
			refresh(pool);
		battery_feed_f64(battery, pool, POOL);
	}
	battery_report(battery, &report);
	battery_free(battery);
	for (size_t i = 0; i < report.statistics; i++)
		if (!strcmp(report.statistic[i].test, test) &&
		    !strcmp(report.statistic[i].where, where))
			return report.statistic[i].value;
	return NAN;
}

static void check_squares(void)
{
	/* A pair keeps its length for ever, so new pairs must come in, each breaking one link. */
	const size_t run = 16;
	double mean = measure(rotate_pairs, 2, run, "E(x2y2)", "distance 256");
	double linked = 1 + (mean - 1) * run / (run - 1);

	tap(fabs(linked - 2) < 0.04, "E(x^2 y^2) across a plane rotation is 2 (%.3f)", linked);
}

static void check_kurtosis(void)
{
	for (size_t k = 2; k <= POOL; k *= k < 4 ? 2 : 4) {
		double r = measure(mix_groups, k, POOLS, "kurtosis-lag", "block 256 lag 1");
		double predicted = 1.0 / k - 3.0 / POOL;

		tap(fabs(r - predicted) < CORRELATION_TOLERANCE,
		    "mixing %zu of %d values correlates kurtosis by 1/k - 3/n = %.3f (%.3f)",
		    k, POOL, predicted, r);
	}
}

static bool close_to(double value, double reference, double tolerance)
{
	return fabs(value / reference - 1) < tolerance;
}

static void check_p_values(void)
{
	double far = gsl_cdf_chisq_Qinv(1e-10, 12000), term = exp(-4), sum = 0;

	tap(close_to(p_anderson_darling(1.933), 0.10, 0.002) &&
	    close_to(p_anderson_darling(2.492), 0.05, 0.002),
	    "Anderson-Darling p-values match the published 10 %% and 5 %% points");
	/* Far out, the largest weight alone decides, and the others give a factor sqrt(3). */
	tap(close_to(p_anderson_darling(25), sqrt(3) * erfc(5), 0.02),
	    "Anderson-Darling p-values follow their asymptote at 10^-12");
	tap(close_to(p_chi2(far, 12000), 2e-10, 0.01),
	    "chi-squared p-values of many degrees of freedom are within 1 %% at 10^-10");
	tap(close_to(p_skewed((far - 12000) / sqrt(2 * 12000), sqrt(8.0 / 12000)), 2e-10, 0.01),
	    "a skewed sum gets the tail of the gamma distribution");
	for (int k = 1; k < 100; k++) {
		term *= 4.0 / k;
		sum += k >= 23 ? term : 0;
	}
	tap(close_to(p_poisson_above(23, 4), sum, 1e-6) &&
	    close_to(p_poisson(0, 25), 2 * exp(-25), 1e-6),
	    "Poisson p-values are the sums of their terms");
	tap(close_to(p_smallest(1e-300, 500), 5e-298, 1e-9) &&
	    close_to(p_smallest(0.5, 2), 0.75, 1e-9),
	    "the correction for many tests holds for tiny and for large p-values");
}

static void check_cdf(bool normal)
{
	float samples[POOL];
	uint16_t cells[POOL];
	double worst = 0;
	struct cdf cdf;

	cdf_init(&cdf, normal);
	for (size_t pool = 0; pool < POOLS; pool++) {
		for (size_t i = 0; i < POOL; i++)
			samples[i] = normal ? gsl_ran_flat(rng, -6, 6) : gsl_ran_flat(rng, 0, 14);
		samples[0] = 0;
		samples[1] = 1e30;
		cdf_convert(&cdf, samples, cells, POOL);
		for (size_t i = 2; i < POOL; i++) {
			double x = samples[i], exact = normal ? gsl_cdf_ugaussian_P(x) : -expm1(-x);

			worst = fmax(worst, fabs(exact * 65536 - (cells[i] + 0.5)) - 0.5);
		}
		if (cells[1] != UINT16_MAX || fabs(cells[0] - (normal ? 32767.5 : 0)) > 0.5)
			worst = INFINITY;
	}
	/* The dither alone moves a sample by up to 0.002 cells. */
	tap(worst < 0.003, "%s samples reach the outside suites in the right cell (off by %.4f)",
	    normal ? "normal" : "exponential", worst);
}

int main(void)
{
	rng = gsl_rng_alloc(gsl_rng_mt19937);
	check_squares();
	check_kurtosis();
	check_p_values();
	check_cdf(true);
	check_cdf(false);
	gsl_rng_free(rng);
	return tap_done();
}
