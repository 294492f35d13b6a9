// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * How finely numbers were stored. It goes by their values and not by their
 * spelling: 170.5 is as coarse when written 1.705000000000000000e+02.
 */
#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "read.h"

#define EXAMINED_MAX	4096
/* A float32 that is not rounded needs more digits than this, unless it is as coarse anyway. */
#define SINGLE_DIGITS	7

/* A number as @digits significant digits, of which the last stands for 10^@place. */
struct decimal {
	int digits, place;
};

/* Returns false if @value needs more digits than a float or a double keeps of a decimal. */
static bool as_decimal(double value, bool single, struct decimal *decimal)
{
	char text[sizeof("1.23456789012345e-308")];
	const char *last;

	value = fabs(value);
	decimal->digits = single ? SINGLE_DIGITS : DBL_DIG;
	snprintf(text, sizeof(text), "%.*e", decimal->digits - 1, value);
	for (last = text + decimal->digits; *last == '0'; last--)
		decimal->digits--;
	decimal->place = atoi(strchr(text, 'e') + 1) - decimal->digits + 1;
	/* Rounding by arithmetic may miss the nearest number by a step. */
	return fabs(strtod(text, NULL) - value) <= value * (single ? FLT_EPSILON : 2 * DBL_EPSILON);
}

static bool are_floats(const double *samples, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if ((float)samples[i] != samples[i])
			return false;
	return true;
}

/*
 * Coarsens @rounding to that of the decimals that the samples are, if they all
 * are. Returns whether they are also float32 values, printed in full.
 */
static bool find_decimals(struct rounding *rounding, const double *samples, size_t count)
{
	struct decimal longest = { 0, INT_MIN }, decimal;
	int finest = INT_MAX;
	bool near_floats = true;

	for (size_t i = 0; i < count; i++) {
		if (!samples[i] || !isfinite(samples[i]))
			continue;
		if (!as_decimal(samples[i], rounding->single, &decimal))
			return false;
		finest = MIN(finest, decimal.place);
		if (decimal.digits > longest.digits ||
		    (decimal.digits == longest.digits && decimal.place > longest.place))
			longest = decimal;
		/* Half of the last digit, and a little for this sum's own error. */
		near_floats &= fabs((float)samples[i] - samples[i]) <=
			       0.51 * pow(10, decimal.place);
	}
	if (!longest.digits)
		return false;
	rounding->absolute = fmax(rounding->absolute, pow(10, finest));
	/* With a fixed number of decimals, the longest numbers all end at the finest place. */
	if (longest.place > finest)
		rounding->relative = fmax(rounding->relative, pow(10, 1 - longest.digits));
	return near_floats && longest.digits > SINGLE_DIGITS;
}

/* Refines what the input's type says with what its first samples show. */
void rounding_find(struct rounding *rounding, const double *samples, size_t count, bool text)
{
	count = MIN(count, EXAMINED_MAX);
	if (text)
		rounding->single = are_floats(samples, count);
	if (!find_decimals(rounding, samples, count) || !text)
		return;
	rounding->single = true;
	/* Nine digits give back the very float that was printed. */
	if (rounding->relative && rounding->relative < FLT_EPSILON / 2)
		*rounding = (struct rounding){ .single = true };
}
