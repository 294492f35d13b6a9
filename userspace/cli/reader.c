// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Finds out what the input is, and hands it to the part that reads it. */
#include "read.h"

/* Enough to tell one kind of input from another. */
#define PEEK_BYTES 4096
/* The step of a float16, at most. */
#define HALF_EPSILON 0x1p-10

static struct input input;
static struct array array;
static struct table table;

static void open_raw(const struct reader *reader)
{
	if (reader->column && input.next < input.end)
		input_fail(&input, 0, "raw samples have no columns; leave out --column");
	if (array.type == FLOAT)
		guess_raw_format(&input, &array, reader->location, reader->scale);
}

void reader_open(struct reader *reader, int fd)
{
	const enum wallace_format format = reader->format;
	enum encoding encoding;

	array = (struct array){
		.type = format == WALLACE_U32 ? UNSIGNED : format_is_float(format) ? FLOAT : SIGNED,
		.width = format_bytes(format),
		.stride = 1,
		.samples_left = UINT64_MAX,
	};
	input_open(&input, fd, reader->name);
	input_peek(&input, PEEK_BYTES);
	guess_container(&input);
	encoding = guess_encoding(&input, array.type != FLOAT);

	if (!strncmp(input.next, NPY_MAGIC, strlen(NPY_MAGIC))) {
		reader->kind = READ_NPY;
		npy_read_header(&array, &input, reader->column);
	} else if (encoding == BINARY) {
		reader->kind = READ_RAW;
		open_raw(reader);
	} else {
		reader->kind = READ_TEXT;
		input_start_text(&input, encoding);
		table_open(&table, &input, reader->column);
		return;
	}
	if (array.type != FLOAT)
		reader->rounding.absolute = 1;
	else if (array.width < sizeof(float))
		reader->rounding.relative = HALF_EPSILON;
	reader->rounding.single = array.type == FLOAT && array.width <= sizeof(float);
}

size_t reader_read(struct reader *reader, double *samples, size_t count)
{
	const bool text = reader->kind == READ_TEXT;

	count = text ? table_read(&table, &input, samples, count) :
		       array_read(&array, &input, samples, count);
	/* Raw samples come straight from a generator, which must answer for coarse ones. */
	if (!reader->count && reader->kind != READ_RAW)
		rounding_find(&reader->rounding, samples, count, text);
	for (size_t i = 0; text && reader->rounding.single && i < count; i++)
		samples[i] = (float)samples[i];
	reader->count += count;
	return count;
}

size_t reader_read_f32(struct reader *reader, float *samples, size_t count)
{
	count = array_read_elements(&array, &input, samples, count);
	reader->count += count;
	return count;
}
