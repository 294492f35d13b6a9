// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Every stream version, for ever. A failure here is a broken promise: mend the code,
 * and never the answers. It runs natively, under qemu-user, and on the device.
 */
#include <inttypes.h>

#include "check.h"

#define SAMPLES 10000

/* Built in, for guests that cannot see the checkout. */
extern const char known_answers[];
__asm__(".pushsection .rodata\n"
	"known_answers: .incbin \"selftests/known-answers.txt\"\n"
	".byte 0\n"
	".popsection");

struct golden {
	uint32_t version, distribution, format, rounds;
	double mean, sigma;
	uint64_t seed, stream, skip, hash;
};

/* From 1, as both enums count; 0 if @name is not among @names. */
static uint32_t number_of(const char *name, const char *const *names)
{
	for (uint32_t i = 0; names[i]; i++)
		if (!strcmp(name, names[i]))
			return i + 1;
	return 0;
}

static bool parse(const char *line, struct golden *vector)
{
	char distribution[16] = "", format[4] = "";
	int fields = sscanf(line, "%u %15s %3s %u %lf %lf %" SCNu64 " %" SCNu64 " %" SCNu64 " %" SCNx64,
			    &vector->version, distribution, format, &vector->rounds, &vector->mean,
			    &vector->sigma, &vector->seed, &vector->stream, &vector->skip, &vector->hash);

	vector->distribution = number_of(distribution,
					 (const char *[]){ "uniform", "normal", "exponential", NULL });
	vector->format = number_of(format, (const char *[]){ "u32", "f32", "f64", "s32", "s16", NULL });
	return fields == 10;
}

static uint64_t hash_of(const struct golden *vector, const struct wallace_options *options)
{
	size_t width = wallace_format_bytes(vector->format);
	size_t swap = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? width - 1 : 0;
	static uint8_t samples[SAMPLES * sizeof(double)];
	uint64_t hash = 0xcbf29ce484222325;
	struct wallace_config config;
	struct wallace *stream;

	wallace_config_init(&config, vector->distribution);
	wallace_seed(&config, vector->seed);
	/* Version 1 is left to the default, as that must stay too. */
	if (vector->version != WALLACE_STREAM_V1)
		config.stream_version = vector->version;
	config.format = vector->format;
	config.rounds = vector->rounds;
	config.mean = vector->mean;
	config.sigma = vector->sigma;
	config.stream = vector->stream;
	if (wallace_open(&stream, &config, options) || wallace_seek(stream, vector->skip) ||
	    wallace_fill(stream, samples, SAMPLES))
		return 0;
	wallace_close(stream);
	for (size_t i = 0; i < SAMPLES * width; i++)
		hash = (hash ^ samples[i ^ swap]) * 0x100000001b3;
	return hash;
}

static void check_vectors(struct __test_metadata *_metadata, struct wallace_options options)
{
	unsigned int versions = 0;
	struct golden vector;

	options.ring_bytes = WALLACE_RING_MIN;
	for (const char *line = known_answers; *line; line = strchr(line, '\n') + 1) {
		if (*line == '#' || *line == '\n')
			continue;
		ASSERT_TRUE(parse(line, &vector));
		versions |= 1 << vector.version;
		EXPECT_EQ(vector.hash, hash_of(&vector, &options))
			TH_LOG("%.*s, on %s. %s", (int)strcspn(line, "\n"), line,
			       options.backend ?: "default", wallace_error());
	}
	EXPECT_EQ((2 << WALLACE_STREAM_VERSION_MAX) - 2, versions);
}

TEST(the_source_under_test_gives_the_golden_vectors)
{
	check_vectors(_metadata, (struct wallace_options){ .source = source_under_test() });
}

TEST(every_back_end_gives_the_golden_vectors)
{
	for_each_usable(i, wallace_backends)
		check_vectors(_metadata, (struct wallace_options){ .backend = wallace_backends[i]->name });
}

TEST_HARNESS_MAIN
