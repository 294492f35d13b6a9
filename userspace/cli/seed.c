// SPDX-License-Identifier: GPL-2.0 OR MIT
/* wallace seed: a seed file. */
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli.h"
#include "seedfile.h"

static const char help[] =
"usage: wallace seed [--master MASTER-FILE --name NAME] FILE\n"
"Writes a 256-bit seed as 64 hex digits, replacing FILE at one stroke, with mode\n"
"0600; - is standard output. The seed is fresh, or with --master it is derived:\n"
"the same master and name always give the same seed, and other names unrelated ones.\n";

static void store_at(const struct seed_text *seed, const char *path)
{
	char *for_directory = strdupa(path), *for_name = strdupa(path);
	struct stat about;
	int directory;

	/* Renaming over /dev/stdout or a link to a key would be a surprise. */
	if (!lstat(path, &about) && !S_ISREG(about.st_mode))
		die(EXIT_USAGE, "%s exists and is not a regular file", path);
	if (!*path || path[strlen(path) - 1] == '/')
		die(EXIT_USAGE, "'%s' is not the name of a file", path);
	directory = open(dirname(for_directory), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (directory < 0)
		die(EXIT_FAILURE, "%s: %m", path);
	seed_store(seed, directory, basename(for_name), -1, -1);
	close(directory);
}

static bool is_same_file(const char *a, const char *b)
{
	struct stat about_a, about_b;

	return !stat(a, &about_a) && !stat(b, &about_b) && about_a.st_dev == about_b.st_dev &&
	       about_a.st_ino == about_b.st_ino;
}

int cmd_seed(int argc, char **argv)
{
	static const struct option options[] = {
		{ "master", required_argument, NULL, 'm' },
		{ "name", required_argument, NULL, 'n' },
		{}
	};
	const char *master = NULL, *name = NULL;
	struct seed_text seed;
	int option;

	while ((option = next_option(argc, argv, options, help)) != -1)
		*(option == 'm' ? &master : &name) = optarg;
	if (optind != argc - 1)
		die(EXIT_USAGE, "seed needs one file to write, or - for standard output");
	if (!master != !name)
		die(EXIT_USAGE, "--master and --name go together");
	if (master && is_same_file(master, argv[optind]))
		die(EXIT_USAGE, "%s is the master seed; write the derived one elsewhere", master);

	seed_make(&seed, master, name);
	if (strcmp(argv[optind], "-"))
		store_at(&seed, argv[optind]);
	else
		write_or_die(STDOUT_FILENO, seed.text, SEED_TEXT_BYTES);
	explicit_bzero(&seed, sizeof(seed));
	return EXIT_SUCCESS;
}
