// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * One decimal number, correctly rounded. strtod() alone is too slow, and takes
 * words such as "nan" but neither a decimal comma nor Fortran's exponents.
 */
#include <endian.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "read.h"

/* Room for "%f" of the largest double. */
#define NUMBER_BYTES_MAX	400
/* As many digits as always fit 64 bits. */
#define MANTISSA_DIGITS		19
/* Beyond any double, and far from overflow. */
#define EXPONENT_MAX		100000
/* Up to these, a power of ten is exact in 53 bits and in 64. */
#define DOUBLE_POWER_MAX	22
#define LONG_POWER_MAX		27

#define EACH_BYTE(byte)		(UINT64_C(0x0101010101010101) * (byte))

static const long double powers[LONG_POWER_MAX + 1] = {
	1e0L, 1e1L, 1e2L, 1e3L, 1e4L, 1e5L, 1e6L, 1e7L, 1e8L, 1e9L,
	1e10L, 1e11L, 1e12L, 1e13L, 1e14L, 1e15L, 1e16L, 1e17L, 1e18L, 1e19L,
	1e20L, 1e21L, 1e22L, 1e23L, 1e24L, 1e25L, 1e26L, 1e27L,
};

static bool is_digit(const char *at, const char *end)
{
	return at < end && *at >= '0' && *at <= '9';
}

/* The value of eight digits, by pairs, fours and then all. Returns false if they are not. */
static inline bool take_eight(const char *at, uint64_t *value)
{
	uint64_t word;

	memcpy(&word, at, sizeof(word));
	word = le64toh(word) ^ EACH_BYTE('0');
	/* Adding 0x76 sets the top bit of a byte that is above 9. */
	if ((word | (word + EACH_BYTE(0x76))) & EACH_BYTE(0x80))
		return false;
	word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
	word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
	*value = *value * 100000000 + (uint32_t)(word * 10000 + (word >> 32));
	return true;
}

static inline const char *take_digits(const char *at, const char *end, uint64_t *value)
{
	while (end - at >= 8 && take_eight(at, value))
		at += 8;
	for (; is_digit(at, end); at++)
		*value = *value * 10 + (*at - '0');
	return at;
}

/*
 * Returns where the exponent at @at ends, which is @at if there is none. Fortran
 * writes 1.5D-03, and leaves out the letter to make room for three digits: 1.5-103.
 */
static const char *take_exponent(const char *at, const char *end, bool has_fraction, int *exponent)
{
	const bool letter = at < end && ((*at | 0x20) == 'e' || (*at | 0x20) == 'd');
	const char *sign = at + letter, *next;

	if (!letter && (!has_fraction || end - at != sizeof("-103") - 1))
		return at;
	next = sign + (sign < end && ((*sign == '-') | (*sign == '+')));
	if (!is_digit(next, end))
		return at;
	for (; is_digit(next, end); next++)
		*exponent = MIN(*exponent * 10 + (*next - '0'), EXPONENT_MAX);
	*exponent *= 1 - 2 * (*sign == '-');
	return next;
}

/*
 * One operation on exact operands rounds correctly (Clinger, 1990). Returns false if
 * none will do.
 */
static bool scale_exactly(uint64_t mantissa, int exponent, double *value)
{
	long double exact, mirrored;

	if (FLT_EVAL_METHOD == 0 && mantissa >> DBL_MANT_DIG == 0 &&
	    abs(exponent) <= DOUBLE_POWER_MAX) {
		double power = powers[abs(exponent)];

		*value = exponent < 0 ? (int64_t)mantissa / power : (int64_t)mantissa * power;
		return true;
	}
	if ((LDBL_MANT_DIG != 64 && LDBL_MANT_DIG != 113) || abs(exponent) > LONG_POWER_MAX)
		return false;
	exact = exponent < 0 ? mantissa / powers[-exponent] : mantissa * powers[exponent];
	*value = exact;
	/* Rounding twice can go wrong only from halfway between two doubles. */
	mirrored = exact + (exact - *value);
	return mirrored == *value || mirrored != (double)mirrored;
}

static double scale_slowly(struct span whole, struct span fraction, int exponent)
{
	char text[NUMBER_BYTES_MAX + sizeof(".e-100000")];

	snprintf(text, sizeof(text), "%.*s.%.*se%d", (int)span_length(whole), whole.start,
		 (int)span_length(fraction), fraction.start, exponent);
	return strtod(text, NULL);
}

/* Reads a number in plain ASCII from the start of @text. Returns where it ends, or NULL. */
const char *number_take(struct span text, char mark, double *value)
{
	static const double signs[] = { 1, -1 };
	const char *end = MIN(span_length(text), NUMBER_BYTES_MAX) + text.start, *at;
	struct span whole, fraction;
	uint64_t mantissa = 0;
	int exponent = 0, digits;
	bool negative;

	if (!span_length(text))
		return NULL;
	/* Signs are random, so no branch may depend on them. */
	negative = *text.start == '-';
	whole.start = text.start + (negative | (*text.start == '+'));
	whole.end = take_digits(whole.start, end, &mantissa);
	fraction.start = whole.end + (whole.end < end && *whole.end == mark);
	fraction.end = take_digits(fraction.start, end, &mantissa);
	digits = span_length(whole) + span_length(fraction);
	if (!digits)
		return NULL;
	end = take_exponent(fraction.end, end, span_length(fraction), &exponent);

	/* Leading zeros add nothing to the mantissa. */
	at = whole.start;
	while (digits > MANTISSA_DIGITS && at < end && (*at == '0' || *at == mark))
		digits -= *at++ == '0';
	if (digits > MANTISSA_DIGITS ||
	    !scale_exactly(mantissa, exponent - (int)span_length(fraction), value))
		*value = scale_slowly(whole, fraction, exponent);
	*value *= signs[negative];
	return isfinite(*value) ? end : NULL;
}

/* The length of @mark if @at starts with it, else 0. */
static size_t match(const char *at, const char *end, const char *mark)
{
	const size_t length = strlen(mark);

	return (size_t)(end - at) >= length && !memcmp(at, mark, length) ? length : 0;
}

/*
 * Plain ASCII for a typeset or an accountant's minus, full-width forms, and marks
 * between thousands.
 */
static char *tidy(struct span text, char mark, char *out)
{
	const char *end = text.end, *other_mark = mark == '.' ? "," : ".";

	/* The first or last of a printed list. With both brackets, it is R's index of a row. */
	if (*text.start != '[' || end[-1] != ']') {
		while (text.start < end - 1 && *text.start == '[')
			text.start++;
		while (text.start < end - 1 && end[-1] == ']')
			end--;
	}
	/* Without decimals, (1) is more likely to number a column. */
	if (span_find(text, mark) && (end[-1] == '-' || (*text.start == '(' && end[-1] == ')'))) {
		*out++ = '-';
		text.start += *--end == ')';
	}
	for (const char *at = text.start; at < end;) {
		size_t gap = match(at, end, "\u00a0") ?: match(at, end, "\u202f") ?:
			     match(at, end, "\xa0") ?: match(at, end, "'");
		uint64_t unused = 0;

		/* Alone, a comma or a point is never taken for one between thousands. */
		if (!gap && span_find((struct span){ at, end }, mark))
			gap = match(at, end, other_mark);
		if (gap && at > text.start && is_digit(at - 1, end) &&
		    take_digits(at + gap, end, &unused) == at + gap + 3) {
			at += gap;
		} else if (match(at, end, "\u2212")) {
			*out++ = '-';
			at += strlen("\u2212");
		} else if (match(at, end, "\xef\xbc") && end - at >= 3) {
			*out++ = at[2] - 0x60;
			at += 3;
		} else {
			*out++ = *at++;
		}
	}
	return out;
}

/* Is all of @text a finite number, with this decimal @mark? */
bool number_parse(struct span text, char mark, double *value)
{
	char plain[NUMBER_BYTES_MAX];

	if (!span_length(text) || span_length(text) > NUMBER_BYTES_MAX)
		return false;
	if (number_take(text, mark, value) == text.end)
		return true;
	text = (struct span){ plain, tidy(text, mark, plain) };
	return number_take(text, mark, value) == text.end;
}

bool number_parse_any(struct span text, double *value)
{
	return number_parse(text, '.', value) || number_parse(text, ',', value);
}

/* Does @text, which is no number, stand in the place of one? Then it is no column's name. */
bool number_is_spoilt(struct span text)
{
	static const char *const missing[] = {
		"nan", "na", "n/a", "inf", "infinity", "null", "none", NULL
	};

	while (text.start < text.end &&
	       (*text.start == '-' || *text.start == '+' || *text.start == '('))
		text.start++;
	if (span_is_one_of(text, missing) || (span_length(text) > 1 && *text.start == '#'))
		return true;
	return is_digit(text.start, text.end) &&
	       (span_find(text, '.') || span_find(text, ',') ||
		(span_find(text, 'e') && is_digit(text.end - 1, text.end)));
}
