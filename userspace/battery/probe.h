/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A probe gathers what one or more tests need. Each has a file of its own. */
#ifndef BATTERY_PROBE_H
#define BATTERY_PROBE_H

#include "report.h"
#include "window.h"

/**
 * struct probe - a part of the battery
 * @state_size: bytes of zeroed state that it needs
 * @costly: it reads the samples, so is shown only the examined windows
 * @normal_only: it is left out for exponential samples
 * @update: takes in a window
 * @report: adds the statistics that it has seen enough for; of the window, it
 *	may use only what describes the distribution
 */
struct probe {
	size_t state_size;
	bool costly, normal_only;
	void (*update)(void *state, const struct window *window);
	void (*report)(const void *state, const struct window *window,
		       struct battery_report *report);
};

extern const struct probe probe_moments, probe_tails, probe_histogram, probe_pairs;
extern const struct probe probe_variances, probe_odd_sums, probe_neighbours;
extern const struct probe probe_walsh, probe_echo, probe_repeats;

#endif
