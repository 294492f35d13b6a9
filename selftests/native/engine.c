// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The engine, on every back end that this CPU has, and as Kbuild compiled it. */
#include <fenv.h>

#include "check.h"
#include "engine/softfloat.h"
#include "engine/v1/state.h"
#include "engine/v2/state.h"
#include "kbuild/kbuild.h"

static _Alignas(64) u8 state[WALLACE_SCRATCH_BYTES];
static struct wallace_engine engine;
static u8 buffer[WALLACE_BUFFER_BYTES], out[256 * KIB];
static const u32 key[WALLACE_KEY_WORDS] = { 1990 };

/* Few set bits make ties, and exponents close together make cancellation. */
static double awkward_number(void)
{
	s64 digits = (s64)((u64)mrand48() << 32 ^ lrand48()) >> lrand48() % 64;

	return ldexp(digits, lrand48() % 80 - 70 - (digits ? ilogb(digits) / 2 : 0));
}

#define BITS(type, x) ((union { typeof(x) real; type bits; }) { .real = (x) } .bits)

TEST(soft_floats_round_as_the_fpu_does)
{
	for (int i = 0; i < 2000000; i++) {
		double a = awkward_number(), b = i % 64 ? awkward_number() : -a;
		float fa = ldexp(a, 20), fb = ldexp(b, 20);
		s64 wide = (s64)((u64)mrand48() << 32 ^ lrand48()) >> (10 + i % 54);
		s32 n = mrand48() >> i % 32;

		ASSERT_EQ(BITS(u64, a + b), sf_add(BITS(u64, a), BITS(u64, b), F64));
		ASSERT_EQ(BITS(u64, a * b), sf_mul(BITS(u64, a), BITS(u64, b), F64));
		ASSERT_EQ(BITS(u32, fa + fb), sf_add(BITS(u32, fa), BITS(u32, fb), F32));
		ASSERT_EQ(BITS(u32, fa * fb), sf_mul(BITS(u32, fa), BITS(u32, fb), F32));
		ASSERT_EQ(BITS(u32, (float)a), sf_narrow(BITS(u64, a)));
		ASSERT_EQ(BITS(u32, n * fabsf(fa)), sf_int_times(n, BITS(u32, fabsf(fa))));
		ASSERT_EQ(BITS(u64, wide * fabs(a)), sf_long_times(wide, BITS(u64, fabs(a))));
		ASSERT_EQ((s32)fmax(fmin(rint(a), INT32_MAX), INT32_MIN),
			  sf_to_int(BITS(u64, a), INT32_MAX));
	}
}

FIXTURE(stream) {
	struct wallace_config config;
};

FIXTURE_VARIANT(stream) {
	u32 version, distribution, format;
};

#define VARIANT(name, ...) \
	FIXTURE_VARIANT_ADD(stream, v1_##name) { WALLACE_STREAM_V1, __VA_ARGS__ }; \
	FIXTURE_VARIANT_ADD(stream, v2_##name) { WALLACE_STREAM_V2, __VA_ARGS__ };
FOR_ALL_STREAMS(VARIANT)
/* Its other streams are version 2's, which a test below shows. */
FIXTURE_VARIANT_ADD(stream, v3_uniform_u32) { WALLACE_STREAM_V3, WALLACE_UNIFORM, WALLACE_U32 };
FIXTURE_VARIANT_ADD(stream, v3_uniform_f32) { WALLACE_STREAM_V3, WALLACE_UNIFORM, WALLACE_F32 };
FIXTURE_VARIANT_ADD(stream, v3_uniform_f64) { WALLACE_STREAM_V3, WALLACE_UNIFORM, WALLACE_F64 };

FIXTURE_SETUP(stream)
{
	self->config = seeded(variant->distribution, variant->format);
	self->config.stream_version = variant->version;
}

FIXTURE_TEARDOWN(stream)
{
}

TEST_F(stream, is_the_same_in_any_pieces_on_any_mix_of_back_ends)
{
	const char *expected = expected_bytes(&self->config, 0, sizeof(out));

	wallace_engine_init(&engine, &self->config, buffer, state);
	for (size_t done = 0, piece; done < sizeof(out); done += piece) {
		const struct wallace_backend *backend = &wallace_backend_generic;

		for_each_usable(i, wallace_backends)
			backend = lrand48() % 2 ? wallace_backends[i] : backend;
		piece = fmin(lrand48() % (2 << lrand48() % 16), sizeof(out) - done);
		wallace_engine_fill(&engine, backend, out + done, piece);
	}
	EXPECT_EQ(0, memcmp(expected, out, sizeof(out)));
}

/* The offset of a stream's second segment, from docs/stream.md. */
static u64 segment_bytes(const struct wallace_config *config)
{
	const bool first = config->stream_version == WALLACE_STREAM_V1;
	const bool pairs = config->distribution == WALLACE_EXPONENTIAL ||
			   (first && config->format != WALLACE_F32);

	return 256 / (first && config->rounds ? config->rounds : 1) * (pairs ? 2048 : 4096) *
	       wallace_format_bytes(config->format);
}

TEST_F(stream, seeks_to_any_byte_across_a_segments_end)
{
	u64 base;
	char *expected;

	self->config.rounds *= variant->version == WALLACE_STREAM_V1 ? 7 : 1 + variant->format % 2;
	base = segment_bytes(&self->config) - sizeof(out) / 4;
	expected = expected_bytes(&self->config, base, sizeof(out));
	wallace_engine_init(&engine, &self->config, buffer, state);
	for (int i = 0; i < 100; i++) {
		size_t at = lrand48() % (i % 2 ? 40000 : sizeof(out) - 20000), bytes = i * 200;

		wallace_engine_seek(&engine, base + at);
		ASSERT_EQ(base + at, wallace_engine_tell(&engine));
		wallace_engine_fill(&engine, wallace_backend_find(NULL), out, bytes);
		ASSERT_EQ(0, memcmp(expected + at, out, bytes));
		ASSERT_EQ(base + at + bytes, wallace_engine_tell(&engine));
	}
}

/* Each back end, in user space's build and in the kernel's, under an unusual rounding mode. */
static void compare_builds(struct __test_metadata *_metadata, const struct wallace_config *config)
{
	const size_t bytes = 64 * KIB;
	const char *expected = expected_bytes(config, 0, bytes);

	ASSERT_EQ(NULL, wallace_config_fault(config));
	fesetround(FE_DOWNWARD);
	for_each_usable(i, wallace_backends) {
		const struct wallace_backend *backend = wallace_backends[i];
		const struct wallace_backend *kernels = kbuild_wallace_backends[i];

		wallace_engine_init(&engine, config, buffer, state);
		wallace_engine_fill(&engine, backend, out, bytes);
		EXPECT_EQ(0, memcmp(expected, out, bytes))
			TH_LOG("%s, mean %g, sigma %g", backend->name, config->mean, config->sigma);

		memset(out, 0x55, bytes);
		kbuild_wallace_engine_init(&engine, config, buffer, state);
		for (size_t done = 0; done < bytes;)
			done += kbuild_wallace_engine_advance(&engine, kernels, out + done,
							      bytes - done);
		EXPECT_EQ(0, memcmp(expected, out, bytes))
			TH_LOG("Kbuild's %s", backend->name);
	}
	EXPECT_EQ(FE_DOWNWARD, fegetround());
	fesetround(FE_TONEAREST);
	for (size_t i = 0; config->format == WALLACE_F32 && i < bytes / 4; i++)
		ASSERT_TRUE(isnormal(((float *)expected)[i]) || !((float *)expected)[i]);
	for (size_t i = 0; config->format == WALLACE_F64 && i < bytes / 8; i++)
		ASSERT_TRUE(isnormal(((double *)expected)[i]) || !((double *)expected)[i]);
}

TEST_F(stream, is_finite_and_the_same_in_every_build_at_the_limits)
{
	const double huge = variant->format == WALLACE_F32 ? 0x1p70 : 0x1p900;
	const bool narrowed = variant->version > WALLACE_STREAM_V1 && variant->format == WALLACE_F32 &&
			      variant->distribution == WALLACE_EXPONENTIAL;
	const double sizes[] = { 0, -0.0, narrowed ? 0x1p-64 : 1 / huge, 0.3, 2e4, 1e9, huge };
	struct wallace_config *config = &self->config;

	if (variant->distribution == WALLACE_UNIFORM)
		return compare_builds(_metadata, config);
	config->mean = nextafter(sizes[2], 0);
	EXPECT_NE(NULL, wallace_config_fault(config));
	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		config->mean = sizes[i];
		if (variant->distribution == WALLACE_EXPONENTIAL)
			compare_builds(_metadata, config);
		for (size_t j = 0; variant->distribution == WALLACE_NORMAL && j < ARRAY_SIZE(sizes);
		     j++) {
			config->mean = -config->mean;
			config->sigma = sizes[j];
			compare_builds(_metadata, config);
		}
	}
}

TEST(extreme_words_make_floats_within_the_unit_interval)
{
	EXPECT_EQ(BITS(u32, 1 - 0x1p-24f), sf_make(0, UINT32_MAX >> 8, -24, F32));
	EXPECT_EQ(BITS(u64, 1 - 0x1p-53), sf_make(0, UINT64_MAX >> 11, -53, F64));
	EXPECT_EQ(0, sf_make(0, 0, -53, F64));
}

/* From a size on, the output is fetched into the cache ahead. */
TEST_F(stream, is_the_same_in_one_large_piece)
{
	const size_t bytes = 2 * MIB;
	u8 *whole = malloc(bytes);

	wallace_engine_init(&engine, &self->config, buffer, state);
	wallace_engine_fill(&engine, wallace_backend_find(NULL), whole, bytes);
	wallace_engine_seek(&engine, 0);
	for (size_t at = 0; at < bytes; at += sizeof(out)) {
		wallace_engine_fill(&engine, wallace_backend_find(NULL), out, sizeof(out));
		ASSERT_EQ(0, memcmp(whole + at, out, sizeof(out)));
	}
}

static unsigned int hidden_rounds, shown_rounds;

static void count_rounds(struct wallace_v2_state *pool, const struct wallace_v2_job *job)
{
	*(job->output.shape == WALLACE_HIDDEN ? &hidden_rounds : &shown_rounds) += !!job->key;
	wallace_backend_find(NULL)->v2_round(pool, job);
}

TEST(version_3_has_the_pools_of_version_2_and_other_words)
{
	for (u32 distribution = WALLACE_UNIFORM; distribution <= WALLACE_EXPONENTIAL; distribution++) {
		struct wallace_config two = seeded(distribution, WALLACE_F64), three = two;

		two.stream_version = WALLACE_STREAM_V2;
		three.stream_version = WALLACE_STREAM_V3;
		EXPECT_EQ(distribution == WALLACE_UNIFORM,
			  !!memcmp(expected_bytes(&two, 0, 64 * KIB), expected_bytes(&three, 0, 64 * KIB), 64 * KIB));
	}
}

TEST(a_seek_in_version_2_replays_only_the_hidden_rounds_that_it_must)
{
	const struct wallace_backend counting = { .v2_round = count_rounds };
	struct wallace_config config = seeded(WALLACE_NORMAL, WALLACE_F32);

	config.stream_version = WALLACE_STREAM_V2;
	wallace_engine_init(&engine, &config, buffer, state);
	for (u64 at = 0; at < segment_bytes(&config); at += segment_bytes(&config) / 32) {
		wallace_engine_seek(&engine, at);
		wallace_engine_fill(&engine, &counting, out, 4);
		wallace_engine_seek(&engine, at + 9000);
		wallace_engine_fill(&engine, &counting, out, 4);
	}
	EXPECT_EQ(39, hidden_rounds);
	EXPECT_EQ(32, shown_rounds);

	wallace_engine_seek(&engine, 1000 * segment_bytes(&config) - 4);
	wallace_engine_fill(&engine, &counting, out, 4);
	EXPECT_EQ(39 + 39, hidden_rounds);
	EXPECT_EQ(32 + 1, shown_rounds);
}

TEST(an_unseeded_stream_is_version_2_whatever_it_asks_for)
{
	const struct wallace_backend only_version_2 = { .v2_round = count_rounds };
	struct wallace_config config;

	wallace_config_default(&config, WALLACE_EXPONENTIAL);
	ASSERT_EQ(WALLACE_STREAM_V1, config.stream_version);
	wallace_engine_init(&engine, &config, buffer, state);
	wallace_engine_rekey(&engine, key);
	wallace_engine_fill(&engine, &only_version_2, out, 4);
	EXPECT_EQ(1, shown_rounds);
}

/* As in two copies of a machine, whose kernels' single values must part at once. */
TEST(a_pool_under_a_new_key_shares_no_sample_with_its_twin_and_needs_no_warm_up)
{
	const struct wallace_backend counting = { .v2_round = count_rounds };
	float (*twins)[4096] = (void *)out;
	struct wallace_config config;
	double products = 0;

	wallace_config_default(&config, WALLACE_NORMAL);
	for (u32 twin = 0; twin < 2; twin++) {
		wallace_engine_init(&engine, &config, buffer, state);
		wallace_engine_rekey(&engine, key);
		wallace_engine_fill(&engine, &counting, twins[twin], 4);
		wallace_engine_rekey_pool(&engine, (u32[WALLACE_KEY_WORDS]) { twin });
		wallace_engine_fill(&engine, &counting, twins[twin], sizeof(*twins));
	}
	for (int i = 0; i < 4096; i++)
		products += (twins[0][i] * twins[0][i] - 1) * (twins[1][i] * twins[1][i] - 1) / 2;
	EXPECT_TRUE(fabs(products) < 4 * sqrt(4096));
	EXPECT_EQ(2 * 8, hidden_rounds);
}

static void v1_with_a_wrong_bit(struct wallace_v1_state *pool, const struct wallace_v1_job *job)
{
	wallace_backend_generic.v1_round(pool, job);
	if (job->output.shape == WALLACE_SQUARED && job->output.format == WALLACE_S16)
		((u8 *)job->output.samples)[4095] ^= 1;
}

static void v2_with_wrong_signs(struct wallace_v2_state *pool, const struct wallace_v2_job *job)
{
	wallace_backend_generic.v2_round(pool, job);
	for (int i = 0; i < 2 && job->output.format == WALLACE_F64; i++)
		((double *)job->output.samples)[i] *= -1;
}

TEST(the_self_test_passes_sound_back_ends_and_catches_small_faults)
{
	struct wallace_backend broken[] = { wallace_backend_generic, wallace_backend_generic };

	for_each_usable(i, wallace_backends) {
		EXPECT_TRUE(wallace_backend_selftest(wallace_backends[i], state));
		EXPECT_TRUE(kbuild_wallace_backend_selftest(kbuild_wallace_backends[i], state));
	}
	broken[0].v1_round = v1_with_a_wrong_bit;
	broken[1].v2_round = v2_with_wrong_signs;
	EXPECT_FALSE(wallace_backend_selftest(&broken[0], state));
	EXPECT_FALSE(wallace_backend_selftest(&broken[1], state));
}

TEST(a_rekey_drops_what_is_buffered_but_finishes_a_sample)
{
	struct wallace_config config;
	u8 rest[8];

	wallace_config_default(&config, WALLACE_NORMAL);
	config.format = WALLACE_F64;
	wallace_engine_init(&engine, &config, buffer, state);
	wallace_engine_rekey(&engine, key);
	wallace_engine_fill(&engine, &wallace_backend_generic, out, 11);
	memcpy(rest, wallace_engine_peek(&engine), sizeof(rest));

	/* The same key again, so that what follows is known: the stream's start. */
	wallace_engine_rekey(&engine, key);
	wallace_engine_fill(&engine, &wallace_backend_generic, out + 11, 5 + 8);
	EXPECT_EQ(0, memcmp(out + 11, rest, 5));
	EXPECT_EQ(0, memcmp(out + 16, out, 8));
}

#define NEIGHBOURS 4000

/* The largest z-score among the first samples' means, variances, and products with the last's. */
static double worst_score(float (*first)[4])
{
	double worst = 0;

	for (int i = 0; i < 4; i++) {
		double sum = 0, squares = 0, products = 0, square_products = 0;

		for (int n = 1; n <= NEIGHBOURS; n++) {
			double x = first[n][i], y = first[n - 1][i];

			sum += x;
			squares += (x * x - 1) / M_SQRT2;
			products += x * y;
			square_products += (x * x - 1) * (y * y - 1) / 2;
		}
		worst = fmax(worst, fmax(fmax(fabs(sum), fabs(squares)),
					 fmax(fabs(products), fabs(square_products))));
	}
	return worst / sqrt(NEIGHBOURS);
}

TEST(neighbouring_seeds_and_streams_are_independent_from_the_first_sample)
{
	static float first[NEIGHBOURS + 1][4];
	struct wallace_config config;

	for (int trial = 0; trial < 2 * WALLACE_STREAM_VERSION_MAX; trial++) {
		const bool by_stream = trial % 2;

		wallace_config_default(&config, WALLACE_NORMAL);
		config.stream_version = WALLACE_STREAM_V1 + trial / 2;
		for (int n = 0; n <= NEIGHBOURS; n++) {
			wallace_seed(&config, by_stream ? 0 : n);
			config.stream = by_stream ? n : 0;
			wallace_engine_init(&engine, &config, buffer, state);
			wallace_engine_fill(&engine, wallace_backend_find(NULL), first[n], 16);
		}
		EXPECT_TRUE(worst_score(first) < 4);
	}

	/* The control: the same test fails drand48(), which takes its seed as its state. */
	for (int n = 0; n <= NEIGHBOURS; n++) {
		srand48(n);
		for (int i = 0; i < 4; i++) {
			double radius = sqrt(-2 * log(drand48()));

			first[n][i] = radius * cos(2 * M_PI * drand48());
		}
	}
	EXPECT_TRUE(worst_score(first) > 8);
}

TEST_HARNESS_MAIN
