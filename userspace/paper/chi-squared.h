/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The three approximations of the paper's section 5.5. Each turns a standard
 * normal value @x into a chi-squared value with @nu degrees of freedom.
 */
#ifndef PAPER_CHI_SQUARED_H
#define PAPER_CHI_SQUARED_H

double paper_chi2_fisher(double x, double nu);
double paper_chi2_wilson_hilferty(double x, double nu);
double paper_chi2_quadratic(double x, double nu);

#endif
