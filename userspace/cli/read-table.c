// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The rows of a table. One number a line is a table too. */
#include <inttypes.h>

#include "read.h"

static void take_survey(struct survey *survey, struct input *input)
{
	struct span comment = {};
	struct line line;

	survey->count = 0;
	while (survey->count < SURVEY_LINES && input->next - input->buffer <= HEADER_BYTES_MAX &&
	       line_next(input, &line)) {
		if (line.kind == LINE_COMMENT)
			comment = line.text;
		if (line.kind != LINE_FIELDS)
			continue;
		survey->comment[survey->count] = comment;
		survey->line[survey->count++] = line;
	}
}

void table_open(struct table *table, struct input *input, const char *column)
{
	static struct survey survey;
	static struct layout layout;
	const struct line *first;

	input->keep = true;
	take_survey(&survey, input);
	dialect_find_separator(table, input, &survey, column);
	layout_find(&layout, table, input, &survey);
	columns_pick(&layout, column);
	dialect_find_mark(table, input, &survey, layout.first_row);

	first = &survey.line[layout.first_row];
	input->next = input->buffer + (first->text.start - input->buffer);
	input->lines = first->number - 1;
	input->keep = false;
	table->taken = table->picks;
	table->short_row = 0;
	table->total_row = 0;
}

/* A spreadsheet often ends in sums, labelled in the first cell that is not empty. */
static bool is_total(const struct table *table)
{
	static const char *const labels[] = {
		"total", "totals", "total:", "grand total", "sum", "mean", "average", NULL
	};
	const struct span *label = table->field;

	while (label < table->field + table->fields - 1 && !span_length(*label))
		label++;
	if (table->fields < 2 || !span_length(*label) || (unsigned char)*label->start < 'A')
		return false;
	/* In the place of a row's number, a word of any language will do. */
	if (table->numbered && label == table->field)
		return !number_parse_any(*label, &(double){ 0 });
	return span_is_one_of(*label, labels);
}

static void check_width(struct table *table, const struct input *input)
{
	size_t fields = table->fields;

	while (fields > table->width && fields <= COLUMNS_MAX &&
	       !span_length(table->field[fields - 1]))
		fields--;
	/* R and Fortran fold a vector into rows, of which the last is shorter. */
	if (fields < table->width && table->picks > 1 && table->separator == ' ')
		table->short_row = table->row.number;
	else if (fields != table->width)
		input_fail(input, table->row.number, "%s: '%s' has %zu field%s, and the others %zu",
			   fields < table->width ? "the row is cut short" : "the row is too long",
			   span_shown(table->row.text), fields, fields == 1 ? "" : "s",
			   table->width);
}

static bool next_row(struct table *table, struct input *input)
{
	while (line_next(input, &table->row)) {
		if (table->row.kind != LINE_FIELDS)
			continue;
		table->fields = line_split(table->row.text, table->separator, table->field);
		if (table->fields <= COLUMNS_MAX && is_total(table)) {
			table->total_row = table->total_row ?: table->row.number;
			continue;
		}
		if (table->total_row)
			input_fail(input, table->total_row, "a row of totals stands among the samples");
		if (table->short_row)
			input_fail(input, table->short_row, "the row is cut short");
		check_width(table, input);
		table->taken = 0;
		return true;
	}
	if (table->total_row)
		warning("%s: line %" PRIu64 " has totals, and is left out", input->name,
			table->total_row);
	table->total_row = 0;
	return false;
}

static _Noreturn void refuse_field(const struct table *table, const struct input *input,
				   size_t column)
{
	const struct span field = table->field[column];

	if (!span_length(field))
		input_fail(input, table->row.number, "column %zu is empty", column + 1);
	if (number_parse_any(field, &(double){ 0 }))
		input_fail(input, table->row.number, "'%s' has another decimal mark than the first rows",
			   span_shown(field));
	input_fail(input, table->row.number, "'%s' is not a finite number", span_shown(field));
}

/* Digits, signs, points and letters, which need no second look. */
static bool is_plain(char c)
{
	return (c >= '-' && c <= ':') || c == '+' || (c >= 'A' && c <= 'z');
}

static const char *skip_spaces(const char *at)
{
	while (*at == ' ')
		at++;
	return at;
}

/*
 * Nearly every row of a long file is plain, and this reads one in a single pass,
 * at twice the speed. For any other it returns false, having used nothing. The
 * NUL after the buffer's last byte ends each loop.
 */
static bool take_plain_row(const struct table *table, struct input *input, double *sample)
{
	const char *at = skip_spaces(input->next);

	if (table->picks > 1)
		return false;
	/* It may be a comment or have totals, or a number may run on into the next field. */
	if ((unsigned char)*at > '9' || *at == '/' || table->mark == table->separator)
		return false;
	for (size_t k = 0; k < table->width; k++) {
		const char *start;

		if (k && *at++ != table->separator)
			return false;
		start = skip_spaces(at);
		if (k == table->pick[0]) {
			at = number_take((struct span){ start, input->end }, table->mark, sample);
		} else {
			const bool quoted = *start == '"';

			for (at = start + quoted; is_plain(*at);)
				at++;
			if (quoted && ((unsigned char)start[1] > '9' || *at++ != '"'))
				return false;
		}
		if (!at || at == start)
			return false;
	}
	at = skip_spaces(at);
	at += *at == '\r';
	if (*at != '\n')
		return false;
	input->next += at + 1 - input->next;
	input->lines++;
	return true;
}

size_t table_read(struct table *table, struct input *input, double *samples, size_t count)
{
	size_t done = 0;

	while (done < count) {
		size_t column;

		if (take_plain_row(table, input, &samples[done])) {
			done++;
			continue;
		}
		if (table->taken == table->picks && !next_row(table, input))
			break;
		column = table->pick[table->taken++];
		if (column < table->fields &&
		    !number_parse(table->field[column], table->mark, &samples[done++]))
			refuse_field(table, input, column);
	}
	return done;
}
