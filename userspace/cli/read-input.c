// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The bytes of a file or a pipe, through one buffer. */
#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>

#include "read.h"

#define UTF8_MARK "\xef\xbb\xbf"

void input_fail(const struct input *input, uint64_t line, const char *format, ...)
{
	char cause[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(cause, sizeof(cause), format, args);
	va_end(args);
	if (line)
		die(EXIT_USAGE, "%s: line %" PRIu64 ": %s", input->name, line, cause);
	die(EXIT_USAGE, "%s: %s", input->name, cause);
}

void input_open(struct input *input, int fd, const char *name)
{
	memset(input, 0, offsetof(struct input, utf16));
	input->name = name;
	input->fd = fd;
	input->next = input->buffer;
	input->end = input->buffer;
}

/* Returns 0 only at the end. */
static size_t read_some(struct input *input, void *out, size_t bytes)
{
	while (!input->ended) {
		ssize_t got = read(input->fd, out, bytes);

		if (got > 0)
			return got;
		if (!got)
			input->ended = true;
		else if (errno == EAGAIN)
			poll(&(struct pollfd){ .fd = input->fd, .events = POLLIN }, 1, -1);
		else if (errno != EINTR)
			die(EXIT_USAGE, "cannot read %s: %m", input->name);
	}
	return 0;
}

/* Has the next @bytes lie at @input->next, or all that there are. Returns how many do. */
size_t input_peek(struct input *input, size_t bytes)
{
	while (input->end < input->next + bytes && !input->ended)
		input->end += read_some(input, input->end, input->next + bytes - input->end);
	*input->end = '\0';
	return input->end - input->next;
}

/* Comes back short only at the end. It takes no more from a pipe than it is asked for. */
size_t input_read(struct input *input, void *out, size_t bytes)
{
	size_t done = MIN(bytes, (size_t)(input->end - input->next));

	memcpy(out, input->next, done);
	input->next += done;
	while (done < bytes && !input->ended)
		done += read_some(input, out + done, bytes - done);
	return done;
}

/* The halves of a surrogate pair are left apart: no number has one. */
static void decode_utf16(struct input *input)
{
	const bool big = input->encoding == UTF16_BE;
	size_t at;

	for (at = 0; at + 2 <= input->undecoded; at += 2) {
		unsigned int c = input->utf16[at + big] | input->utf16[at + !big] << 8;

		if (c >= 0x800) {
			*input->end++ = 0xe0 | c >> 12;
			*input->end++ = 0x80 | (c >> 6 & 0x3f);
		} else if (c >= 0x80) {
			*input->end++ = 0xc0 | c >> 6;
		}
		*input->end++ = c < 0x80 ? c : 0x80 | (c & 0x3f);
	}
	input->undecoded -= at;
	memmove(input->utf16, input->utf16 + at, input->undecoded);
	if (input->undecoded && input->ended)
		input_fail(input, 0, "the text is cut short within a UTF-16 character");
	*input->end = '\0';
}

/* Call it with only the first peek in the buffer. */
void input_start_text(struct input *input, enum encoding encoding)
{
	input->encoding = encoding;
	if (encoding != BYTES) {
		input->undecoded = input->end - input->next;
		memcpy(input->utf16, input->next, input->undecoded);
		input->end = input->next;
		decode_utf16(input);
	}
	if (!strncmp(input->next, UTF8_MARK, strlen(UTF8_MARK)))
		input->next += strlen(UTF8_MARK);
}

/* Appends a piece. The limits on a line and a header leave room for it. */
void input_more_text(struct input *input)
{
	if (!input->keep) {
		size_t unused = input->end - input->next;

		input->next = memmove(input->buffer, input->next, unused);
		input->end = input->next + unused;
	}
	if (input->encoding == BYTES) {
		input->end += read_some(input, input->end, PIECE_BYTES);
		*input->end = '\0';
	} else {
		input->undecoded += read_some(input, input->utf16 + input->undecoded,
					      PIECE_BYTES - input->undecoded);
		decode_utf16(input);
	}
}
