// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Text, cut into lines and fields. Within double quotes, neither ends. */
#include <ctype.h>
#include <stdio.h>

#include "read.h"

/* What may stand between fields, in one dialect or another. */
#define BETWEEN		" \t,;|\""
#define SHOWN_MAX	24

static bool is_blank(char c)
{
	return c == ' ' || c == '\t';
}

static const char *skip_blanks(const char *at, const char *end)
{
	while (at < end && is_blank(*at))
		at++;
	return at;
}

/* Such as #N/A, #DIV/0! and #NAME?, which must not vanish as comments. */
static bool is_spreadsheet_error(const char *at)
{
	size_t name = strspn(at + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");

	return (name && (at[1 + name] == '!' || at[1 + name] == '?')) || !strncmp(at, "#N/A", 4) ||
	       !strncmp(at, "#NV", 3);
}

/* Returns the text of a comment as scripts, MATLAB, Fortran, C or Markdown mark it, or NULL. */
static const char *skip_comment_mark(const char *at)
{
	switch (*at) {
	case '#':
		return is_spreadsheet_error(at) ? NULL : at + 1;
	case '%':
	case '!':
	case '`':
		return at + 1;
	case '/':
		return at[1] == '/' ? at + 2 : NULL;
	default:
		return NULL;
	}
}

/* "1.5 # so" has one, but "flat 3 #2" and "id, # of items" have none. */
static bool starts_remark(const char *start, const char *hash)
{
	const char *at = hash;

	while (at > start && is_blank(at[-1]))
		at--;
	return at > start && at < hash && isdigit((unsigned char)at[-1]) &&
	       !isdigit((unsigned char)hash[1]) && !is_spreadsheet_error(hash);
}

/* Sets @line's kind and text, and returns its line break, or the end of what has been read. */
static const char *scan(const struct input *input, struct line *line, unsigned int *inner_breaks,
			bool *quoted)
{
	const char *start = input->next, *at = skip_blanks(start, input->end);
	const char *comment = skip_comment_mark(at), *remark = NULL;

	*inner_breaks = 0;
	*quoted = false;
	for (; (at += strcspn(at, "\n\r\"#")) < input->end; at++) {
		if (*at == '\n' || *at == '\r') {
			if (!*quoted)
				break;
			*inner_breaks += *at == '\n' || at[1] != '\n';
		} else if (comment || remark) {
			continue;
		} else if (*at == '"') {
			/* Within a field it opens nothing, and may mean inches. */
			*quoted = !*quoted && (at == start || (at[-1] && strchr(BETWEEN, at[-1])));
		} else if (*at == '#' && !*quoted && starts_remark(start, at)) {
			remark = at;
		}
	}
	line->text = (struct span){ comment ?: start, remark ?: at };
	line->kind = comment ? LINE_COMMENT : LINE_FIELDS;
	if (!isdigit((unsigned char)*start) && *start != '-' &&
	    start + strspn(start, BETWEEN) >= at)
		line->kind = LINE_EMPTY;
	return at;
}

/* Returns false at the end. The line before it is lost, unless the input keeps what is used. */
bool line_next(struct input *input, struct line *line)
{
	unsigned int inner_breaks;
	const char *end;
	bool quoted;

	line->number = input->lines + 1;
	for (;; input_more_text(input)) {
		end = scan(input, line, &inner_breaks, &quoted);
		if (end - input->next > LINE_BYTES_MAX)
			input_fail(input, line->number, "%s is longer than %d bytes",
				   quoted ? "a quotation" : "the line", LINE_BYTES_MAX);
		/* A carriage return may have its line feed still to come. */
		if (end + (*end == '\r') < input->end || input->ended)
			break;
	}
	if (quoted)
		input_fail(input, line->number, "the text is cut short: a quote is never closed");
	if (input->next == input->end)
		return false;
	input->next += end - input->next + (end < input->end) + (end[0] == '\r' && end[1] == '\n');
	input->lines += 1 + inner_breaks;
	return true;
}

static const char *field_end(const char *at, const char *end, char separator)
{
	/* A doubled quote closes one quotation and opens the next. */
	while (at < end && *at == '"') {
		const char *close = memchr(at + 1, '"', end - at - 1);

		at = close ? close + 1 : end;
	}
	if (separator != ' ')
		return memchr(at, separator, end - at) ?: end;
	while (at < end && !is_blank(*at))
		at++;
	return at;
}

static struct span trim(const char *start, const char *end)
{
	while (end > start && is_blank(end[-1]))
		end--;
	return (struct span){ skip_blanks(start, end), end };
}

static struct span unquote(struct span field)
{
	if (span_length(field) < 2 || (*field.start != '"' && *field.start != '\'') ||
	    field.end[-1] != *field.start)
		return field;
	return trim(field.start + 1, field.end - 1);
}

/*
 * Fills up to COLUMNS_MAX @fields, without blanks and quotes. Returns one more if
 * there are more.
 */
size_t line_split(struct span text, char separator, struct span *fields)
{
	const char *at = text.start, *start;
	size_t count = 0;

	do {
		while (at < text.end && is_blank(*at) && (*at != separator || separator == ' '))
			at++;
		if (at == text.end && separator == ' ')
			break;
		if (count == COLUMNS_MAX)
			return count + 1;
		start = at;
		at = field_end(at, text.end, separator);
		fields[count++] = unquote(trim(start, at));
	} while (at++ < text.end);
	return count;
}

/* In any letter case. @words ends with NULL. */
bool span_is_one_of(struct span span, const char *const *words)
{
	for (; *words; words++)
		if (strlen(*words) == span_length(span) &&
		    !strncasecmp(*words, span.start, span_length(span)))
			return true;
	return false;
}

/* The start of @span, safe to print on a terminal. It lasts until the next call. */
const char *span_shown(struct span span)
{
	static char shown[SHOWN_MAX + sizeof("...")];
	size_t length = MIN(span_length(span), SHOWN_MAX);

	for (size_t i = 0; i < length; i++)
		shown[i] = isprint((unsigned char)span.start[i]) ? span.start[i] : '?';
	sprintf(shown + length, "%s", length < span_length(span) ? "..." : "");
	return shown;
}
