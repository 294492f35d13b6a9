// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The variance of sums of 400 and of 1023 samples, by which Rueb caught fastnorm in 1998. */
#include "probe.h"
#include "pvalue.h"
#include "vector.h"

#define LENGTHS 2

static const size_t lengths[LENGTHS] = { 400, 1023 };

struct odd_sums {
	double count[LENGTHS], chi2[LENGTHS];
};

VECTORISED static double sum_of(const float *samples, size_t count)
{
	floats sums = { 0 };
	double sum = 0;
	size_t i;

	for (i = 0; i + LANES <= count; i += LANES)
		sums += *(const floats *)(samples + i);
	for (; i < count; i++)
		sum += samples[i];
	return sum + lanes_sum(&sums);
}

static void update(void *state, const struct window *window)
{
	struct odd_sums *self = state;

	for (int i = 0; i < LENGTHS; i++) {
		size_t length = lengths[i];
		/* Sums start at multiples of their length in the stream, as such pools would. */
		size_t at = (length - window->start % length) % length;

		for (; at + length <= window->count; at += length) {
			double sum = sum_of(window->samples + at, length);

			self->chi2[i] += sum * sum / length;
			self->count[i]++;
		}
	}
}

static void report(const void *state, const struct window *window, struct battery_report *report)
{
	const struct odd_sums *self = state;

	for (int i = 0; i < LENGTHS; i++) {
		struct battery_statistic result = {
			.test = "sum-variance",
			.value = self->chi2[i] / self->count[i],
			.expected = 1,
			.p = p_chi2(self->chi2[i], self->count[i]),
		};

		report_add(report, result, "block %zu aligned", lengths[i]);
	}
}

const struct probe probe_odd_sums = {
	.state_size = sizeof(struct odd_sums),
	.cost = COST_HIGH,
	.normal_only = true,
	.update = update,
	.report = report,
};
