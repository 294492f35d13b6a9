// SPDX-License-Identifier: GPL-2.0 OR MIT
/* wallace gen: samples to standard output. */
#include <fcntl.h>
#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "request.h"

/* Large enough to hide a write(), small enough for the second-level cache. */
#define CHUNK_BYTES	(256 << 10)
#define TEXT_SAMPLES	1024
#define LONGEST_LINE	sizeof("-1.2345678901234567e-300\n")

static const char help[] =
"usage: wallace gen normal|uniform|exponential [OPTION...]\n"
"Writes raw samples in native byte order; on a terminal, one a line as text.\n"
"\n"
"  --count N         stop after N samples: 1000, 1e9, 64M (64 * 2^20) or 2^30\n"
"  --format FORMAT   f32 (default), f64, s32, s16; uniform: u32 (default), f32, f64\n"
"  --text            write text, with the digits to read it back exactly\n"
"  --mean M          of normal (default 0) or exponential (default 1) samples\n"
"  --sigma S         standard deviation of normal samples (default 1)\n"
"  --rounds R        transforms of the pool for each one that is output: 1 to 8\n"
"  --seed SEED       be reproducible: a decimal number, or 64 hex digits\n"
"  --seed-file FILE  the same, from a file that 'wallace seed' wrote\n"
"  --stream K        which of the seed's independent streams (default 0)\n"
"  --skip N          start at sample N of the seeded stream\n"
"  --stream-version V  the seeded stream's format (default 1)\n"
"  --source SOURCE   auto (default), device or process\n"
"  --backend NAME    in the process: auto (default), generic, avx2, avx512 or neon\n"
"  --method NAME     a generator from Brent's paper instead of ours: fastnorm,\n"
"                    fastnorm2, fastnorm3, rann4, polar, box-muller, leva,\n"
"                    transformed-rejection, wallace89 or pool\n"
"\n"
"Only unseeded uniform words are fit for secrets.\n";

struct progress {
	bool wanted;
	double start, shown;
};

static double seconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
	return now.tv_sec + now.tv_nsec * 1e-9;
}

static void erase_progress(void)
{
	fputs("\r\033[K", stderr);
}

/* Runs that end within a second show nothing. @total is 0 for an endless one. */
static void show_progress(struct progress *progress, uint64_t done, uint64_t total)
{
	double now = seconds(), rate = done / (now - progress->start);

	if (now < progress->start + 1 || now < progress->shown + 0.25)
		return;
	if (!progress->shown)
		atexit(erase_progress);
	progress->shown = now;
	fprintf(stderr, "\r%.3g samples, %.3g a second", (double)done, rate);
	if (total)
		fprintf(stderr, ", %.0f%%, %.0f s left", 100.0 * done / total, (total - done) / rate);
	fputs("\033[K", stderr);
}

static void write_text(const void *samples, size_t count, enum wallace_format format)
{
	int digits = format == WALLACE_F32 ? FLT_DECIMAL_DIG : DBL_DECIMAL_DIG;
	char text[TEXT_SAMPLES * LONGEST_LINE], *end = text;

	for (size_t i = 0; i < count; i++)
		end += sprintf(end, "%.*g\n", digits, sample_value(samples, i, format));
	write_or_die(STDOUT_FILENO, text, end - text);
	explicit_bzero(text, end - text);
}

static void generate(struct request *request, bool text, bool endless, uint64_t total)
{
	static _Alignas(64) char samples[CHUNK_BYTES];
	size_t most = text ? TEXT_SAMPLES : CHUNK_BYTES / request->sample_bytes;
	struct progress progress = {
		.wanted = isatty(STDERR_FILENO) && !isatty(STDOUT_FILENO),
		.start = seconds(),
	};

	/* Fewer sleeps and wake-ups in a pipeline. Anything but a pipe refuses, harmlessly. */
	if (fcntl(STDOUT_FILENO, F_GETPIPE_SZ) < CHUNK_BYTES)
		fcntl(STDOUT_FILENO, F_SETPIPE_SZ, CHUNK_BYTES);

	for (uint64_t done = 0; endless || done < total;) {
		size_t count = endless || total - done > most ? most : total - done;

		request_fill(request, samples, count);
		if (text)
			write_text(samples, count, request->config.format);
		else
			write_or_die(STDOUT_FILENO, samples, count * request->sample_bytes);
		done += count;
		if (progress.wanted)
			show_progress(&progress, done, total);
	}
	explicit_bzero(samples, sizeof(samples));
}

int cmd_gen(int argc, char **argv)
{
	static const struct option options[] = {
		REQUEST_OPTIONS, { "text", no_argument, NULL, 't' }, {}
	};
	bool text = isatty(STDOUT_FILENO);
	struct request request = {};
	uint64_t total = 0;
	int option;

	while ((option = next_option(argc, argv, options, help)) != -1) {
		if (option == 't')
			text = true;
		else
			request.typed[option] = optarg;
	}
	if (optind != argc - 1)
		die(EXIT_USAGE, "gen needs one distribution: normal, uniform or exponential");
	if (request.typed[OPT_COUNT])
		total = parse_count("--count", request.typed[OPT_COUNT]);

	request_configure(&request, argv[optind]);
	request_open(&request);
	generate(&request, text, !request.typed[OPT_COUNT], total);
	request_close(&request);
	return EXIT_SUCCESS;
}
