/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The correlation between scores of blocks, whose means are known to be zero. */
#ifndef BATTERY_CORRELATION_H
#define BATTERY_CORRELATION_H

#include "battery.h"

struct correlation {
	double pairs, ab, aa, bb;
};

void correlation_add(struct correlation *self, const float *a, const float *b, size_t pairs);

/* The p-value of a correlation @r between @pairs of scores whose skewness is @skew. */
double correlation_p(double r, double pairs, double skew);

/* Reports nothing until there are enough pairs for scores whose skewness is @skew. */
void correlation_report(const struct correlation *self, double skew, const char *test, size_t size,
			int lag, struct battery_report *report);

/*
 * The kurtosis of a block of @size samples, less its mean, from the sums of
 * their energies and squared energies. Each energy's share of the total has a
 * beta distribution, which gives the mean exactly: 3n / (n + 2) for normal samples.
 */
static inline float kurtosis_score(float energy, float energy2, double size, double freedom)
{
	return size * energy2 / ((double)energy * energy) -
	       size * (freedom + 2) / (size * freedom + 2);
}

double kurtosis_skew(double size, unsigned int freedom);

#endif
