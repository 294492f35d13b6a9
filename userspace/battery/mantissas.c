// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Half of all float64 samples must have an odd mantissa. A product with a scale
 * of few bits can fall on a tie, and ties round to even. That is rare, so every
 * sample counts. A sum falls on a tie often and harmlessly, and exponential
 * samples are commonly sums, so only normal ones are tested.
 */
#include <math.h>
#include <string.h>

#include "probe.h"
#include "pvalue.h"

struct mantissas {
	uint64_t samples, odd;
};

VECTORISED static unsigned int odd_in_leaf(const double *samples)
{
	uint64_t odd = 0;

	for (size_t i = 0; i < BATTERY_LEAF; i++) {
		uint64_t bits;

		memcpy(&bits, samples + i, sizeof(bits));
		odd += bits & 1;
	}
	return odd;
}

static void update_f64(void *state, const struct window *window, const double *samples,
		       size_t count)
{
	struct mantissas *self = state;

	for (size_t start = 0; start < count; start += BATTERY_LEAF)
		self->odd += odd_in_leaf(samples + start);
	self->samples += count;
}

static void report(const void *state, const struct window *window, struct battery_report *report)
{
	struct battery_statistic result = { "odd-mantissas", .expected = 0.5 };
	const struct mantissas *self = state;

	if (!self->samples)
		return;
	result.value = (double)self->odd / self->samples;
	result.p = p_normal((2 * result.value - 1) * sqrt(self->samples));
	report_add(report, result, "share");
}

const struct probe probe_mantissas = {
	.state_size = sizeof(struct mantissas),
	.normal_only = true,
	.update_f64 = update_f64,
	.report = report,
};
