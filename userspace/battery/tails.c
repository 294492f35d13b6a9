// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Capped or heavy tails: the counts beyond 4, 5 and 6 sigma, and the largest sample. */
#include <math.h>

#include "probe.h"
#include "pvalue.h"

struct tails {
	double samples, counts[TAILS];
	float peak;
};

static void update(void *state, const struct window *window)
{
	const struct blocks *leaves = &window->level[0];
	struct tails *self = state;
	float peak = self->peak;

	for (size_t i = 0; i < leaves->count; i++)
		if (leaves->peak[i] > peak)
			peak = leaves->peak[i];
	self->peak = peak;
	self->samples += window->count;
	for (int tail = 0; tail < TAILS; tail++)
		self->counts[tail] += window->tail[tail];
}

static void report(const void *state, const struct window *window, struct battery_report *report)
{
	struct battery_statistic result = { "tails", .conservative = true };
	const struct tails *self = state;
	double log_below, median;

	for (int tail = 0; tail < TAILS; tail++) {
		double energy = window->tail_energy[tail];

		result.value = self->counts[tail];
		result.expected = self->samples * window_energy_tail(window, energy);
		result.p = p_poisson(result.value, result.expected);
		report_add(report, result, "count beyond %.4g", window_magnitude(window, energy));
	}

	/* The largest of n is below a value if each is. Its median stands as what is expected. */
	log_below = self->samples * log1p(-window_energy_tail(window, self->peak));
	median = window_energy_at(window, M_LN2 / self->samples);
	result = (struct battery_statistic){
		.test = "largest",
		.value = window_magnitude(window, self->peak),
		.expected = window_magnitude(window, median),
		.p = p_two_sided(exp(log_below), -expm1(log_below)),
	};
	report_add(report, result, "magnitude");
}

const struct probe probe_tails = {
	.state_size = sizeof(struct tails),
	.update = update,
	.report = report,
};
