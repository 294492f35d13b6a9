/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What plot.c gathers, and plot-draw.c draws. */
#ifndef WALLACE_PLOT_H
#define WALLACE_PLOT_H

#include <stdio.h>

#include "request.h"

/* Fine enough for quantiles; drawings merge them into bars. */
#define PLOT_BINS 3200

/* A distribution in its standard form: N(0, 1), Exp(1), or uniform on [0, 1). */
struct shape {
	double (*cdf)(double x);
	double (*quantile)(double p);
	double low, high;		/* what the bins cover */
	double show_low, show_high;	/* what the bars cover */
	double mean, deviation, skewness, kurtosis;
};

/* Samples are standardised as (sample - @location) / @scale. */
struct summary {
	const char *name, *origin;
	const struct shape *shape;
	double location, scale;
	uint64_t count, below, bin[PLOT_BINS];
	uint64_t missed;		/* by the bars */
	double power_sum[5];		/* of the distance from @first, which is near the others */
	double first, least, greatest;
};

void draw_terminal(FILE *to, const struct summary *summary);
void draw_svg(FILE *to, const struct summary *summary);

#endif
