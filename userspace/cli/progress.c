// SPDX-License-Identifier: GPL-2.0 OR MIT
/* One line on a terminal that says how far a long job is. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "cli.h"

/* In seconds. A job that ends sooner shows nothing. */
#define FIRST_AFTER	1
#define THEN_EVERY	0.25

static bool visible;

static double seconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
	return now.tv_sec + now.tv_nsec * 1e-9;
}

void progress_erase(void)
{
	if (visible)
		fputs("\r\033[K", stderr);
	visible = false;
}

/* The first call starts the clock. */
void progress_show(uint64_t done, uint64_t total)
{
	static double start, next;
	static bool wanted;
	double now = seconds(), rate;

	if (!next) {
		wanted = isatty(STDERR_FILENO) && !atexit(progress_erase);
		start = now;
		next = now + FIRST_AFTER;
	}
	if (!wanted || now < next || !done)
		return;
	next = now + THEN_EVERY;
	rate = done / (now - start);
	visible = true;
	fprintf(stderr, "\r%.3g samples, %.3g a second", (double)done, rate);
	if (total)
		fprintf(stderr, ", %.0f%%, %.0f s left", 100.0 * done / total,
			(total - done) / rate);
	fputs("\033[K", stderr);
}
