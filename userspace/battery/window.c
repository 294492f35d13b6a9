// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The one pass over every sample, and the sums over blocks that come of it. */
#include <float.h>
#include <gsl/gsl_cdf.h>
#include <math.h>
#include <string.h>

#include "pvalue.h"
#include "vector.h"
#include "window.h"

/*
 * The probes of each cost see one window in @stride, until the stream has @until
 * windows. Most of what they look for shows early, but a fixed addressing needs
 * some 2^26 samples. Odd strides reach every alignment.
 */
static const struct share {
	uint64_t until;
	unsigned int stride;
} moderate_shares[] = {
	{ 1 << 7, 1 }, { UINT64_MAX, 15 },
}, high_shares[] = {
	{ 1 << 4, 1 }, { 1 << 10, 15 }, { 1 << 14, 63 }, { UINT64_MAX, 255 },
};

bool battery_admits(enum battery_distribution distribution, double sample)
{
	return fabsf((float)sample) <= FLT_MAX &&
	       (distribution == BATTERY_NORMAL || (float)sample >= 0);
}

double window_energy_tail(const struct window *window, double energy)
{
	return window->freedom == 1 ? p_normal(sqrt(energy)) : exp(-energy / 2);
}

double window_energy_at(const struct window *window, double chance)
{
	return window->freedom == 1 ? pow(gsl_cdf_ugaussian_Qinv(chance / 2), 2) : -2 * log(chance);
}

double window_magnitude(const struct window *window, double energy)
{
	return window->freedom == 1 ? sqrt(energy) : energy / 2;
}

void window_init(struct window *window, enum battery_distribution distribution, bool thorough)
{
	window->distribution = distribution;
	window->freedom = distribution == BATTERY_NORMAL ? 1 : 2;
	window->rare_energy = window_energy_at(window, p_normal(RARE_SIGMAS));
	for (int tail = 0; tail < TAILS; tail++)
		window->tail_energy[tail] = window_energy_at(window, p_normal(TAIL_SIGMAS(tail)));
	window->thorough = thorough;
	window->levels = LEVELS;
	window->budget = COST_HIGH;
}

/* Looks singly at the samples of one lane of a leaf. Returns whether all are admissible. */
INLINED static inline bool scan_lane(struct window *window, size_t leaf, const float *samples,
				     bool normal)
{
	struct blocks *leaves = &window->level[0];

	for (size_t i = 0; i < BATTERY_LEAF; i += LANES) {
		float x = samples[i], energy = normal ? x * x : 2 * x;

		if (energy <= window->rare_energy && (normal || energy >= 0))
			continue;
		if (!battery_admits(window->distribution, x))
			return false;
		leaves->rare[leaf]++;
		if (energy > leaves->peak[leaf])
			leaves->peak[leaf] = energy;
		for (int tail = 0; tail < TAILS; tail++)
			window->tail[tail] += energy > window->tail_energy[tail];
	}
	return true;
}

INLINED static inline bool add_leaf(struct window *window, size_t leaf, const float *samples,
				    bool normal)
{
	floats front = { 0 }, back = { 0 }, energy = { 0 }, energy2 = { 0 }, cubes = { 0 };
	floats limit = front + window->rare_energy;
	const floats *vectors = (const floats *)samples;
	struct blocks *leaves = &window->level[0];
	ints odd = { 0 };

	for (size_t i = 0; i < LEAF_VECTORS / 2; i++) {
		floats x = vectors[i], y = vectors[LEAF_VECTORS / 2 + i];
		floats ex = normal ? x * x : x + x, ey = normal ? y * y : y + y;

		front += x;
		back += y;
		energy += ex + ey;
		energy2 += ex * ex + ey * ey;
		/* A lane's sign bit says that it holds a rare sample, or a negative energy. */
		odd |= (ints)(limit - ex) | (ints)(limit - ey);
		if (normal)
			cubes += ex * x + ey * y;
		else
			odd |= (ints)x | (ints)y;
	}
	back += front;
	leaves->front[leaf] = lanes_sum(&front);
	leaves->sum[leaf] = lanes_sum(&back);
	leaves->energy[leaf] = lanes_sum(&energy);
	leaves->energy2[leaf] = lanes_sum(&energy2);
	leaves->rare[leaf] = 0;
	leaves->peak[leaf] = 0;
	window->cubes += lanes_sum(&cubes);

	/* Eight leaves in nine end here. A NaN has either sign, but it spoils the sum. */
	if ((odd[0] | odd[1] | odd[2] | odd[3] | odd[4] | odd[5] | odd[6] | odd[7]) >= 0 &&
	    !isnan(leaves->energy[leaf]))
		return true;
	for (size_t lane = 0; lane < LANES; lane++)
		if ((odd[lane] < 0 || isnan(energy[lane])) &&
		    !scan_lane(window, leaf, samples + lane, normal))
			return false;
	return true;
}

/* Returns the start of the first leaf with an inadmissible sample, or @count. */
VECTORISED static size_t add_leaves(struct window *window, const float *samples, size_t count)
{
	size_t leaf = window->count / BATTERY_LEAF;

	for (size_t i = 0; i < count; i += BATTERY_LEAF, leaf++) {
		/* Two calls, so that each is compiled for its own distribution. */
		if (window->distribution == BATTERY_NORMAL ?
		    !add_leaf(window, leaf, samples + i, true) :
		    !add_leaf(window, leaf, samples + i, false))
			return i;
	}
	return count;
}

size_t window_add(struct window *window, const float *samples, size_t count)
{
	size_t good = add_leaves(window, samples, count);

	while (good < count && battery_admits(window->distribution, samples[good]))
		good++;
	if (window->budget > COST_LOW)
		memmove(window->samples + window->count, samples, count * sizeof(*samples));
	window->count += count;
	return good;
}

void window_close(struct window *window)
{
	window->level[0].count = window->count / BATTERY_LEAF;
	for (int level = 1; level < window->levels; level++) {
		const struct blocks *halves = &window->level[level - 1];
		struct blocks *blocks = &window->level[level];

		blocks->count = halves->count / 2;
		for (size_t i = 0; i < blocks->count; i++) {
			size_t a = 2 * i, b = a + 1;

			blocks->front[i] = halves->sum[a];
			blocks->sum[i] = halves->sum[a] + halves->sum[b];
			blocks->energy[i] = halves->energy[a] + halves->energy[b];
			blocks->energy2[i] = halves->energy2[a] + halves->energy2[b];
			blocks->rare[i] = halves->rare[a] + halves->rare[b];
			blocks->peak[i] = halves->peak[a] > halves->peak[b] ? halves->peak[a] :
									      halves->peak[b];
		}
	}
}

static bool in_share(const struct window *window, const struct share *share)
{
	uint64_t number = window->start / WINDOW;

	while (number >= share->until)
		share++;
	return number % share->stride == 0;
}

void window_advance(struct window *window)
{
	window->start += window->count;
	window->count = 0;
	window->cubes = 0;
	memset(window->tail, 0, sizeof(window->tail));

	if (window->thorough || in_share(window, high_shares))
		window->budget = COST_HIGH;
	else
		window->budget = in_share(window, moderate_shares) ? COST_MODERATE : COST_LOW;
}
