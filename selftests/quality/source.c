// SPDX-License-Identifier: GPL-2.0 OR MIT
/* One interface to the engine, the paper's generators, a bad generator and standard input. */
#include <ctype.h>
#include <err.h>
#include <errno.h>
#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "paper/paper.h"
#include "source.h"
#include "wallace.h"

/* IBM's RANDU, whose triples lie on 15 planes. Any suite must reject it. */
#define RANDU_MULTIPLIER 65539

struct source {
	struct wallace_config config;
	/* At most one of these is set. With none, the samples come from standard input. */
	struct wallace *engine;
	struct paper_generator *paper;
	uint32_t randu;
};

unsigned long source_number(const char *text, unsigned long least, unsigned long most)
{
	unsigned long number;
	char *end;

	errno = 0;
	number = strtoul(text, &end, 10);
	if (!isdigit((unsigned char)*text) || *end || errno || number < least || number > most)
		errx(2, "'%s' is not a number from %lu to %lu", text, least, most);
	return number;
}

struct wallace_config source_config(const char *distribution, unsigned long seed)
{
	struct wallace_config config;

	if (!strcmp(distribution, "normal"))
		wallace_config_init(&config, WALLACE_NORMAL);
	else if (!strcmp(distribution, "exponential"))
		wallace_config_init(&config, WALLACE_EXPONENTIAL);
	else if (!strcmp(distribution, "uniform"))
		wallace_config_init(&config, WALLACE_UNIFORM);
	else
		errx(2, "no such distribution: %s", distribution);
	wallace_seed(&config, seed);
	return config;
}

static void open_engine(struct source *source, uint32_t version)
{
	struct wallace_options options = { .source = WALLACE_SOURCE_PROCESS };

	source->config.stream_version = version;
	if (wallace_open(&source->engine, &source->config, &options))
		errx(2, "%s", wallace_error());
}

struct source *source_open(const char *name, const struct wallace_config *config)
{
	struct source *source = calloc(1, sizeof(*source));
	const char *why;

	if (!source)
		errx(2, "out of memory");
	source->config = *config;
	if (!strcmp(name, "wallace")) {
		open_engine(source, WALLACE_STREAM_V3);
	} else if (!strcmp(name, "wallace-v1")) {
		open_engine(source, WALLACE_STREAM_V1);
	} else if (!strcmp(name, "randu")) {
		source->randu = 2 * config->seed[WALLACE_SEED_BYTES - 1] + 1;
	} else if (strcmp(name, "-")) {
		source->paper = paper_open(name, config, &why);
		if (!source->paper)
			errx(2, "%s: %s", name, why);
	}
	return source;
}

static void fill_randu(struct source *source, void *out, size_t samples)
{
	for (size_t i = 0; i < samples; i++) {
		double x;

		source->randu = source->randu * RANDU_MULTIPLIER & INT32_MAX;
		x = source->randu / 0x1p31;
		if (source->config.distribution == WALLACE_NORMAL)
			x = gsl_cdf_ugaussian_Pinv(x);
		else if (source->config.distribution == WALLACE_EXPONENTIAL)
			x = -log(x);

		if (source->config.format == WALLACE_U32)
			((uint32_t *)out)[i] = source->randu << 1;
		else if (source->config.format == WALLACE_F32)
			((float *)out)[i] = x;
		else
			((double *)out)[i] = x;
	}
}

void source_fill(struct source *source, void *out, size_t samples)
{
	size_t width = source->config.format == WALLACE_F64 ? sizeof(double) : sizeof(float);

	if (source->engine) {
		if (wallace_fill(source->engine, out, samples))
			errx(2, "%s", wallace_error());
	} else if (source->paper) {
		paper_fill(source->paper, out, samples);
	} else if (source->randu) {
		fill_randu(source, out, samples);
	} else if (fread(out, width, samples, stdin) != samples) {
		errx(2, "standard input ended early");
	}
}

void source_close(struct source *source)
{
	wallace_close(source->engine);
	paper_close(source->paper);
	free(source);
}

void source_ideal(bool normal, unsigned long seed, double *out, size_t samples)
{
	struct wallace_config config = source_config("normal", seed);
	struct source *source;

	config.format = WALLACE_F64;
	source = source_open("polar", &config);
	source_fill(source, out, samples);
	for (size_t i = 0; !normal && i < samples; i++) {
		double other;

		source_fill(source, &other, 1);
		out[i] = (out[i] * out[i] + other * other) / 2;
	}
	source_close(source);
}
