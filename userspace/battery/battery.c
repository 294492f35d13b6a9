// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Cuts the stream into windows, and shows each to the probes. */
#include <gsl/gsl_errno.h>
#include <stdlib.h>
#include <string.h>

#include "low-bits.h"
#include "probe.h"
#include "resolution.h"

/* Doubles are narrowed this many at a time, which stays in the first-level cache. */
#define NARROWED (8 * BATTERY_LEAF)

static const struct probe *const probes[] = {
	&probe_moments, &probe_tails, &probe_histogram, &probe_pairs, &probe_variances,
	&probe_odd_sums, &probe_neighbours, &probe_walsh, &probe_echo, &probe_repeats, NULL
};

struct battery {
	struct window window;
	uint64_t examined;
	struct resolution resolution;
	struct low_bits low_bits;
	/* NULL for a probe that is left out. */
	void *states[sizeof(probes) / sizeof(void *)];
};

static void *allocate(size_t size)
{
	void *memory;

	if (posix_memalign(&memory, CACHE_LINE, size))
		return NULL;
	return memset(memory, 0, size);
}

struct battery *battery_new(enum battery_distribution distribution, bool thorough)
{
	struct battery *battery = allocate(sizeof(*battery));

	if (!battery)
		return NULL;
	/* GSL would abort when a p-value underflows. */
	gsl_set_error_handler_off();
	window_init(&battery->window, distribution, thorough);
	for (size_t i = 0; probes[i]; i++) {
		if (probes[i]->normal_only && distribution != BATTERY_NORMAL)
			continue;
		battery->states[i] = allocate(probes[i]->state_size);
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
		free(battery->states[i]);
	free(battery);
}

void battery_set_resolution(struct battery *battery, double absolute, double relative)
{
	battery->resolution = (struct resolution){ absolute, relative };
}

static void show_window(struct battery *battery)
{
	struct window *window = &battery->window;

	window_close(window);
	for (size_t i = 0; probes[i]; i++)
		if (battery->states[i] && (window->examined || !probes[i]->costly))
			probes[i]->update(battery->states[i], window);
	if (window->examined)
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
		if (battery->window.examined)
			low_bits_update(&battery->low_bits, samples + done, piece);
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
	low_bits_report(&battery->low_bits, report);
	resolution_allow(&battery->resolution, &battery->window, report);
	report->p = 1;
	if (report->statistics)
		report_conclude(report);
}
