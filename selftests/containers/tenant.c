// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The only program in the test image: tenant CHECK... makes each check in turn,
 * and stops at the first that fails. None of them will run as root.
 */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <linux/random.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>
#include <wallace.h>

#define SEED	"/run/wallace/seed"
#define SAMPLES	16384
/* At least six standard errors of each moment below. */
#define TOLERANCE 0.14

static const struct device {
	const char *path;
	enum wallace_distribution distribution;
	double mean, variance;
} devices[] = {
	/* Words are scaled to [0, 12). */
	{ "/dev/wallace_uniform", WALLACE_UNIFORM, 6, 12 },
	{ "/dev/wallace_normal", WALLACE_NORMAL, 0, 1 },
	{ "/dev/wallace_exponential", WALLACE_EXPONENTIAL, 1, 1 },
};

static int open_or_die(const char *path)
{
	int fd = open(path, O_RDONLY);

	if (fd < 0)
		err(1, "%s", path);
	return fd;
}

static void check_moments(const struct device *device, const void *samples)
{
	double first = 0, second = 0;

	for (int i = 0; i < SAMPLES; i++) {
		double x = device->distribution == WALLACE_UNIFORM ?
			   ((const uint32_t *)samples)[i] / 0x1p32 * 12 :
			   ((const float *)samples)[i];

		first += (x - device->mean) / SAMPLES;
		second += (x - device->mean) * (x - device->mean) / device->variance / SAMPLES;
	}
	if (!(first * first < TOLERANCE * TOLERANCE * device->variance) ||
	    !(second > 1 - TOLERANCE && second < 1 + TOLERANCE))
		errx(1, "%s: the mean is off by %g, the variance by a factor of %g", device->path,
		     first, second);
}

static void check_read(const struct device *device, int fd)
{
	static uint32_t samples[SAMPLES];

	if (read(fd, samples, sizeof(samples)) != sizeof(samples))
		err(1, "read");
	check_moments(device, samples);
}

static void read_and_map(bool by_read_too)
{
	const struct wallace_options options = { .source = WALLACE_SOURCE_DEVICE };

	for (const struct device *device = devices; device < devices + 3; device++) {
		struct wallace_config config;
		struct wallace *handle;
		const void *ring;

		if (by_read_too)
			check_read(device, open_or_die(device->path));
		wallace_config_init(&config, device->distribution);
		if (wallace_open(&handle, &config, &options) ||
		    wallace_acquire(handle, &ring, SAMPLES) != SAMPLES)
			errx(1, "%s", wallace_error());
		check_moments(device, ring);
		wallace_close(handle);
	}
}

static void check_urandom(void)
{
	int fd = open_or_die("/dev/urandom"), bits = 0;
	struct wallace_info info;

	if (ioctl(fd, WALLACE_IOC_INFO, &info) || info.config.distribution != WALLACE_UNIFORM)
		errx(1, "/dev/urandom is not wallace_uniform");
	if (ioctl(fd, RNDGETENTCNT, &bits) || bits != 8 * WALLACE_SEED_BYTES)
		errx(1, "RNDGETENTCNT gave %d", bits);
	check_read(&devices[0], fd);
}

static void print_seed(void)
{
	struct wallace_config config = {};
	struct statfs system;
	struct stat about;

	if (wallace_seed_file(&config, SEED))
		errx(1, "%s", wallace_error());
	if (stat(SEED, &about) || about.st_mode != (S_IFREG | 0600) || about.st_uid != getuid() ||
	    about.st_gid != getgid())
		errx(1, "the seed is not this user's alone");
	if (statfs(SEED, &system) || system.f_type != TMPFS_MAGIC)
		errx(1, "the seed is not on a tmpfs");
	if (open(SEED, O_WRONLY) >= 0 || errno != EROFS)
		errx(1, "the seed is not read-only");
	for (int i = 0; i < WALLACE_SEED_BYTES; i++)
		printf("%02x", config.seed[i]);
	putchar('\n');
}

/* Prints a running count, as it expects to be killed. It never touches what it maps. */
static void hoard(bool rings)
{
	for (unsigned int count = 1;; count++) {
		int fd = open_or_die("/dev/wallace_normal");

		if (rings && mmap(NULL, 1 << 20, PROT_READ, MAP_SHARED, fd, 0) == MAP_FAILED)
			err(1, "mmap");
		dprintf(STDOUT_FILENO, "%u\n", count);
	}
}

/* Says "ready", and goes on using the devices until its input ends. */
static void keep_reading(void)
{
	char byte;

	dprintf(STDOUT_FILENO, "ready\n");
	fcntl(STDIN_FILENO, F_SETFL, O_NONBLOCK);
	do {
		int lowest_free = dup(STDIN_FILENO);

		read_and_map(true);
		closefrom(lowest_free);
		usleep(200000);
	} while (read(STDIN_FILENO, &byte, 1));
}

int main(int argc, char **argv)
{
	if (!getuid() || argc < 2)
		errx(2, "name some checks, as an unprivileged user");
	while (*++argv) {
		if (!strcmp(*argv, "seed"))
			print_seed();
		else if (!strcmp(*argv, "devices") || !strcmp(*argv, "library"))
			read_and_map(!strcmp(*argv, "devices"));
		else if (!strcmp(*argv, "urandom"))
			check_urandom();
		else if (!strcmp(*argv, "files") || !strcmp(*argv, "rings"))
			hoard(!strcmp(*argv, "rings"));
		else if (!strcmp(*argv, "neighbour"))
			keep_reading();
		else
			errx(2, "no check '%s'", *argv);
	}
	return 0;
}
