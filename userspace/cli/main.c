// SPDX-License-Identifier: GPL-2.0 OR MIT
/* wallace(1): finds the subcommand. It never calls setlocale(), so numbers look the same anywhere. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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
	fputs("\n'wallace COMMAND --help' lists a command's options; --version shows versions.\n", to);
}

static int run(int argc, char **argv)
{
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
		if (!strcmp(argv[0], commands[i].name))
			return commands[i].run(argc, argv);

	if (!strcmp(argv[0], "--help") || !strcmp(argv[0], "-h") || !strcmp(argv[0], "help"))
		usage(stdout);
	else if (!strcmp(argv[0], "--version"))
		printf("wallace %s (ABI %d, stream version %d)\n", WALLACE_VERSION,
		       WALLACE_ABI_VERSION, WALLACE_STREAM_VERSION_MAX);
	else
		die(EXIT_USAGE, "unknown command '%s'; try 'wallace --help'", argv[0]);
	return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
	int status;

	if (argc < 2) {
		usage(stderr);
		return EXIT_USAGE;
	}
	/* Both then arrive as errors from write(). */
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
	status = run(argc - 1, argv + 1);
	if ((fflush(stdout) || ferror(stdout)) && errno != EPIPE)
		die(EXIT_FAILURE, "cannot write: %m");
	return status;
}
