// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Writes RUN float32 samples from each file in turn, as parallel jobs would use them. */
#include <err.h>
#include <stdio.h>

#include "source.h"

#define FILES_MAX 16
/* Samples read from each file at a time. A run divides this. */
#define CHUNK 4096

int main(int argc, char **argv)
{
	static float in[CHUNK], out[FILES_MAX * CHUNK];
	unsigned int count = argc - 2, run;
	FILE *files[FILES_MAX];

	if (argc < 3 || count > FILES_MAX)
		errx(2, "usage: interleave RUN FILE..., with up to %d files", FILES_MAX);
	run = source_number(argv[1], 1, CHUNK);
	if (CHUNK % run)
		errx(2, "RUN must be a power of two");
	for (size_t file = 0; file < count; file++) {
		files[file] = fopen(argv[2 + file], "rb");
		if (!files[file])
			err(2, "%s", argv[2 + file]);
	}

	do {
		for (size_t file = 0; file < count; file++) {
			if (fread(in, sizeof(in), 1, files[file]) != 1)
				return ferror(files[file]);
			for (unsigned int i = 0; i < CHUNK; i++)
				out[(i / run * count + file) * run + i % run] = in[i];
		}
	} while (fwrite(out, sizeof(in), count, stdout) == count);
	return 1;
}
