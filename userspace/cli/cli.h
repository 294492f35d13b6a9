/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the subcommands of wallace(1) share. */
#ifndef WALLACE_CLI_H
#define WALLACE_CLI_H

#include <getopt.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/param.h>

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

/* The same, but goes on. */
void warning(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Shows how far a long job is, if stderr is a terminal. @total is 0 where it is unknown. */
void progress_show(uint64_t done, uint64_t total);
void progress_erase(void);

/* Is the module neither loaded nor installed for the running kernel? Else it can be asked for. */
bool module_is_absent(void);
/* Exits, with the advice that applies. */
_Noreturn void die_without_module(void);

/* Fewer sleeps and wake-ups in a pipeline. Anything but a pipe refuses, harmlessly. */
void widen_pipe(int fd, int bytes);

/* Do both exist, as one file? */
bool is_same_file(const char *a, const char *b);

/* Writes all of @data, or exits: quietly if the reader has gone, else with the cause. */
void write_or_die(int fd, const void *data, size_t bytes);

/* As getopt_long(), but prints @help for --help, and exits on that and on errors. */
int next_option(int argc, char **argv, const struct option *options, const char *help);

/* The index of @text in @names, which may have gaps. Anything else is a usage error. */
unsigned int parse_choice(const char *what, const char *text, const char *const *names,
			  size_t count);

/* Reads a finite number. */
double parse_real(const char *option, const char *text);

/* As parse_count(), but returns false where that would exit. */
bool try_parse_count(const char *text, uint64_t *count);

/* Reads 1000, 1e9, 64M or 2^30. Anything else is a usage error that names @option. */
uint64_t parse_count(const char *option, const char *text);

/* The same, for a number from 1 to @most. */
uint32_t parse_from_one(const char *option, const char *text, uint32_t most);

#endif
