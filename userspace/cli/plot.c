// SPDX-License-Identifier: GPL-2.0 OR MIT
/* wallace plot: gathers a histogram and moments, in constant memory. */
#include <fcntl.h>
#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "plot.h"
#include "reader.h"

#define DEFAULT_COUNT	1000000
#define CHUNK		4096
/* The bars miss a far smaller share of samples that are as they should be. */
#define MISSED_SHARE	0.01
/* Its multiples are spread evenly, modulo 1. */
#define GOLDEN_RATIO	0.6180339887498949

static const char help[] =
"usage: wallace plot [normal|uniform|exponential] [OPTION...] [FILE]\n"
"Draws a histogram against the true density, with the samples' moments. It reads\n"
"FILE as 'wallace test' does, where - is standard input. Otherwise it generates the\n"
"samples, and takes the options of 'wallace gen'; but if no word names their\n"
"distribution either, it reads a pipe or a file on standard input.\n"
"\n"
"  --svg FILE        also write the histogram and a Q-Q plot as SVG; - for stdout\n"
"  --count N         how many (default: a million, or all of a regular file)\n"
"  --column COLUMN   of a table or an array: a name, a number from 1, or all\n"
"  --distribution NAME   the same as the word\n"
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
	switch ((enum wallace_distribution)config->distribution) {
	case WALLACE_UNIFORM:
		summary->scale = config->format == WALLACE_U32 ? 0x1p32 : 1;
		break;
	case WALLACE_NORMAL:
		summary->location = config->mean;
		summary->scale = config->sigma;
		break;
	case WALLACE_EXPONENTIAL:
		summary->scale = config->mean;
		break;
	}
	if (!summary->scale)
		die(EXIT_USAGE, "a distribution with no spread has no density to plot");
}

/* A rounded sample is spread over all that rounds to it, or some bars would get a step more. */
static void summary_add(struct summary *summary, const double *samples, size_t count, double step)
{
	const struct shape *shape = summary->shape;
	const double per_unit = 1 / summary->scale;
	const double bins_per_unit = PLOT_BINS / (shape->high - shape->low);
	double *sum = summary->power_sum;

	if (!summary->count)
		summary->first = samples[0];
	for (size_t i = 0; i < count; i++, summary->count++) {
		const double sample = samples[i], x = (sample - summary->location) * per_unit;
		const double turns = (int64_t)summary->count * GOLDEN_RATIO;
		const double spread = (turns - (int64_t)turns - 0.5) * step * per_unit;
		const double bin = (x + spread - shape->low) * bins_per_unit;
		const double y = (sample - summary->first) * per_unit;

		if (!isfinite(sample))
			die(EXIT_USAGE, "sample %llu is not a finite number; if raw, is --format right?",
			    (unsigned long long)summary->count);
		summary->missed += x < shape->show_low || x > shape->show_high;
		if (bin < 0)
			summary->below++;
		else if (bin < PLOT_BINS)
			summary->bin[(int)bin]++;
		sum[0] += 1;
		sum[1] += y;
		sum[2] += y * y;
		sum[3] += y * y * y;
		sum[4] += y * y * y * y;
		summary->least = MIN(summary->least, sample);
		summary->greatest = MAX(summary->greatest, sample);
	}
}

static void gather_generated(struct summary *summary, struct request *request, uint64_t most)
{
	const enum wallace_format format = request->config.format;
	double raw[CHUNK], samples[CHUNK];

	summary->origin = "generated";
	request_open(request);
	while (summary->count < most) {
		size_t count = MIN(most - summary->count, CHUNK);

		request_fill(request, raw, count);
		for (size_t i = 0; i < count; i++)
			samples[i] = sample_value(raw, i, format);
		summary_add(summary, samples, count, !format_is_float(format));
	}
	request_close(request);
	if (summary->count < 2)
		die(EXIT_USAGE, "too few samples to plot");
}

static void gather_given(struct summary *summary, struct reader *reader, struct request *request,
			 int fd, uint64_t most)
{
	const bool uniform = request->config.distribution == WALLACE_UNIFORM;
	double samples[CHUNK];
	size_t count;

	summary->origin = "given";
	reader->format = request->config.format;
	reader->location = summary->location;
	reader->scale = summary->scale;
	/* The file may hold what the default format cannot. */
	if (!request->typed[OPT_FORMAT])
		request->config.format = WALLACE_F64;
	request_check(request);
	reader_open(reader, fd);
	while ((count = reader_read(reader, samples, MIN(most - summary->count, CHUNK)))) {
		/* Uniform samples are words or fractions, and only the numbers can tell which. */
		if (uniform && !summary->count)
			summary->scale = reader->rounding.absolute >= 1 ? 0x1p32 : 1;
		summary_add(summary, samples, count, reader->rounding.absolute);
	}
	if (summary->count < 2)
		die(EXIT_USAGE, "too few samples to plot; to have them generated, run 'wallace plot normal'");
}

static mode_t file_type(int fd)
{
	struct stat about;

	return fstat(fd, &about) ? 0 : about.st_mode & S_IFMT;
}

/* Returns -1 if the samples are to be generated. */
static int open_input(const struct request *request, const char *path, bool named)
{
	const bool piped = file_type(STDIN_FILENO) == S_IFIFO || file_type(STDIN_FILENO) == S_IFREG;
	bool generating = false;
	int fd;

	for (int option = OPT_SEED; option < OPT_END; option++)
		generating |= !!request->typed[option];
	/* In a script, standard input may be anything, and is not ours to swallow. */
	if (!path && piped && named && !generating)
		warning("generating samples; to plot standard input, add -");
	if (!path)
		return piped && !named && !generating ? STDIN_FILENO : -1;
	if (generating)
		die(EXIT_USAGE, "samples from a file take only --count, --column, --format, --mean and --sigma");
	fd = strcmp(path, "-") ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
	if (fd < 0)
		die(EXIT_USAGE, "%s: %m", path);
	return fd;
}

static void warn_of_range(const struct summary *summary, enum wallace_distribution distribution)
{
	const struct shape *shape = summary->shape;

	if (summary->missed > MISSED_SHARE * summary->count)
		warning("%.3g%% of the samples miss the plot's range, %.10g to %.10g; %s",
			100.0 * summary->missed / summary->count,
			summary->location + summary->scale * shape->show_low,
			summary->location + summary->scale * shape->show_high,
			distribution == WALLACE_NORMAL ? "give their --mean and --sigma" :
			distribution == WALLACE_EXPONENTIAL ? "give their --mean" :
			"are they uniform?");
}

/* The input, a seed file, or the word after an --svg that was meant to stand alone. */
static bool would_lose_data(const char *svg_path)
{
	const char *ending = strrchr(svg_path, '.');
	char start[sizeof("<svg")];
	struct stat about;
	bool is_plot;
	FILE *file;

	if (!strcmp(svg_path, "-") || (ending && !strcasecmp(ending, ".svg")) ||
	    is_same_file(svg_path, "/dev/stdout") || is_same_file(svg_path, "/dev/stderr") ||
	    stat(svg_path, &about) || !S_ISREG(about.st_mode) || !about.st_size)
		return false;
	file = fopen(svg_path, "re");
	if (!file)
		return true;
	is_plot = fgets(start, sizeof(start), file) && !strcmp(start, "<svg");
	fclose(file);
	return !is_plot;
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

int cmd_plot(int argc, char **argv)
{
	static const struct option options[] = {
		REQUEST_OPTIONS,
		{ "svg", required_argument, NULL, 's' },
		{ "column", required_argument, NULL, 'c' },
		{ "distribution", required_argument, NULL, 'd' },
		{}
	};
	const char *svg_path = NULL, *distribution = NULL, *word = NULL, *path;
	uint64_t most = DEFAULT_COUNT;
	struct request request = {};
	struct reader reader = {};
	struct summary summary;
	int option, fd;

	while ((option = next_option(argc, argv, options, help)) != -1)
		*(option == 's' ? &svg_path : option == 'c' ? &reader.column :
		  option == 'd' ? &distribution : &request.typed[option]) = optarg;
	if (optind < argc && is_distribution(argv[optind]))
		word = argv[optind++];
	request_configure(&request, either_distribution(word, distribution));
	if (argc - optind > 1)
		die(EXIT_USAGE, "plot takes a distribution and one file at most");
	path = argv[optind];
	if (path && svg_path && is_same_file(path, svg_path))
		die(EXIT_USAGE, "%s has the samples; write the SVG elsewhere", path);
	if (svg_path && would_lose_data(svg_path))
		die(EXIT_USAGE, "%s is no SVG file, so it stays; --svg takes the name of the file to write",
		    svg_path);
	summary_init(&summary, &request.config);

	fd = open_input(&request, path, word && !reader.column);
	if (request.typed[OPT_COUNT])
		most = parse_count("--count", request.typed[OPT_COUNT]);
	else if (file_type(fd) == S_IFREG)
		most = UINT64_MAX;
	if (fd >= 0) {
		reader.name = fd == STDIN_FILENO ? "standard input" : path;
		gather_given(&summary, &reader, &request, fd, most);
	} else if (reader.column) {
		die(EXIT_USAGE, "--column needs a file to read");
	} else {
		gather_generated(&summary, &request, most);
	}
	draw(&summary, svg_path);
	fflush(stdout);
	warn_of_range(&summary, request.config.distribution);
	return EXIT_SUCCESS;
}
