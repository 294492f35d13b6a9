// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Stream version 1, for ever. A failure here is a broken promise: mend the code,
 * and never these numbers. It runs natively, under qemu-user, and on the device.
 */
#include "check.h"

#define SAMPLES 10000

/* The hash is 64-bit FNV-1a of SAMPLES samples, each least significant byte first. */
static const struct golden {
	uint32_t distribution, format, rounds;
	double mean, sigma;
	uint64_t seed, stream, skip, hash;
} vectors[] = {
	{ WALLACE_UNIFORM, WALLACE_U32, 0, 0, 0, 0, 0, 0, 0xb2f4336b914e9044 },
	{ WALLACE_UNIFORM, WALLACE_U32, 0, 0, 0, 1, 2, (1ULL << 36) - 99, 0x66f9fdb377e3979a },
	{ WALLACE_UNIFORM, WALLACE_F32, 0, 0, 0, 1, 0, 1, 0x2f5f07597b0f526c },
	{ WALLACE_UNIFORM, WALLACE_F64, 0, 0, 0, 1, UINT64_MAX, 1ULL << 59, 0xb0e5d1863b5e2498 },
	{ WALLACE_NORMAL, WALLACE_F32, 1, 0, 1, 1, 0, 0, 0x445ab3e92eda836f },
	{ WALLACE_NORMAL, WALLACE_F32, 1, 0, 1, 1, 0, (1 << 20) - 5000, 0xe6e318d8a02a31c2 },
	{ WALLACE_NORMAL, WALLACE_F32, 2, -0.1, 3.7, 2, 1, 1ULL << 60, 0xfb91f7bfd4bf1a6d },
	{ WALLACE_NORMAL, WALLACE_F32, 3, 1e6, 1e-3, 3, 0, 345000, 0xa0f4dbd3b7e94065 },
	{ WALLACE_NORMAL, WALLACE_F64, 1, 0, 1, 1, 0, 0, 0x3457b8408aa7b331 },
	{ WALLACE_NORMAL, WALLACE_F64, 8, 1e-200, 3e-200, 4, 5, 60000, 0x97f8d5bcc7743dfc },
	{ WALLACE_NORMAL, WALLACE_S32, 1, 0.5, 1e9, 5, 0, 7, 0xd333becb0a0de190 },
	{ WALLACE_NORMAL, WALLACE_S16, 1, -100, 15000, 6, 0, 7, 0x1a425909c304f7b5 },
	{ WALLACE_EXPONENTIAL, WALLACE_F32, 1, 1, 0, 1, 0, 0, 0x8f406f1437ba5b6f },
	{ WALLACE_EXPONENTIAL, WALLACE_F64, 2, 0.3, 0, 7, 8, 1ULL << 40, 0x95f137f1bc7d5f17 },
	{ WALLACE_EXPONENTIAL, WALLACE_S32, 1, 1e9, 0, 8, 0, 0, 0xe4361ee88e7bd04e },
	{ WALLACE_EXPONENTIAL, WALLACE_S16, 5, 9000, 0, UINT64_MAX, 0, 0, 0x99734e15963c4ca4 },
};

static uint64_t hash_of(const struct golden *vector, const struct wallace_options *options)
{
	size_t width = wallace_format_bytes(vector->format);
	size_t swap = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? width - 1 : 0;
	static uint8_t samples[SAMPLES * sizeof(double)];
	uint64_t hash = 0xcbf29ce484222325;
	struct wallace_config config;
	struct wallace *stream;

	/* The default version, as that must stay 1 too. */
	wallace_config_init(&config, vector->distribution);
	wallace_seed(&config, vector->seed);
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
	options.ring_bytes = WALLACE_RING_MIN;
	for (size_t i = 0; i < ARRAY_SIZE(vectors); i++) {
		uint64_t hash = hash_of(&vectors[i], &options);

		EXPECT_EQ(vectors[i].hash, hash)
			TH_LOG("vector %zu on %s gave 0x%016llx. %s", i, options.backend ?: "default",
			       (unsigned long long)hash, wallace_error());
	}
}

TEST(the_source_under_test_gives_the_golden_vectors)
{
	check_vectors(_metadata, (struct wallace_options){ .source = source_under_test() });
}

TEST(every_back_end_gives_the_golden_vectors)
{
	for (size_t i = 0; i < ARRAY_SIZE(backend_names); i++)
		if (wallace_backend_find(backend_names[i]))
			check_vectors(_metadata,
				      (struct wallace_options){ .backend = backend_names[i] });
}

TEST_HARNESS_MAIN
