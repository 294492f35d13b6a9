// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A vectorised generator may keep a pool in each lane, and hand out one sample
 * of each in turn. Its blocks then mix many pools, and hide their faults. This
 * sorts a window into its interleaved sequences, one after another, and shows
 * that to the probes of energy, kurtosis and envelope. Ideal samples are still
 * ideal in another order, so their p-values hold as they are.
 */
#include <string.h>

#include "probe.h"

#define PROBES 3

static const struct probe *const probes[PROBES] = {
	&probe_variances, &probe_neighbours, &probe_envelope,
};

/* Those probes' other tests are not reported. */
static const struct {
	const char *plain, *interleaved;
} names[] = {
	{ "energy-variance", "lane-variance" },
	{ "energy-lag", "lane-energy" },
	{ "kurtosis-lag", "lane-kurtosis" },
	{ "envelope-lag", "lane-envelope" },
	{ "dispersion-lag", "lane-dispersion" },
	{ NULL }
};

struct lanes {
	struct window window;
	void *states[PROBES];
};

static void release(void *state)
{
	struct lanes *self = state;

	for (size_t i = 0; i < PROBES; i++)
		probe_free(probes[i], self->states[i]);
}

static bool prepare(void *state, const struct window *window)
{
	struct lanes *self = state;

	window_init(&self->window, window->distribution, false);
	self->window.levels = SEQUENCE_LEVELS;
	for (size_t i = 0; i < PROBES; i++) {
		self->states[i] = probe_new(probes[i], &self->window);
		if (!self->states[i])
			return false;
	}
	return true;
}

/* Moves one leaf of each sequence to its place. The sequences are @length long. */
static void sort_leaves(const float *restrict samples, float *restrict sorted, size_t length)
{
	for (size_t sequence = 0; sequence < SEQUENCES; sequence++) {
		UNROLLED
		for (size_t i = 0; i < BATTERY_LEAF; i++)
			sorted[sequence * length + i] = samples[i * SEQUENCES + sequence];
	}
}

static void update(void *state, const struct window *window)
{
	size_t length = window->count / (SEQUENCES * BATTERY_LEAF) * BATTERY_LEAF;
	struct lanes *self = state;
	float *sorted = self->window.samples;

	for (size_t i = 0; i < length; i += BATTERY_LEAF)
		sort_leaves(window->samples + i * SEQUENCES, sorted + i, length);
	self->window.budget = window->budget;
	window_add(&self->window, sorted, length * SEQUENCES);
	window_close(&self->window);
	for (size_t i = 0; i < PROBES; i++)
		probes[i]->update(self->states[i], &self->window);
	window_advance(&self->window);
}

static void report(const void *state, const struct window *window, struct battery_report *report)
{
	const struct lanes *self = state;
	size_t kept = report->statistics;

	for (size_t i = 0; i < PROBES; i++)
		probes[i]->report(self->states[i], &self->window, report);
	for (size_t i = kept; i < report->statistics; i++) {
		for (size_t name = 0; names[name].plain; name++) {
			if (strcmp(report->statistic[i].test, names[name].plain))
				continue;
			report->statistic[kept] = report->statistic[i];
			report->statistic[kept++].test = names[name].interleaved;
		}
	}
	report->statistics = kept;
}

const struct probe probe_lanes = {
	.state_size = sizeof(struct lanes),
	.cost = COST_MODERATE,
	.prepare = prepare,
	.release = release,
	.update = update,
	.report = report,
};
