/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the subcommands of wallace(1) share. */
#ifndef WALLACE_CLI_H
#define WALLACE_CLI_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))

/* A wrong command line, or input that is not what it was said to be. */
#define EXIT_USAGE 2

/* Each gets its own name as argv[0], and returns the exit status. */
int cmd_gen(int argc, char **argv);
int cmd_status(int argc, char **argv);
int cmd_reseed(int argc, char **argv);
int cmd_plot(int argc, char **argv);
int cmd_test(int argc, char **argv);
int cmd_seed(int argc, char **argv);
int cmd_hook(int argc, char **argv);

/* Prints "wallace: MESSAGE" on stderr and exits with @status. */
_Noreturn void die(int status, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Reads 1000, 1e9, 64M or 2^30. Anything else is a usage error that names @option. */
uint64_t parse_count(const char *option, const char *text);

#endif
