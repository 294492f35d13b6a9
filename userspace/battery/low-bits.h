/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The one test that sees float64 samples before they are narrowed. */
#ifndef BATTERY_LOW_BITS_H
#define BATTERY_LOW_BITS_H

#include "battery.h"

#define LOW_BYTES 2
#define BYTE_VALUES 256

struct low_bits {
	uint64_t samples;
	uint64_t counts[LOW_BYTES][BYTE_VALUES];
};

void low_bits_update(struct low_bits *self, const double *samples, size_t count);
void low_bits_report(const struct low_bits *self, struct battery_report *report);

#endif
