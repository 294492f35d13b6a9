/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * P-values that hold far into the tails: the verdict is the smallest of
 * hundreds, so a single one matters near 10^-10. Two-sided unless noted.
 */
#ifndef BATTERY_PVALUE_H
#define BATTERY_PVALUE_H

/* Of a standard normal value. */
double p_normal(double z);
/* Of a sum of many terms, standardised to @z, whose skewness is @skew. */
double p_skewed(double z, double skew);
double p_chi2(double chi2, double freedom);
double p_poisson(double count, double mean);
/* One-sided: of at least @count. */
double p_poisson_above(double count, double mean);
/* One-sided: of the Anderson-Darling statistic of a large sample. */
double p_anderson_darling(double statistic);
/* Doubles the smaller of two one-sided p-values. */
double p_two_sided(double below, double above);
/* Of the smallest of @count p-values. */
double p_smallest(double p, double count);

#endif
