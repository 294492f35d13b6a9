// SPDX-License-Identifier: GPL-2.0 OR MIT
/* wallace gen: samples to standard output, or to a file. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "hwrng.h"
#include "output.h"
#include "request.h"

/* Large enough to hide a write(), small enough for the second-level cache. */
#define CHUNK_BYTES (256 << 10)

static const char help[] =
"usage: wallace gen normal|uniform|exponential [OPTION...]\n"
"Writes raw samples in native byte order; on a terminal, one a line as text.\n"
"\n"
"  --count N         stop after N samples: 1000, 1e9, 64M (64 * 2^20) or 2^30\n"
"  --format FORMAT   f32 (default), f64, s32, s16; uniform: u32 (default), f32, f64\n"
"  --text            write text, with the digits to read it back exactly\n"
"  --output FILE     write a file: .npy or .csv by its ending, else raw\n"
"  --columns N       arrange the samples in rows of N\n"
"  --mean M          of normal (default 0) or exponential (default 1) samples\n"
"  --sigma S         standard deviation of normal samples (default 1)\n"
"  --rounds R        transforms of the pool for each one that is output: 1 to 8\n"
"  --seed SEED       be reproducible: a number such as 42 or 0x2a, or 64 hex digits\n"
"  --seed-file FILE  the same, from a file that 'wallace seed' wrote\n"
"  --stream-version V  the seeded stream's format: 3 is best, 1 the default\n"
"  --stream K        which of the seed's independent streams (default 0)\n"
"  --skip N          start at sample N of the seeded stream\n"
"  --source SOURCE   auto (default), device or process; or for uniform words,\n"
"                    hwrng: the hardware generator's own, which needs root\n"
"  --backend NAME    in the process: auto (default), generic, avx2, avx512 or neon\n"
"  --method NAME     a generator from Brent's paper instead of ours: fastnorm,\n"
"                    fastnorm2, fastnorm3, rann4, polar, box-muller, leva,\n"
"                    transformed-rejection, wallace89 or pool\n"
"\n"
"Only unseeded uniform words are fit for secrets.\n"
"\n"
"Example: wallace gen normal --seed 42 --stream-version 3 --count 1e6 --output x.npy\n";

static void generate(struct request *request, struct output *output)
{
	static _Alignas(64) char samples[CHUNK_BYTES];
	/* Hardware may be slow, and its words are to be fresh. */
	const size_t most = request->hwrng ? HWRNG_WORDS :
			    CHUNK_BYTES / format_bytes(output->format);
	const bool progress = !isatty(output->fd);

	widen_pipe(output->fd, CHUNK_BYTES);
	for (uint64_t done = 0; output->endless || done < output->count;) {
		size_t count = output->endless ? most : MIN(output->count - done, most);

		if (progress)
			progress_show(done, output->count);
		request_fill(request, samples, count);
		output_write(output, samples, count);
		done += count;
	}
	explicit_bzero(samples, sizeof(samples));
}

/* Scripts that rely on version 1 are left in peace. */
static void recommend_version_3(const struct request *request)
{
	if (request->stream && request->config.flags & WALLACE_SEEDED &&
	    request->config.distribution != WALLACE_UNIFORM &&
	    !request->typed[OPT_STREAM_VERSION] && isatty(STDERR_FILENO))
		warning("this is stream version 1, a seed's default; --stream-version 3 is faster and better");
}

int cmd_gen(int argc, char **argv)
{
	static const struct option options[] = {
		REQUEST_OPTIONS,
		{ "text", no_argument, NULL, 't' },
		{ "output", required_argument, NULL, 'o' },
		{ "columns", required_argument, NULL, 'c' },
		{}
	};
	struct request request = {};
	struct output output = {};
	int option;

	while ((option = next_option(argc, argv, options, help)) != -1) {
		if (option == 't')
			output.text = true;
		else if (option == 'o')
			output.path = optarg;
		else if (option == 'c')
			output.columns = parse_from_one("--columns", optarg, UINT32_MAX);
		else
			request.typed[option] = optarg;
	}
	if (optind != argc - 1)
		die(EXIT_USAGE, "gen needs one distribution: normal, uniform or exponential");
	output.endless = !request.typed[OPT_COUNT];
	if (!output.endless)
		output.count = parse_count("--count", request.typed[OPT_COUNT]);
	if (output.path && request.typed[OPT_SEED_FILE] &&
	    is_same_file(output.path, request.typed[OPT_SEED_FILE]))
		die(EXIT_USAGE, "%s is the seed file; write the samples elsewhere", output.path);

	request_configure(&request, argv[optind]);
	output.format = request.config.format;
	output_choose(&output);
	request_open(&request);
	recommend_version_3(&request);
	output_open(&output);
	generate(&request, &output);
	output_close(&output);
	request_close(&request);
	return EXIT_SUCCESS;
}
