// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Every stream version, for ever. A failure here is a broken promise: mend the code,
 * and never the answers. It runs natively, under qemu-user, and on the device.
 */
#include <fenv.h>
#include <inttypes.h>

#include "check.h"
#include "draws/draws.h"

#define SAMPLES 10000
/* The most that a parameter of a known draw has. */
#define VALUES 16

#if defined(__x86_64__) || defined(__i386__) || defined(__aarch64__)
#define SETS_ROUNDING true
#else
#define SETS_ROUNDING false
#endif

/* Built in, for guests that cannot see the checkout. */
extern const char known_answers[], known_draws[];
__asm__(".pushsection .rodata\n"
	".globl known_answers, known_draws\n"
	"known_answers: .incbin \"selftests/known-answers.txt\"\n"
	".byte 0\n"
	"known_draws: .incbin \"selftests/known-draws.txt\"\n"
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

static uint32_t format_of(const char *name)
{
	return number_of(name, (const char *[]){ "u32", "f32", "f64", "s32", "s16", NULL }) ?:
	       WALLACE_S64 - 1 + number_of(name, (const char *[]){ "s64", "u64", "u16", "s8", "u8", NULL });
}

static bool parse(const char *line, struct golden *vector)
{
	char distribution[16] = "", format[4] = "";
	int fields = sscanf(line, "%u %15s %3s %u %lf %lf %" SCNu64 " %" SCNu64 " %" SCNu64 " %" SCNx64,
			    &vector->version, distribution, format, &vector->rounds, &vector->mean,
			    &vector->sigma, &vector->seed, &vector->stream, &vector->skip, &vector->hash);

	vector->distribution = number_of(distribution,
					 (const char *[]){ "uniform", "normal", "exponential", NULL });
	vector->format = format_of(format);
	return fields == 10;
}

static _Alignas(double) uint8_t samples[SAMPLES * sizeof(double)];

static uint64_t hash_samples(size_t count, size_t width)
{
	size_t swap = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? width - 1 : 0;
	uint64_t hash = 0xcbf29ce484222325;

	for (size_t i = 0; i < count * width; i++)
		hash = (hash ^ samples[i ^ swap]) * 0x100000001b3;
	return hash;
}

static uint64_t hash_of(const struct golden *vector, const struct wallace_options *options)
{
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
	return hash_samples(SAMPLES, wallace_format_bytes(vector->format));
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

/* The rest of a line of known-draws.txt. One real number is given as a value, and all else as arrays. */
static void parse_parameters(char *text, struct wallace_request *request)
{
	static union { double real; uint64_t whole; } values[WALLACE_PARAMETERS_MAX][VALUES];

	for (int i = 0; *text == ' ' && i < WALLACE_PARAMETERS_MAX; i++) {
		const bool whole = request->draw == WALLACE_INTEGERS || (request->draw == WALLACE_BINOMIAL && !i);
		const bool u64 = request->draw == WALLACE_INTEGERS && request->format == WALLACE_U64;
		size_t n = 0;

		do {
			if (whole)
				values[i][n++].whole = strtoull(text + 1, &text, 10);
			else
				values[i][n++].real = strtod(text + 1, &text);
		} while (*text == ',' && n < VALUES);
		request->parameters[i] = (struct wallace_parameter){
			values[i][0].real, whole || n > 1 ? values[i] : NULL, n, 1,
			!whole ? WALLACE_F64 : u64 ? WALLACE_U64 : WALLACE_S64
		};
	}
}

static void check_draws(struct __test_metadata *_metadata, const char *backend, enum wallace_source source,
			int rounding)
{
	static const char *const draws[] = {
		"interval", "integers", "permutation", "lognormal", "gamma", "chi-squared", "noncentral",
		"student-t", "beta", "dirichlet", "poisson", "binomial", "truncated", NULL
	};
	struct wallace_cache *cache;
	unsigned int seen = 0;

	ASSERT_EQ(0, wallace_cache_create(&cache, 16, backend));
	for (const char *line = known_draws; *line; line = strchr(line, '\n') + 1) {
		uint64_t seed, stream, at[3], hash;
		struct wallace_request request;
		struct wallace_generator g;
		char draw[16], format[4];
		int version, count, fields, end, error;

		if (*line == '#' || *line == '\n')
			continue;
		fields = sscanf(line, "%d %15s %3s %" SCNu64 " %" SCNu64 " %" SCNu64 " %" SCNu64 " %" SCNu64 " %d %" SCNx64 "%n",
				&version, draw, format, &seed, &stream, at, at + 1, at + 2, &count, &hash, &end);
		ASSERT_EQ(10, fields);
		ASSERT_LE(count, SAMPLES);
		wallace_request_init(&request, WALLACE_INTERVAL - 1 + number_of(draw, draws), format_of(format));
		parse_parameters((char *)line + end, &request);
		seen |= 1 << (request.draw - WALLACE_INTERVAL);

		ASSERT_EQ(0, wallace_generator_seed(&g, version, seed, stream));
		wallace_generator_set_source(&g, source);
		for (int i = 0; i < 3; i++)
			ASSERT_EQ(0, wallace_generator_seek(&g, WALLACE_UNIFORM + i, at[i]));
		ASSERT_EQ(0, fesetround(rounding));
		feclearexcept(FE_ALL_EXCEPT);
		error = wallace_generator_fill(&g, cache, &request, samples, count);
		/* Fortran reports these when a program stops. */
		EXPECT_FALSE(SETS_ROUNDING && fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW));
		ASSERT_EQ(rounding, fegetround());
		fesetround(FE_TONEAREST);
		if (rounding != FE_TONEAREST && !SETS_ROUNDING) {
			EXPECT_EQ(-ENOTSUP, error);
			continue;
		}
		EXPECT_EQ(hash, error ? 0 : hash_samples(count, wallace_sample_bytes(request.format)))
			TH_LOG("%.*s, on %s. %s", (int)strcspn(line, "\n"), line, backend ?: "default",
			       wallace_error());
	}
	EXPECT_EQ((1 << WALLACE_DRAWS) - 1, seen);
	wallace_cache_free(cache);
}

TEST(the_source_under_test_gives_the_golden_vectors)
{
	check_vectors(_metadata, (struct wallace_options){ .source = source_under_test() });
	check_draws(_metadata, NULL, source_under_test(), FE_TONEAREST);
}

TEST(every_back_end_gives_the_golden_vectors)
{
	for_each_usable(i, wallace_backends) {
		check_vectors(_metadata, (struct wallace_options){ .backend = wallace_backends[i]->name });
		check_draws(_metadata, wallace_backends[i]->name, WALLACE_SOURCE_PROCESS, FE_TONEAREST);
	}
}

TEST(the_callers_rounding_mode_changes_no_draw)
{
	static const int modes[] = { FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO };

	for (size_t i = 0; i < ARRAY_SIZE(modes); i++)
		check_draws(_metadata, NULL, WALLACE_SOURCE_PROCESS, modes[i]);
}

TEST_HARNESS_MAIN
