// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Guesses what raw input is from the magnitudes that each way of reading it gives. */
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "sniff.h"

#define SNIFFED_MAX 4096
/* With fewer bytes, a wrong reading could look right by chance. */
#define SNIFFED_MIN 64
/*
 * Over 99.9 % of normal or exponential samples lie between these magnitudes.
 * Read in a wrong way, at most about 60 % do.
 */
#define USUAL_MIN 0x1p-10
#define USUAL_MAX 64
#define USUAL_SHARE 0.9

#define STARTS_WITH(bytes, length, mark) \
	((length) > strlen(mark) && !memcmp(bytes, mark, strlen(mark)))

static bool is_ascii(const unsigned char *bytes, size_t first, size_t length, size_t stride)
{
	for (size_t i = first; i < length; i += stride)
		if (!isprint(bytes[i]) && !isspace(bytes[i]))
			return false;
	return true;
}

/* After the byte-order mark of UTF-8 or UTF-16, if there is one. */
bool battery_is_text(const unsigned char *bytes, size_t length)
{
	if (STARTS_WITH(bytes, length, "\xef\xbb\xbf"))
		return is_ascii(bytes, 3, length, 1);
	if (STARTS_WITH(bytes, length, "\xff\xfe"))
		return is_ascii(bytes, 2, length, 2);
	if (STARTS_WITH(bytes, length, "\xfe\xff"))
		return is_ascii(bytes, 3, length, 2);
	return is_ascii(bytes, 0, length, 1);
}

static double value_at(const unsigned char *bytes, size_t width, bool swapped)
{
	union {
		unsigned char bytes[sizeof(double)];
		double f64;
		float f32;
	} value;

	for (size_t i = 0; i < width; i++)
		value.bytes[i] = bytes[swapped ? width - 1 - i : i];
	return width == sizeof(float) ? value.f32 : value.f64;
}

static bool reads_well(const unsigned char *bytes, size_t length, size_t width, bool swapped)
{
	size_t count = length / width, usual = 0;

	for (size_t i = 0; i < count; i++) {
		double magnitude = fabs(value_at(bytes + i * width, width, swapped));

		usual += magnitude > USUAL_MIN && magnitude < USUAL_MAX;
	}
	return usual >= USUAL_SHARE * count;
}

const char *battery_sniff(const unsigned char *bytes, size_t length, size_t width)
{
	bool narrow = width == sizeof(float);
	size_t other = narrow ? sizeof(double) : sizeof(float);

	if (length > SNIFFED_MAX)
		length = SNIFFED_MAX;
	if (length && battery_is_text(bytes, length))
		return "text, not raw samples; leave out --text, or write the numbers in binary";
	if (STARTS_WITH(bytes, length, "\x93NUMPY"))
		return "a .npy file, which has a header; save the array with tofile()";
	if (length < SNIFFED_MIN || reads_well(bytes, length, width, false))
		return NULL;
	if (reads_well(bytes, length, other, false))
		return narrow ? "float64, the wrong width; use --format f64" :
				"float32, the wrong width; use --format f32";
	if (reads_well(bytes, length, width, true))
		return "samples in the wrong byte order; write them in this machine's";
	if (reads_well(bytes, length, other, true))
		return narrow ? "float64 in the wrong byte order; swap it, and use --format f64" :
				"float32 in the wrong byte order; swap it, and use --format f32";
	return NULL;
}
