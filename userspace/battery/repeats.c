// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Magnitudes that occur twice in a block, which shows a coarse lattice. It may
 * lie in one block of many, such as the first after a restart, so the blocks
 * that start at a multiple of a large power of two are also tested on their own.
 */
#include <float.h>
#include <math.h>
#include <string.h>

#include "probe.h"
#include "pvalue.h"

/* Samples may be as coarse as this, or as a float is, whichever is coarser. */
#define RESOLUTION 0x1p-26
/* Scaling rounded samples by a radius within 2 % of 1 merges up to that share of them. */
#define RESCALING 1.02
/* Floats from here up repeat too seldom to count. */
#define MAGNITUDE_MAX 64

/* Two slots a sample keep the chains short, and all within the second-level cache. */
#define HASH_BITS 17
#define GOLDEN_RATIO 0x9e3779b1U

#define ALIGNMENTS 4

/* The powers of two. The first stands for all blocks. */
static const unsigned int alignments[ALIGNMENTS] = { 0, 16, 18, 20 };

struct repeats {
	double blocks[ALIGNMENTS][LEVELS], repeats[ALIGNMENTS][LEVELS];
	/* Places in the largest block, newest first. Every chain ends at place 0. */
	uint16_t heads[1 << HASH_BITS], older[BLOCK_MAX];
	uint16_t suspects[BLOCK_MAX];
};

static uint32_t magnitude_bits(const float *sample)
{
	uint32_t bits;

	memcpy(&bits, sample, sizeof(bits));
	return bits & INT32_MAX;
}

static bool is_aligned(const struct window *window, size_t start, int alignment)
{
	return (window->start + start) % (UINT64_C(1) << alignments[alignment]) == 0;
}

/* Counts a repeat in each block that holds both places in the window. */
static void count_repeat(struct repeats *self, const struct window *window, size_t a, size_t b)
{
	for (int level = 0; level < LEVELS; level++) {
		size_t size = BLOCK_SIZE(level), start = a & ~(size - 1);

		if ((a ^ b) >= size || start + size > window->count)
			continue;
		for (int alignment = 0; alignment < ALIGNMENTS; alignment++)
			self->repeats[alignment][level] += is_aligned(window, start, alignment);
	}
}

/* Chains every sample, and lists those whose slot was taken. Having no branch makes it fast. */
static size_t chain(struct repeats *self, const float *samples, size_t count)
{
	size_t suspects = 0;

	memset(self->heads, 0, sizeof(self->heads));
	for (size_t i = 1; i < count; i++) {
		uint32_t slot = magnitude_bits(samples + i) * GOLDEN_RATIO >> (32 - HASH_BITS);
		uint16_t older = self->heads[slot];

		self->heads[slot] = i;
		self->older[i] = older;
		self->suspects[suspects] = i;
		suspects += (older != 0) | (magnitude_bits(samples + i) == magnitude_bits(samples));
	}
	return suspects;
}

static void search(struct repeats *self, const struct window *window, size_t start, size_t count)
{
	const float *samples = window->samples + start;
	size_t suspects = chain(self, samples, count);

	for (size_t i = 0; i < suspects; i++) {
		size_t place = self->suspects[i], match = self->older[place];
		uint32_t bits = magnitude_bits(samples + place);

		while (match && magnitude_bits(samples + match) != bits)
			match = self->older[match];
		if (magnitude_bits(samples + match) == bits)
			count_repeat(self, window, start + place, start + match);
	}
}

static void update(void *state, const struct window *window)
{
	struct repeats *self = state;

	for (size_t start = 0; start < window->count; start += BLOCK_MAX) {
		size_t left = window->count - start;

		search(self, window, start, left < BLOCK_MAX ? left : BLOCK_MAX);
		for (int level = 0; level < LEVELS && BLOCK_SIZE(level) <= left; level++)
			for (int i = 1; i < ALIGNMENTS; i++)
				self->blocks[i][level] += is_aligned(window, start, i);
	}
	for (int level = 0; level < LEVELS; level++)
		self->blocks[0][level] += window->level[level].count;
}

/* The integral from 0 to @x of the square of the magnitude's density. */
static double squared_density(const struct window *window, double x)
{
	return window->distribution == BATTERY_NORMAL ? erf(x) / sqrt(M_PI) : -expm1(-2 * x) / 2;
}

/*
 * Two magnitudes are equal with a chance of the integral of density^2 times
 * spacing. Where floats are k steps of the lattice apart, it can fall on the
 * ties between them. Ties round to even, so floats then take k + 1 and k - 1
 * points by turns: a further factor of 1 + 1/k^2. All told, this allows 16 %
 * more repeats than ideal floats have.
 */
static double match_chance(const struct window *window)
{
	/* From here up, floats are no finer than the lattice. */
	double low = RESOLUTION / FLT_EPSILON;
	double chance = RESOLUTION * squared_density(window, low);

	for (double k = 1; low < MAGNITUDE_MAX; k *= 2, low *= 2)
		chance += (squared_density(window, 2 * low) - squared_density(window, low)) *
			  k * RESOLUTION * (1 + 1 / (k * k));
	return chance * RESCALING;
}

static void report(const void *state, const struct window *window, struct battery_report *report)
{
	struct battery_statistic result = { "repeats", .conservative = true };
	double chance = match_chance(window);
	const struct repeats *self = state;

	for (int level = 0; level < LEVELS; level++) {
		size_t size = BLOCK_SIZE(level);
		double mean = chance * size * (size - 1) / 2;

		for (int alignment = 0; alignment < ALIGNMENTS; alignment++) {
			result.value = self->repeats[alignment][level];
			result.expected = self->blocks[alignment][level] * mean;
			result.p = p_poisson_above(result.value, result.expected);
			if (!alignment)
				report_add(report, result, "block %zu", size);
			else if (size < 1U << alignments[alignment])
				report_add(report, result, "block %zu every 2^%u", size,
					   alignments[alignment]);
		}
	}
}

const struct probe probe_repeats = {
	.state_size = sizeof(struct repeats),
	.cost = COST_HIGH,
	.update = update,
	.report = report,
};
