/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Where gen's samples go, and in what form. A failure exits. */
#ifndef WALLACE_OUTPUT_H
#define WALLACE_OUTPUT_H

#include "formats.h"

/**
 * struct output - the caller sets the first six members, and zeroes the rest
 * @path: the value of --output, or NULL
 * @text: whether --text was given
 * @format: of the samples
 * @endless: whether there is no @count
 * @count: of the samples, a multiple of @columns
 * @columns: in a row; 0 for a plain sequence
 * @form: what output_choose() made of those
 * @fd: where they go
 * @replaces: whether @fd will take the place of @path
 * @column: of the next sample
 */
struct output {
	const char *path;
	bool text;
	enum wallace_format format;
	bool endless;
	uint64_t count, columns;
	enum { OUTPUT_RAW, OUTPUT_NPY, OUTPUT_TEXT, OUTPUT_CSV } form;
	int fd;
	bool replaces;
	uint64_t column;
};

/* Finds every usage error, and touches no file. */
void output_choose(struct output *output);
void output_open(struct output *output);
void output_write(struct output *output, const void *samples, size_t count);
void output_close(struct output *output);

#endif
