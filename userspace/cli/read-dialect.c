// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What separates the fields of a table, and what marks its decimals. Each surveyed line votes. */
#include <ctype.h>

#include "read.h"

/* In the order in which they are tried: a comma may stand within any of the others' fields. */
enum vote { TAB, SEMICOLON, BAR, COMMA, BLANKS, COMMA_OR_DECIMAL, ABSTAIN };
static const char separators[] = "\t;|, ";

/* Titles apart, columns of integers soon have a line that no decimal comma explains. */
#define DOUBT_RATIO 8

static bool has_number(const struct span *fields, size_t count)
{
	double value;

	for (size_t i = 0; i < MIN(count, COLUMNS_MAX); i++)
		if (number_parse_any(fields[i], &value))
			return true;
	return false;
}

static bool commas_may_be_decimal(struct span text, struct span *fields)
{
	size_t count = line_split(text, ' ', fields);
	double value;

	for (size_t i = 0; i < MIN(count, COLUMNS_MAX); i++)
		if (span_find(fields[i], ',') &&
		    (fields[i].end[-1] == ',' || !number_parse(fields[i], ',', &value)))
			return false;
	return true;
}

static enum vote vote_of(struct span text, struct span *fields)
{
	for (enum vote vote = TAB; vote <= BLANKS; vote++) {
		size_t count = line_split(text, separators[vote], fields);

		if ((count < 2 && vote != BLANKS) || !has_number(fields, count))
			continue;
		if (vote == COMMA && commas_may_be_decimal(text, fields))
			return COMMA_OR_DECIMAL;
		return vote;
	}
	return ABSTAIN;
}

/* No pair of integers is written "-0,5" or "1,05". */
static bool proves_decimal(struct span text)
{
	const char *comma = span_find(text, ',');

	return (comma + 2 < text.end && comma[1] == '0' && isdigit((unsigned char)comma[2])) ||
	       (comma - text.start >= 2 && !memcmp(comma - 2, "-0", 2));
}

/* Is "170,5" one number or two? Returns the separator that the answer implies. */
static char settle_comma(struct table *table, const struct input *input,
			 const struct survey *survey, const enum vote *votes, bool column_chosen)
{
	const struct line *first = NULL;
	bool decimal = false, counts = true;
	double previous = 0, value = 0;

	for (size_t i = 0; i < survey->count; i++) {
		const struct line *line = &survey->line[i];
		const char *comma;

		if (votes[i] != COMMA_OR_DECIMAL)
			continue;
		if (!first && i && votes[i - 1] == ABSTAIN) {
			/* A header decides. "Height, cm" is one name. */
			comma = span_find(line[-1].text, ',');
			return comma && comma[1] != ' ' ? ',' : ' ';
		}
		decimal |= proves_decimal(line->text) ||
			   line_split(line->text, ' ', table->field) > 1;
		line_split(line->text, ',', table->field);
		counts &= number_parse(table->field[0], '.', &value) &&
			  (!first || value == previous + 1);
		previous = value;
		first = first ?: line;
	}
	if (decimal)
		return ' ';
	if (!counts && !column_chosen)
		input_fail(input, first->number, "'%s' may be one number or two; for a decimal comma, pipe it through 'tr , .', and for columns give --column",
			   span_shown(first->text));
	if (!counts)
		warning("%s: reading '%s' as two columns", input->name, span_shown(first->text));
	return ',';
}

void dialect_find_separator(struct table *table, const struct input *input,
			    const struct survey *survey, bool column_chosen)
{
	size_t tally[ABSTAIN + 1] = {}, doubts;
	enum vote votes[SURVEY_LINES], best = BLANKS;

	for (size_t i = 0; i < survey->count; i++) {
		votes[i] = vote_of(survey->line[i].text, table->field);
		tally[votes[i]]++;
	}
	doubts = tally[COMMA_OR_DECIMAL];
	tally[COMMA] += doubts;
	for (enum vote vote = TAB; vote < BLANKS; vote++)
		if (tally[vote] > tally[best] || (best == BLANKS && tally[vote] == tally[best]))
			best = tally[vote] ? vote : best;

	table->separator = separators[best];
	if (best == COMMA && (tally[COMMA] - doubts) * DOUBT_RATIO < doubts)
		table->separator = settle_comma(table, input, survey, votes, column_chosen);
}

/* As in 1,234 but not in 0,234 or 1234,567. */
static bool may_mark_thousands(struct span field, char mark)
{
	const char *digits = field.start + (*field.start == '-'), *at = span_find(field, mark);

	return at && field.end - at == sizeof(",234") - 1 && at - digits <= 3 && *digits != '0';
}

/* Looks at the picked columns, from the survey's line @first_row on. */
void dialect_find_mark(struct table *table, const struct input *input, const struct survey *survey,
		       size_t first_row)
{
	size_t points = 0, commas = 0, integers = 0, thousands = 0;
	struct line example = {};
	double value;

	for (size_t row = first_row; row < survey->count; row++) {
		size_t count = line_split(survey->line[row].text, table->separator, table->field);

		for (size_t i = 0; i < table->picks && table->pick[i] < count; i++) {
			struct span field = table->field[table->pick[i]];
			bool point = number_parse(field, '.', &value);
			bool comma = number_parse(field, ',', &value);

			integers += point && comma;
			points += point && !comma;
			commas += comma && !point;
			if (point != comma && may_mark_thousands(field, point ? '.' : ',') &&
			    !thousands++)
				example = (struct line){ .text = field,
							 .number = survey->line[row].number };
		}
	}
	table->mark = commas > points ? ',' : '.';

	/* Semicolons go with decimal commas, and the other separators mostly with points. */
	if (!thousands || thousands < points + commas ||
	    (table->separator == ';') == (table->mark == ','))
		return;
	if (integers)
		input_fail(input, example.number, "'%s' may have decimals or thousands; save the numbers without marks between thousands",
			   span_shown(example.text));
	if (table->mark == ',')
		warning("%s: reading the comma of '%s' as a decimal one", input->name,
			span_shown(example.text));
}
