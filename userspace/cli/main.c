// SPDX-License-Identifier: GPL-2.0 OR MIT
/* wallace(1): finds the subcommand. It never calls setlocale(), so numbers look the same anywhere. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli.h"
#include "wallace.h"

static const struct command {
	const char *name;
	int (*run)(int argc, char **argv);
	const char *summary;
} commands[] = {
	{ "gen", cmd_gen, "write normal, uniform or exponential samples" },
	{ "plot", cmd_plot, "draw a histogram of samples against the true density" },
	{ "test", cmd_test, "look for statistical defects in any generator's samples" },
	{ "status", cmd_status, "show the module's hardware seed and back end" },
	{ "reseed", cmd_reseed, "have the module read the hardware generator again" },
	{ "seed", cmd_seed, "write a fresh or a derived seed to a file" },
	{ "hook", cmd_hook, "give a container a seed of its own (an OCI hook)" },
};

static void usage(FILE *to)
{
	fputs("usage: wallace COMMAND [OPTION...]\n\n", to);
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		fprintf(to, "  %-8s%s\n", commands[i].name, commands[i].summary);
	fputs("\n'wallace help COMMAND' lists a command's options; --version shows versions.\n",
	      to);
}

static int run(int argc, char **argv)
{
	bool help = !strcmp(argv[0], "--help") || !strcmp(argv[0], "-h") ||
		    !strcmp(argv[0], "help");

	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		if (!strcmp(argv[0], commands[i].name))
			return commands[i].run(argc, argv);
		if (help && argc > 1 && !strcmp(argv[1], commands[i].name))
			return commands[i].run(2, (char *[]){ argv[1], "--help", NULL });
	}
	if (help)
		usage(stdout);
	else if (!strcmp(argv[0], "--version"))
		printf("wallace %s (ABI %d, stream version %d)\n", WALLACE_VERSION,
		       WALLACE_ABI_VERSION, WALLACE_STREAM_VERSION_MAX);
	else
		die(EXIT_USAGE, "unknown command '%s'; try 'wallace --help'", argv[0]);
	return EXIT_SUCCESS;
}

/* Else a file that we open could become one, and get our messages. Using one still fails. */
static void occupy_closed_standard_files(void)
{
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0)
			open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

int main(int argc, char **argv)
{
	int status;

	if (argc < 2) {
		usage(stderr);
		return EXIT_USAGE;
	}
	occupy_closed_standard_files();
	/* It would have getopt_long() stop at the distribution, which the options follow. */
	unsetenv("POSIXLY_CORRECT");
	/* Both then arrive as errors from write(). */
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	status = run(argc - 1, argv + 1);
	if ((fflush(stdout) || ferror(stdout)) && errno != EPIPE)
		die(EXIT_FAILURE, "cannot write: %m");
	return status;
}
