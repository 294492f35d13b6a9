// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Writes any generator's stream as uniform bits without end, for the outside suites. */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <wallace.h>

#include "cdf.h"
#include "source.h"

#define USAGE "usage: words GENERATOR uniform|normal|exponential|low-bits|lane|seeds|streams SEED\n" \
	"low-bits is the last 32 bits of normal float64 samples. lane is every 16th uniform word.\n" \
	"seeds and streams take a uniform word from each of four neighbouring ones in turn.\n"

#define CHUNK_BYTES (64 * 1024)
#define CHUNK_WORDS (CHUNK_BYTES / sizeof(uint32_t))
#define CHUNK_CELLS (CHUNK_BYTES / sizeof(uint16_t))
/* Several chunks, so that the suite and this program seldom wait for each other. */
#define PIPE_BYTES (4 * CHUNK_BYTES)

#define LANES 16
#define NEIGHBOURS 4

static uint32_t words[CHUNK_WORDS] __attribute__((aligned(64)));

static void fill_low_words(struct source *source)
{
	static uint64_t samples[CHUNK_WORDS] __attribute__((aligned(64)));

	source_fill(source, samples, CHUNK_WORDS);
	for (size_t i = 0; i < CHUNK_WORDS; i++)
		words[i] = samples[i];
}

/* Writes each @step-th word of the source to each @spread-th place from @out on. */
static void fill_spread(struct source *source, uint32_t *out, size_t step, size_t spread)
{
	static uint32_t in[CHUNK_WORDS * LANES] __attribute__((aligned(64)));

	source_fill(source, in, CHUNK_WORDS / spread * step);
	for (size_t i = 0; i < CHUNK_WORDS / spread; i++)
		out[i * spread] = in[i * step];
}

static void fill_cells(struct source *source, struct cdf *cdf)
{
	static float samples[CHUNK_CELLS] __attribute__((aligned(64)));

	source_fill(source, samples, CHUNK_CELLS);
	cdf_convert(cdf, samples, (uint16_t *)words, CHUNK_CELLS);
}

int main(int argc, char **argv)
{
	struct wallace_config config;
	struct source *source, *neighbours[NEIGHBOURS];
	bool low_bits, lane, seeds, streams;
	struct cdf cdf;
	uint64_t seed;

	if (argc != 4)
		errx(2, USAGE SOURCE_USAGE);
	low_bits = !strcmp(argv[2], "low-bits");
	lane = !strcmp(argv[2], "lane");
	seeds = !strcmp(argv[2], "seeds");
	streams = !strcmp(argv[2], "streams");
	seed = source_number(argv[3], 0, ULONG_MAX);
	config = source_config(low_bits ? "normal" : lane || seeds || streams ? "uniform" : argv[2], seed);
	if (low_bits)
		config.format = WALLACE_F64;
	source = source_open(argv[1], &config);
	for (int i = 0; (seeds || streams) && i < NEIGHBOURS; i++) {
		wallace_seed(&config, seeds ? seed + i : seed);
		config.stream = streams ? i : 0;
		neighbours[i] = source_open(argv[1], &config);
	}
	cdf_init(&cdf, config.distribution == WALLACE_NORMAL);
	fcntl(STDOUT_FILENO, F_SETPIPE_SZ, PIPE_BYTES);
	signal(SIGPIPE, SIG_IGN);
	setbuf(stdout, NULL);

	do {
		if (seeds || streams)
			for (int i = 0; i < NEIGHBOURS; i++)
				fill_spread(neighbours[i], words + i, 1, NEIGHBOURS);
		else if (lane)
			fill_spread(source, words, LANES, 1);
		else if (config.distribution == WALLACE_UNIFORM)
			source_fill(source, words, CHUNK_WORDS);
		else if (low_bits)
			fill_low_words(source);
		else
			fill_cells(source, &cdf);
	} while (fwrite(words, sizeof(words), 1, stdout) == 1);
	if (errno != EPIPE)
		err(1, "cannot write");
	source_close(source);
	return 0;
}
