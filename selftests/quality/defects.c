// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Every test of the battery catches the defect that it is for, planted in ideal samples. */
#include <err.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "battery/battery.h"
#include "source.h"
#include "tap.h"

#define SAMPLES ((size_t)1 << 21)
#define BLOCK 512
#define LANES 16

static double ideal[SAMPLES], x[SAMPLES];

static double block_sum(size_t start, size_t size, bool squares)
{
	double sum = 0;

	for (size_t i = start; i < start + size; i++)
		sum += squares ? x[i] * x[i] : x[i];
	return sum;
}

static void set_energy(size_t start, size_t size, double energy)
{
	double scale = sqrt(energy / block_sum(start, size, true));

	for (size_t i = start; i < start + size; i++)
		x[i] *= scale;
}

static void shift(void)
{
	for (size_t i = 0; i < SAMPLES; i++)
		x[i] += 0.01;
}

static void stretch(void)
{
	for (size_t i = 0; i < SAMPLES; i++)
		x[i] *= 1.01;
}

static void cap(void)
{
	for (size_t i = 0; i < SAMPLES; i++)
		if (fabs(x[i]) > 4)
			x[i] /= 2;
}

static void outlier(void)
{
	x[SAMPLES - 1] = -9;
}

static void gap(void)
{
	for (size_t i = 0; i < SAMPLES; i++)
		if (fabs(x[i] - 1) < 0.002)
			x[i] += 0.01;
}

static void smooth(void)
{
	for (size_t i = 3; i < SAMPLES; i++)
		x[i] = (ideal[i] + 0.01 * ideal[i - 3]) / hypot(1, 0.01);
}

static void copy_magnitudes(void)
{
	for (size_t i = 4096; i < SAMPLES; i += 61)
		x[i] = copysign(ideal[i - 4096] * 1.001, x[i]);
}

/* Shrinks the sum of each @size samples from @start on. */
static void shrink_sums(size_t start, size_t size)
{
	for (; start + size <= SAMPLES; start += size) {
		double mean = block_sum(start, size, false) / size;

		for (size_t i = start; i < start + size; i++)
			x[i] -= mean / 4;
	}
}

static void shrink_aligned(void)
{
	shrink_sums(0, BLOCK);
}

static void shrink_offset(void)
{
	shrink_sums(BLOCK / 2, BLOCK);
}

static void shrink_1023(void)
{
	shrink_sums(0, 1023);
}

static void fix_energy(void)
{
	for (size_t start = 0; start < SAMPLES; start += BLOCK)
		set_energy(start, BLOCK, BLOCK);
}

/* A third of each block comes back in another order four blocks on, with all that it implies. */
static void hand_down(void)
{
	for (size_t start = 4 * BLOCK; start < SAMPLES; start += BLOCK)
		for (size_t i = 0; i < BLOCK / 3; i++)
			x[start + i] = ideal[start - 3 * BLOCK - 1 - i] * 1.001;
}

static void walsh(double *block)
{
	for (size_t half = 1; half < BLOCK; half *= 2) {
		for (size_t i = 0; i < BLOCK; i++) {
			double a = block[i], b = block[i | half];

			if (i & half)
				continue;
			block[i] = (a + b) / M_SQRT2;
			block[i | half] = (a - b) / M_SQRT2;
		}
	}
}

static void hand_down_spectra(void)
{
	hand_down();
	for (size_t start = 0; start < SAMPLES; start += BLOCK)
		walsh(x + start);
}

/* Each block is the transform of the one before, and then has its signs changed. */
static void one_mask(void)
{
	for (size_t start = BLOCK; start < SAMPLES; start += BLOCK) {
		memcpy(x + start, x + start - BLOCK, BLOCK * sizeof(*x));
		walsh(x + start);
		for (size_t i = start; i < start + BLOCK; i++)
			x[i] = copysign(x[i], ideal[i]);
	}
}

/* An eighth of each block comes back in the next, moved by an XOR, which keeps its spectrum. */
static void hand_down_envelope(void)
{
	for (size_t start = BLOCK; start < SAMPLES; start += BLOCK)
		for (size_t i = 0, mask = start / BLOCK % BLOCK; i < BLOCK; i += 8)
			x[start + i] = copysign(ideal[start - BLOCK + (i ^ mask)], x[start + i]);
}

/* Each block's energy is as uneven over its halves as it was over the odd and even before. */
static void hand_down_unevenness(void)
{
	for (size_t start = BLOCK; start < SAMPLES; start += BLOCK) {
		double excess = 0, total = block_sum(start, BLOCK, true), front;

		for (size_t i = start - BLOCK; i < start; i++)
			excess += (i % 2 ? 1 : -1) * ideal[i] * ideal[i];
		front = total / 2 + copysign(excess, ideal[start]) / 2;
		set_energy(start, BLOCK / 2, front);
		set_energy(start + BLOCK / 2, BLOCK / 2, total - front);
	}
}

static void coarse_radii(void)
{
	for (size_t start = 0; start < SAMPLES; start += BLOCK)
		set_energy(start, BLOCK, round(block_sum(start, BLOCK, true) * 0x1p8) / 0x1p8);
}

/* The last factor has seven bits, and the first puts sigma right to five digits. */
static void short_scale(void)
{
	for (size_t i = 0; i < SAMPLES; i++)
		x[i] = x[i] * 0.98462 * (1 + 0x1p-6);
}

static void rare_lattice(void)
{
	for (size_t start = 0; start < SAMPLES; start += 1 << 20)
		for (size_t i = start; i < start + BLOCK; i++)
			x[i] = round(x[i] * 0x1p12) / 0x1p12;
}

static void widen_floats(void)
{
	for (size_t i = 0; i < SAMPLES; i++)
		x[i] = (float)x[i];
}

static void cap_exponential(void)
{
	for (size_t i = 0; i < SAMPLES; i++)
		if (x[i] > 9)
			x[i] -= 9;
}

/* Each finding is a test's name, or that and the start of its worst statistic's "where". */
static const struct defect {
	const char *name;
	void (*plant)(void);
	const char *findings[6];
} normal_defects[] = {
	{ "a mean of 0.01", shift, { "moments", "anderson-darling" } },
	{ "a sigma of 1.01", stretch, { "moments x^2" } },
	{ "no tails beyond 4 sigma", cap, { "tails count beyond 4", "largest" } },
	{ "one sample of 9 sigma", outlier, { "largest" } },
	{ "a narrow gap in the density", gap, { "chi-squared" } },
	{ "a correlation of 0.01", smooth, { "E(xy) distance 3" } },
	{ "copied magnitudes", copy_magnitudes, { "E(x2y2) distance 4096" } },
	{ "small block sums", shrink_aligned, { "sum-variance block 512 aligned" } },
	{ "small offset sums", shrink_offset, { "sum-variance block 512 offset" } },
	{ "small sums of 1023", shrink_1023, { "sum-variance block 1023" } },
	{ "a fixed energy", fix_energy, { "energy-variance" } },
	{ "values handed down", hand_down,
	  { "sum-lag", "energy-lag", "kurtosis-lag", "rare-lag", "extreme-lag" } },
	{ "spectra handed down", hand_down_spectra, { "walsh-lag block 512 lag 4" } },
	{ "one sign mask", one_mask, { "walsh-cross block 512 lag 1", "sum-echo" } },
	{ "an envelope handed down", hand_down_envelope, { "envelope-lag block 512 lag 1" } },
	{ "unevenness handed down", hand_down_unevenness,
	  { "dispersion-lag block 512 lag 1 m1 r1" } },
	{ "a lattice in 1 block of 2048", rare_lattice, { "repeats block 512 every 2^20" } },
	{ "floats widened to doubles", widen_floats, { "low-bits" } },
	{ "a scale of seven bits", short_scale, { "odd-mantissas" } },
	{ 0 }
}, lane_defects[] = {
	{ "a fixed energy in each lane", fix_energy, { "lane-variance" } },
	{ "values handed down in each lane", hand_down, { "lane-energy", "lane-kurtosis" } },
	{ "an envelope handed down in each lane", hand_down_envelope,
	  { "lane-envelope block 512 lag 1" } },
	{ "unevenness handed down in each lane", hand_down_unevenness,
	  { "lane-dispersion block 512 lag 1 m1 r1" } },
	{ "coarse radii in each lane", coarse_radii, { "near-ties block 512" } },
	{ 0 }
}, exponential_defects[] = {
	{ "an exponential mean of 1.01", stretch, { "moments x", "anderson-darling" } },
	{ "no exponential tail beyond 9", cap_exponential, { "tails", "largest" } },
	{ "a narrow gap in the exponential density", gap, { "chi-squared" } },
	{ "exponential values handed down", hand_down,
	  { "energy-lag", "kurtosis-lag", "rare-lag" } },
	{ "an exponential envelope handed down", hand_down_envelope,
	  { "envelope-lag block 512 lag 1" } },
	{ 0 }
};

static struct battery_report report;

/* Cuts the samples into LANES pieces, and hands out one sample of each in turn. */
static void interleave(void)
{
	static double pieces[LANES][SAMPLES / LANES];

	memcpy(pieces, x, sizeof(x));
	for (size_t i = 0; i < SAMPLES; i++)
		x[i] = pieces[i % LANES][i / LANES];
}

static void run(enum battery_distribution distribution)
{
	struct battery *battery = battery_new(distribution, false);

	if (!battery || battery_feed_f64(battery, x, SAMPLES) != SAMPLES)
		errx(2, "the battery did not take the samples");
	battery_report(battery, &report);
	battery_free(battery);
}

/* Would this finding alone fail the samples? */
static bool found(const char *finding)
{
	for (const struct battery_test *test = report.test; test < report.test + report.tests;
	     test++) {
		char name[80];

		snprintf(name, sizeof(name), "%s %s", test->worst->test, test->worst->where);
		if (!strncmp(name, finding, strlen(finding)))
			return test->p * report.tests < BATTERY_ALPHA && report.p < BATTERY_ALPHA;
	}
	return false;
}

static void check(enum battery_distribution distribution, const struct defect *defects)
{
	memcpy(x, ideal, sizeof(x));
	run(distribution);
	tap(report.p >= BATTERY_ALPHA, "the samples pass before a defect is planted");
	for (const struct defect *defect = defects; defect->name; defect++) {
		memcpy(x, ideal, sizeof(x));
		defect->plant();
		if (defects == lane_defects)
			interleave();
		run(distribution);
		for (const char *const *finding = defect->findings; *finding; finding++)
			tap(found(*finding), "'%s' catches %s", *finding, defect->name);
	}
}

int main(void)
{
	source_ideal(true, 1, ideal, SAMPLES);
	check(BATTERY_NORMAL, normal_defects);
	check(BATTERY_NORMAL, lane_defects);
	source_ideal(false, 1, ideal, SAMPLES);
	check(BATTERY_EXPONENTIAL, exponential_defects);
	return tap_done();
}
