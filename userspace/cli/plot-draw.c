// SPDX-License-Identifier: GPL-2.0 OR MIT
/* wallace plot: the drawings, for a terminal and as SVG. */
#include <gsl/gsl_cdf.h>
#include <math.h>

#include "plot.h"

/* Both divide the bins that any shape shows. */
#define TERMINAL_BARS	20
#define SVG_BARS	80
#define TERMINAL_WIDTH	60
/* With the usual six, all that a double has. */
#define EXTRA_DIGITS_MAX 11

#define PANEL		360
#define MARGIN		60
#define QQ_POINTS	101

struct bar {
	double middle;		/* standardised */
	double seen, expected;	/* shares of all samples */
};

/* Returns the tallest share. */
static double make_bars(const struct summary *summary, struct bar *bars, int count)
{
	const struct shape *shape = summary->shape;
	double width = (shape->show_high - shape->show_low) / count, tallest = 0;
	double bins_per_unit = PLOT_BINS / (shape->high - shape->low);

	for (int i = 0; i < count; i++) {
		double left = shape->show_low + i * width;
		long first = lround((left - shape->low) * bins_per_unit);

		bars[i] = (struct bar){
			.middle = left + width / 2,
			.expected = shape->cdf(left + width) - shape->cdf(left),
		};
		for (long bin = first; bin < first + lround(width * bins_per_unit); bin++)
			bars[i].seen += (double)summary->bin[bin] / summary->count;
		tallest = fmax(tallest, fmax(bars[i].seen, bars[i].expected));
	}
	return tallest;
}

static double in_units(const struct summary *summary, double x)
{
	return summary->location + summary->scale * x;
}

/* The digits that a label needs beyond the usual, where the mean dwarfs sigma. */
static int extra_digits(const struct summary *summary)
{
	return fmin(log10(fmax(fabs(summary->location) / summary->scale, 1)), EXTRA_DIGITS_MAX);
}

static void print_moments(FILE *to, const struct summary *summary)
{
	const struct shape *shape = summary->shape;
	const double *sum = summary->power_sum;
	double m1 = sum[1] / sum[0], m2 = sum[2] / sum[0], m3 = sum[3] / sum[0];
	double variance = m2 - m1 * m1, third = m3 - 3 * m1 * m2 + 2 * pow(m1, 3);
	double fourth = sum[4] / sum[0] - 4 * m1 * m3 + 6 * m1 * m1 * m2 - 3 * pow(m1, 4);
	const struct { const char *name; double seen, expected; } rows[] = {
		{ "mean", summary->first + summary->scale * m1, in_units(summary, shape->mean) },
		{ "sigma", summary->scale * sqrt(variance), summary->scale * shape->deviation },
		{ "skewness", third / pow(variance, 1.5), shape->skewness },
		{ "kurtosis", fourth / (variance * variance), shape->kurtosis },
	};
	const int digits = 6 + extra_digits(summary), width = digits + 8;

	fprintf(to, "\n%*s%*s\n", 10 + width, "samples", width, "true");
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		/* Equal samples have no skewness, and the powers of vast ones overflow. */
		if (isfinite(rows[i].seen))
			fprintf(to, "%-10s%*.*g", rows[i].name, width, digits, rows[i].seen);
		else
			fprintf(to, "%-10s%*s", rows[i].name, width, "-");
		fprintf(to, "%*.*g\n", width, digits, rows[i].expected);
	}
	fprintf(to, "%-10s%*.*g\n", "least", width, digits, summary->least);
	fprintf(to, "%-10s%*.*g\n", "greatest", width, digits, summary->greatest);
}

void draw_terminal(FILE *to, const struct summary *summary)
{
	struct bar bars[TERMINAL_BARS];
	double tallest = make_bars(summary, bars, TERMINAL_BARS);
	const int digits = 4 + extra_digits(summary);

	fprintf(to, "%llu %s samples (#) against the %s density (|)\n",
		(unsigned long long)summary->count, summary->origin, summary->name);
	for (const struct bar *bar = bars; bar < bars + TERMINAL_BARS; bar++) {
		long seen = lround(bar->seen / tallest * TERMINAL_WIDTH);
		long expected = lround(bar->expected / tallest * TERMINAL_WIDTH);

		fprintf(to, "%*.*g ", digits + 6, digits, in_units(summary, bar->middle));
		for (long column = 0; column < seen || column <= expected; column++)
			fputc(column == expected ? '|' : column < seen ? '#' : ' ', to);
		fputc('\n', to);
	}
	print_moments(to, summary);
}

/* Opens a panel whose x axis runs from @low to @high, standardised. */
static void svg_panel(FILE *to, const struct summary *summary, int number, const char *title,
		      double low, double high)
{
	fprintf(to, "<g transform='translate(%d %d)'>\n", MARGIN + number * (PANEL + MARGIN), MARGIN);
	fprintf(to, "<rect width='%d' height='%d' fill='none' stroke='#888'/>\n", PANEL, PANEL);
	fprintf(to, "<text x='%d' y='-14'>%s</text>\n", PANEL / 2, title);
	for (int tick = 0; tick <= 4; tick++)
		fprintf(to, "<text x='%d' y='%d'>%.*g</text>\n", tick * PANEL / 4, PANEL + 20,
			3 + extra_digits(summary), in_units(summary, low + (high - low) * tick / 4));
}

static void svg_histogram(FILE *to, const struct summary *summary)
{
	struct bar bars[SVG_BARS];
	double height = 0.95 * PANEL / make_bars(summary, bars, SVG_BARS);
	double width = (double)PANEL / SVG_BARS;

	svg_panel(to, summary, 0, "Histogram and true density", summary->shape->show_low,
		  summary->shape->show_high);
	for (int i = 0; i < SVG_BARS; i++)
		fprintf(to, "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f' fill='#8ab4d8'/>\n",
			i * width, PANEL - bars[i].seen * height, width, bars[i].seen * height);
	fputs("<polyline fill='none' stroke='#c03020' stroke-width='1.5' points='", to);
	for (int i = 0; i < SVG_BARS; i++)
		fprintf(to, "%.1f,%.1f ", (i + 0.5) * width, PANEL - bars[i].expected * height);
	fputs("'/>\n</g>\n", to);
}

static double sample_quantile(const struct summary *summary, double p)
{
	const struct shape *shape = summary->shape;
	double rank = p * summary->count - summary->below, bin = 0;

	for (int i = 0; i < PLOT_BINS && rank > 0; rank -= summary->bin[i++])
		bin += rank < summary->bin[i] ? rank / summary->bin[i] : 1;
	return shape->low + (shape->high - shape->low) * bin / PLOT_BINS;
}

/* The points are evenly spaced in normal scores, which gives the tails their due. */
static void svg_quantiles(FILE *to, const struct summary *summary)
{
	const struct shape *shape = summary->shape;
	double edge = 1.0 / (summary->count + 1), reach = gsl_cdf_ugaussian_Qinv(edge);
	double low = floor(shape->quantile(edge)), high = ceil(shape->quantile(1 - edge));

	svg_panel(to, summary, 1, "Q-Q plot: sample (up) against true quantiles", low, high);
	fprintf(to, "<path d='M0 %dL%d 0' stroke='#c03020'/>\n", PANEL, PANEL);
	for (int i = 0; i < QQ_POINTS; i++) {
		double p = gsl_cdf_ugaussian_P(reach * (2.0 * i / (QQ_POINTS - 1) - 1));

		fprintf(to, "<circle cx='%.1f' cy='%.1f' r='2' fill='#20609c'/>\n",
			PANEL * (shape->quantile(p) - low) / (high - low),
			PANEL * (high - sample_quantile(summary, p)) / (high - low));
	}
	fputs("</g>\n", to);
}

void draw_svg(FILE *to, const struct summary *summary)
{
	const int width = 2 * PANEL + 3 * MARGIN, height = PANEL + 2 * MARGIN;

	fprintf(to, "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d'\n", width, height);
	fputs("     font-family='sans-serif' font-size='13' text-anchor='middle'>\n", to);
	fputs("<rect width='100%' height='100%' fill='white'/>\n", to);
	fprintf(to, "<text x='%d' y='20' font-weight='bold'>%llu %s samples, %s</text>\n",
		width / 2, (unsigned long long)summary->count, summary->origin, summary->name);
	svg_histogram(to, summary);
	svg_quantiles(to, summary);
	fputs("</svg>\n", to);
}
