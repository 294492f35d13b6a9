/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The piece of the stream that the tests are shown at a time. */
#ifndef BATTERY_WINDOW_H
#define BATTERY_WINDOW_H

#include "battery.h"
#include "vector.h"

/* A block of level k is 2^k leaves. Nine levels span the pool sizes in use, 2^8 to 2^16. */
#define LEVELS 9
#define BLOCK_SIZE(level) ((size_t)BATTERY_LEAF << (level))
#define BLOCK_BITS(level) (__builtin_ctz(BATTERY_LEAF) + (level))
#define BLOCK_MAX BLOCK_SIZE(LEVELS - 1)
/* Each block is compared with this many before it. */
#define LAGS 4
/* Sixteen of the largest blocks, so that most have all their neighbours in the window. */
#define WINDOW (16 * BLOCK_MAX)
#define WINDOW_LEAVES (WINDOW / BATTERY_LEAF)
#define LEAF_VECTORS (BATTERY_LEAF / LANES)

/* The widest vectors interleave this many sequences. Each has sixteen blocks of the fifth level. */
#define SEQUENCES 16
#define SEQUENCE_LEVELS 5

/* What it costs to show a probe a window. Only the cheapest do without the samples themselves. */
enum cost { COST_LOW, COST_MODERATE, COST_HIGH };

/* A sample is rare beyond 3.5 sigma, or as far into the exponential's tail. */
#define RARE_SIGMAS 3.5
#define TAILS 3
/* The tails that are counted start at 4, 5 and 6 sigma, or as far out. */
#define TAIL_SIGMAS(tail) (4 + (tail))

/**
 * struct blocks - the sums over each block of one size
 * @count: whole blocks in the window
 * @sum: of the samples
 * @front: of the samples in the first half
 * @energy: of the energies. A sample's energy is x^2 if normal and 2x if
 *	exponential: chi-squared with one or two degrees of freedom. Tests of
 *	energies therefore serve both.
 * @energy2: of the squared energies
 * @rare: the number of rare samples
 * @peak: the largest energy of a rare sample, or zero
 */
struct blocks {
	size_t count;
	LINE_ALIGNED float sum[WINDOW_LEAVES], front[WINDOW_LEAVES];
	float energy[WINDOW_LEAVES], energy2[WINDOW_LEAVES];
	float rare[WINDOW_LEAVES], peak[WINDOW_LEAVES];
};

/**
 * struct window - up to WINDOW samples
 * @distribution: what they should be
 * @freedom: the degrees of freedom of one sample's energy
 * @rare_energy: where rare samples start
 * @tail_energy: where each tail starts
 * @thorough: whether every probe sees every window
 * @levels: how many levels have blocks
 * @start: the index in the stream of the first
 * @count: how many there are
 * @budget: the highest cost of a probe that is to see them
 * @cubes: the sum of their cubes
 * @tail: how many lie in each tail
 * @level: their blocks
 * @samples: a copy of them, unless @budget is COST_LOW
 */
struct window {
	enum battery_distribution distribution;
	unsigned int freedom;
	float rare_energy, tail_energy[TAILS];
	bool thorough;
	int levels;
	uint64_t start;
	size_t count;
	enum cost budget;
	double cubes;
	uint64_t tail[TAILS];
	struct blocks level[LEVELS];
	LINE_ALIGNED float samples[WINDOW];
};

void window_init(struct window *window, enum battery_distribution distribution, bool thorough);
/* Adds whole leaves, which must fit and may be in place. Returns as battery_feed_f32() does. */
size_t window_add(struct window *window, const float *samples, size_t count);
/* Sums the leaves into the larger blocks. */
void window_close(struct window *window);
/* Empties the window for the samples that follow. */
void window_advance(struct window *window);

/* The chance that a sample's energy exceeds @energy, and the inverse. */
double window_energy_tail(const struct window *window, double energy);
double window_energy_at(const struct window *window, double chance);
/* The magnitude of a sample with that @energy. */
double window_magnitude(const struct window *window, double energy);

#endif
