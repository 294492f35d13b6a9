// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Ideal samples pass however they are rounded, if the battery is told, and flawed ones fail. */
#include <err.h>
#include <math.h>
#include <string.h>

#include "battery/battery.h"
#include "source.h"
#include "tap.h"

#define SAMPLES_MAX ((size_t)1 << 22)
/* A grid need not pass through zero: whole centimetres about a mean of 170.3 do not. */
#define OFFSET 0.3

static double ideal[SAMPLES_MAX], x[SAMPLES_MAX];
static enum battery_distribution distribution;
static struct battery_report report;

static void round_to_step(size_t count, double step)
{
	double offset = distribution == BATTERY_NORMAL ? OFFSET : 0;

	for (size_t i = 0; i < count; i++)
		x[i] = (rint(ideal[i] / step + offset) - offset) * step;
}

static void round_to_digits(size_t count, int digits)
{
	const double least = pow(10, digits - 1);

	for (size_t i = 0; i < count; i++) {
		/* No sample reaches 100. */
		double scale = least / 10;

		while (fabs(ideal[i]) * scale < least)
			scale *= 10;
		x[i] = rint(ideal[i] * scale) / scale;
	}
}

static bool passes(size_t count, double absolute, double relative)
{
	struct battery *battery = battery_new(distribution, false);

	if (!battery)
		errx(2, "out of memory");
	battery_set_resolution(battery, absolute, relative);
	if (battery_feed_f64(battery, x, count) != count)
		errx(2, "the battery did not take the samples");
	battery_report(battery, &report);
	battery_free(battery);
	return report.p >= BATTERY_ALPHA;
}

/* Steps fall by @ratio, and faster once they are fine. Digits grow by it. */
static void check_grids(const char *name, size_t count, int ratio)
{
	for (double step = 1; step > 1e-16; step /= step > 1e-3 ? ratio : pow(ratio, 5)) {
		round_to_step(count, step);
		tap(passes(count, step, 0), "%zu %s samples pass in steps of %.2g", count, name, step);
	}
	for (int digits = 1; digits < 16; digits *= ratio) {
		round_to_digits(count, digits);
		tap(passes(count, 0, pow(10, 1 - digits)), "%zu %s samples pass with %d digits",
		    count, name, digits);
	}
}

static void check_distribution(const char *name, enum battery_distribution wanted)
{
	distribution = wanted;
	source_ideal(distribution == BATTERY_NORMAL, 1, ideal, SAMPLES_MAX);
	check_grids(name, BATTERY_SAMPLES_MIN, 2);
	check_grids(name, SAMPLES_MAX, 7);
}

static bool left_out(const char *test)
{
	for (size_t i = 0; i < report.left_outs; i++)
		if (!strcmp(report.left_out[i], test))
			return true;
	return false;
}

static void check_power(void)
{
	const size_t count = BATTERY_SAMPLES_MIN;

	round_to_step(count, 1e-6);
	tap(!passes(count, 0, 0), "six decimals fail if the battery is not told");
	tap(passes(count, 1e-6, 0) && left_out("repeats") && left_out("low-bits") &&
	    !left_out("chi-squared"), "six decimals lose only the tests of the last digits");
	round_to_step(count, 4);
	tap(passes(count, 4, 0) && !report.tests, "steps of 4 sigma leave no test");

	for (size_t i = 0; i < count; i++)
		ideal[i] *= 1.02;
	round_to_step(count, 1.0 / 8);
	tap(!passes(count, 1.0 / 8, 0), "a sigma of 1.02 still fails in steps of 1/8");
}

int main(void)
{
	check_distribution("normal", BATTERY_NORMAL);
	check_power();
	check_distribution("exponential", BATTERY_EXPONENTIAL);
	return tap_done();
}
