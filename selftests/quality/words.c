// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Writes any generator's stream as uniform bits without end, for the outside suites. */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "cdf.h"
#include "source.h"

#define CHUNK_BYTES (64 * 1024)
/* Several chunks, so that the suite and this program seldom wait for each other. */
#define PIPE_BYTES (4 * CHUNK_BYTES)

int main(int argc, char **argv)
{
	static uint16_t bits[CHUNK_BYTES / sizeof(uint16_t)] __attribute__((aligned(64)));
	static float samples[CHUNK_BYTES / sizeof(uint16_t)] __attribute__((aligned(64)));
	size_t count = sizeof(samples) / sizeof(float);
	struct wallace_config config;
	struct source *source;
	struct cdf cdf;

	if (argc != 4)
		errx(2, "usage: words GENERATOR uniform|normal|exponential SEED\n" SOURCE_USAGE);
	config = source_config(argv[2], source_number(argv[3], 0, ULONG_MAX));
	source = source_open(argv[1], &config);
	cdf_init(&cdf, config.distribution == WALLACE_NORMAL);
	fcntl(STDOUT_FILENO, F_SETPIPE_SZ, PIPE_BYTES);
	signal(SIGPIPE, SIG_IGN);
	setbuf(stdout, NULL);

	do {
		if (config.distribution == WALLACE_UNIFORM) {
			source_fill(source, bits, CHUNK_BYTES / sizeof(uint32_t));
		} else {
			source_fill(source, samples, count);
			cdf_convert(&cdf, samples, bits, count);
		}
	} while (fwrite(bits, sizeof(bits), 1, stdout) == 1);
	if (errno != EPIPE)
		err(1, "cannot write");
	source_close(source);
	return 0;
}
