// SPDX-License-Identifier: GPL-2.0 OR MIT
/* wallace seed: a seed file. */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli.h"
#include "seedfile.h"

static const char help[] =
"usage: wallace seed [--master MASTER-FILE --name NAME] [--force|--no-clobber] FILE\n"
"Writes a 256-bit seed as 64 hex digits, replacing FILE at one stroke, with mode\n"
"0600; - is standard output. The seed is fresh, or with --master it is derived:\n"
"the same master and name always give the same seed, and other names unrelated ones.\n"
"\n"
"If FILE holds a seed, it asks first at a terminal. If FILE holds anything else,\n"
"it is left alone.\n"
"\n"
"  --force       replace FILE whatever it holds, and ask nothing\n"
"  --no-clobber  fail if FILE exists\n";

static void confirm_replacing(const char *path)
{
	struct wallace_config old = {};
	int error = wallace_seed_file(&old, path);
	char answer[8];

	explicit_bzero(&old, sizeof(old));
	if (error == -EINVAL || error == -EFBIG)
		die(EXIT_USAGE, "%s is not a seed file, so it stays; --force replaces it", path);
	if (error)
		die(EXIT_FAILURE, "%s; --force replaces it unread", wallace_error());
	if (!isatty(STDIN_FILENO) || !isatty(STDERR_FILENO))
		return;
	fprintf(stderr, "wallace: %s holds a seed, which will be lost. Replace it? [y/N] ", path);
	if (!fgets(answer, sizeof(answer), stdin) || (*answer != 'y' && *answer != 'Y'))
		die(EXIT_FAILURE, "%s is unchanged", path);
}

static void store_at(const struct seed_text *seed, const char *path, bool force, bool clobber)
{
	char *for_directory = strdupa(path), *for_name = strdupa(path);
	struct stat about;
	bool exists = !lstat(path, &about);
	int directory;

	/* Renaming over /dev/stdout or a link to a key would be a surprise. */
	if (exists && !S_ISREG(about.st_mode))
		die(EXIT_USAGE, "%s exists and is not a regular file", path);
	if (!*path || path[strlen(path) - 1] == '/')
		die(EXIT_USAGE, "'%s' is not the name of a file", path);
	if (exists && !clobber)
		die(EXIT_FAILURE, "%s exists, and --no-clobber keeps it", path);
	if (exists && about.st_size && !force)
		confirm_replacing(path);
	directory = open(dirname(for_directory), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (directory < 0)
		die(EXIT_FAILURE, "%s: %m", path);
	seed_store(seed, directory, basename(for_name), -1, -1, clobber);
	close(directory);
}

int cmd_seed(int argc, char **argv)
{
	static const struct option options[] = {
		{ "master", required_argument, NULL, 'm' },
		{ "name", required_argument, NULL, 'n' },
		{ "force", no_argument, NULL, 'f' },
		{ "no-clobber", no_argument, NULL, 'c' },
		{}
	};
	const char *master = NULL, *name = NULL;
	bool force = false, clobber = true;
	struct seed_text seed;
	int option;

	while ((option = next_option(argc, argv, options, help)) != -1) {
		if (option == 'f')
			force = true;
		else if (option == 'c')
			clobber = false;
		else
			*(option == 'm' ? &master : &name) = optarg;
	}
	if (force && !clobber)
		die(EXIT_USAGE, "give --force or --no-clobber, not both");
	if (optind != argc - 1)
		die(EXIT_USAGE, "seed needs one file to write, or - for standard output");
	if (!master != !name)
		die(EXIT_USAGE, "--master and --name go together");
	if (master && is_same_file(master, argv[optind]))
		die(EXIT_USAGE, "%s is the master seed; write the derived one elsewhere", master);

	seed_make(&seed, master, name);
	if (strcmp(argv[optind], "-"))
		store_at(&seed, argv[optind], force, clobber);
	else
		write_or_die(STDOUT_FILENO, seed.text, SEED_TEXT_BYTES);
	explicit_bzero(&seed, sizeof(seed));
	return EXIT_SUCCESS;
}
