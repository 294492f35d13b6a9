// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A generator's saved form, which every later release must read:
 *
 *	FORMAT NAME=VALUE ... crc32=XXXXXXXX
 *
 * The last word is zlib's CRC-32 of the others, joined by single spaces.
 * wallace_generator(3) lists the fields. No message quotes the text, which has a seed in it.
 */
#include "claim.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define FORMAT		"wallace-generator/1"
#define CHECKSUM_TAG	" crc32="
#define CHECKSUM_DIGITS	8
#define CRC_POLYNOMIAL	0xedb88320
#define HEX_DIGITS	(2 * WALLACE_SEED_BYTES)
#define WHITE_SPACE	" \t\n\v\f\r"

static const char *const stream_names[BASE_STREAMS] = { "uniform", "normal", "exponential" };

uint32_t wallace_state_checksum(const char *text, size_t length)
{
#define STEP(crc)	((crc) >> 1 ^ ((crc) & 1) * CRC_POLYNOMIAL)
#define NIBBLE(n)	STEP(STEP(STEP(STEP(n))))
#define NIBBLES(n)	NIBBLE(n), NIBBLE((n) + 1), NIBBLE((n) + 2), NIBBLE((n) + 3)
	static const uint32_t table[16] = { NIBBLES(0), NIBBLES(4), NIBBLES(8), NIBBLES(12) };
	uint32_t crc = ~0U;

	while (length--) {
		crc ^= (unsigned char)*text++;
		crc = crc >> 4 ^ table[crc & 15];
		crc = crc >> 4 ^ table[crc & 15];
	}
	return ~crc;
}

/* Is @text, with single spaces, a whole state of that @format? */
int wallace_state_check(const char *text, const char *format)
{
	const char *tag = strstr(text, CHECKSUM_TAG);
	char digits[CHECKSUM_DIGITS + 1];

	if (!*text)
		return wallace_fail(EINVAL, "there is no text");
	if (strncmp(text, format, strlen(format)) || text[strlen(format)] != ' ')
		return wallace_fail(EINVAL, "the text does not start with %s", format);
	if (!tag || strlen(tag) != strlen(CHECKSUM_TAG) + CHECKSUM_DIGITS)
		return wallace_fail(EINVAL, "the saved state is cut short, has lost its checksum, or has more after it");
	sprintf(digits, "%08" PRIx32, wallace_state_checksum(text, tag - text));
	if (strcmp(digits, tag + strlen(CHECKSUM_TAG)))
		return wallace_fail(EINVAL, "the saved state is damaged, since its checksum does not match");
	return 0;
}

/* Version 1 has two float32 normal samples for each float64 one. */
static bool can_be_saved(const struct wallace_generator *generator, int base, uint64_t position)
{
	return position <= SAVED_MAX << (base == WALLACE_NORMAL - WALLACE_UNIFORM &&
					 generator->normal_format == WALLACE_F32);
}

static char *print_seeded(const struct wallace_generator *generator, char *end)
{
	for (int i = 0; i < WALLACE_SEED_BYTES; i++) {
		*end++ = "0123456789abcdef"[generator->seed[i] >> 4];
		*end++ = "0123456789abcdef"[generator->seed[i] & 15];
	}
	end += sprintf(end, " stream=%" PRIu64, generator->stream);
	for (int i = 0; i < BASE_STREAMS; i++)
		end += sprintf(end, " %s=%" PRIu64, stream_names[i], wallace_position(&generator->runs[i]));
	if (generator->normal_format)
		end += sprintf(end, " normal-bits=%u", 8 * wallace_format_bytes(generator->normal_format));
	if (generator->spawned)
		end += sprintf(end, " spawned=%" PRIu32, generator->spawned);
	return end;
}

int wallace_generator_save(const struct wallace_generator *generator, char *text)
{
	int error = wallace_check_generator(generator->version, generator->flags, WALLACE_SOURCE_AUTO);
	char *end = text;

	for (int i = 0; !error && i < BASE_STREAMS; i++)
		if (!can_be_saved(generator, i, wallace_position(&generator->runs[i])))
			error = wallace_fail(EOVERFLOW, "a saved position is at most 2^59");
	if (error)
		return error;
	end += sprintf(end, FORMAT " stream-version=%" PRIu32 " seed=", generator->version);
	end = generator->flags ? print_seeded(generator, end) : stpcpy(end, "none");
	sprintf(end, CHECKSUM_TAG "%08" PRIx32, wallace_state_checksum(text, end - text));
	return 0;
}

/* Copies the words of @text, joined by single spaces. What does not fit is no state, and is cut. */
static void join_words(char *joined, const char *text)
{
	char *end = joined;

	while (*(text += strspn(text, WHITE_SPACE)) && end < joined + WALLACE_STATE_CHARS - 2) {
		size_t length;

		if (end > joined)
			*end++ = ' ';
		length = wallace_min(strcspn(text, WHITE_SPACE), joined + WALLACE_STATE_CHARS - 1 - end);
		memcpy(end, text, length);
		end += length;
		text += length;
	}
	*end = '\0';
}

/* Moves *@text to the value of its next field, if that has this @name. */
static bool accept_field(const char **text, const char *name)
{
	const size_t length = strlen(name);

	if (**text != ' ' || strncmp(*text + 1, name, length) || (*text)[1 + length] != '=')
		return false;
	*text += length + 2;
	return true;
}

static int invalid(const char *name)
{
	return wallace_fail(EINVAL, "the saved state has no valid %s", name);
}

static int read_number(const char **text, const char *name, uint64_t most, uint64_t *number)
{
	if (!accept_field(text, name) || **text == ' ')
		return invalid(name);
	for (*number = 0; **text != ' '; ++*text) {
		const unsigned int digit = **text - '0';

		if (digit > 9 || *number > (most - digit) / 10)
			return invalid(name);
		*number = *number * 10 + digit;
	}
	return 0;
}

/* A field that is left out is zero. */
static int read_optional(const char **text, const char *name, uint64_t most, uint64_t *number)
{
	const char *value = *text;

	*number = 0;
	return accept_field(&value, name) ? read_number(text, name, most, number) : 0;
}

static int read_seeded(struct wallace_generator *generator, uint32_t version, const char **text)
{
	uint64_t stream, positions[BASE_STREAMS], bits, spawned;
	char digits[HEX_DIGITS + 1] = {};
	int error;

	if (strspn(*text, "0123456789abcdef") != HEX_DIGITS)
		return wallace_fail(EINVAL, "the saved seed is not 64 hex digits");
	memcpy(digits, *text, HEX_DIGITS);
	*text += HEX_DIGITS;
	error = read_number(text, "stream", UINT64_MAX, &stream) ?:
		wallace_generator_seed_text(generator, version, digits, stream);
	explicit_bzero(digits, sizeof(digits));
	for (int i = 0; !error && i < BASE_STREAMS; i++)
		error = read_number(text, stream_names[i], UINT64_MAX, &positions[i]);
	error = error ?: read_optional(text, "normal-bits", 64, &bits) ?:
		read_optional(text, "spawned", UINT32_MAX, &spawned);
	if (error)
		return error;
	if (bits && (version != WALLACE_STREAM_V1 || bits % 32))
		return invalid("normal-bits");
	generator->normal_format = !bits ? 0 : bits == 32 ? WALLACE_F32 : WALLACE_F64;
	generator->spawned = spawned;
	for (int i = 0; i < BASE_STREAMS; i++) {
		if (!can_be_saved(generator, i, positions[i]))
			return wallace_fail(EINVAL, "a saved position is at most 2^59");
		wallace_move(generator, WALLACE_UNIFORM + i, positions[i]);
	}
	return 0;
}

static int read_fields(struct wallace_generator *generator, const char *text)
{
	uint64_t version;
	int error = read_number(&text, "stream-version", UINT32_MAX, &version);

	if (error)
		return error;
	if (!version || version > WALLACE_STREAM_VERSION_MAX)
		return wallace_fail(EINVAL, "the saved state has stream version %" PRIu64 ", so it needs a newer release of wallace",
				    version);
	if (!accept_field(&text, "seed"))
		return invalid("seed");
	if (!strncmp(text, "none", strlen("none"))) {
		text += strlen("none");
		error = wallace_generator_init(generator, version);
	} else {
		error = read_seeded(generator, version, &text);
	}
	if (!error && strncmp(text, CHECKSUM_TAG, strlen(CHECKSUM_TAG)))
		return wallace_fail(EINVAL, "the saved state has more than its format allows");
	return error;
}

int wallace_generator_restore(struct wallace_generator *generator, const char *text)
{
	struct wallace_generator restored;
	char joined[WALLACE_STATE_CHARS];
	int error;

	join_words(joined, text);
	error = wallace_state_check(joined, FORMAT) ?: read_fields(&restored, joined + strlen(FORMAT));
	if (!error)
		*generator = restored;
	explicit_bzero(restored.seed, sizeof(restored.seed));
	explicit_bzero(joined, sizeof(joined));
	return error;
}
