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
void correlation_report(const struct correlation *self, double skew, const char *test, size_t size,
			int lag, struct battery_report *report)
{
	double sum_skew = skew * skew / sqrt(self->pairs);
	double r = self->ab / sqrt(self->aa * self->bb);
	double z = copysign(sqrt(-(self->pairs - 1.5) * log1p(-r * r)), r);
	struct battery_statistic result = { test, .value = r, .p = p_skewed(z, sum_skew) };

	if (self->pairs >= PAIRS_MIN && sum_skew <= SKEW_MAX)
		report_add(report, result, "block %zu lag %d", size, lag);
}

/* That of the mean of the polynomial that moments.c tests for the highest moment. */
double kurtosis_skew(double size, unsigned int freedom)
{
	return sqrt((freedom == 1 ? 216 : 100) / size);
}
