/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What test.c finds, and test-print.c prints. */
#ifndef WALLACE_TEST_H
#define WALLACE_TEST_H

#include "battery/battery.h"
#include "reader.h"

/* What samples should be. They are tested as (sample - @location) / @scale. */
struct model {
	enum wallace_distribution distribution;
	double location, scale;
};

/* The first @fitted samples pass as @fit. That is 0 unless it explains why all did not pass. */
struct findings {
	const struct reader *reader;
	struct model model, fit;
	size_t fitted;
	struct battery_report report;
};

static inline bool report_passes(const struct battery_report *report)
{
	return report->tests && report->p >= BATTERY_ALPHA;
}

void findings_print(const struct findings *findings, bool verbose);
void findings_print_json(const struct findings *findings, bool verbose);
/* The options that ask for @findings->fit. The text lasts until the next call. */
const char *fit_options(const struct findings *findings);

#endif
