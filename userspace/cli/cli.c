// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Arguments, output and errors, the same way in every subcommand. */
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli.h"

/* In one write, since the commands of a pipeline share stderr. */
static void say(const char *format, va_list args)
{
	char *message;

	if (vasprintf(&message, format, args) < 0)
		message = NULL;
	progress_erase();
	fprintf(stderr, "wallace: %s\n", message ?: format);
	free(message);
}

void die(int status, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	say(format, args);
	va_end(args);
	exit(status);
}

void warning(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	say(format, args);
	va_end(args);
}

void widen_pipe(int fd, int bytes)
{
	if (fcntl(fd, F_GETPIPE_SZ) < bytes)
		fcntl(fd, F_SETPIPE_SZ, bytes);
}

bool is_same_file(const char *a, const char *b)
{
	struct stat about_a, about_b;

	return !stat(a, &about_a) && !stat(b, &about_b) && about_a.st_dev == about_b.st_dev &&
	       about_a.st_ino == about_b.st_ino;
}

void write_or_die(int fd, const void *data, size_t bytes)
{
	while (bytes) {
		ssize_t written = write(fd, data, bytes);

		if (written >= 0) {
			data += written;
			bytes -= written;
		} else if (errno == EAGAIN) {
			poll(&(struct pollfd){ .fd = fd, .events = POLLOUT }, 1, -1);
		} else if (errno == EPIPE) {
			exit(EXIT_SUCCESS);
		} else if (errno != EINTR) {
			die(EXIT_FAILURE, "cannot write: %m");
		}
	}
}

int next_option(int argc, char **argv, const struct option *options, const char *help)
{
	int index = -1, option = getopt_long(argc, argv, ":h", options, &index);

	if (option == 'h' || (option == '?' && !strcmp(argv[optind - 1], "--help"))) {
		write_or_die(STDOUT_FILENO, help, strlen(help));
		exit(EXIT_SUCCESS);
	}
	if (option == ':')
		die(EXIT_USAGE, "%s needs a value", argv[optind - 1]);
	if (option == '?' && optopt > ' ' && optopt <= '~' && strncmp(argv[optind - 1], "--", 2))
		die(EXIT_USAGE, "unknown option '-%c'; try 'wallace %s --help'", optopt, argv[0]);
	/* Up to the "=" only: the value of a mistyped option might be a seed. */
	if (option == '?')
		die(EXIT_USAGE, "bad option '%.*s'; try 'wallace %s --help'",
		    (int)strcspn(argv[optind - 1], "="), argv[optind - 1], argv[0]);
	/* An abbreviation that worked today would break when another option came to share it. */
	if (index >= 0 && strcspn(argv[optind - 1 - (optarg == argv[optind - 1])], "=") !=
			  strlen("--") + strlen(options[index].name))
		die(EXIT_USAGE, "write --%s in full", options[index].name);
	return option;
}

unsigned int parse_choice(const char *what, const char *text, const char *const *names,
			  size_t count)
{
	char list[200] = "";

	for (size_t i = 0; i < count; i++) {
		size_t used = strlen(list);

		if (!names[i])
			continue;
		if (!strcmp(text, names[i]))
			return i;
		snprintf(list + used, sizeof(list) - used, "%s%s", used ? ", " : "", names[i]);
	}
	die(EXIT_USAGE, "unknown %s '%s'; choose from %s", what, text, list);
}

double parse_real(const char *option, const char *text)
{
	double value;
	char *end;

	errno = 0;
	value = strtod(text, &end);
	if (end == text || *end || errno || !isfinite(value))
		die(EXIT_USAGE, "%s needs a finite number such as 2.5 or 1e-3, not '%s'", option,
		    text);
	return value;
}

uint64_t parse_count(const char *option, const char *text)
{
	uint64_t count;

	if (!try_parse_count(text, &count))
		die(EXIT_USAGE, "%s needs a whole number below 2^64, such as 1000, 1e9, 64M or 2^30, not '%s'",
		    option, text);
	return count;
}

uint32_t parse_from_one(const char *option, const char *text, uint32_t most)
{
	uint64_t value;

	if (!try_parse_count(text, &value) || !value || value > most)
		die(EXIT_USAGE, "%s must be from 1 to %u, not '%s'", option, most, text);
	return value;
}
