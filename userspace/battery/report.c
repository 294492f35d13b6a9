// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Gathers statistics into tests, and tests into one verdict. */
#include <assert.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "pvalue.h"
#include "report.h"

void report_add(struct battery_report *report, struct battery_statistic statistic,
		const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(statistic.where, sizeof(statistic.where), format, arguments);
	va_end(arguments);

	/* Only samples far from ideal make a statistic overflow, or divide zero by zero. */
	if (isnan(statistic.p))
		statistic.p = 0;
	assert(report->statistics < BATTERY_STATISTICS_MAX);
	report->statistic[report->statistics++] = statistic;
}

static struct battery_test *test_named(struct battery_report *report, const char *name)
{
	for (size_t i = 0; i < report->tests; i++)
		if (!strcmp(report->test[i].worst->test, name))
			return &report->test[i];
	assert(report->tests < BATTERY_TESTS_MAX);
	return &report->test[report->tests++];
}

void report_conclude(struct battery_report *report)
{
	for (size_t i = 0; i < report->statistics; i++) {
		const struct battery_statistic *statistic = &report->statistic[i];
		struct battery_test *test = test_named(report, statistic->test);

		if (!test->statistics++ || statistic->p < test->worst->p)
			test->worst = statistic;
	}
	report->worst = report->test;
	for (size_t i = 0; i < report->tests; i++) {
		struct battery_test *test = &report->test[i];

		test->p = p_smallest(test->worst->p, test->statistics);
		if (test->p < report->worst->p)
			report->worst = test;
	}
	report->p = p_smallest(report->worst->p, report->tests);
}
