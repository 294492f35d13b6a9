// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Runs TestU01's SmallCrush or Crush on 32-bit words from standard input. Crush
 * takes over an hour, so a range of its tests can be run alone, one on each core.
 */
#include <err.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <testu01/bbattery.h>

#define BUFFER_WORDS 16384
#define CRUSH_TESTS 96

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

static void run_range(unif01_Gen *generator, const char *range)
{
	int repeats[CRUSH_TESTS + 1] = { 0 };
	unsigned int first, last;

	if (sscanf(range, "%u-%u", &first, &last) != 2 || !first || first > last ||
	    last > CRUSH_TESTS)
		errx(2, "'%s' is not short, full, or a range within 1-%d", range, CRUSH_TESTS);
	while (first <= last)
		repeats[first++] = 1;
	bbattery_RepeatCrush(generator, repeats);
}

int main(int argc, char **argv)
{
	unif01_Gen *generator = unif01_CreateExternGenBits("standard input", next_word);

	if (argc != 2)
		errx(2, "usage: crush short|full|FIRST-LAST");
	setlinebuf(stdout);
	if (!strcmp(argv[1], "short"))
		bbattery_SmallCrush(generator);
	else if (!strcmp(argv[1], "full"))
		bbattery_Crush(generator);
	else
		run_range(generator, argv[1]);

	/* TestU01's own summary spells its extreme p-values in several ways. */
	for (int i = 0; i < bbattery_NTests; i++)
		printf("result %d %.17g %s\n", i, bbattery_pVal[i], bbattery_TestNames[i]);
	unif01_DeleteExternGenBits(generator);
	return 0;
}
