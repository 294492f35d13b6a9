// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Samples x and y a fixed distance apart: E(xy), the fault of the paper's
 * section 5.2, and E(x^2 y^2), that of section 5.6. The distances are those of
 * interleaved streams, and of the same place in consecutive pools.
 */
#include <math.h>

#include "probe.h"
#include "pvalue.h"
#include "vector.h"

/* All distances are taken over this many samples at a time, while they are in the cache. */
#define RUN 4096

/* Wallace's pools of 1024 and 4096 withhold one value. */
static const size_t distances[] = {
	1, 2, 3, 4, 8, 16, 256, 512, 1023, 1024, 2048, 4095, 4096, 8192, 16384, 32768, 65536,
};

#define DISTANCES (sizeof(distances) / sizeof(size_t))

struct products {
	double pairs[DISTANCES], sums[DISTANCES];
};

struct pairs {
	struct products plain, squared;
	float excess[WINDOW] LINE_ALIGNED;
};

static void multiply(struct products *products, const float *values, size_t count)
{
	for (size_t start = 0; start < count; start += RUN) {
		for (size_t i = 0; i < DISTANCES && start + distances[i] < count; i++) {
			size_t pairs = count - start - distances[i];

			if (pairs > RUN)
				pairs = RUN;
			products->pairs[i] += pairs;
			products->sums[i] += vector_dot(values + start,
							values + start + distances[i], pairs);
		}
	}
}

static void update(void *state, const struct window *window)
{
	bool normal = window->distribution == BATTERY_NORMAL;
	const floats *samples = (const floats *)window->samples;
	struct pairs *self = state;

	/* Exponential samples are energies already, so theirs take the place of the squares. */
	for (size_t i = 0; i < window->count / LANES; i++)
		((floats *)self->excess)[i] = normal ? samples[i] * samples[i] - 1 : samples[i] - 1;
	multiply(&self->squared, self->excess, window->count);
	if (normal)
		multiply(&self->plain, window->samples, window->count);
}

/* Each factor has mean zero, @variance and @skew. The mean product is shown plus @expected. */
static void add(struct battery_report *report, const char *test, const struct products *products,
		double expected, double variance, double skew)
{
	for (size_t i = 0; i < DISTANCES; i++) {
		double mean = products->sums[i] / products->pairs[i];
		double root = sqrt(products->pairs[i]);
		struct battery_statistic result = {
			.test = test,
			.value = expected + mean,
			.expected = expected,
			.p = p_skewed(mean / variance * root, skew * skew / root),
		};

		report_add(report, result, "distance %zu", distances[i]);
	}
}

static void report(const void *state, const struct window *window, struct battery_report *report)
{
	const struct pairs *self = state;

	if (window->distribution == BATTERY_EXPONENTIAL) {
		add(report, "E(xy)", &self->squared, 1, 1, 2);
		return;
	}
	add(report, "E(xy)", &self->plain, 0, 1, 0);
	add(report, "E(x2y2)", &self->squared, 1, 2, sqrt(8));
}

const struct probe probe_pairs = {
	.state_size = sizeof(struct pairs),
	.cost = COST_HIGH,
	.update = update,
	.report = report,
};
