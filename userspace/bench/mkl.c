// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Intel's MKL, if the user has it: whichever of its methods and generators is fastest here. */
#include <dlfcn.h>
#include <err.h>
#include <link.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

#define GENERATOR(n) ((n) << 20)
#define TRIALS 40

struct choice {
	void *stream;
	int method;
};

static int (*new_stream)(void **stream, int generator, unsigned int seed);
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

static void fill(void *state, void *out, size_t bytes, bool wide)
{
	struct choice *choice = state;

	if (wide ? gaussian_f64(choice->method, choice->stream, bytes / 8, out, 0, 1) :
		   gaussian_f32(choice->method, choice->stream, bytes / 4, out, 0, 1))
		errx(1, "MKL failed");
}

static void fill_f32(void *state, void *out, size_t bytes)
{
	fill(state, out, bytes, false);
}

static void fill_f64(void *state, void *out, size_t bytes)
{
	fill(state, out, bytes, true);
}

static double best_time(struct choice *choice, bool wide)
{
	static _Alignas(64) char out[CALL_BYTES];
	double best = INFINITY;

	for (int i = 0; i < TRIALS; i++) {
		double start = nanoseconds();

		fill(choice, out, sizeof(out), wide);
		best = fmin(best, nanoseconds() - start);
	}
	return best;
}

/* Noise could hide the fastest generator from a short trial, so each method keeps its own. */
static void add_method(enum group group, int method, const char *method_name)
{
	static const struct {
		int id;
		const char *name;
	} generators[] = {
		{ GENERATOR(1), "MCG31" }, { GENERATOR(2), "R250" }, { GENERATOR(4), "MCG59" },
		{ GENERATOR(8), "MT19937" }, { GENERATOR(13), "SFMT19937" },
		{ GENERATOR(15), "ARS5" }, { GENERATOR(16), "Philox" },
	};
	struct choice *best = malloc(sizeof(*best)), choice = { .method = method };
	double least = INFINITY, time;
	const char *name = NULL;

	for (size_t i = 0; i < ARRAY_SIZE(generators); i++) {
		if (new_stream(&choice.stream, generators[i].id, 1))
			continue;
		time = best_time(&choice, group == NORMAL_F64);
		if (time < least) {
			least = time;
			*best = choice;
			name = generators[i].name;
		}
	}
	if (name)
		add((struct subject){ group, group == NORMAL_F64 ? fill_f64 : fill_f32, best },
		    "MKL %s, %s", method_name, name);
}

void add_mkl(const char *library)
{
	static const char *const methods[] = { "Box-Muller", "Box-Muller 2", "inverse CDF" };
	void *mkl;

	if (!library)
		return;
	setenv("MKL_THREADING_LAYER", "SEQUENTIAL", 1);
	mkl = dlopen(library, RTLD_NOW | RTLD_GLOBAL);
	if (!mkl)
		errx(1, "%s", dlerror());
	new_stream = dlsym(mkl, "vslNewStream");
	gaussian_f32 = dlsym(mkl, "vsRngGaussian");
	gaussian_f64 = dlsym(mkl, "vdRngGaussian");
	if (!new_stream || !gaussian_f32 || !gaussian_f64)
		errx(1, "%s is not MKL", library);
	for (size_t method = 0; method < ARRAY_SIZE(methods); method++) {
		add_method(NORMAL_F32, method, methods[method]);
		add_method(NORMAL_F64, method, methods[method]);
	}
	if (dl_iterate_phdr(is_slow_kernels, NULL))
		errx(1, "this MKL chose its slowest kernels, so a comparison would flatter us");
}
