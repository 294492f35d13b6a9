// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The command, with the cost of starting it. */
#include <err.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "serve.h"

static char *command;

static void generate(void *format, void *out, size_t count)
{
	char number[sizeof("18446744073709551615")];
	char *const argv[] = {
		command, "gen", "normal", "--source=process", "--format", format, "--count", number,
		NULL
	};
	posix_spawn_file_actions_t to_null;
	int status = -1;
	pid_t child;

	sprintf(number, "%zu", count);
	posix_spawn_file_actions_init(&to_null);
	posix_spawn_file_actions_addopen(&to_null, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
	if (!posix_spawn(&child, command, &to_null, NULL, argv, environ))
		waitpid(child, &status, 0);
	if (status)
		errx(1, "%s failed", command);
	posix_spawn_file_actions_destroy(&to_null);
}

int main(int argc, char **argv)
{
	if (argc != 2)
		errx(2, "usage: command WALLACE");
	command = argv[1];
	offer("f32-array", generate, "f32", "wallace gen >/dev/null");
	offer("f64-array", generate, "f64", "wallace gen >/dev/null");
	return serve(NULL);
}
