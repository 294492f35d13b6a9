// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

#include "engine/config.h"
#include "paper/paper.h"
#include "request.h"

#define SKIP_CHUNK 4096

const char *const distribution_names[] = {
	[WALLACE_UNIFORM] = "uniform",
	[WALLACE_NORMAL] = "normal",
	[WALLACE_EXPONENTIAL] = "exponential",
};

static const char *const format_names[] = {
	[WALLACE_U32] = "u32", [WALLACE_F32] = "f32", [WALLACE_F64] = "f64",
	[WALLACE_S32] = "s32", [WALLACE_S16] = "s16",
};

static const char *const source_names[] = {
	[WALLACE_SOURCE_AUTO] = "auto",
	[WALLACE_SOURCE_DEVICE] = "device",
	[WALLACE_SOURCE_PROCESS] = "process",
};

static uint32_t parse_from_one(const char *option, const char *text, uint32_t most)
{
	uint64_t value;

	if (!try_parse_count(text, &value) || !value || value > most)
		die(EXIT_USAGE, "%s must be from 1 to %u, not '%s'", option, most, text);
	return value;
}

static void configure_seed(struct wallace_config *config, const char *const *typed)
{
	if (typed[OPT_SEED] && typed[OPT_SEED_FILE])
		die(EXIT_USAGE, "give --seed or --seed-file, not both");
	if (typed[OPT_SEED] && wallace_seed_text(config, typed[OPT_SEED]))
		die(EXIT_USAGE, "--seed: %s", wallace_error());
	if (typed[OPT_SEED_FILE] && wallace_seed_file(config, typed[OPT_SEED_FILE]))
		die(EXIT_USAGE, "%s", wallace_error());
	if (!(config->flags & WALLACE_SEEDED) && (typed[OPT_STREAM] || typed[OPT_SKIP]))
		die(EXIT_USAGE, "--stream and --skip need --seed or --seed-file");
	if (typed[OPT_STREAM])
		config->stream = parse_count("--stream", typed[OPT_STREAM]);
	if (typed[OPT_STREAM_VERSION])
		config->stream_version = parse_from_one("--stream-version", typed[OPT_STREAM_VERSION],
							WALLACE_STREAM_VERSION_MAX);
}

void request_configure(struct request *request, const char *distribution)
{
	struct wallace_config *config = &request->config;
	const char *const *typed = request->typed, *fault;

	wallace_config_init(config, parse_choice("distribution", distribution, distribution_names,
						 ARRAY_SIZE(distribution_names)));
	if (typed[OPT_FORMAT])
		config->format = parse_choice("format", typed[OPT_FORMAT], format_names,
					      ARRAY_SIZE(format_names));
	if (typed[OPT_MEAN])
		config->mean = parse_real("--mean", typed[OPT_MEAN]);
	if (typed[OPT_SIGMA])
		config->sigma = parse_real("--sigma", typed[OPT_SIGMA]);
	configure_seed(config, typed);
	fault = wallace_config_fault(config);
	if (fault)
		die(EXIT_USAGE, "%s", fault);
	/* After the check, as one of the paper's uniform generators has rounds too. */
	if (typed[OPT_ROUNDS])
		config->rounds = parse_from_one("--rounds", typed[OPT_ROUNDS], WALLACE_ROUNDS_MAX);
	request->sample_bytes = wallace_format_bytes(config->format);
}

static void open_paper(struct request *request, struct wallace_options *options, uint64_t skip)
{
	struct wallace_config *config = &request->config;
	double skipped[SKIP_CHUNK];
	const char *why;

	if (options->source == WALLACE_SOURCE_DEVICE || options->backend)
		die(EXIT_USAGE, "the paper's generators run in the process, and have no back ends");
	if (!(config->flags & WALLACE_SEEDED) &&
	    getrandom(config->seed, sizeof(config->seed), 0) != sizeof(config->seed))
		die(EXIT_FAILURE, "getrandom() gave no seed: %m");
	request->paper = paper_open(request->typed[OPT_METHOD], config, &why);
	if (!request->paper)
		die(EXIT_USAGE, "--method %s: %s", request->typed[OPT_METHOD], why);
	for (size_t count; skip; skip -= count) {
		count = skip < SKIP_CHUNK ? skip : SKIP_CHUNK;
		paper_fill(request->paper, skipped, count);
	}
}

static void open_ours(struct request *request, struct wallace_options *options, uint64_t skip)
{
	int error = wallace_open(&request->stream, &request->config, options);

	if (!error && options->source == WALLACE_SOURCE_AUTO &&
	    wallace_source_of(request->stream) == WALLACE_SOURCE_PROCESS)
		fprintf(stderr, "wallace: using the engine in this process (%s)\n",
			options->backend ? "as --backend is given" : wallace_error());
	if (!error && skip)
		error = wallace_seek(request->stream, skip);
	if (error)
		die(error == -EINVAL ? EXIT_USAGE : EXIT_FAILURE, "%s", wallace_error());
}

void request_open(struct request *request)
{
	const char *const *typed = request->typed;
	uint64_t skip = typed[OPT_SKIP] ? parse_count("--skip", typed[OPT_SKIP]) : 0;
	struct wallace_options options = {};

	if (typed[OPT_SOURCE])
		options.source = parse_choice("source", typed[OPT_SOURCE], source_names,
					      ARRAY_SIZE(source_names));
	if (typed[OPT_BACKEND] && strcmp(typed[OPT_BACKEND], "auto"))
		options.backend = typed[OPT_BACKEND];
	if (typed[OPT_METHOD] && strcmp(typed[OPT_METHOD], "wallace"))
		open_paper(request, &options, skip);
	else
		open_ours(request, &options, skip);
	explicit_bzero(request->config.seed, sizeof(request->config.seed));
}

void request_fill(struct request *request, void *samples, size_t count)
{
	if (request->paper)
		paper_fill(request->paper, samples, count);
	else if (wallace_fill(request->stream, samples, count))
		die(EXIT_FAILURE, "%s", wallace_error());
}

void request_close(struct request *request)
{
	paper_close(request->paper);
	wallace_close(request->stream);
}

double sample_value(const void *samples, size_t index, enum wallace_format format)
{
	switch (format) {
	case WALLACE_U32:
		return ((const uint32_t *)samples)[index];
	case WALLACE_F32:
		return ((const float *)samples)[index];
	case WALLACE_S32:
		return ((const int32_t *)samples)[index];
	case WALLACE_S16:
		return ((const int16_t *)samples)[index];
	default:
		return ((const double *)samples)[index];
	}
}
