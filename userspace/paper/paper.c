// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Finds a generator by name, seeds it, and turns its batches into any format. */
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "method.h"
#include "paper.h"

/* Methods that share a name are adjacent. */
static const struct paper_method *const methods[] = {
	&paper_fastnorm, &paper_fastnorm2, &paper_fastnorm3, &paper_rann4,
	&paper_polar, &paper_box_muller, &paper_leva, &paper_transformed_rejection,
	&paper_wallace89, &paper_pool_uniform, &paper_pool_exponential, NULL
};

struct paper_generator {
	const struct paper_method *method;
	struct paper_uniform uniform;
	enum wallace_format format;
	unsigned int rounds;
	double scale, shift;
	size_t used, made;
	double batch[PAPER_BATCH_MAX];
	double state[];
};

const char *paper_name(unsigned int index)
{
	for (size_t i = 0; methods[i]; i++) {
		if (i && !strcmp(methods[i]->name, methods[i - 1]->name))
			continue;
		if (!index--)
			return methods[i]->name;
	}
	return NULL;
}

static const struct paper_method *find_method(const char *name, uint32_t distribution,
					      const char **why)
{
	*why = "no such method; 'wallace gen --help' lists them";
	for (size_t i = 0; methods[i]; i++) {
		if (strcmp(methods[i]->name, name))
			continue;
		if (methods[i]->distribution == distribution)
			return methods[i];
		*why = "the method does not give that distribution";
	}
	return NULL;
}

static bool format_suits(const struct wallace_config *config)
{
	if (config->format == WALLACE_F32 || config->format == WALLACE_F64)
		return true;
	if (config->distribution == WALLACE_UNIFORM)
		return config->format == WALLACE_U32;
	return config->format == WALLACE_S32 || config->format == WALLACE_S16;
}

/* One step of SplitMix64, a bijection in which every bit of the input moves half the output. */
static uint64_t scramble(uint64_t word)
{
	word += 0x9e3779b97f4a7c15;
	word = (word ^ word >> 30) * 0xbf58476d1ce4e5b9;
	word = (word ^ word >> 27) * 0x94d049bb133111eb;
	return word ^ word >> 31;
}

/* Every word depends on the whole seed, so neighbouring seeds start far apart. */
static void seed_uniform(struct paper_uniform *uniform, const struct wallace_config *config)
{
	uint64_t hash = scramble(config->stream);

	for (size_t word = 0; word < 4; word++) {
		for (size_t i = 0; i < WALLACE_SEED_BYTES; i++)
			hash = scramble(hash ^ config->seed[i]);
		uniform->s[word] = hash;
	}
}

struct paper_generator *paper_open(const char *name, const struct wallace_config *config,
				   const char **why)
{
	const struct paper_method *method = find_method(name, config->distribution, why);
	struct paper_generator *generator;

	if (!method)
		return NULL;
	if (!format_suits(config)) {
		*why = "the distribution does not come in that format";
		return NULL;
	}
	if (config->rounds > WALLACE_ROUNDS_MAX) {
		*why = "too many rounds";
		return NULL;
	}
	generator = calloc(1, sizeof(*generator) + method->state_size);
	if (!generator) {
		*why = "out of memory";
		return NULL;
	}

	generator->method = method;
	generator->format = config->format;
	generator->rounds = config->rounds ? config->rounds : 1;
	switch (method->distribution) {
	case WALLACE_UNIFORM:
		generator->scale = 1;
		break;
	case WALLACE_NORMAL:
		generator->scale = config->sigma;
		generator->shift = config->mean;
		break;
	case WALLACE_EXPONENTIAL:
		generator->scale = config->mean;
		break;
	}
	seed_uniform(&generator->uniform, config);
	if (method->start)
		method->start(generator->state, &generator->uniform);
	return generator;
}

bool paper_has_rounds(const struct paper_generator *generator)
{
	return generator->method->has_rounds;
}

static long round_within(double value, double low, double high)
{
	return lrint(value < low ? low : value > high ? high : value);
}

/* Converts @count values of the batch into samples @at and onward of @out. */
static void convert(const struct paper_generator *generator, void *out, size_t at, size_t count)
{
	const double *values = generator->batch + generator->used;
	double scale = generator->scale, shift = generator->shift;
	uint32_t *u32 = out;
	int32_t *s32 = out;
	int16_t *s16 = out;
	double *f64 = out;
	float *f32 = out;

	switch (generator->format) {
	case WALLACE_U32:
		for (size_t i = 0; i < count; i++)
			u32[at + i] = values[i] * 0x1p32;
		break;
	case WALLACE_F32:
		if (generator->method->distribution == WALLACE_UNIFORM) {
			/* Rounding to nearest could give 1. */
			for (size_t i = 0; i < count; i++)
				f32[at + i] = (int32_t)(values[i] * 0x1p24) / 0x1p24f;
			break;
		}
		for (size_t i = 0; i < count; i++)
			f32[at + i] = values[i] * scale + shift;
		break;
	case WALLACE_F64:
		for (size_t i = 0; i < count; i++)
			f64[at + i] = values[i] * scale + shift;
		break;
	case WALLACE_S32:
		for (size_t i = 0; i < count; i++)
			s32[at + i] = round_within(values[i] * scale + shift, INT32_MIN, INT32_MAX);
		break;
	case WALLACE_S16:
		for (size_t i = 0; i < count; i++)
			s16[at + i] = round_within(values[i] * scale + shift, INT16_MIN, INT16_MAX);
		break;
	}
}

void paper_fill(struct paper_generator *generator, void *out, size_t samples)
{
	for (size_t done = 0, count; done < samples; done += count) {
		if (generator->used == generator->made) {
			generator->made = generator->method->next(generator->state,
								  &generator->uniform,
								  generator->rounds,
								  generator->batch);
			generator->used = 0;
		}
		count = generator->made - generator->used;
		if (count > samples - done)
			count = samples - done;
		convert(generator, out, done, count);
		generator->used += count;
	}
}

void paper_close(struct paper_generator *generator)
{
	free(generator);
}
