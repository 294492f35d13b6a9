// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Finds the size at which the battery first rejects a generator. It prints the
 * verdict that "wallace test --count" would give at every power of two, until
 * one fails.
 */
#include <err.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "battery/battery.h"
#include "source.h"

#define USAGE "usage: survey GENERATOR normal|exponential f32|f64 ROUNDS SEED LOG2_SAMPLES\n"

/* One block of the engine, which stays in the first-level cache. */
#define CHUNK 4096
/* A battery can go on after a report only from here, so each smaller size has its own. */
#define RESUMABLE_POWER 20
#define POWER_MIN 18
#define POWER_MAX 44

static bool passes(struct battery *battery, unsigned int power)
{
	static struct battery_report report;

	battery_report(battery, &report);
	printf("%u\t%s\t%.3g\t%s\t%s\n", power, report.p < BATTERY_ALPHA ? "FAIL" : "PASS",
	       report.p, report.worst->worst->test, report.worst->worst->where);
	fflush(stdout);
	return report.p >= BATTERY_ALPHA;
}

/* Feeds one chunk to each battery from @first to the last. */
static void feed(struct battery **batteries, unsigned int first, struct source *source, bool wide)
{
	static union {
		double f64[CHUNK];
		float f32[CHUNK];
	} chunk __attribute__((aligned(64)));

	source_fill(source, &chunk, CHUNK);
	for (unsigned int i = first; i <= RESUMABLE_POWER; i++)
		if ((wide ? battery_feed_f64(batteries[i], chunk.f64, CHUNK) :
			    battery_feed_f32(batteries[i], chunk.f32, CHUNK)) != CHUNK)
			errx(2, "a sample is not finite, or is negative");
}

int main(int argc, char **argv)
{
	struct battery *batteries[RESUMABLE_POWER + 1];
	struct wallace_config config;
	struct source *source;
	unsigned int last;
	uint64_t fed = 0;
	bool ok = true;

	if (argc != 7 || !strcmp(argv[2], "uniform") ||
	    (strcmp(argv[3], "f32") && strcmp(argv[3], "f64")))
		errx(2, USAGE SOURCE_USAGE);
	config = source_config(argv[2], source_number(argv[5], 0, ULONG_MAX));
	config.format = strcmp(argv[3], "f32") ? WALLACE_F64 : WALLACE_F32;
	config.rounds = source_number(argv[4], 1, WALLACE_ROUNDS_MAX);
	last = source_number(argv[6], POWER_MIN, POWER_MAX);
	source = source_open(argv[1], &config);
	for (unsigned int power = POWER_MIN; power <= RESUMABLE_POWER; power++) {
		batteries[power] = battery_new(config.distribution == WALLACE_NORMAL ?
					       BATTERY_NORMAL : BATTERY_EXPONENTIAL, false);
		if (!batteries[power])
			errx(2, "out of memory");
	}

	for (unsigned int power = POWER_MIN; ok && power <= last; power++) {
		unsigned int own = power < RESUMABLE_POWER ? power : RESUMABLE_POWER;

		for (; fed < UINT64_C(1) << power; fed += CHUNK)
			feed(batteries, own, source, config.format == WALLACE_F64);
		ok = passes(batteries[own], power);
	}

	for (unsigned int power = POWER_MIN; power <= RESUMABLE_POWER; power++)
		battery_free(batteries[power]);
	source_close(source);
	return !ok;
}
