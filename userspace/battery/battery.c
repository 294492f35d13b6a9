// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Cuts the stream into windows, and shows each to the probes. */
#include <gsl/gsl_errno.h>
#include <stdlib.h>
#include <string.h>

#include "probe.h"
#include "resolution.h"

/* Doubles are narrowed this many at a time, which stays in the first-level cache. */
#define NARROWED (8 * BATTERY_LEAF)

static const struct probe *const probes[] = {
	&probe_moments, &probe_tails, &probe_histogram, &probe_pairs, &probe_variances,
	&probe_odd_sums, &probe_neighbours, &probe_walsh, &probe_echo, &probe_envelope,
	&probe_lanes, &probe_repeats, &probe_low_bits, &probe_mantissas, &probe_near_ties, NULL
};

struct battery {
	struct window window;
	uint64_t examined;
	struct resolution resolution;
	/* NULL for a probe that is left out. */
	void *states[sizeof(probes) / sizeof(void *)];
};

struct battery *battery_new(enum battery_distribution distribution, bool thorough)
{
	struct battery *battery = zeroed_lines(sizeof(*battery));

	if (!battery)
		return NULL;
	/* GSL would abort when a p-value underflows. */
	gsl_set_error_handler_off();
	window_init(&battery->window, distribution, thorough);
	for (size_t i = 0; probes[i]; i++) {
		if (probes[i]->normal_only && distribution != BATTERY_NORMAL)
			continue;
		battery->states[i] = probe_new(probes[i], &battery->window);
		if (!battery->states[i]) {
			battery_free(battery);
			return NULL;
		}
	}
	return battery;
}

void battery_free(struct battery *battery)
{
	for (size_t i = 0; battery && probes[i]; i++)
		probe_free(probes[i], battery->states[i]);
	free(battery);
}

void battery_set_resolution(struct battery *battery, double absolute, double relative)
{
	battery->resolution = (struct resolution){ absolute, relative };
}

static bool is_shown(const struct battery *battery, size_t probe)
{
	return battery->states[probe] && probes[probe]->cost <= battery->window.budget;
}

static void show_window(struct battery *battery)
{
	struct window *window = &battery->window;

	window_close(window);
	for (size_t i = 0; probes[i]; i++)
		if (probes[i]->update && is_shown(battery, i))
			probes[i]->update(battery->states[i], window);
	if (window->budget == COST_HIGH)
		battery->examined += window->count;
	window_advance(window);
}

/* How many of @count samples the window can take. */
static size_t room_for(const struct battery *battery, size_t count)
{
	size_t room = WINDOW - battery->window.count;

	return count < room ? count : room;
}

size_t battery_feed_f32(struct battery *battery, const float *samples, size_t count)
{
	for (size_t done = 0, piece; done < count; done += piece) {
		size_t good;

		piece = room_for(battery, count - done);
		good = window_add(&battery->window, samples + done, piece);
		if (good < piece)
			return done + good;
		if (battery->window.count == WINDOW)
			show_window(battery);
	}
	return count;
}

size_t battery_feed_f64(struct battery *battery, const double *samples, size_t count)
{
	float narrowed[NARROWED] LINE_ALIGNED;

	for (size_t done = 0, piece; done < count; done += piece) {
		size_t good;

		piece = room_for(battery, count - done < NARROWED ? count - done : NARROWED);
		for (size_t leaf = 0; leaf < piece; leaf += BATTERY_LEAF)
			for (size_t i = 0; i < BATTERY_LEAF; i++)
				narrowed[leaf + i] = samples[done + leaf + i];
		for (size_t i = 0; probes[i]; i++)
			if (probes[i]->update_f64 && is_shown(battery, i))
				probes[i]->update_f64(battery->states[i], &battery->window,
						      samples + done, piece);
		good = battery_feed_f32(battery, narrowed, piece);
		if (good < piece)
			return done + good;
	}
	return count;
}

void battery_report(struct battery *battery, struct battery_report *report)
{
	if (battery->window.count)
		show_window(battery);
	memset(report, 0, sizeof(*report));
	report->samples = battery->window.start;
	report->examined = battery->examined;
	for (size_t i = 0; probes[i]; i++)
		if (battery->states[i])
			probes[i]->report(battery->states[i], &battery->window, report);
	resolution_allow(&battery->resolution, &battery->window, report);
	report->p = 1;
	if (report->statistics)
		report_conclude(report);
}
