// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Distribution functions for the tests' statistics. */
#include <gsl/gsl_cdf.h>
#include <math.h>

#include "pvalue.h"

/*
 * Beyond this shape Wilson and Hilferty's formula is within 1 % at p = 10^-10,
 * while GSL's series grow slow, and some then fail to converge.
 */
#define GAMMA_SHAPE_LARGE 5000

double p_normal(double z)
{
	return erfc(fabs(z) / M_SQRT2);
}

double p_two_sided(double below, double above)
{
	double p = 2 * (below < above ? below : above);

	return p > 1 ? 1 : p;
}

/* Sidak's correction. For small p it is count * p, which holds under any dependence. */
double p_smallest(double p, double count)
{
	return -expm1(count * log1p(-p));
}

/* The normal value as far out as @z is in a gamma distribution with that skewness. */
static double wilson_hilferty(double z, double skew)
{
	return 6 / skew * expm1(log1p(skew * z / 2) / 3) + skew / 6;
}

/*
 * The heavy side is given the tail of the gamma distribution with the same
 * three moments. The light side keeps the normal tail, which errs on the safe
 * side, as a gamma distribution ends where the true one need not.
 */
double p_skewed(double z, double skew)
{
	return p_normal(z * skew > 0 ? wilson_hilferty(z, skew) : z);
}

/* The chance that a gamma value lies above @x if @side is 1, or below it if -1. */
static double gamma_tail(double x, double shape, int side)
{
	double z = (x - shape) / sqrt(shape);

	if (isnan(x))
		return 0;
	if (x <= 0 || isinf(x))
		return (x <= 0) == (side > 0);
	if (shape > GAMMA_SHAPE_LARGE)
		return gsl_cdf_ugaussian_Q(side * wilson_hilferty(z, 2 / sqrt(shape)));
	return side > 0 ? gsl_cdf_gamma_Q(x, shape, 1) : gsl_cdf_gamma_P(x, shape, 1);
}

double p_chi2(double chi2, double freedom)
{
	return p_two_sided(gamma_tail(chi2 / 2, freedom / 2, -1),
			   gamma_tail(chi2 / 2, freedom / 2, 1));
}

/* There are at least k events by a time if the k-th, a gamma value, comes before it. */
double p_poisson_above(double count, double mean)
{
	return count ? gamma_tail(mean, count, -1) : 1;
}

double p_poisson(double count, double mean)
{
	return p_two_sided(gamma_tail(mean, count + 1, 1), p_poisson_above(count, mean));
}

/* Below this the p-value is within 10^-9 of 1; above it, this many terms give as many digits. */
#define SMIRNOV_STATISTIC_MIN 0.05
#define SMIRNOV_TERMS 16
#define SMIRNOV_NODES 64

/*
 * The statistic A is a sum of independent chi-squared values with weights
 * 1 / (j (j + 1)). Smirnov's formula for such sums is
 *
 *	P(A > a) = 1/pi  sum_k (-1)^(k+1)  integral exp(-a u / 2) / (u sqrt(-D(u))) du,
 *
 * the k-th integral running between the roots 2k (2k - 1) and 2k (2k + 1) of
 * D(u) = prod_j (1 - u / (j (j + 1))) = -cos(pi/2 sqrt(1 + 4u)) / (pi u).
 * Writing u as the cosine of an angle removes the poles at both ends.
 */
double p_anderson_darling(double statistic)
{
	double p = 0;

	if (statistic < SMIRNOV_STATISTIC_MIN)
		return 1;
	for (int k = 1; k <= SMIRNOV_TERMS; k++) {
		for (int node = 0; node < SMIRNOV_NODES; node++) {
			double angle = M_PI * (node + 0.5) / SMIRNOV_NODES;
			double u = 4 * k * k + 2 * k * cos(angle);
			double minus_d = cos(M_PI / 2 * sqrt(1 + 4 * u)) / (M_PI * u);
			double term = exp(-statistic * u / 2) / (u * sqrt(minus_d));

			p += (k % 2 ? term : -term) * 2 * k * sin(angle) / SMIRNOV_NODES;
		}
	}
	return p > 1 ? 1 : p;
}
