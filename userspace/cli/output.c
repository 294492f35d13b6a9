// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <fcntl.h>
#include <float.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "output.h"
#include "reader.h"
#include "replace.h"

#define TEXT_SAMPLES	1024
#define LONGEST_NUMBER	sizeof("-1.2345678901234567e-300\n")
/* Room for any shape, and a multiple of the 64 bytes to which numpy aligns an array. */
#define NPY_HEADER_BYTES 128

static bool ends_in(const char *path, const char *ending)
{
	const char *dot = path ? strrchr(path, '.') : NULL;

	return dot && !strcasecmp(dot, ending);
}

static void warn_of_ending(const struct output *output)
{
	static const char *const promising[] = {
		".wav", ".flac", ".npz", ".gz", ".h5", ".mat", ".xlsx", ".json", ".txt", ".tsv",
	};

	for (size_t i = 0; output->form == OUTPUT_RAW && i < ARRAY_SIZE(promising); i++)
		if (ends_in(output->path, promising[i]))
			warning("%s gets raw samples: only .npy and .csv are known endings; wallace(1) has --text, and a line for sound",
				output->path);
}

void output_choose(struct output *output)
{
	if (output->path && !strcmp(output->path, "-"))
		output->path = NULL;
	if (ends_in(output->path, ".npy"))
		output->form = OUTPUT_NPY;
	else if (ends_in(output->path, ".csv"))
		output->form = OUTPUT_CSV;
	else if (output->text || (!output->path && isatty(STDOUT_FILENO)))
		output->form = OUTPUT_TEXT;
	output->replaces = output->path && replace_applies(output->path);

	if (output->path && (!*output->path || output->path[strlen(output->path) - 1] == '/'))
		die(EXIT_USAGE, "'%s' is not the name of a file", output->path);
	if (output->form == OUTPUT_NPY && output->text)
		die(EXIT_USAGE, "a .npy file is not text; leave out --text");
	if (output->endless && (output->replaces || output->form == OUTPUT_NPY))
		die(EXIT_USAGE, "--output needs --count, or the file would have no end");
	if (output->form >= OUTPUT_TEXT && output->columns > COLUMNS_MAX)
		die(EXIT_USAGE, "text has at most %d columns; a .npy file may have more",
		    COLUMNS_MAX);
	if (output->columns && output->count % output->columns)
		die(EXIT_USAGE, "--count is of samples, not rows, so must be a multiple of --columns");
	warn_of_ending(output);
}

/* Version 1.0 of the format that read-npy.c describes. */
static void write_npy_header(const struct output *output)
{
	static const char start[] = "\x93NUMPY\1\0";
	const size_t dict_at = sizeof(start) + 1, room = NPY_HEADER_BYTES - dict_at;
	char header[NPY_HEADER_BYTES + 1] = "", shape[2 * sizeof("18446744073709551615, ")];
	char dict[NPY_HEADER_BYTES];

	if (output->columns)
		sprintf(shape, "%" PRIu64 ", %" PRIu64, output->count / output->columns,
			output->columns);
	else
		sprintf(shape, "%" PRIu64 ",", output->count);
	sprintf(dict, "{'descr': '%c%c%zu', 'fortran_order': False, 'shape': (%s), }",
		__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '<' : '>',
		format_is_float(output->format) ? 'f' : output->format == WALLACE_U32 ? 'u' : 'i',
		format_bytes(output->format), shape);
	memcpy(header, start, sizeof(start));
	header[dict_at - 2] = room;
	sprintf(header + dict_at, "%-*.*s\n", (int)room - 1, (int)room - 1, dict);
	write_or_die(output->fd, header, NPY_HEADER_BYTES);
}

void output_open(struct output *output)
{
	if (output->replaces)
		output->fd = replace_start(output->path);
	else if (!output->path || is_same_file(output->path, "/dev/stdout"))
		output->fd = STDOUT_FILENO;
	else
		output->fd = open(output->path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
	if (output->fd < 0)
		die(EXIT_FAILURE, "cannot write %s: %m", output->path);
	if (output->form == OUTPUT_NPY)
		write_npy_header(output);
}

static void write_text(struct output *output, const void *samples, size_t count)
{
	const int digits = output->format == WALLACE_F32 ? FLT_DECIMAL_DIG : DBL_DECIMAL_DIG;
	const char separator = output->form == OUTPUT_CSV ? ',' : ' ';
	char text[TEXT_SAMPLES * LONGEST_NUMBER];

	for (size_t i = 0; i < count;) {
		char *end = text;

		do {
			if (++output->column >= output->columns)
				output->column = 0;
			end += sprintf(end, "%.*g", digits,
				       sample_value(samples, i, output->format));
			*end++ = output->column ? separator : '\n';
		} while (++i < count && i % TEXT_SAMPLES);
		write_or_die(output->fd, text, end - text);
		explicit_bzero(text, end - text);
	}
}

void output_write(struct output *output, const void *samples, size_t count)
{
	if (output->form >= OUTPUT_TEXT)
		write_text(output, samples, count);
	else
		write_or_die(output->fd, samples, count * format_bytes(output->format));
}

void output_close(struct output *output)
{
	if (output->replaces)
		replace_finish(output->fd);
}
