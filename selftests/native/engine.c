// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The engine, on every back end that this CPU has, and as Kbuild compiled it. */
#include <fenv.h>
#include <openssl/evp.h>
#include <ucontext.h>

#include "check.h"
#include "engine/softfloat.h"
#include "kbuild/kbuild.h"

#define for_each_backend(backend) for (size_t b = 0; ((backend) = next_backend(&b));)

static const struct wallace_backend *next_backend(size_t *index)
{
	const struct wallace_backend *found = NULL;

	while (!found && *index < ARRAY_SIZE(backend_names))
		found = wallace_backend_find(backend_names[(*index)++]);
	return found;
}

static const struct wallace_backend *backend;
static struct wallace_segment segment;
static struct wallace_engine engine;
static u8 buffer[WALLACE_BUFFER_BYTES], out[256 * KIB];
static const u32 key[] = { 0x03020100, 0x07060504, 0x0b0a0908, 0x0f0e0d0c,
			   0x13121110, 0x17161514, 0x1b1a1918, 0x1f1e1d1c };

TEST(chacha20_gives_the_block_of_rfc_8439_section_2_3_2)
{
	static const u32 block[] = {
		0xe4e7f110, 0x15593bd1, 0x1fdd0f50, 0xc47120a3, 0xc7f4d1c7, 0x0368c033,
		0x9aaa2204, 0x4e6cd4c3, 0x466482d2, 0x09aa9f07, 0x05d7c214, 0xa2028bd9,
		0xd19c12b5, 0xb94e16de, 0xe883d0cb, 0x4e3c50a2,
	};
	u32 ours[WALLACE_CHACHA_WORDS];

	wallace_chacha20(key, 0x0900000000000001, 0x4a000000, ours);
	EXPECT_EQ(0, memcmp(block, ours, sizeof(block)));
}

TEST(keystream_is_openssls_even_where_the_counter_carries)
{
	static const u64 batches[] = { 0, (1 << 28) - 3, 0x12345fffffffe };
	static u8 zeros[8 * WALLACE_BATCH_BYTES], theirs[sizeof(zeros)];
	EVP_CIPHER_CTX *cipher = EVP_CIPHER_CTX_new();

	for (size_t i = 0; i < ARRAY_SIZE(batches); i++) {
		u64 counter[2] = { batches[i] * 16 };
		int bytes;

		EVP_EncryptInit_ex(cipher, EVP_chacha20(), NULL, (u8 *)key, (u8 *)counter);
		ASSERT_TRUE(EVP_EncryptUpdate(cipher, theirs, &bytes, zeros, sizeof(zeros)));
		for_each_backend(backend) {
			backend->keystream(key, batches[i], 8, WALLACE_U32, out + 1);
			EXPECT_EQ(0, memcmp(theirs, out + 1, sizeof(theirs)));
		}
	}
}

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
	u32 distribution, format;
};

#define VARIANT(name, ...) FIXTURE_VARIANT_ADD(stream, name) { __VA_ARGS__ };
FOR_ALL_STREAMS(VARIANT)

FIXTURE_SETUP(stream)
{
	self->config = seeded(variant->distribution, variant->format);
}

FIXTURE_TEARDOWN(stream)
{
}

TEST_F(stream, is_the_same_in_any_pieces_on_any_mix_of_back_ends)
{
	const char *expected = expected_bytes(&self->config, 0, sizeof(out));

	wallace_engine_init(&engine, &self->config, buffer, &segment);
	for (size_t done = 0, piece; done < sizeof(out); done += piece) {
		backend = wallace_backend_find(backend_names[lrand48() % 4]) ?:
			  wallace_backend_find(NULL);
		piece = fmin(lrand48() % (2 << lrand48() % 16), sizeof(out) - done);
		wallace_engine_fill(&engine, backend, out + done, piece);
	}
	EXPECT_EQ(0, memcmp(expected, out, sizeof(out)));
}

TEST_F(stream, seeks_to_any_byte_across_a_segments_end)
{
	u64 base;
	char *expected;

	self->config.rounds *= 7;
	base = 32 * wallace_pool_bytes(&self->config);
	expected = expected_bytes(&self->config, base, sizeof(out));
	wallace_engine_init(&engine, &self->config, buffer, &segment);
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
	for_each_backend(backend) {
		const struct wallace_backend *kernels = kbuild_backend(backend->name);

		wallace_engine_init(&engine, config, buffer, &segment);
		wallace_engine_fill(&engine, backend, out, bytes);
		EXPECT_EQ(0, memcmp(expected, out, bytes))
			TH_LOG("%s, mean %g, sigma %g", backend->name, config->mean, config->sigma);

		memset(out, 0x55, bytes);
		kbuild_wallace_engine_init(&engine, config, buffer, &segment);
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
	const double sizes[] = { 0, -0.0, 1 / huge, 0.3, 2e4, 1e9, huge };
	struct wallace_config *config = &self->config;

	if (variant->distribution == WALLACE_UNIFORM)
		return compare_builds(_metadata, config);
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

static void transform_with_a_wrong_bit(const u32 *round_key, u64 round, struct wallace_pool *pool,
				       const struct wallace_output *output)
{
	wallace_backend_generic.transform(round_key, round, pool, output);
	if (output->emit == WALLACE_EMIT_EXPONENTIAL_S16)
		((u8 *)output->samples)[4095] ^= 1;
}

TEST(the_self_test_passes_sound_back_ends_and_catches_one_wrong_bit)
{
	struct wallace_backend broken = wallace_backend_generic;

	for_each_backend(backend) {
		EXPECT_TRUE(wallace_backend_selftest(backend, buffer, &segment));
		EXPECT_TRUE(kbuild_wallace_backend_selftest(kbuild_backend(backend->name), buffer,
							    &segment));
	}
	broken.transform = transform_with_a_wrong_bit;
	EXPECT_FALSE(wallace_backend_selftest(&broken, buffer, &segment));
}

TEST(a_secret_streams_state_keeps_neither_its_past_words_nor_their_key)
{
	struct wallace_config config;

	wallace_config_default(&config, WALLACE_UNIFORM);
	wallace_engine_init(&engine, &config, buffer, NULL);
	wallace_engine_rekey(&engine, key);
	wallace_engine_fill(&engine, wallace_backend_find(NULL), out, 100);
	EXPECT_FALSE(is_zero(out, 100));
	EXPECT_TRUE(is_zero(buffer, 100));
	EXPECT_EQ(NULL, memmem(&engine, sizeof(engine), key, 8));

	/* Nor does the output give away the key for what follows. */
	wallace_engine_fill(&engine, wallace_backend_find(NULL), out + 100, WALLACE_BATCH_BYTES - 100);
	EXPECT_EQ(NULL, memmem(out, WALLACE_BATCH_BYTES, engine.key, 8));
}

static typeof(wallace_engine_advance) *advance;

static void make_three_batches(void)
{
	advance(&engine, backend, out, 3 * WALLACE_BATCH_BYTES);
}

/* Calls @function on a stack of its own under each of two keys, and compares what it left there. */
static bool stack_depends_on_key(void (*function)(void), u32 format)
{
	static u8 stack[32 * KIB], before[sizeof(stack)];
	static ucontext_t start, callee, caller;
	struct wallace_config config;

	wallace_config_default(&config, WALLACE_UNIFORM);
	config.format = format;
	wallace_engine_init(&engine, &config, buffer, NULL);
	getcontext(&start);
	start.uc_stack = (stack_t){ .ss_sp = stack, .ss_size = sizeof(stack) };
	start.uc_link = &caller;
	/* The first run is not compared: the dynamic linker may use the stack. */
	for (u32 run = 0; run < 3; run++) {
		u32 secret[WALLACE_CHACHA_WORDS];

		wallace_chacha20(key, run, 0, secret);
		wallace_engine_rekey(&engine, secret);
		memcpy(before, stack, sizeof(stack));
		memset(stack, 0, sizeof(stack));
		callee = start;
		makecontext(&callee, function, 0);
		swapcontext(&caller, &callee);
	}
	return memcmp(before, stack, sizeof(stack));
}

static void make_a_batch_and_wipe_nothing(void)
{
	wallace_backend_generic.keystream(engine.key, 1, 1, WALLACE_U32, out);
}

TEST(a_secret_stream_leaves_nothing_of_its_key_on_the_stack)
{
	static const u32 formats[] = { WALLACE_U32, WALLACE_F32, WALLACE_F64 };

	EXPECT_TRUE(stack_depends_on_key(make_a_batch_and_wipe_nothing, WALLACE_U32));
	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		for_each_backend(backend) {
			advance = wallace_engine_advance;
			EXPECT_FALSE(stack_depends_on_key(make_three_batches, formats[i]))
				TH_LOG("%s, format %u", backend->name, formats[i]);
			backend = kbuild_backend(backend->name);
			advance = kbuild_wallace_engine_advance;
			EXPECT_FALSE(stack_depends_on_key(make_three_batches, formats[i]))
				TH_LOG("%s from Kbuild, format %u", backend->name, formats[i]);
		}
	}
}

TEST(a_rekey_drops_what_is_buffered_but_finishes_a_sample)
{
	struct wallace_config config;
	u8 rest[8];

	wallace_config_default(&config, WALLACE_NORMAL);
	config.format = WALLACE_F64;
	wallace_engine_init(&engine, &config, buffer, &segment);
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

	for (int by_stream = 0; by_stream < 2; by_stream++) {
		wallace_config_default(&config, WALLACE_NORMAL);
		for (int n = 0; n <= NEIGHBOURS; n++) {
			wallace_seed(&config, by_stream ? 0 : n);
			config.stream = by_stream ? n : 0;
			wallace_engine_init(&engine, &config, buffer, &segment);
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
