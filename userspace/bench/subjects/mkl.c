// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Intel's MKL, by each of its methods over each of its fast generators. */
#include <dlfcn.h>
#include <err.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>

#include "serve.h"

/* These are in the order of MKL's own numbers, since its headers need not be installed. */
static const char *const methods[] = { "Box-Muller", "Box-Muller 2", "ICDF" };
static const char *const generators[] = {
	[1] = "MCG31", [2] = "R250", [4] = "MCG59", [8] = "MT19937", [13] = "SFMT19937",
	[15] = "ARS5", [16] = "Philox",
};

#define GENERATOR_SHIFT 20

struct version {
	int major, minor, update, patch;
	const char *details[4];
};

struct choice {
	void *stream;
	int method;
};

static int (*gaussian_f32)(int method, void *stream, int count, float *out, float mean, float sigma);
static int (*gaussian_f64)(int method, void *stream, int count, double *out, double mean,
			   double sigma);

/*
 * MKL asks one of these, by its release, before it uses its best kernels. Ours
 * come first, so AMD gets those too.
 */
int mkl_serv_intel_cpu_true(void);
int mkl_serv_intel_cpu(void) __attribute__((alias("mkl_serv_intel_cpu_true")));
void *mkl_serv_get_cpu_true(void);

int mkl_serv_intel_cpu_true(void)
{
	return 1;
}

void *mkl_serv_get_cpu_true(void)
{
	return mkl_serv_intel_cpu_true;
}

static int is_slow_kernels(struct dl_phdr_info *library, size_t size, void *unused)
{
	return !!strstr(library->dlpi_name, "libmkl_vml_def");
}

static void fill_f32(void *state, void *out, size_t count)
{
	const struct choice *choice = state;

	if (gaussian_f32(choice->method, choice->stream, count, out, 0, 1))
		errx(1, "vsRngGaussian() failed");
}

static void fill_f64(void *state, void *out, size_t count)
{
	const struct choice *choice = state;

	if (gaussian_f64(choice->method, choice->stream, count, out, 0, 1))
		errx(1, "vdRngGaussian() failed");
}

/* The draws of draws.py that MKL has exact methods for. */
#define DRAW_COUNT 8192

static struct {
	int (*lognormal)(int method, void *stream, int count, double *out, double mean, double sigma,
			 double shift, double scale);
	int (*gamma)(int method, void *stream, int count, double *out, double shape, double shift,
		     double scale);
	int (*chi_square)(int method, void *stream, int count, double *out, int degrees);
	int (*beta)(int method, void *stream, int count, double *out, double a, double b, double shift,
		    double scale);
	int (*poisson)(int method, void *stream, int count, int *out, double mean);
	int (*binomial)(int method, void *stream, int count, int *out, int trials, double probability);
} draws;

#define FOR_ALL_DRAWS(f)						\
	f(box_muller, "lognormal(0, 1)", lognormal, 0, 0, 1, 0, 1)	\
	f(icdf, "lognormal(0, 1)", lognormal, 1, 0, 1, 0, 1)		\
	f(gamma_large, "gamma(2.5)", gamma, 0, 2.5, 0, 1)		\
	f(gamma_small, "gamma(0.5)", gamma, 0, 0.5, 0, 1)		\
	f(chi_square, "chisquare(5)", chi_square, 0, 5)			\
	f(beta, "beta(2, 5)", beta, 0, 2, 5, 0, 1)			\
	f(poisson_small, "poisson(4)", poisson, 0, 4)			\
	f(poisson_large, "poisson(100)", poisson, 0, 100)		\
	f(binomial_small, "binomial(10, 0.3)", binomial, 0, 10, 0.3)	\
	f(binomial_large, "binomial(1000, 0.3)", binomial, 0, 1000, 0.3)

#define DEFINE_DRAW(name, title, call, method, ...)				\
static void draw_##name(void *stream, void *out, size_t calls)			\
{										\
	while (calls--)								\
		if (draws.call(method, stream, DRAW_COUNT, out, __VA_ARGS__))	\
			errx(1, "%s failed", title);				\
}
FOR_ALL_DRAWS(DEFINE_DRAW)

static void *find(void *mkl, const char *name)
{
	void *symbol = dlsym(mkl, name);

	if (!symbol)
		errx(1, "%s", dlerror());
	return symbol;
}

static void offer_methods(void *mkl, size_t generator)
{
	int (*new_stream)(void **stream, int generator, unsigned int seed);
	static struct choice choices[ARRAY_SIZE(generators)][ARRAY_SIZE(methods)];
	void *stream;

	new_stream = find(mkl, "vslNewStream");
	/* ARS5 needs AES instructions. */
	if (new_stream(&stream, generator << GENERATOR_SHIFT, 1))
		return;
	for (size_t i = 0; i < ARRAY_SIZE(methods); i++) {
		struct choice *choice = &choices[generator][i];

		*choice = (struct choice){ stream, i };
		offer(F32_JOBS, fill_f32, choice, "MKL (%s on %s)", methods[i], generators[generator]);
		offer(F64_JOBS, fill_f64, choice, "MKL (%s on %s)", methods[i], generators[generator]);
	}
#define OFFER_DRAW(name, title, call, method, ...) \
	offer("=draw: " title, draw_##name, stream, "MKL (method %d on %s)", method, generators[generator]);
	FOR_ALL_DRAWS(OFFER_DRAW)
}

int main(int argc, char **argv)
{
	void (*get_version)(struct version *version);
	struct version version;
	void *mkl;

	if (argc != 2)
		errx(2, "usage: mkl LIBMKL_RT");
	setenv("MKL_THREADING_LAYER", "SEQUENTIAL", 1);
	mkl = dlopen(argv[1], RTLD_NOW | RTLD_GLOBAL);
	if (!mkl)
		errx(1, "%s", dlerror());
	gaussian_f32 = find(mkl, "vsRngGaussian");
	gaussian_f64 = find(mkl, "vdRngGaussian");
	draws.lognormal = find(mkl, "vdRngLognormal");
	draws.gamma = find(mkl, "vdRngGamma");
	draws.chi_square = find(mkl, "vdRngChiSquare");
	draws.beta = find(mkl, "vdRngBeta");
	draws.poisson = find(mkl, "viRngPoisson");
	draws.binomial = find(mkl, "viRngBinomial");
	get_version = find(mkl, "MKL_Get_Version");

	for (size_t i = 0; i < ARRAY_SIZE(generators); i++)
		if (generators[i])
			offer_methods(mkl, i);
	if (dl_iterate_phdr(is_slow_kernels, NULL))
		errx(1, "this MKL chose its slowest kernels, so a comparison would flatter us");
	get_version(&version);
	return serve("MKL %d.%d", version.major, version.update);
}
