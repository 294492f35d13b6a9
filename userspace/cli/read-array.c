// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Binary numbers, raw or after a .npy header, as doubles. */
#include <inttypes.h>
#include <math.h>

#include "read.h"

union element {
	unsigned char bytes[sizeof(long double)];
	int8_t s8;
	int16_t s16;
	int32_t s32;
	int64_t s64;
	uint8_t u8;
	uint16_t u16;
	uint32_t u32;
	uint64_t u64;
	float f32;
	double f64;
	long double longest;
};

/* IEEE 754's binary16: a sign, five bits of exponent, and ten of fraction. */
static double from_half(uint16_t bits)
{
	int exponent = bits >> 10 & 31, fraction = bits & 1023;
	double size = exponent ? ldexp(1024 + fraction, exponent - 25) : ldexp(fraction, -24);

	if (exponent == 31)
		size = fraction ? NAN : INFINITY;
	return bits >> 15 ? -size : size;
}

static inline double convert(const struct array *array, const unsigned char *bytes, size_t width)
{
	union element e = {};

	memcpy(&e, bytes, width);
	for (size_t i = 0; array->swapped && i < width; i++)
		e.bytes[i] = bytes[width - 1 - i];
	if (array->type == FLOAT)
		return width == 2 ? from_half(e.u16) : width == 4 ? e.f32 :
		       width == 8 ? e.f64 : (double)e.longest;
	if (array->type == SIGNED)
		return width == 1 ? e.s8 : width == 2 ? e.s16 : width == 4 ? e.s32 : e.s64;
	return width == 1 ? e.u8 : width == 2 ? e.u16 : width == 4 ? e.u32 : e.u64;
}

double array_value(const struct array *array, const void *element)
{
	/* A constant width makes the copy one load. */
	if (array->width == sizeof(float))
		return convert(array, element, sizeof(float));
	if (array->width == sizeof(double))
		return convert(array, element, sizeof(double));
	return convert(array, element, array->width);
}

/* The next elements as they are stored. Comes back short only at the end. */
size_t array_read_elements(struct array *array, struct input *input, void *out, size_t count)
{
	size_t bytes;

	if (array->sized)
		count = MIN(count, array->elements - array->done);
	bytes = input_read(input, out, count * array->width);
	array->done += bytes / array->width;
	if (array->sized && bytes < count * array->width)
		input_fail(input, 0, "the array is cut short: it has %" PRIu64 " of its %" PRIu64 " numbers",
			   array->done, array->elements);
	if (bytes % array->width)
		input_fail(input, 0, "it ends in a truncated sample: %zu of its %zu bytes; is --format right?",
			   bytes % array->width, array->width);
	if (array->sized && count && array->done == array->elements &&
	    input_read(input, &(char){ 0 }, 1))
		warning("%s: more follows the array, and is not read", input->name);
	return bytes / array->width;
}

size_t array_read(struct array *array, struct input *input, double *samples, size_t count)
{
	static unsigned char piece[PIECE_BYTES];
	size_t done = 0;

	if (array->type == FLOAT && array->width == sizeof(double) && !array->sized)
		return array_read_elements(array, input, samples, count);

	/* After a column's last sample this goes on to the end, in case the file is cut short. */
	while (done < count) {
		uint64_t start = array->done;
		size_t most = PIECE_BYTES / array->width;

		if (array->stride <= most && array->samples_left)
			most = MIN(most, (count - done) * array->stride);
		if (!array_read_elements(array, input, piece, most))
			break;
		for (; array->first < array->done && array->samples_left; array->samples_left--) {
			size_t offset = (array->first - start) * array->width;

			samples[done++] = array_value(array, piece + offset);
			array->first += array->stride;
		}
	}
	return done;
}
