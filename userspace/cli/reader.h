/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The samples of a file or a pipe, for test and plot: raw, .npy or text, known
 * by their content and read in constant memory. A program has one reader at a
 * time. Input that cannot be read for certain ends it, with EXIT_USAGE.
 */
#ifndef WALLACE_READER_H
#define WALLACE_READER_H

#include "formats.h"

/* gen writes no wider a table, and its longest numbers then still fit a line. */
#define COLUMNS_MAX 32768

/**
 * struct rounding - how finely numbers were stored
 * @absolute: the step of their grid, or 0
 * @relative: the largest step as a share of the number, or 0; the coarser step holds
 * @single: they are, or once were, float32, whose own steps the others leave out
 */
struct rounding {
	double absolute, relative;
	bool single;
};

/**
 * struct reader - the caller sets the first five members, and zeroes the rest
 * @name: of the input, for messages
 * @format: what it is if it proves to be raw
 * @column: the value of --column, or NULL
 * @location: with @scale, where samples are expected, which shows up a wrong @format
 * @scale: their spread
 * @kind: what it proved to be
 * @rounding: known after the first read
 * @count: samples read so far
 */
struct reader {
	const char *name;
	enum wallace_format format;
	const char *column;
	double location, scale;
	enum { READ_RAW, READ_NPY, READ_TEXT } kind;
	struct rounding rounding;
	uint64_t count;
};

void reader_open(struct reader *reader, int fd);

/* Returns fewer than @count only at the end. */
size_t reader_read(struct reader *reader, double *samples, size_t count);

/* The same without widening, for raw WALLACE_F32 input only. */
size_t reader_read_f32(struct reader *reader, float *samples, size_t count);

#endif
