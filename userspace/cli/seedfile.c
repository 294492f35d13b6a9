// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <errno.h>
#include <fcntl.h>
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli.h"
#include "seedfile.h"

/* Part of the format: another value would change every derived seed. */
static const unsigned char personal[crypto_generichash_blake2b_PERSONALBYTES] = "wallace seed v1";

static void derive(uint8_t *seed, const char *master_path, const char *name)
{
	struct wallace_config master = {};

	if (!*name || strlen(name) > SEED_NAME_MAX)
		die(EXIT_USAGE, "a seed's name has 1 to %d bytes", SEED_NAME_MAX);
	if (wallace_seed_file(&master, master_path))
		die(EXIT_USAGE, "%s", wallace_error());
	crypto_generichash_blake2b_salt_personal(seed, WALLACE_SEED_BYTES, (const uint8_t *)name,
						 strlen(name), master.seed, sizeof(master.seed),
						 NULL, personal);
	explicit_bzero(&master, sizeof(master));
}

static void draw(uint8_t *seed)
{
	struct wallace_config config;
	struct wallace *words;

	wallace_config_init(&config, WALLACE_UNIFORM);
	if (wallace_open(&words, &config, NULL) ||
	    wallace_fill(words, seed, WALLACE_SEED_BYTES / sizeof(uint32_t)))
		die(EXIT_FAILURE, "%s", wallace_error());
	wallace_close(words);
}

void seed_make(struct seed_text *seed, const char *master_path, const char *name)
{
	uint8_t bytes[WALLACE_SEED_BYTES];

	if (sodium_init() < 0)
		die(EXIT_FAILURE, "libsodium did not start");
	if (master_path)
		derive(bytes, master_path, name);
	else
		draw(bytes);
	sodium_bin2hex(seed->text, sizeof(seed->text), bytes, sizeof(bytes));
	strcat(seed->text, "\n");
	explicit_bzero(bytes, sizeof(bytes));
}

static bool write_all(int fd, const struct seed_text *seed)
{
	/* A short write to a regular file means that the disk is full. */
	errno = ENOSPC;
	return write(fd, seed->text, SEED_TEXT_BYTES) == SEED_TEXT_BYTES;
}

static int give_name(int directory, const char *temporary, const char *name, bool clobber)
{
	if (clobber)
		return renameat(directory, temporary, directory, name);
	if (!renameat2(directory, temporary, directory, name, RENAME_NOREPLACE))
		return 0;
	/* NFS has no such rename, but a link never replaces either. */
	return linkat(directory, temporary, directory, name, 0) ?:
	       unlinkat(directory, temporary, 0);
}

void seed_store(const struct seed_text *seed, int directory, const char *name, uid_t owner,
		gid_t group, bool clobber)
{
	char temporary[sizeof(".wallace-01234567")];
	int fd, error;

	snprintf(temporary, sizeof(temporary), ".wallace-%08x", randombytes_random());
	fd = openat(directory, temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
	if (fd < 0)
		die(EXIT_FAILURE, "cannot create %s: %m", name);
	if (!write_all(fd, seed) || fchmod(fd, 0600) || fchown(fd, owner, group) || fsync(fd) ||
	    close(fd) || give_name(directory, temporary, name, clobber)) {
		error = errno;
		unlinkat(directory, temporary, 0);
		die(EXIT_FAILURE, "cannot write %s: %s", name, strerror(error));
	}
	/* Makes the new name last too. Not every file system can, and the seed is whole anyway. */
	fsync(directory);
}
