/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the tests of the generator share. */
#ifndef WALLACE_GENERATORS_H
#define WALLACE_GENERATORS_H

#include "check.h"

#define SEED 1990
/* What libwallace(3) gives each thread at least. */
#define SHARE (1 << 19)

/* Each base stream in each of its formats. */
#define for_each_kind(distribution, format)							\
	for (uint32_t distribution = WALLACE_UNIFORM; distribution <= WALLACE_EXPONENTIAL; distribution++) \
		for (uint32_t format = distribution == WALLACE_UNIFORM ? WALLACE_U32 : WALLACE_F32; \
		     format <= WALLACE_F64; format++)

static inline struct wallace_generator seeded_generator(uint64_t stream)
{
	struct wallace_generator g;

	wallace_generator_seed(&g, version_under_test, SEED, stream);
	wallace_generator_set_source(&g, source_under_test());
	return g;
}

/* What that generator's samples should be, from the portable engine. */
static inline void *standard(uint32_t distribution, uint32_t format, uint64_t stream, uint64_t first,
			     size_t count)
{
	const size_t size = wallace_format_bytes(format);
	struct wallace_config config;

	wallace_config_init(&config, distribution);
	wallace_seed(&config, SEED);
	config.stream_version = version_under_test;
	config.format = format;
	config.stream = stream;
	return expected_bytes(&config, first * size, count * size);
}

static inline int fill(struct wallace_generator *g, uint32_t draw, uint32_t format, void *samples,
		       size_t count)
{
	struct wallace_request request;

	wallace_request_init(&request, draw, format);
	return wallace_generator_fill(g, NULL, &request, samples, count);
}

#endif
