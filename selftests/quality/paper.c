// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The paper's generators: their interface, Wallace's own test vector, and section 5.5's errors. */
#include <gsl/gsl_cdf.h>
#include <math.h>
#include <string.h>

#include "battery/pvalue.h"
#include "paper/chi-squared.h"
#include "paper/paper.h"
#include "paper/wallace89.h"
#include "source.h"
#include "tap.h"

/* Several of the largest pools. */
#define SAMPLES 20000
#define CELLS 64
#define ALPHA 1e-4

static const char *const distributions[] = { "uniform", "normal", "exponential", NULL };

/* Fills @out in pieces of 1, @growth + 1, 2 @growth + 1, ... samples. */
static bool generate(const char *name, struct wallace_config config, enum wallace_format format,
		     void *out, size_t growth)
{
	size_t width = format == WALLACE_F64 ? 8 : format == WALLACE_S16 ? 2 : 4;
	struct paper_generator *generator;
	const char *why;

	config.format = format;
	generator = paper_open(name, &config, &why);
	if (!generator)
		return false;
	for (size_t done = 0, piece = 1; done < SAMPLES; done += piece, piece += growth)
		paper_fill(generator, (char *)out + done * width,
			   piece < SAMPLES - done ? piece : SAMPLES - done);
	paper_close(generator);
	return true;
}

static double fit(const double *samples, enum wallace_distribution distribution)
{
	double counts[CELLS] = { 0 }, expected = (double)SAMPLES / CELLS, chi2 = 0;

	for (size_t i = 0; i < SAMPLES; i++) {
		double u = samples[i];

		if (distribution != WALLACE_UNIFORM)
			u = distribution == WALLACE_NORMAL ? gsl_cdf_ugaussian_P(u) : -expm1(-u);
		if (!(u >= 0 && u < 1))
			return 0;
		counts[(int)(u * CELLS)]++;
	}
	for (int cell = 0; cell < CELLS; cell++)
		chi2 += pow(counts[cell] - expected, 2) / expected;
	return p_chi2(chi2, CELLS - 1);
}

static bool formats_agree(const char *name, struct wallace_config config, const double *plain)
{
	static int32_t s32[SAMPLES];
	static int16_t s16[SAMPLES];
	static uint32_t u32[SAMPLES];
	static float f32[SAMPLES];
	double scale = 20000, shift = config.distribution == WALLACE_NORMAL ? 7 : 0;
	bool ok;

	if (config.distribution == WALLACE_UNIFORM) {
		ok = generate(name, config, WALLACE_U32, u32, SAMPLES) &&
		     generate(name, config, WALLACE_F32, f32, SAMPLES);
		for (size_t i = 0; i < SAMPLES; i++)
			ok &= u32[i] / 0x1p32 == plain[i] && (u32[i] >> 8) / 0x1p24f == f32[i];
		return ok && !generate(name, config, WALLACE_S16, s16, SAMPLES);
	}

	config.mean = config.distribution == WALLACE_NORMAL ? shift : scale;
	config.sigma = config.distribution == WALLACE_NORMAL ? scale : 0;
	ok = generate(name, config, WALLACE_F32, f32, SAMPLES) &&
	     generate(name, config, WALLACE_S32, s32, SAMPLES) &&
	     generate(name, config, WALLACE_S16, s16, SAMPLES);
	for (size_t i = 0; i < SAMPLES; i++) {
		double value = plain[i] * scale + shift;

		ok &= fabs(f32[i] - value) <= fabs(value) / 0x1p23 && s32[i] == lrint(value) &&
		      s16[i] == fmax(INT16_MIN, fmin(INT16_MAX, s32[i]));
	}
	return ok && !generate(name, config, WALLACE_U32, u32, SAMPLES);
}

/* Returns whether the method gives that distribution. */
static bool check_method(const char *name, const char *distribution)
{
	struct wallace_config config = source_config(distribution, 1), other = config;
	static double plain[SAMPLES], again[SAMPLES];
	bool differ;

	if (!generate(name, config, WALLACE_F64, plain, SAMPLES))
		return false;
	tap(fit(plain, config.distribution) > ALPHA, "%s is %s", name, distribution);
	generate(name, config, WALLACE_F64, again, 7);
	tap(!memcmp(plain, again, sizeof(plain)), "%s %s does not depend on the chunking", name,
	    distribution);
	tap(formats_agree(name, config, plain), "%s %s honours the format, the mean and sigma",
	    name, distribution);

	other.stream++;
	generate(name, other, WALLACE_F64, again, SAMPLES);
	differ = plain[0] != again[0];
	config.seed[WALLACE_SEED_BYTES - 1] ^= 1;
	generate(name, config, WALLACE_F64, again, SAMPLES);
	tap(differ && plain[0] != again[0], "%s %s depends on the seed and the stream", name,
	    distribution);
	return true;
}

static void check_wallace89(void)
{
	struct wallace89 state;
	uint32_t value = 0;
	bool ok;

	wallace89_start(&state, 1, 2);
	ok = wallace89_step(&state) == 0xa50ac054 && wallace89_step(&state) == 0xf29a5d04 &&
	     wallace89_step(&state) == 0xc84bc299;
	for (int i = 3; i < 1000000; i++)
		value = wallace89_step(&state);
	tap(ok && value == 0xbc9bb995, "wallace89 gives the values of Wallace's own code");
}

/* The largest gap between an approximation's distribution function and the exact one. */
static double chi2_error(double (*approximation)(double x, double nu), double nu)
{
	double worst = 0;

	for (double x = -6; x <= 6; x += 1.0 / 64)
		worst = fmax(worst, fabs(gsl_cdf_chisq_P(approximation(x, nu), nu) -
					 gsl_cdf_ugaussian_P(x)));
	return worst;
}

static void check_chi2(void)
{
	for (double nu = 256; nu <= 4096; nu *= 4) {
		double fisher = chi2_error(paper_chi2_fisher, nu);
		double wilson = chi2_error(paper_chi2_wilson_hilferty, nu);
		double quadratic = chi2_error(paper_chi2_quadratic, nu);

		/* Fisher's formula misses the third moment, and the other two the fourth. */
		tap(fisher < 0.05 / sqrt(nu) && wilson < 0.012 / nu && quadratic < 0.035 / nu,
		    "chi-squared(%g) is off by %.2e (Fisher), %.2e (Wilson-Hilferty), %.2e (quadratic)",
		    nu, fisher, wilson, quadratic);
	}
}

int main(void)
{
	struct wallace_config config = source_config("normal", 1);
	const char *why = NULL;

	for (unsigned int i = 0; paper_name(i); i++) {
		bool any = false;

		for (const char *const *distribution = distributions; *distribution; distribution++)
			any |= check_method(paper_name(i), *distribution);
		if (!any)
			tap(false, "%s gives some distribution", paper_name(i));
	}
	tap(!paper_open("ziggurat", &config, &why) && strstr(why, "no such"),
	    "an unknown method is refused");
	tap(!paper_open("wallace89", &config, &why) && strstr(why, "distribution"),
	    "a distribution that a method lacks is refused");
	check_wallace89();
	check_chi2();
	return tap_done();
}
