// SPDX-License-Identifier: GPL-2.0 OR MIT
/* wallace test: reads samples, and runs the battery on them. */
#include <errno.h>
#include <fcntl.h>
#include <float.h>
#include <gsl/gsl_statistics_double.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "test.h"

/* Whole leaves, and few enough to stay in the second-level cache. */
#define CHUNK		(32 << 10)
#define PIPE_BYTES	(256 << 10)
/* The first samples are kept, to try them again with their own mean and sigma. */
#define KEPT		(32 * CHUNK)
/* Unless those are this many standard errors off, something else is wrong. */
#define FIT_ERRORS	5

static const char help[] =
"usage: wallace test [normal|exponential] [OPTION...] [FILE]\n"
"Tests samples from any generator for the defects that pool generators have.\n"
"FILE is raw samples, .npy, or text with one number a line or a table. With no\n"
"FILE, or when FILE is -, it reads standard input.\n"
"\n"
"  --distribution NAME   normal (the default) or exponential\n"
"  --mean M              what the mean should be (default 0; exponential: 1)\n"
"  --sigma S             what the standard deviation should be (default 1)\n"
"  --format FORMAT       of raw samples: f32 (default), f64, s32 or s16\n"
"  --column COLUMN       of a table or an array: a name, a number from 1, or all\n"
"  --count N             test N samples, 2^18 to 2^44 (default: all; a device\n"
"                        has no end, so needs this)\n"
"  --thorough            let the costly tests examine every sample, not a share\n"
"                        that falls after the first 2^24; much slower\n"
"  --verbose             print every statistic, not only each test's worst\n"
"  --json                print the report as JSON\n"
"\n"
"Exit status: 0 pass, 1 fail, 2 bad input. Ideal samples fail less than once\n"
"in a million runs.\n"
"\n"
"Example: wallace gen normal | wallace test --count 2^30\n";

struct job {
	struct reader reader;
	struct model model;
	/* Zero to read to the end. */
	uint64_t count;
	bool thorough, verbose, json;
};

static _Alignas(64) double kept[KEPT], doubles[CHUNK];
static _Alignas(64) float floats[CHUNK];

static uint64_t parse_samples(const char *text)
{
	uint64_t count = parse_count("--count", text);

	if (count < BATTERY_SAMPLES_MIN || count > BATTERY_SAMPLES_MAX)
		die(EXIT_USAGE, "--count %s is too %s samples; it must be from 2^%.0f to 2^%.0f",
		    text, count < BATTERY_SAMPLES_MIN ? "few" : "many", log2(BATTERY_SAMPLES_MIN),
		    log2(BATTERY_SAMPLES_MAX));
	return count;
}

static struct model parse_model(const char *distribution, const char *mean, const char *sigma)
{
	struct model model = { parse_distribution(distribution), 0, 1 };

	switch (model.distribution) {
	case WALLACE_UNIFORM:
		die(EXIT_USAGE, "test is for normal or exponential samples; for uniform ones, use PractRand or dieharder");
	case WALLACE_NORMAL:
		model.location = mean ? parse_real("--mean", mean) : 0;
		model.scale = sigma ? parse_real("--sigma", sigma) : 1;
		break;
	case WALLACE_EXPONENTIAL:
		if (sigma)
			die(EXIT_USAGE, "exponential samples have a mean but no sigma");
		model.scale = mean ? parse_real("--mean", mean) : 1;
		break;
	}
	if (model.scale <= 0)
		die(EXIT_USAGE, "%s must be above zero", sigma ? "--sigma" : "--mean");
	return model;
}

static void parse_options(struct job *job, int argc, char **argv)
{
	static const struct option options[] = {
		{ "distribution", required_argument, NULL, 'd' },
		{ "mean", required_argument, NULL, 'm' },
		{ "sigma", required_argument, NULL, 's' },
		{ "format", required_argument, NULL, 'f' },
		{ "column", required_argument, NULL, 'c' },
		{ "count", required_argument, NULL, 'n' },
		{ "thorough", no_argument, NULL, 't' },
		{ "verbose", no_argument, NULL, 'v' },
		{ "json", no_argument, NULL, 'j' },
		{}
	};
	const char *typed['z'] = {}, *word = NULL;

	for (int option; (option = next_option(argc, argv, options, help)) != -1;)
		typed[option] = optarg ?: "";
	/* A file may have a distribution's name. */
	if (optind < argc && is_distribution(argv[optind]) &&
	    (optind + 1 < argc || access(argv[optind], F_OK)))
		word = argv[optind++];
	if (argc - optind > 1)
		die(EXIT_USAGE, "test takes one file, but '%s' is a second", argv[optind + 1]);

	job->model = parse_model(either_distribution(word, typed['d']), typed['m'], typed['s']);
	job->count = typed['n'] ? parse_samples(typed['n']) : 0;
	job->thorough = typed['t'];
	job->verbose = typed['v'];
	job->json = typed['j'];
	job->reader = (struct reader){
		.name = optind < argc ? argv[optind] : "-",
		.format = parse_format(typed['f'] ?: "f32"),
		.column = typed['c'],
		.location = job->model.location,
		.scale = job->model.scale,
	};
	if (job->reader.format == WALLACE_U32)
		die(EXIT_USAGE, "u32 is for uniform words; choose from f32, f64, s32, s16");
}

static void open_input(struct reader *reader)
{
	int fd = STDIN_FILENO;

	if (strcmp(reader->name, "-"))
		fd = open(reader->name, O_RDONLY | O_CLOEXEC);
	else
		reader->name = "standard input";
	if (fd < 0)
		die(EXIT_USAGE, "cannot open %s: %m", reader->name);
	if (isatty(fd))
		die(EXIT_USAGE, "%s is a terminal; name a file, or pipe samples in", reader->name);
	widen_pipe(fd, PIPE_BYTES);
	reader_open(reader, fd);
}

static bool is_standard(const struct model *model)
{
	return !model->location && model->scale == 1;
}

static enum battery_distribution distribution_of(const struct model *model)
{
	return model->distribution == WALLACE_NORMAL ? BATTERY_NORMAL : BATTERY_EXPONENTIAL;
}

/* Scaling rounds once more, and a mean takes digits from what is added to it. */
static struct battery *start_battery(const struct job *job, const struct model *model)
{
	const struct rounding *rounding = &job->reader.rounding;
	struct battery *battery = battery_new(distribution_of(model), job->thorough);
	double relative = rounding->relative;

	if (!battery)
		die(EXIT_USAGE, "out of memory");
	if (!is_standard(model))
		relative += 2 * (rounding->single ? FLT_EPSILON : DBL_EPSILON);
	battery_set_resolution(battery, fmax(rounding->absolute, relative * fabs(model->location)) /
			       model->scale, relative);
	return battery;
}

/* Tests the whole leaves of @count samples. Returns how many come before one that is refused. */
static size_t feed(struct battery *battery, const struct model *model, bool single,
		   const double *samples, size_t count)
{
	static _Alignas(64) double standard[CHUNK];
	const size_t whole = count - count % BATTERY_LEAF;
	size_t good;

	for (size_t i = 0; !is_standard(model) && i < count; i++)
		standard[i] = (samples[i] - model->location) / model->scale;
	if (!is_standard(model))
		samples = standard;
	for (size_t i = 0; single && i < whole; i++)
		floats[i] = samples[i];
	good = single ? battery_feed_f32(battery, floats, whole) :
			battery_feed_f64(battery, samples, whole);
	while (good < count && battery_admits(distribution_of(model), samples[good]))
		good++;
	return good;
}

static _Noreturn void refuse_sample(const struct reader *reader, uint64_t number, double sample,
				    const struct model *model)
{
	const char *fault = "beyond 10^38 sigma";

	if (isnan(sample))
		fault = "NaN";
	else if (isinf(sample))
		fault = "infinite";
	else if (!isinf((float)((sample - model->location) / model->scale)))
		die(EXIT_USAGE, "%s: sample %" PRIu64 " is negative, so not exponential",
		    reader->name, number);
	die(EXIT_USAGE, "%s: sample %" PRIu64 " is %s%s", reader->name, number, fault,
	    reader->kind == READ_RAW ? "; are these floating-point samples?" : "");
}

/* Reads and tests up to @count more samples, and returns how many there were. */
static size_t test_chunk(struct job *job, struct battery **battery, size_t count)
{
	struct reader *reader = &job->reader;
	const uint64_t start = reader->count;
	double *samples = start < KEPT ? kept + start : doubles;
	size_t good;

	/* Long runs are of these, and widening them would take as long as the battery. */
	if (start >= KEPT && reader->kind == READ_RAW && reader->rounding.single &&
	    is_standard(&job->model)) {
		count = reader_read_f32(reader, floats, count);
		good = battery_feed_f32(*battery, floats, count - count % BATTERY_LEAF);
		while (good < count && battery_admits(distribution_of(&job->model), floats[good]))
			good++;
		if (good < count)
			samples[good] = floats[good];
	} else {
		count = reader_read(reader, samples, count);
		*battery = *battery ?: start_battery(job, &job->model);
		good = feed(*battery, &job->model, reader->rounding.single, samples, count);
	}
	if (good < count)
		refuse_sample(reader, start + good, samples[good], &job->model);
	return count;
}

static void test_all(struct job *job, struct battery_report *report)
{
	const uint64_t limit = job->count ?: BATTERY_SAMPLES_MAX;
	const uint64_t needed = job->count ?: BATTERY_SAMPLES_MIN;
	const struct reader *reader = &job->reader;
	struct battery *battery = NULL;

	do
		progress_show(reader->count, job->count);
	while (test_chunk(job, &battery, MIN(limit - reader->count, CHUNK)) == CHUNK &&
	       reader->count < limit);
	progress_erase();

	if (reader->count < needed)
		die(EXIT_USAGE, "%s has too few samples: %" PRIu64 ", but %s %" PRIu64,
		    reader->name, reader->count,
		    job->count ? "--count asks for" : "the battery needs", needed);
	battery_report(battery, report);
	battery_free(battery);
}

/* Sets @fit to the model of the samples that were kept. Returns their number if they pass so. */
static size_t try_own_model(const struct job *job, struct model *fit)
{
	const size_t count = MIN(job->reader.count, KEPT);
	const double mean = gsl_stats_mean(kept, 1, count), scale = job->model.scale;
	static struct battery_report report;
	struct battery *battery;
	size_t done = 0;

	*fit = (struct model){ job->model.distribution, 0, mean };
	if (fit->distribution == WALLACE_NORMAL)
		*fit = (struct model){ WALLACE_NORMAL, mean, gsl_stats_sd_m(kept, 1, count, mean) };
	if (!isnormal(fit->scale) ||
	    hypot(fit->location - job->model.location, M_SQRT2 * (fit->scale - scale)) <
	    FIT_ERRORS * scale / sqrt(count))
		return 0;

	battery = start_battery(job, fit);
	for (size_t piece; done < count; done += piece) {
		piece = MIN(count - done, CHUNK);
		if (feed(battery, fit, job->reader.rounding.single, kept + done, piece) < piece)
			break;
	}
	if (done == count)
		battery_report(battery, &report);
	battery_free(battery);
	return report_passes(&report) ? report.samples : 0;
}

int cmd_test(int argc, char **argv)
{
	static struct findings findings;
	struct job job;

	parse_options(&job, argc, argv);
	open_input(&job.reader);
	test_all(&job, &findings.report);

	findings.reader = &job.reader;
	findings.model = job.model;
	if (!report_passes(&findings.report))
		findings.fitted = try_own_model(&job, &findings.fit);
	if (!findings.report.tests)
		die(EXIT_USAGE, "%s: for a sigma of %g, the numbers are rounded too coarsely for any test%s%s",
		    job.reader.name, job.model.scale, findings.fitted ? "; they pass with " : "",
		    findings.fitted ? fit_options(&findings) : "");

	(job.json ? findings_print_json : findings_print)(&findings, job.verbose);
	if (fflush(stdout) && errno != EPIPE)
		die(EXIT_USAGE, "cannot write the report: %m");
	return report_passes(&findings.report) ? EXIT_SUCCESS : EXIT_FAILURE;
}
