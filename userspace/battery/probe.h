/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A probe gathers what one or more tests need. Each has a file of its own. */
#ifndef BATTERY_PROBE_H
#define BATTERY_PROBE_H

#include "report.h"
#include "window.h"

/**
 * struct probe - a part of the battery
 * @state_size: bytes of zeroed state that it needs
 * @cost: decides what share of the windows it is shown
 * @normal_only: it is left out for exponential samples
 * @prepare: optional; sets up the state, and returns false when out of memory
 * @release: optional; frees what @prepare made, even if that failed
 * @update_f64: optional; takes in whole leaves of float64 samples before they are narrowed
 * @update: optional; takes in a window
 * @report: adds the statistics that it has seen enough for; of the window, it
 *	may use only what describes the distribution
 */
struct probe {
	size_t state_size;
	enum cost cost;
	bool normal_only;
	bool (*prepare)(void *state, const struct window *window);
	void (*release)(void *state);
	void (*update_f64)(void *state, const struct window *window, const double *samples,
			   size_t count);
	void (*update)(void *state, const struct window *window);
	void (*report)(const void *state, const struct window *window,
		       struct battery_report *report);
};

extern const struct probe probe_moments, probe_tails, probe_histogram, probe_pairs;
extern const struct probe probe_variances, probe_odd_sums, probe_neighbours;
extern const struct probe probe_walsh, probe_echo, probe_envelope, probe_lanes, probe_repeats;
extern const struct probe probe_low_bits, probe_mantissas, probe_near_ties;

/* Memory that starts on a cache line, for free(). This and probe_new() may return NULL. */
void *zeroed_lines(size_t size);
/* Returns the state of a probe that will be shown windows like @window. */
void *probe_new(const struct probe *probe, const struct window *window);
void probe_free(const struct probe *probe, void *state);

#endif
