// SPDX-License-Identifier: GPL-2.0 OR MIT
/* wallace plot: gathers a histogram and moments, in constant memory. */
#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "battery/sniff.h"
#include "plot.h"

#define DEFAULT_COUNT	1000000
#define CHUNK		4096
/* Fewer raw bytes could all be printable by chance. */
#define TEXT_BYTES_MIN	32
/* Its multiples are spread evenly, modulo 1. */
#define GOLDEN_RATIO	0.6180339887498949

static const char help[] =
"usage: wallace plot [normal|uniform|exponential] [OPTION...] [FILE]\n"
"Draws a histogram against the true density, with the samples' moments. It reads\n"
"raw samples from FILE, where - is standard input. Otherwise it generates them, and\n"
"takes the options of 'wallace gen'; but with no distribution named either, it\n"
"reads normal samples from a pipe or a file on standard input.\n"
"\n"
"  --svg FILE        also write the histogram and a Q-Q plot as SVG; - for stdout\n"
"  --count N         how many (default: a million, or all of a regular file)\n"
"  --format FORMAT, --mean M, --sigma S   as in 'wallace gen'\n";

static double exponential_cdf(double x)
{
	return x > 0 ? -expm1(-x) : 0;
}

static double exponential_quantile(double p)
{
	return -log1p(-p);
}

static double identity(double x)
{
	return x;
}

static const struct shape shapes[] = {
	[WALLACE_UNIFORM] = { identity, identity, 0, 1, 0, 1, 0.5, 0.28867513459481287, 0, 1.8 },
	[WALLACE_NORMAL] = { gsl_cdf_ugaussian_P, gsl_cdf_ugaussian_Pinv, -8, 8, -4, 4, 0, 1, 0, 3 },
	[WALLACE_EXPONENTIAL] = { exponential_cdf, exponential_quantile, 0, 32, 0, 8, 1, 1, 2, 9 },
};

static void summary_init(struct summary *summary, const struct wallace_config *config)
{
	*summary = (struct summary){
		.name = distribution_names[config->distribution],
		.shape = &shapes[config->distribution],
		.least = INFINITY,
		.greatest = -INFINITY,
	};
	if (config->distribution == WALLACE_NORMAL) {
		summary->location = config->mean;
		summary->scale = config->sigma;
	} else if (config->distribution == WALLACE_EXPONENTIAL) {
		summary->scale = config->mean;
	} else {
		summary->scale = config->format == WALLACE_U32 ? 0x1p32 : 1;
	}
	if (!summary->scale)
		die(EXIT_USAGE, "a distribution with no spread has no density to plot");
}

/* An integer is spread over all that rounds to it, or bars with one more would stand out. */
static void summary_add(struct summary *summary, double sample, bool rounded)
{
	const struct shape *shape = summary->shape;
	double x = (sample - summary->location) / summary->scale, power = 1;
	double spread = rounded ? (fmod(summary->count * GOLDEN_RATIO, 1) - 0.5) / summary->scale : 0;
	double bin = (x + spread - shape->low) / (shape->high - shape->low) * PLOT_BINS;

	if (!isfinite(sample))
		die(EXIT_USAGE, "sample %llu is not a finite number; is --format right?",
		    (unsigned long long)summary->count);
	summary->count++;
	if (bin < 0)
		summary->below++;
	else if (bin < PLOT_BINS)
		summary->bin[(size_t)bin]++;
	for (size_t i = 0; i < ARRAY_SIZE(summary->power_sum); i++, power *= x - shape->mean)
		summary->power_sum[i] += power;
	summary->least = fmin(summary->least, sample);
	summary->greatest = fmax(summary->greatest, sample);
}

static size_t read_samples(FILE *from, void *samples, size_t count, size_t sample_bytes)
{
	size_t bytes = fread(samples, 1, count * sample_bytes, from);

	if (ferror(from))
		die(EXIT_USAGE, "cannot read the samples: %m");
	if (bytes >= TEXT_BYTES_MIN && battery_is_text(samples, bytes))
		die(EXIT_USAGE, "the input is text, not raw samples; leave out --text");
	if (bytes % sample_bytes)
		die(EXIT_USAGE, "the input ends within a sample; is --format right?");
	return bytes / sample_bytes;
}

/* The guesses hold only for floats of the standard distributions. */
static void sniff(const struct summary *summary, const struct request *request, const void *samples,
		  size_t count)
{
	const size_t width = request->sample_bytes;
	const char *guess;

	if (request->config.format >= WALLACE_S32 || summary->location || summary->scale != 1 ||
	    count * width < TEXT_BYTES_MIN)
		return;
	guess = battery_sniff(samples, count * width, width);
	if (guess)
		die(EXIT_USAGE, "the input looks like %s", guess);
}

static void gather(struct summary *summary, struct request *request, FILE *from, uint64_t most)
{
	const enum wallace_format format = request->config.format;
	double samples[CHUNK];

	while (summary->count < most) {
		size_t count = most - summary->count < CHUNK ? most - summary->count : CHUNK;

		if (from)
			count = read_samples(from, samples, count, request->sample_bytes);
		else
			request_fill(request, samples, count);
		if (!count)
			break;
		if (from && !summary->count)
			sniff(summary, request, samples, count);
		for (size_t i = 0; i < count; i++)
			summary_add(summary, sample_value(samples, i, format), format >= WALLACE_S32);
	}
	if (summary->count < 2)
		die(EXIT_USAGE, "too few samples to plot%s",
		    from ? "; to have them generated, run 'wallace plot normal'" : "");
}

static mode_t file_type(FILE *file)
{
	struct stat about;

	return fstat(fileno(file), &about) ? 0 : about.st_mode & S_IFMT;
}

/* NULL if the samples are to be generated. */
static FILE *open_input(const struct request *request, const char *path, bool named)
{
	const bool piped = file_type(stdin) == S_IFIFO || file_type(stdin) == S_IFREG;
	bool generating = false;
	FILE *file;

	for (int option = OPT_SEED; option < OPT_END; option++)
		generating |= !!request->typed[option];
	/* In a script, standard input may be anything, and is not ours to swallow. */
	if (!path && piped && named && !generating)
		fputs("wallace: generating samples; to plot standard input, add -\n", stderr);
	if (!path)
		return piped && !named && !generating ? stdin : NULL;
	if (generating)
		die(EXIT_USAGE, "samples from a file take only --count, --format, --mean and --sigma");
	file = strcmp(path, "-") ? fopen(path, "re") : stdin;
	if (!file)
		die(EXIT_USAGE, "%s: %m", path);
	return file;
}

static void draw(const struct summary *summary, const char *svg_path)
{
	FILE *svg;

	if (svg_path && !strcmp(svg_path, "-")) {
		draw_svg(stdout, summary);
		return;
	}
	draw_terminal(stdout, summary);
	if (!svg_path)
		return;
	svg = fopen(svg_path, "we");
	if (svg)
		draw_svg(svg, summary);
	if (!svg || ferror(svg) || fclose(svg))
		die(EXIT_FAILURE, "%s: %m", svg_path);
}

static bool is_distribution(const char *word)
{
	for (size_t i = WALLACE_UNIFORM; i < ARRAY_SIZE(distribution_names); i++)
		if (!strcmp(word, distribution_names[i]))
			return true;
	return false;
}

int cmd_plot(int argc, char **argv)
{
	static const struct option options[] = {
		REQUEST_OPTIONS, { "svg", required_argument, NULL, 's' }, {}
	};
	const char *svg_path = NULL;
	uint64_t most = DEFAULT_COUNT;
	struct request request = {};
	struct summary summary;
	FILE *from;
	bool named;
	int option;

	while ((option = next_option(argc, argv, options, help)) != -1)
		*(option == 's' ? &svg_path : &request.typed[option]) = optarg;
	named = optind < argc && is_distribution(argv[optind]);
	request_configure(&request, named ? argv[optind++] : "normal");
	if (argc - optind > 1)
		die(EXIT_USAGE, "plot takes a distribution and one file at most");
	summary_init(&summary, &request.config);

	from = open_input(&request, argv[optind], named);
	if (request.typed[OPT_COUNT])
		most = parse_count("--count", request.typed[OPT_COUNT]);
	else if (from && file_type(from) == S_IFREG)
		most = UINT64_MAX;
	summary.origin = from ? "given" : "generated";
	if (!from)
		request_open(&request);
	gather(&summary, &request, from, most);
	request_close(&request);
	draw(&summary, svg_path);
	return EXIT_SUCCESS;
}
