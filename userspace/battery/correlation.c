// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Correlations between blocks, and their p-values. */
#include <math.h>

#include "correlation.h"
#include "pvalue.h"
#include "report.h"
#include "vector.h"

/* Outside these limits, three moments do not describe a sum of products far into its tails. */
#define PAIRS_MIN 48
#define SKEW_MAX 0.125

void correlation_add(struct correlation *self, const float *a, const float *b, size_t pairs)
{
	self->pairs += pairs;
	self->ab += vector_dot(a, b, pairs);
	self->aa += vector_dot(a, a, pairs);
	self->bb += vector_dot(b, b, pairs);
}

/*
 * For m pairs of normal scores, r has Student's distribution in disguise, and
 * sqrt(-(m - 3/2) ln(1 - r^2)) is very nearly normal. Skewed scores add a
 * skewness of their own: a product's is the square of its factors'.
 */
double correlation_p(double r, double pairs, double skew)
{
	double z = copysign(sqrt(-(pairs - 1.5) * log1p(-r * r)), r);

	return p_skewed(z, skew * skew / sqrt(pairs));
}

void correlation_report(const struct correlation *self, double skew, const char *test, size_t size,
			int lag, struct battery_report *report)
{
	struct battery_statistic result = { test, .value = self->ab / sqrt(self->aa * self->bb) };

	result.p = correlation_p(result.value, self->pairs, skew);
	if (self->pairs >= PAIRS_MIN && skew * skew / sqrt(self->pairs) <= SKEW_MAX)
		report_add(report, result, "block %zu lag %d", size, lag);
}

/* That of the mean of the polynomial that moments.c tests for the highest moment. */
double kurtosis_skew(double size, unsigned int freedom)
{
	return sqrt((freedom == 1 ? 216 : 100) / size);
}
