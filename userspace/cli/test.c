// SPDX-License-Identifier: GPL-2.0 OR MIT
/* wallace test: reads raw samples, runs the battery on them, and prints its report. */
#include <errno.h>
#include <fcntl.h>
#include <getopt.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "battery/battery.h"
#include "battery/sniff.h"
#include "cli.h"

/* Whole leaves of either width, and small enough to stay in the second-level cache. */
#define CHUNK_BYTES (256 * 1024)

static const char help[] =
	"usage: wallace test [OPTION...] [FILE]\n"
	"Test raw samples from any generator for the defects that pool generators have.\n"
	"They must be N(0,1) or Exp(1), in this machine's byte order. With no FILE, or\n"
	"when FILE is -, read standard input.\n"
	"\n"
	"  --format f32|f64      the samples' type (default: f32)\n"
	"  --distribution NAME   normal (the default) or exponential\n"
	"  --count N             test N samples, 2^18 to 2^44 (default: all; a device\n"
	"                        has no end, so needs this)\n"
	"  --thorough            let the costly tests examine every sample, not a share\n"
	"                        that falls after the first 2^24; much slower\n"
	"  --verbose             print every statistic, not only each test's worst\n"
	"\n"
	"Exit status: 0 pass, 1 fail, 2 bad input. Ideal samples fail less than once\n"
	"in a million runs.\n"
	"\n"
	"Example: wallace gen normal | wallace test --count 2^30\n";

struct job {
	enum battery_distribution distribution;
	size_t width;
	/* Zero to read to the end. */
	uint64_t count;
	bool thorough, verbose;
	const char *name;
	int fd;
};

static const char *const width_names[] = { [sizeof(float)] = "f32", [sizeof(double)] = "f64" };
static const char *const distribution_names[] = {
	[BATTERY_NORMAL] = "normal", [BATTERY_EXPONENTIAL] = "exponential",
};

static uint64_t parse_samples(const char *text)
{
	uint64_t count = parse_count("--count", text);

	if (count < BATTERY_SAMPLES_MIN || count > BATTERY_SAMPLES_MAX)
		die(EXIT_USAGE, "--count %s is too %s samples; it must be from 2^%.0f to 2^%.0f",
		    text, count < BATTERY_SAMPLES_MIN ? "few" : "many", log2(BATTERY_SAMPLES_MIN),
		    log2(BATTERY_SAMPLES_MAX));
	return count;
}

static void parse_options(struct job *job, int argc, char **argv)
{
	static const struct option options[] = {
		{ "format", required_argument, NULL, 'f' },
		{ "distribution", required_argument, NULL, 'd' },
		{ "count", required_argument, NULL, 'n' },
		{ "thorough", no_argument, NULL, 't' },
		{ "verbose", no_argument, NULL, 'v' },
		{ 0 }
	};

	for (int option; (option = next_option(argc, argv, options, help)) != -1;) {
		switch (option) {
		case 'f':
			job->width = parse_choice("format", optarg, width_names, ARRAY_SIZE(width_names));
			break;
		case 'd':
			job->distribution = parse_choice("distribution", optarg, distribution_names,
							 ARRAY_SIZE(distribution_names));
			break;
		case 'n':
			job->count = parse_samples(optarg);
			break;
		case 't':
			job->thorough = true;
			break;
		case 'v':
			job->verbose = true;
			break;
		}
	}
	/* gen and plot take the distribution as a word, but here that is a file's name. */
	for (size_t i = 0; optind < argc && i < ARRAY_SIZE(distribution_names); i++)
		if (!strcmp(argv[optind], distribution_names[i]) && access(argv[optind], F_OK))
			die(EXIT_USAGE, "there is no file '%s'; write --distribution %s",
			    argv[optind], argv[optind]);
	if (argc - optind > 1)
		die(EXIT_USAGE, "test takes one file, but '%s' is a second", argv[optind + 1]);
	job->name = optind < argc ? argv[optind] : "-";
}

static void open_input(struct job *job)
{
	if (strcmp(job->name, "-")) {
		job->fd = open(job->name, O_RDONLY | O_CLOEXEC);
		if (job->fd < 0)
			die(EXIT_USAGE, "cannot open %s: %s", job->name, strerror(errno));
	} else {
		job->name = "standard input";
		job->fd = STDIN_FILENO;
	}
	if (isatty(job->fd))
		die(EXIT_USAGE, "%s is a terminal; name a file, or pipe samples in", job->name);
	/* A larger pipe means fewer context switches. Other files refuse, which is no matter. */
	if (fcntl(job->fd, F_GETPIPE_SZ) < CHUNK_BYTES)
		fcntl(job->fd, F_SETPIPE_SZ, CHUNK_BYTES);
}

/* Comes back short only at the end of the input. */
static size_t read_fully(const struct job *job, unsigned char *buffer, size_t length)
{
	size_t done = 0;

	while (done < length) {
		ssize_t got = read(job->fd, buffer + done, length - done);

		if (got < 0 && errno != EINTR)
			die(EXIT_USAGE, "cannot read %s: %s", job->name, strerror(errno));
		if (!got)
			break;
		if (got > 0)
			done += got;
	}
	return done;
}

/* Tests the whole leaves of a chunk that starts at sample @start, and checks what is left. */
static void feed(const struct job *job, struct battery *battery, const void *chunk, size_t count,
		 uint64_t start)
{
	size_t whole = count - count % BATTERY_LEAF;
	bool narrow = job->width == sizeof(float);
	const double *f64 = chunk;
	const float *f32 = chunk;
	size_t i = narrow ? battery_feed_f32(battery, f32, whole) :
			    battery_feed_f64(battery, f64, whole);

	for (; i < count; i++) {
		double sample = narrow ? f32[i] : f64[i];
		const char *fault = "negative, so not exponential";

		if (battery_admits(job->distribution, sample))
			continue;
		if (isnan(sample))
			fault = "NaN; are these floating-point samples?";
		else if (isinf(sample))
			fault = "infinite";
		else if (isinf((float)sample))
			fault = "beyond 10^38; are these floating-point samples?";
		die(EXIT_USAGE, "%s: sample %" PRIu64 " is %s", job->name, start + i, fault);
	}
}

static void read_samples(const struct job *job, struct battery *battery, unsigned char *chunk)
{
	uint64_t limit = job->count ? job->count : BATTERY_SAMPLES_MAX, total = 0;
	uint64_t needed = job->count ? job->count : BATTERY_SAMPLES_MIN;
	size_t wanted, got;

	do {
		uint64_t left = (limit - total) * job->width;
		const char *guess;

		wanted = left < CHUNK_BYTES ? left : CHUNK_BYTES;
		got = read_fully(job, chunk, wanted);
		guess = total ? NULL : battery_sniff(chunk, got, job->width);
		if (guess)
			die(EXIT_USAGE, "%s looks like %s", job->name, guess);
		feed(job, battery, chunk, got / job->width, total);
		total += got / job->width;
	} while (got == wanted && total < limit);

	if (got % job->width)
		die(EXIT_USAGE, "%s ends in a truncated sample: %zu of its %zu bytes", job->name,
		    got % job->width, job->width);
	if (total < needed)
		die(EXIT_USAGE, "%s has too few samples: %" PRIu64 ", but %s %" PRIu64, job->name,
		    total, job->count ? "--count asks for" : "the battery needs", needed);
}

static void print_row(const struct battery_statistic *statistic, double p, size_t of, bool failed)
{
	printf("%-16s %9.3g %4zu  %-25s %12.6g %12.6g%s\n", statistic->test, p, of,
	       statistic->where, statistic->value, statistic->expected, failed ? "  FAIL" : "");
}

static void print_report(const struct job *job, const struct battery_report *report)
{
	printf("%" PRIu64 " %s float%zu samples; the costly tests examined %" PRIu64 "\n\n",
	       report->samples, distribution_names[job->distribution], 8 * job->width,
	       report->examined);
	printf("%-16s %9s %4s  %-25s %12s %12s\n", "test", "p-value", "of",
	       job->verbose ? "statistic" : "worst statistic", "measured", "expected");
	for (const struct battery_test *test = report->test; test < report->test + report->tests;
	     test++) {
		double weight = (double)test->statistics * report->tests;

		if (!job->verbose)
			print_row(test->worst, test->p, test->statistics,
				  test->worst->p * weight < BATTERY_ALPHA);
		for (size_t i = 0; job->verbose && i < report->statistics; i++) {
			const struct battery_statistic *one = &report->statistic[i];

			if (!strcmp(one->test, test->worst->test))
				print_row(one, one->p, 1, one->p * weight < BATTERY_ALPHA);
		}
	}
	printf("\n%s: p = %.3g, corrected for %zu tests of %zu statistics; below %g fails\n",
	       report->p < BATTERY_ALPHA ? "FAIL" : "PASS", report->p, report->tests,
	       report->statistics, BATTERY_ALPHA);
}

int cmd_test(int argc, char **argv)
{
	struct job job = { .distribution = BATTERY_NORMAL, .width = sizeof(float) };
	struct battery_report report;
	struct battery *battery;
	unsigned char *chunk;

	parse_options(&job, argc, argv);
	open_input(&job);
	battery = battery_new(job.distribution, job.thorough);
	chunk = aligned_alloc(sysconf(_SC_PAGESIZE), CHUNK_BYTES);
	if (!battery || !chunk)
		die(EXIT_USAGE, "out of memory");

	read_samples(&job, battery, chunk);
	battery_report(battery, &report);
	battery_free(battery);
	free(chunk);

	print_report(&job, &report);
	if (fflush(stdout) && errno != EPIPE)
		die(EXIT_USAGE, "cannot write the report: %s", strerror(errno));
	return report.p < BATTERY_ALPHA ? EXIT_FAILURE : EXIT_SUCCESS;
}
