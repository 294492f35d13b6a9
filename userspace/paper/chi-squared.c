// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Chi-squared values from normal ones, for the sum of a pool's squares. */
#include <math.h>

#include "chi-squared.h"

/* The square root of a chi-squared value is nearly normal. */
double paper_chi2_fisher(double x, double nu)
{
	double root = x + sqrt(2 * nu - 1);

	return root * root / 2;
}

/* Its cube root is more nearly so. */
double paper_chi2_wilson_hilferty(double x, double nu)
{
	double variance = 2 / (9 * nu);
	double root = x * sqrt(variance) + 1 - variance;

	return nu * root * root * root;
}

/*
 * The quadratic in x with the exact mean, variance and third moment. The last
 * of these asks that a^3 - 3 nu a + 2 nu = 0, whose root is close to 2/3.
 */
double paper_chi2_quadratic(double x, double nu)
{
	double a = 2 * sqrt(nu) * sin(asin(1 / sqrt(nu)) / 3);

	return a * (x * x - 1) + sqrt(2 * (nu - a * a)) * x + nu;
}
