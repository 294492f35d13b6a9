// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Which columns of a table are the samples. */
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>

#include "read.h"

#define NAME_BYTES_MAX	256
#define LISTED_MAX	8

/*
 * Splits the @nth line above the rows; the comment above them, where numpy puts
 * a header, comes last. Returns the column of its first name, or -1 if its
 * fields are not names. R gives the column of row names none.
 */
static int split_header(const struct layout *layout, size_t nth)
{
	const struct survey *survey = layout->survey;
	const size_t width = layout->table->width, above = layout->first_row;
	struct span text = nth < above ? survey->line[above - 1 - nth].text :
			   survey->comment[above];
	bool ends_empty;
	size_t count;

	if (!text.start)
		return -1;
	ends_empty = layout_split(layout, survey->line[above].text) == width &&
		     !span_length(layout->table->field[width - 1]);
	count = layout_split(layout, text);
	while (count > width && !span_length(layout->table->field[count - 1]))
		count--;
	if (count + 1 == width && ends_empty)
		layout->table->field[count++] = (struct span){ text.end, text.end };
	return count == width ? 0 : count + 1 == width && nth < above ? 1 : -1;
}

/* Where the C library has a UTF-8 locale, letters beyond ASCII have a case too. */
static bool is_named(struct span field, const char *name)
{
	wchar_t wide_field[NAME_BYTES_MAX], wide_name[NAME_BYTES_MAX];
	char text[NAME_BYTES_MAX];
	static locale_t utf8;
	bool same;

	if (span_length(field) >= sizeof(text) || strlen(name) >= sizeof(text))
		return false;
	snprintf(text, sizeof(text), "%.*s", (int)span_length(field), field.start);
	utf8 = utf8 ?: newlocale(LC_CTYPE_MASK, "C.UTF-8", 0);
	uselocale(utf8);
	same = mbstowcs(wide_field, text, NAME_BYTES_MAX) != (size_t)-1 &&
	       mbstowcs(wide_name, name, NAME_BYTES_MAX) != (size_t)-1 &&
	       !wcscasecmp(wide_field, wide_name);
	uselocale(LC_GLOBAL_LOCALE);
	return same || !strcasecmp(text, name);
}

/* A name as it was typed goes before one in another case. */
static bool pick_by_name(const struct layout *layout, const char *name)
{
	struct table *table = layout->table;

	for (size_t nth = 0; nth <= layout->first_row; nth++) {
		int first = split_header(layout, nth);
		size_t alike = 0, exact = 0;

		for (size_t k = first; first >= 0 && k < table->width; k++) {
			struct span field = table->field[k - first];
			bool same;

			if (!is_named(field, name))
				continue;
			same = !strncmp(field.start, name, span_length(field));
			if (same || !exact)
				table->pick[0] = k;
			exact += same;
			alike++;
		}
		if (alike > 1 && exact != 1)
			input_fail(layout->input, 0, "%zu columns are named '%s'; give --column a number",
				   alike, name);
		if (alike)
			return true;
	}
	return false;
}

/* pandas names columns by numbers, and counts from 0. */
static void warn_of_namesake(const struct layout *layout, const char *text, size_t picked)
{
	const int first = split_header(layout, 0);

	for (size_t k = first; first >= 0 && k < layout->table->width; k++)
		if (k != picked && is_named(layout->table->field[k - first], text))
			warning("%s: reading column %s, counted from 1; the one named '%s' is --column %zu",
				layout->input->name, text, text, k + 1);
}

static bool pick_by_number(const struct layout *layout, const char *text)
{
	struct table *table = layout->table;
	uint64_t number;

	if (text[strspn(text, "0123456789")] || !try_parse_count(text, &number) || !number ||
	    number > table->width)
		return false;
	table->pick[0] = number - 1;
	warn_of_namesake(layout, text, table->pick[0]);
	return true;
}

/* Picks the columns of numbers, but not row numbers. */
static void pick_numeric(const struct layout *layout)
{
	struct table *table = layout->table;
	int first = split_header(layout, 0);
	bool unnamed = first == 1 || (first == 0 && !span_length(table->field[0]));

	table->picks = 0;
	table->numbered = false;
	for (size_t k = 0; k < table->width; k++) {
		const struct column *column = &layout->column[k];
		bool counts = column->numbers > 1 && !column->wanders &&
			      (!column->skips || (!k && unnamed));

		table->numbered |= counts && !k;
		if (layout_is_numeric(layout, k) && (!counts || table->width == 1))
			table->pick[table->picks++] = k;
	}
}

/* Such as "2 (height), 3 (weight)". */
static const char *list_picks(const struct layout *layout)
{
	static char list[LISTED_MAX * 48];
	const struct table *table = layout->table;
	int first = split_header(layout, 0);
	char *end = list;

	for (size_t i = 0; i < MIN(table->picks, LISTED_MAX); i++) {
		int k = table->pick[i];

		end += sprintf(end, "%s%d", i ? ", " : "", k + 1);
		if (first >= 0 && k >= first && span_length(table->field[k - first]))
			end += sprintf(end, " (%s)", span_shown(table->field[k - first]));
	}
	sprintf(end, "%s", table->picks > LISTED_MAX ? "..." : "");
	return list;
}

/* @column is the value of --column, or NULL. */
void columns_pick(const struct layout *layout, const char *column)
{
	const uint64_t line = layout->survey->line[layout->first_row].number;
	struct table *table = layout->table;

	pick_numeric(layout);
	if (column && (pick_by_number(layout, column) || pick_by_name(layout, column)))
		table->picks = 1;
	else if (!table->picks)
		input_fail(layout->input, line, "no column has numbers, but for those that count the rows");
	else if (!column && table->picks > 1)
		input_fail(layout->input, line, "there are %zu columns of numbers; give --column one of %s, or 'all'",
			   table->picks, list_picks(layout));
	else if (column && strcasecmp(column, "all"))
		input_fail(layout->input, line, "there is no column '%s'; those of numbers are %s",
			   column, list_picks(layout));
}
