/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* TAP output for the C tests of this directory. */
#ifndef QUALITY_TAP_H
#define QUALITY_TAP_H

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>

static unsigned int tap_count, tap_failures;

static inline void __attribute__((format(printf, 2, 3))) tap(bool ok, const char *promise, ...)
{
	va_list arguments;

	printf("%sok %u - ", ok ? "" : "not ", ++tap_count);
	va_start(arguments, promise);
	vprintf(promise, arguments);
	va_end(arguments);
	putchar('\n');
	tap_failures += !ok;
}

/* Prints the plan, and returns the exit status. */
static inline int tap_done(void)
{
	printf("1..%u\n", tap_count);
	return tap_failures || !tap_count;
}

#endif
