// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Seeds as people write them. A seed is a 256-bit number, stored with its most
 * significant byte first. Messages never quote one, since it may be a secret.
 */
#include "system.h"

#include <string.h>

#define HEX_DIGITS	(2 * WALLACE_SEED_BYTES)
#define FILE_LIMIT	4096

static void adopt_seed(struct wallace_config *config, uint8_t *seed)
{
	memcpy(config->seed, seed, WALLACE_SEED_BYTES);
	explicit_bzero(seed, WALLACE_SEED_BYTES);
	config->flags |= WALLACE_SEEDED;
}

void wallace_seed(struct wallace_config *config, uint64_t number)
{
	uint8_t seed[WALLACE_SEED_BYTES] = {};

	for (int i = WALLACE_SEED_BYTES - 1; number; i--, number >>= 8)
		seed[i] = number;
	adopt_seed(config, seed);
}

/* Sixteen for what is no digit. */
static unsigned int digit_value(unsigned int c)
{
	if (c >= '0' && c <= '9')
		return c - '0';
	c |= 'a' - 'A';
	return c >= 'a' && c <= 'f' ? c - 'a' + 10 : 16;
}

/* Returns false if the number no longer fits. */
static bool append_digit(uint8_t *seed, unsigned int base, unsigned int carry)
{
	for (int i = WALLACE_SEED_BYTES - 1; i >= 0; i--, carry >>= 8) {
		carry += seed[i] * base;
		seed[i] = carry;
	}
	return !carry;
}

int wallace_seed_text(struct wallace_config *config, const char *text)
{
	uint8_t seed[WALLACE_SEED_BYTES] = {};
	unsigned int base;

	if (strlen(text) == HEX_DIGITS + 2 && text[0] == '0' && (text[1] == 'x' || text[1] == 'X'))
		text += 2;
	base = strlen(text) == HEX_DIGITS ? 16 : 10;
	do {
		unsigned int digit = digit_value((unsigned char)*text);

		if (digit >= base || !append_digit(seed, base, digit)) {
			explicit_bzero(seed, sizeof(seed));
			return wallace_fail(EINVAL, "a seed is a decimal number below 2^256, or 64 hex digits");
		}
	} while (*++text);
	adopt_seed(config, seed);
	return 0;
}

/* Text in the encoding that its byte-order mark names, else in ASCII. */
struct text {
	const uint8_t *next, *end;
	enum { BYTES, UTF16_LE, UTF16_BE } encoding;
	unsigned int line;
};

#define END_OF_TEXT (-1)

static struct text text_open(const uint8_t *file, size_t bytes)
{
	struct text text = { file, file + bytes, BYTES, 1 };

	if (bytes >= 3 && !memcmp(file, "\xef\xbb\xbf", 3)) {
		text.next += 3;
	} else if (bytes >= 2 && bytes % 2 == 0 && file[0] + file[1] == 0xff + 0xfe) {
		text.encoding = file[0] == 0xff ? UTF16_LE : UTF16_BE;
		text.next += 2;
	}
	return text;
}

static int text_peek(const struct text *text)
{
	if (text->next == text->end)
		return END_OF_TEXT;
	if (text->encoding == BYTES)
		return text->next[0];
	return text->next[text->encoding == UTF16_BE] | text->next[text->encoding == UTF16_LE] << 8;
}

static bool text_accept(struct text *text, const char *any_of)
{
	int c = text_peek(text);

	if (c <= 0 || c > 0x7f || !strchr(any_of, c))
		return false;
	text->line += c == '\n';
	text->next += text->encoding == BYTES ? 1 : 2;
	return true;
}

static void text_skip_blanks(struct text *text)
{
	while (text_accept(text, " \t\r\n"))
		;
}

static int complain(const struct text *text, unsigned int digits, const char *name)
{
	int c = text_peek(text);

	if (c == END_OF_TEXT && !digits)
		return wallace_fail(EINVAL, "%s is empty; 'wallace seed' writes a seed file", name);
	if (c != END_OF_TEXT && digit_value(c) > 15)
		return wallace_fail(EINVAL, "%s: line %u has a character that is not a hex digit (0x%02x); a seed file holds 64 hex digits and nothing else",
				    name, text->line, c);
	if (digits != HEX_DIGITS)
		return wallace_fail(EINVAL, "%s: the seed has %u hex digits in a row, and needs 64",
				    name, digits);
	return wallace_fail(EINVAL, "%s: more digits follow the seed, on line %u", name, text->line);
}

int wallace_seed_decode(struct wallace_config *config, const uint8_t *file, size_t bytes,
			const char *name)
{
	struct text text = text_open(file, bytes), after_prefix;
	uint8_t seed[WALLACE_SEED_BYTES] = {};
	unsigned int digits = 0;
	int c;

	text_skip_blanks(&text);
	after_prefix = text;
	if (text_accept(&after_prefix, "0") && text_accept(&after_prefix, "xX"))
		text = after_prefix;
	for (; c = text_peek(&text), text_accept(&text, "0123456789abcdefABCDEF"); digits++)
		append_digit(seed, 16, digit_value(c));
	text_skip_blanks(&text);

	if (digits != HEX_DIGITS || text_peek(&text) != END_OF_TEXT) {
		explicit_bzero(seed, sizeof(seed));
		return complain(&text, digits, name);
	}
	adopt_seed(config, seed);
	return 0;
}

int wallace_seed_file(struct wallace_config *config, const char *path)
{
	uint8_t file[FILE_LIMIT + 1];
	const ssize_t bytes = wallace_read_file(path, file, sizeof(file));
	int error;

	if (bytes < 0)
		error = wallace_fail(errno, "%s: %m", path);
	else if (bytes > FILE_LIMIT)
		error = wallace_fail(EFBIG, "%s is longer than %d bytes; a seed file holds 64 hex digits",
				     path, FILE_LIMIT);
	else
		error = wallace_seed_decode(config, file, bytes, path);
	explicit_bzero(file, sizeof(file));
	return error;
}
