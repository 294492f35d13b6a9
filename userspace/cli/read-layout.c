// SPDX-License-Identifier: GPL-2.0 OR MIT
/* How wide a table is, what its columns hold, and where its rows start, below title and header. */
#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "read.h"

/* With so many, a sample is an integer once in a million. */
#define MANY_DECIMALS	6
/* Enough to show where a column's numbers lie. */
#define MANY_ROWS	16

size_t layout_split(const struct layout *layout, struct span text)
{
	size_t count = line_split(text, layout->table->separator, layout->table->field);

	if (count > COLUMNS_MAX)
		input_fail(layout->input, 0, "the table has more than %d columns", COLUMNS_MAX);
	return count;
}

static bool is_number(struct span field)
{
	return number_parse_any(field, &(double){ 0 });
}

/* The width is that of most lines that have a number. */
static void measure_lines(struct layout *layout)
{
	const size_t lines = layout->survey->count;
	struct table *table = layout->table;

	for (size_t i = 0; i < lines; i++) {
		layout->line[i].fields = layout_split(layout, layout->survey->line[i].text);
		for (size_t k = 0; k < layout->line[i].fields; k++) {
			if (is_number(table->field[k]))
				layout->line[i].numbers++;
			else
				layout->line[i].spoilt += number_is_spoilt(table->field[k]);
		}
	}
	for (size_t i = 0; i < lines; i++) {
		size_t alike = 0;

		for (size_t k = 0; k < lines; k++)
			alike += layout->line[k].numbers &&
				 layout->line[k].fields == layout->line[i].fields;
		if (alike > layout->rows) {
			layout->rows = alike;
			table->width = layout->line[i].fields;
		}
	}
}

static size_t count_decimals(struct span field)
{
	const char *mark = span_find(field, '.') ?: span_find(field, ','), *at = mark;

	while (at && at + 1 < field.end && isdigit((unsigned char)at[1]))
		at++;
	return mark ? at - mark : 0;
}

static void measure_columns(struct layout *layout, size_t from)
{
	const struct table *table = layout->table;

	memset(layout->column, 0, table->width * sizeof(*layout->column));
	for (size_t i = from; i < layout->survey->count; i++) {
		if (layout_split(layout, layout->survey->line[i].text) != table->width)
			continue;
		for (size_t k = 0; k < table->width; k++) {
			const size_t decimals = count_decimals(table->field[k]);
			struct column *column = &layout->column[k];
			double value;

			if (!number_parse_any(table->field[k], &value))
				continue;
			column->skips |= column->numbers && value != column->last + 1;
			column->wanders |= (column->numbers && value <= column->last) || value < 0 ||
					   value > UINT32_MAX || value != (uint32_t)value;
			column->least = column->numbers ? fmin(column->least, value) : value;
			column->most = column->numbers ? fmax(column->most, value) : value;
			column->integers += !decimals && value == floor(value);
			column->decimals = MAX(column->decimals, decimals);
			column->last = value;
			column->numbers++;
		}
	}
}

bool layout_is_numeric(const struct layout *layout, size_t column)
{
	return 2 * layout->column[column].numbers >= layout->rows;
}

/* pandas names unnamed columns 0, 1, 2..., after an empty name for its index. */
static bool has_default_names(const struct layout *layout, size_t line)
{
	const struct table *table = layout->table;
	size_t indexed;

	if (line || table->separator == ' ' ||
	    layout_split(layout, layout->survey->line[0].text) < 2)
		return false;
	indexed = !span_length(table->field[0]);
	for (size_t k = indexed; k < layout->line[0].fields; k++) {
		char name[sizeof("18446744073709551615")];

		sprintf(name, "%zu", k - indexed);
		if (!span_is_one_of(table->field[k], (const char *[]){ name, NULL }))
			return false;
	}
	/* Above other integers, it is a row like them. */
	return indexed ||
	       (layout->survey->count > 1 && span_find(layout->survey->line[1].text, '.'));
}

/* Does the line have a number, even a spoilt one, in the first numeric column? */
static bool starts_as_row(const struct layout *layout, size_t line)
{
	const struct table *table = layout->table;
	size_t k = 0;

	if (layout_split(layout, layout->survey->line[line].text) != table->width)
		return false;
	while (k < table->width - 1 && !layout_is_numeric(layout, k))
		k++;
	return is_number(table->field[k]) || number_is_spoilt(table->field[k]) ||
	       (!span_length(table->field[k]) && layout->line[line].numbers);
}

/* A first row that has a fault must be refused, and not skipped as one more line of the header. */
static bool is_faulty_row(const struct layout *layout, size_t line)
{
	const struct span text = layout->survey->line[line].text;
	const size_t numbers = layout->line[line].numbers;

	if ((!numbers && !layout->line[line].spoilt) || has_default_names(layout, line))
		return false;
	if (starts_as_row(layout, line) || (numbers > 1 && numbers == layout->line[line].fields))
		return true;
	/* Such as "seed = 42". */
	if (span_find(text, '=') || span_find(text, ':'))
		return false;
	while (line--)
		if (!layout->line[line].numbers &&
		    layout->line[line].fields == layout->table->width)
			return true;
	return false;
}

static bool is_bare_integer(struct span field)
{
	const char *at = field.start;

	while (at < field.end && isdigit((unsigned char)*at))
		at++;
	return at == field.end && span_length(field);
}

/* Is the integer @value unlike the numbers of @column, which are those below it? */
static bool stands_apart(const struct layout *layout, const struct column *column, double value)
{
	const double range = column->most - column->least;

	if (column->numbers < 2)
		return false;
	if (!column->integers && column->decimals >= MANY_DECIMALS)
		return true;
	if (!column->integers && layout->table->width == 1 && layout->input->ended &&
	    value == column->numbers)
		return true;
	return column->numbers >= MANY_ROWS && range &&
	       (value > column->most + 2 * range || value < column->least - 2 * range);
}

/* Integers may head columns too: a count of rows, years, or the "0" of pandas. */
static bool is_heading(struct layout *layout, size_t line)
{
	const struct table *table = layout->table;
	bool apart = false;

	measure_columns(layout, line + 1);
	if (layout_split(layout, layout->survey->line[line].text) != table->width)
		return false;
	for (size_t k = 0; k < table->width; k++) {
		double value;

		if (!layout_is_numeric(layout, k))
			continue;
		if (!is_bare_integer(table->field[k]) || !number_parse_any(table->field[k], &value))
			return false;
		if (stands_apart(layout, &layout->column[k], value))
			apart = true;
		else if (layout->column[k].wanders)
			return false;
	}
	return apart;
}

static void find_first_row(struct layout *layout)
{
	size_t line = 0;

	while (line < layout->survey->count &&
	       (!layout->line[line].numbers || !starts_as_row(layout, line) ||
		has_default_names(layout, line)))
		line++;
	if (line == layout->survey->count && layout->input->ended)
		input_fail(layout->input, 0, "the text has no row of numbers");
	if (line == layout->survey->count || line > HEADER_LINES_MAX)
		input_fail(layout->input, 0, "no row of numbers follows within a header's limits: %d lines, or %d bytes with comments",
			   HEADER_LINES_MAX, HEADER_BYTES_MAX);
	while (line && is_faulty_row(layout, line - 1))
		line--;
	line += is_heading(layout, line);
	layout->first_row = line;
	if (line && layout->line[line - 1].numbers && !has_default_names(layout, line - 1))
		warning("%s: line %" PRIu64 ", '%s', is taken for a header", layout->input->name,
			layout->survey->line[line - 1].number,
			span_shown(layout->survey->line[line - 1].text));
}

/* Also sets the table's width. Its separator must be known. */
void layout_find(struct layout *layout, struct table *table, const struct input *input,
		 const struct survey *survey)
{
	memset(layout, 0, offsetof(struct layout, column));
	layout->table = table;
	layout->input = input;
	layout->survey = survey;
	table->width = 0;

	measure_lines(layout);
	measure_columns(layout, 0);
	find_first_row(layout);
	measure_columns(layout, layout->first_row);
}
