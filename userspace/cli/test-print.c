// SPDX-License-Identifier: GPL-2.0 OR MIT
/* wallace test: the report, for people and as JSON. */
#include <float.h>
#include <inttypes.h>
#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "test.h"

/* Enough for an estimate from a million samples. */
#define FIT_DIGITS 5

static double mean_of(const struct model *model)
{
	return model->distribution == WALLACE_NORMAL ? model->location : model->scale;
}

const char *fit_options(const struct findings *findings)
{
	const struct model *fit = &findings->fit;
	int extra = fmin(log10(fmax(fabs(fit->location) / fit->scale, 1)), DBL_DIG - FIT_DIGITS);
	static char text[80];
	int length = sprintf(text, "--mean %.*g", FIT_DIGITS + extra, mean_of(fit));

	if (fit->distribution == WALLACE_NORMAL)
		sprintf(text + length, " --sigma %.*g", FIT_DIGITS, fit->scale);
	return text;
}

static const char *type_of(const struct rounding *rounding)
{
	return rounding->absolute >= 1 ? "integer" : rounding->single ? "float32" : "float64";
}

/* Would this statistic alone fail the samples? */
static bool fails(const struct battery_report *report, const struct battery_test *test,
		  const struct battery_statistic *statistic)
{
	return statistic->p * test->statistics * report->tests < BATTERY_ALPHA;
}

static bool belongs(const struct battery_statistic *statistic, const struct battery_test *test)
{
	return !strcmp(statistic->test, test->worst->test);
}

static void print_row(const struct battery_statistic *statistic, double p, size_t of, bool failed)
{
	printf("%-16s %9.3g %4zu  %-25s %12.6g %12.6g%s\n", statistic->test, p, of,
	       statistic->where, statistic->value, statistic->expected, failed ? "  FAIL" : "");
}

static void print_left_out(const struct battery_report *report, const struct rounding *rounding)
{
	if (rounding->relative)
		printf("\nThe numbers are rounded to about %.0f digits",
		       1 - log10(rounding->relative));
	else if (rounding->absolute)
		printf("\nThe numbers are rounded to steps of %g", rounding->absolute);
	else
		printf("\nScaling the numbers loses their last bits");
	printf(", so these tests are left out:");
	for (size_t i = 0; i < report->left_outs; i++)
		printf("%s %s", i ? "," : "", report->left_out[i]);
	putchar('\n');
}

void findings_print(const struct findings *findings, bool verbose)
{
	const struct battery_report *report = &findings->report;
	const struct rounding *rounding = &findings->reader->rounding;

	printf("%" PRIu64 " %s %s samples; the costly tests examined %" PRIu64 "\n\n",
	       report->samples, distribution_names[findings->model.distribution],
	       type_of(rounding), report->examined);
	printf("%-16s %9s %4s  %-25s %12s %12s\n", "test", "p-value", "of",
	       verbose ? "statistic" : "worst statistic", "measured", "expected");
	for (const struct battery_test *test = report->test; test < report->test + report->tests;
	     test++) {
		if (!verbose)
			print_row(test->worst, test->p, test->statistics,
				  fails(report, test, test->worst));
		for (size_t i = 0; verbose && i < report->statistics; i++) {
			const struct battery_statistic *one = &report->statistic[i];

			if (belongs(one, test))
				print_row(one, one->p, 1, fails(report, test, one));
		}
	}
	if (report->left_outs)
		print_left_out(report, rounding);
	if (findings->fitted)
		printf("\nThe samples have another mean or sigma: the first %zu pass with %s\n",
		       findings->fitted, fit_options(findings));
	printf("\n%s: p = %.3g, corrected for %zu tests of %zu statistics; below %g fails\n",
	       report_passes(report) ? "PASS" : "FAIL", report->p, report->tests,
	       report->statistics, BATTERY_ALPHA);
}

/* JSON has no infinity. */
static json_t *number(double value)
{
	return json_real(value) ?: json_null();
}

static json_t *statistic_json(const struct battery_statistic *statistic)
{
	return json_pack("{ss, so, so, so}", "name", statistic->where, "p", number(statistic->p),
			 "measured", number(statistic->value),
			 "expected", number(statistic->expected));
}

static json_t *test_json(const struct battery_report *report, const struct battery_test *test,
			 bool verbose)
{
	json_t *all = verbose ? json_array() : NULL;

	for (size_t i = 0; verbose && i < report->statistics; i++)
		if (belongs(&report->statistic[i], test))
			json_array_append_new(all, statistic_json(&report->statistic[i]));
	return json_pack("{ss, so, sb, so, so*}", "name", test->worst->test, "p", number(test->p),
			 "failed", fails(report, test, test->worst),
			 "worst", statistic_json(test->worst), "statistics", all);
}

void findings_print_json(const struct findings *findings, bool verbose)
{
	const struct battery_report *report = &findings->report;
	const struct rounding *rounding = &findings->reader->rounding;
	const struct model *model = &findings->model, *fit = &findings->fit;
	json_t *tests = json_array(), *left_out = json_array(), *all;

	for (size_t i = 0; i < report->tests; i++)
		json_array_append_new(tests, test_json(report, &report->test[i], verbose));
	for (size_t i = 0; i < report->left_outs; i++)
		json_array_append_new(left_out, json_string(report->left_out[i]));
	all = json_pack("{ss, so, sI, sI, ss, sf, sf, ss, s{sf, sf}, so, so?, so}",
			"verdict", report_passes(report) ? "PASS" : "FAIL", "p", number(report->p),
			"samples", (json_int_t)report->samples,
			"examined", (json_int_t)report->examined,
			"distribution", distribution_names[model->distribution],
			"mean", mean_of(model), "sigma", model->scale, "type", type_of(rounding),
			"rounding", "absolute", rounding->absolute, "relative", rounding->relative,
			"left_out", left_out,
			"fit", !findings->fitted ? NULL :
			       json_pack("{sf, sf}", "mean", mean_of(fit), "sigma", fit->scale),
			"tests", tests);
	if (!all)
		die(EXIT_USAGE, "out of memory");
	json_dumpf(all, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(DBL_DIG));
	putchar('\n');
	json_decref(all);
}
