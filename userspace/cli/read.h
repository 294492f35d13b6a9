/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The parts of the reader. reader.c has read-guess.c say what the bytes of
 * read-input.c are, and takes one of two ways:
 *
 *	binary	read-npy.c describes an array, and read-array.c converts it
 *	text	read-line.c cuts lines and fields, read-number.c converts one;
 *		read-dialect.c, read-layout.c and read-columns.c judge the first
 *		lines, and read-table.c goes through the rows
 *
 * read-rounding.c then sees how finely the numbers were stored.
 */
#ifndef WALLACE_READ_H
#define WALLACE_READ_H

#include <string.h>

#include "reader.h"

/* The limits that wallace(1) states. */
#define LINE_BYTES_MAX		(1 << 20)
#define HEADER_BYTES_MAX	(1 << 20)
#define HEADER_LINES_MAX	100
/* Rows then outnumber the lines of any header. */
#define SURVEY_LINES		256
/* Small enough to stay in the second-level cache. */
#define PIECE_BYTES		(64 << 10)

/* read-input.c */

enum encoding { BINARY, BYTES, UTF16_LE, UTF16_BE };

/* The bytes from @next to @end are unused, and a NUL follows them. UTF-16 has become UTF-8. */
struct input {
	const char *name;
	int fd;
	enum encoding encoding;
	bool ended;
	bool keep;		/* used bytes stay where they are */
	uint64_t lines;		/* used so far */
	char *next, *end;
	size_t undecoded;
	unsigned char utf16[PIECE_BYTES];
	char buffer[HEADER_BYTES_MAX + LINE_BYTES_MAX + 4 * PIECE_BYTES];
};

void input_open(struct input *input, int fd, const char *name);
size_t input_peek(struct input *input, size_t bytes);
size_t input_read(struct input *input, void *out, size_t bytes);
void input_start_text(struct input *input, enum encoding encoding);
void input_more_text(struct input *input);
/* Each names the input, and @line unless that is 0. */
_Noreturn void input_fail(const struct input *input, uint64_t line, const char *format, ...)
	__attribute__((format(printf, 3, 4)));

/* read-array.c */

/* Of every @stride elements, the one at @first is a sample. */
struct array {
	enum { FLOAT = 'f', SIGNED = 'i', UNSIGNED = 'u' } type;
	size_t width;
	bool swapped;
	bool sized;		/* a header promised @elements; else they end with the input */
	uint64_t elements, done;
	uint64_t first, stride, samples_left;
};

double array_value(const struct array *array, const void *element);
size_t array_read_elements(struct array *array, struct input *input, void *out, size_t count);
size_t array_read(struct array *array, struct input *input, double *samples, size_t count);

/* read-npy.c */

#define NPY_MAGIC "\x93NUMPY"

void npy_read_header(struct array *array, struct input *input, const char *column);

/* read-guess.c: each looks at what input_peek() has shown. */

void guess_container(const struct input *input);
enum encoding guess_encoding(const struct input *input, bool maybe_integers);
void guess_raw_format(const struct input *input, const struct array *said, double location,
		      double scale);

/* read-line.c */

struct span {
	const char *start, *end;
};

static inline size_t span_length(struct span span)
{
	return span.end - span.start;
}

static inline const char *span_find(struct span span, char c)
{
	return memchr(span.start, c, span_length(span));
}

/* The text of a comment starts after its mark. */
struct line {
	enum { LINE_EMPTY, LINE_COMMENT, LINE_FIELDS } kind;
	struct span text;
	uint64_t number;
};

bool line_next(struct input *input, struct line *line);
size_t line_split(struct span text, char separator, struct span *fields);
bool span_is_one_of(struct span span, const char *const *words);
const char *span_shown(struct span span);

/* read-number.c */

const char *number_take(struct span text, char mark, double *value);
bool number_parse(struct span text, char mark, double *value);
bool number_parse_any(struct span text, double *value);
bool number_is_spoilt(struct span text);

/* read-dialect.c, read-layout.c, read-columns.c and read-table.c */

/* The first lines that have fields, each with the last comment above it. */
struct survey {
	size_t count;
	struct line line[SURVEY_LINES];
	struct span comment[SURVEY_LINES];
};

struct table {
	char separator;		/* a space stands for any run of blanks */
	char mark;		/* the decimal one */
	size_t width;		/* the fields of a row */
	bool numbered;		/* the first is the row's number */
	size_t picks;		/* how many of them are samples... */
	uint32_t pick[COLUMNS_MAX];	/* ...and which */

	struct line row;
	size_t fields, taken;
	uint64_t short_row, total_row;	/* the line of one that must be the last */
	struct span field[COLUMNS_MAX];
};

/* What the survey shows. @rows of its lines have numbers and the table's width. */
struct layout {
	struct table *table;
	const struct input *input;
	const struct survey *survey;
	size_t rows, first_row;
	struct { size_t fields, numbers, spoilt; } line[SURVEY_LINES];
	struct column {
		size_t numbers;
		size_t integers;	/* that are written without decimals */
		size_t decimals;	/* the most that a number has */
		double least, most, last;
		bool skips, wanders;	/* it does not count by ones; it does not count up at all */
	} column[COLUMNS_MAX];
};

void dialect_find_separator(struct table *table, const struct input *input,
			    const struct survey *survey, bool column_chosen);
void dialect_find_mark(struct table *table, const struct input *input, const struct survey *survey,
		       size_t first_row);
void layout_find(struct layout *layout, struct table *table, const struct input *input,
		 const struct survey *survey);
size_t layout_split(const struct layout *layout, struct span text);
bool layout_is_numeric(const struct layout *layout, size_t column);
void columns_pick(const struct layout *layout, const char *column);
void table_open(struct table *table, struct input *input, const char *column);
size_t table_read(struct table *table, struct input *input, double *samples, size_t count);

/* read-rounding.c */

void rounding_find(struct rounding *rounding, const double *samples, size_t count, bool text);

#endif
