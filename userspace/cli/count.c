// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Counts as people type them, worked out exactly: a double would round 2^64 - 1. */
#include <ctype.h>
#include <string.h>

#include "cli.h"

/* Appends the digits at *@text to *@value. Returns how many, or 0 on overflow. */
static unsigned int take_digits(const char **text, uint64_t *value)
{
	unsigned int count = 0;

	for (; isdigit((unsigned char)**text); ++*text, count++)
		if (__builtin_mul_overflow(*value, 10, value) ||
		    __builtin_add_overflow(*value, **text - '0', value))
			return 0;
	return count;
}

static bool times_power(uint64_t *value, uint64_t base, uint64_t exponent)
{
	for (; exponent && *value && base != 1; exponent--)
		if (__builtin_mul_overflow(*value, base, value))
			return false;
	return true;
}

bool try_parse_count(const char *text, uint64_t *count)
{
	static const char suffixes[] = "KMGTPE";
	uint64_t value = 0, exponent = 0, base = 10;
	unsigned int decimals = 0;

	if (!take_digits(&text, &value))
		return false;
	if (*text == '.') {
		text++;
		decimals = take_digits(&text, &value);
		if (!decimals)
			return false;
	}

	if (*text == '^' && !decimals) {
		text++;
		base = value;
		value = 1;
		if (!take_digits(&text, &exponent))
			return false;
	} else if (*text == 'e' || (*text == 'E' && text[1])) {
		text += text[1] == '+' ? 2 : 1;
		if (!take_digits(&text, &exponent))
			return false;
	} else if (*text && strchr(suffixes, toupper((unsigned char)*text))) {
		/* Powers of 1024, as in dd and head. */
		base = 1024;
		exponent = strchr(suffixes, toupper((unsigned char)*text++)) - suffixes + 1;
	}

	for (; base == 10 && exponent && decimals; exponent--)
		decimals--;
	if (*text || !times_power(&value, base, exponent))
		return false;
	for (; decimals; decimals--, value /= 10)
		if (value % 10)
			return false;
	*count = value;
	return true;
}
