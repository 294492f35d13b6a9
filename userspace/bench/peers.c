// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What people would use instead. */
#include <err.h>
#include <fcntl.h>
#include <gsl/gsl_randist.h>
#include <openssl/evp.h>
#include <stdio.h>
#include <string.h>
#include <sys/random.h>
#include <sys/socket.h>
#include <unistd.h>

#include "bench.h"

/* Enough 64 KiB arrays that the two messages around them do not show. */
#define NUMPY_BYTES (64 * CALL_BYTES)

static void fill_memset(void *unused, void *out, size_t bytes)
{
	memset(out, 1, bytes);
}

static void gsl_f32(void *rng, void *out, size_t bytes)
{
	for (size_t i = 0; i < bytes / sizeof(float); i++)
		((float *)out)[i] = gsl_ran_gaussian_ziggurat(rng, 1);
}

static void gsl_f64(void *rng, void *out, size_t bytes)
{
	for (size_t i = 0; i < bytes / sizeof(double); i++)
		((double *)out)[i] = gsl_ran_gaussian_ziggurat(rng, 1);
}

/* In place, so that it works on no more memory than we do. */
static void fill_openssl(void *cipher, void *out, size_t bytes)
{
	int written;

	if (!EVP_EncryptUpdate(cipher, out, &written, out, bytes))
		errx(1, "OpenSSL failed");
}

static void fill_urandom(void *fd, void *out, size_t bytes)
{
	if (read((long)fd, out, bytes) != (ssize_t)bytes)
		err(1, "/dev/urandom");
}

static void fill_getrandom(void *unused, void *out, size_t bytes)
{
	if (getrandom(out, bytes, 0) != (ssize_t)bytes)
		err(1, "getrandom");
}

static int numpy_socket;

static void fill_numpy(void *type, void *out, size_t bytes)
{
	char done;

	dprintf(numpy_socket, "%s %d %zu\n", (char *)type, CALL_BYTES, bytes / CALL_BYTES);
	if (read(numpy_socket, &done, 1) != 1)
		errx(1, "numpy failed");
}

static void start_numpy(const char *script)
{
	int ends[2];

	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends))
		err(1, "socketpair");
	if (!fork()) {
		dup2(ends[1], STDIN_FILENO);
		dup2(ends[1], STDOUT_FILENO);
		execl(script, script, NULL);
		err(1, "%s", script);
	}
	close(ends[1]);
	numpy_socket = ends[0];
}

static void add_yardstick(void)
{
#ifdef __x86_64__
	if (!__builtin_cpu_supports("avx512dq"))
		return;
	yardstick_seed();
	add((struct subject){ NORMAL_F32, yardstick_f32 }, "yardstick");
	add((struct subject){ NORMAL_F64, yardstick_f64 }, "yardstick");
#endif
}

void add_peers(const char *numpy_script)
{
	static const unsigned char zeros[32];
	EVP_CIPHER_CTX *cipher = EVP_CIPHER_CTX_new();
	gsl_rng *rng = gsl_rng_alloc(gsl_rng_default);
	long urandom = open("/dev/urandom", O_RDONLY | O_CLOEXEC);

	start_numpy(numpy_script);
	add_yardstick();
	for (enum group group = NORMAL_F32; group <= NORMAL_F64; group++) {
		bool wide = group == NORMAL_F64;

		add((struct subject){ group, wide ? gsl_f64 : gsl_f32, rng }, "GSL ziggurat");
		add((struct subject){ group, wide ? libstdcxx_f64 : libstdcxx_f32 }, "libstdc++");
		add((struct subject){ group, fill_numpy, wide ? "float64" : "float32", NUMPY_BYTES },
		    "numpy");
		add((struct subject){ group, fill_memset }, "memset");
	}
	EVP_EncryptInit_ex(cipher, EVP_chacha20(), NULL, zeros, zeros);
	add((struct subject){ WORDS, fill_openssl, cipher }, "OpenSSL ChaCha20");
	add((struct subject){ WORDS, fill_urandom, (void *)urandom }, "/dev/urandom");
	add((struct subject){ WORDS, fill_getrandom }, "getrandom");
}
