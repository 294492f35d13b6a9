/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* How the tests hand in their statistics. */
#ifndef BATTERY_REPORT_H
#define BATTERY_REPORT_H

#include "battery.h"

/* Adds a statistic to the test that it names. The format gives its "where". */
void report_add(struct battery_report *report, struct battery_statistic statistic,
		const char *format, ...) __attribute__((format(printf, 3, 4)));
/* Works out each test's p-value, and the verdict. */
void report_conclude(struct battery_report *report);

#endif
