// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Runs TestU01's SmallCrush or Crush on 32-bit words from standard input. */
#include <err.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <testu01/bbattery.h>

#define BUFFER_WORDS 16384

static unsigned int next_word(void)
{
	static uint32_t buffer[BUFFER_WORDS];
	static size_t used = BUFFER_WORDS;

	if (used == BUFFER_WORDS) {
		if (fread(buffer, sizeof(buffer), 1, stdin) != 1)
			errx(2, "the input ended before the battery did");
		used = 0;
	}
	return buffer[used++];
}

int main(int argc, char **argv)
{
	unif01_Gen *generator = unif01_CreateExternGenBits("standard input", next_word);

	if (argc != 2 || (strcmp(argv[1], "short") && strcmp(argv[1], "full")))
		errx(2, "usage: crush short|full");
	setlinebuf(stdout);
	if (!strcmp(argv[1], "short"))
		bbattery_SmallCrush(generator);
	else
		bbattery_Crush(generator);

	/* TestU01's own summary spells its extreme p-values in several ways. */
	for (int i = 0; i < bbattery_NTests; i++)
		printf("result %d %.17g %s\n", i, bbattery_pVal[i], bbattery_TestNames[i]);
	unif01_DeleteExternGenBits(generator);
	return 0;
}
