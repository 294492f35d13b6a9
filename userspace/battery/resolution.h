/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Keeps the rounding of text and integers from being taken for a generator's fault. */
#ifndef BATTERY_RESOLUTION_H
#define BATTERY_RESOLUTION_H

#include "window.h"

/* As battery_set_resolution() takes them. */
struct resolution {
	double absolute, relative;
};

/* Raises each p-value by what rounding can explain, and removes the tests that it would swamp. */
void resolution_allow(const struct resolution *resolution, const struct window *window,
		      struct battery_report *report);

#endif
