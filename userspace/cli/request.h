/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The stream that a command line asks for, shared by gen and plot. */
#ifndef WALLACE_REQUEST_H
#define WALLACE_REQUEST_H

#include "formats.h"

enum request_option {
	OPT_COUNT = 1, OPT_FORMAT, OPT_MEAN, OPT_SIGMA,
	/* From here on they make sense only for samples that we generate. */
	OPT_SEED, OPT_SEED_FILE, OPT_STREAM, OPT_STREAM_VERSION, OPT_SKIP, OPT_ROUNDS,
	OPT_SOURCE, OPT_BACKEND, OPT_METHOD,
	OPT_END,
};

#define REQUEST_OPTIONS							\
	{ "count", required_argument, NULL, OPT_COUNT },		\
	{ "format", required_argument, NULL, OPT_FORMAT },		\
	{ "mean", required_argument, NULL, OPT_MEAN },			\
	{ "sigma", required_argument, NULL, OPT_SIGMA },		\
	{ "seed", required_argument, NULL, OPT_SEED },			\
	{ "seed-file", required_argument, NULL, OPT_SEED_FILE },	\
	{ "stream", required_argument, NULL, OPT_STREAM },		\
	{ "stream-version", required_argument, NULL, OPT_STREAM_VERSION }, \
	{ "skip", required_argument, NULL, OPT_SKIP },			\
	{ "rounds", required_argument, NULL, OPT_ROUNDS },		\
	{ "source", required_argument, NULL, OPT_SOURCE },		\
	{ "backend", required_argument, NULL, OPT_BACKEND },		\
	{ "method", required_argument, NULL, OPT_METHOD }

struct request {
	const char *typed[OPT_END];	/* each option's value, or NULL */
	struct wallace_config config;
	struct wallace *stream;
	struct paper_generator *paper;
	struct hwrng *hwrng;
};

/* Each of these exits with a message where it cannot do its work. */
void request_configure(struct request *request, const char *distribution);
void request_check(const struct request *request);
void request_open(struct request *request);
void request_fill(struct request *request, void *samples, size_t count);
void request_close(struct request *request);

#endif
