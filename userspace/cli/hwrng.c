// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/major.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "cli.h"
#include "health.h"
#include "hwrng.h"

#define DEVICE "/dev/hwrng"
/* The kernel's name for it is in no header of ours. */
#define HWRNG_MINOR 183

static_assert(HWRNG_WORDS * sizeof(uint32_t) == WALLACE_HWRNG_BYTES, "one test a read");

struct hwrng {
	int fd;
	struct wallace_health health;
};

static unsigned char block_key[crypto_shorthash_KEYBYTES];

static u64 hash_block(const u8 *block)
{
	u64 hash;

	crypto_shorthash((unsigned char *)&hash, block, BLOCK_BYTES, block_key);
	return hash;
}

static const char *cause(int error)
{
	if (error == ENOENT || error == ENODEV)
		return "this machine has no hardware generator";
	if (error == EACCES || error == EPERM)
		return "no permission; --source hwrng needs root";
	return strerror(error);
}

struct hwrng *hwrng_open(void)
{
	static struct hwrng hwrng = { .health.hash = hash_block };
	struct stat about;

	/* People link that name to /dev/urandom, whose words would pass every test. */
	if (!stat(DEVICE, &about) &&
	    (!S_ISCHR(about.st_mode) || about.st_rdev != makedev(MISC_MAJOR, HWRNG_MINOR)))
		die(EXIT_FAILURE, DEVICE " is not the kernel's hardware generator");
	hwrng.fd = open(DEVICE, O_RDONLY | O_CLOEXEC | O_NOCTTY);
	if (hwrng.fd < 0)
		die(EXIT_FAILURE, DEVICE ": %s", cause(errno));
	if (sodium_init() < 0)
		die(EXIT_FAILURE, "libsodium did not start");
	crypto_shorthash_keygen(block_key);
	return &hwrng;
}

/* Returns NULL, or why the bytes must not be used. */
static const char *read_tested(struct hwrng *hwrng, u8 *bytes)
{
	for (size_t have = 0; have < WALLACE_HWRNG_BYTES;) {
		ssize_t got = TEMP_FAILURE_RETRY(read(hwrng->fd, bytes + have,
						      WALLACE_HWRNG_BYTES - have));

		if (got <= 0)
			return cause(got ? errno : EIO);
		have += got;
	}
	return wallace_health_test(&hwrng->health, bytes);
}

void hwrng_fill(struct hwrng *hwrng, uint32_t *words, size_t count)
{
	u8 bytes[WALLACE_HWRNG_BYTES];

	for (size_t done = 0; done < count; done += HWRNG_WORDS) {
		const char *fault = read_tested(hwrng, bytes);

		if (!fault)
			memcpy(words + done, bytes,
			       MIN(count - done, HWRNG_WORDS) * sizeof(*words));
		explicit_bzero(bytes, sizeof(bytes));
		if (fault) {
			explicit_bzero(words, count * sizeof(*words));
			die(EXIT_FAILURE, DEVICE ": %s", fault);
		}
	}
}

void hwrng_close(struct hwrng *hwrng)
{
	if (!hwrng)
		return;
	close(hwrng->fd);
	explicit_bzero(block_key, sizeof(block_key));
}
