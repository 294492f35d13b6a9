// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Known answers, which catch a back end that a compiler or a CPU has got wrong. */
#include "choice.h"
#include "softfloat.h"

/* Large enough that a few 16-bit samples saturate. */
#define TEST_SCALE	SF_POWER_OF_2(14, F64)
/* Enough for a turn of every loop, the widest too. */
#define TEST_BYTES	(3 * WALLACE_BATCH_BYTES)

/* FNV-1a, over samples and not bytes, so that their order in memory does not matter. */
#define HASH_START	0x811c9dc5
#define HASH_PRIME	0x01000193

static u32 hash_samples(u32 hash, const void *samples, size_t bytes, u32 format)
{
	const size_t width = wallace_format_bytes(format);
	union { u16 s16; u32 word; u64 f64; } x;
	size_t at;

	for (at = 0; at < bytes; at += width) {
		if (width == sizeof(x.s16)) {
			__builtin_memcpy(&x, samples + at, sizeof(x.s16));
			hash ^= x.s16;
		} else if (width == sizeof(x.word)) {
			__builtin_memcpy(&x, samples + at, sizeof(x.word));
			hash ^= x.word;
		} else {
			__builtin_memcpy(&x, samples + at, sizeof(x.f64));
			hash ^= (u32)x.f64 * HASH_PRIME ^ (u32)(x.f64 >> 32);
		}
		/* Without the rotation, two wrong signs would cancel. */
		hash = (hash << 5 | hash >> 27) * HASH_PRIME;
	}
	return hash;
}

static u32 hash_stream(u32 hash, const struct wallace_config *config,
		       const struct wallace_backend *backend, void *scratch)
{
	struct wallace_engine engine;

	wallace_engine_init(&engine, config, scratch, scratch + WALLACE_BUFFER_BYTES);
	while (!wallace_engine_buffered(&engine))
		wallace_engine_step(&engine, backend, NULL, TEST_BYTES);
	return hash_samples(hash, scratch, wallace_engine_buffered(&engine), config->format);
}

/* One stream for each loop that a version has in a back end. */
static const struct kind {
	u8 distribution, format;
	bool has_mean;
} kinds[] = {
	{ WALLACE_UNIFORM, WALLACE_U32, false },
	{ WALLACE_UNIFORM, WALLACE_F32, false },
	{ WALLACE_UNIFORM, WALLACE_F64, false },
	{ WALLACE_NORMAL, WALLACE_F32, false },
	{ WALLACE_NORMAL, WALLACE_F64, false },
	{ WALLACE_NORMAL, WALLACE_F32, true },
	{ WALLACE_NORMAL, WALLACE_F64, true },
	{ WALLACE_NORMAL, WALLACE_S32, true },
	{ WALLACE_NORMAL, WALLACE_S16, true },
	{ WALLACE_EXPONENTIAL, WALLACE_F32, true },
	{ WALLACE_EXPONENTIAL, WALLACE_F64, true },
	{ WALLACE_EXPONENTIAL, WALLACE_S32, true },
	{ WALLACE_EXPONENTIAL, WALLACE_S16, true },
};

static u32 hash_version(u32 version, const struct wallace_backend *backend, void *scratch)
{
	struct wallace_config config;
	const struct kind *kind;
	u32 hash = HASH_START;

	for (kind = kinds; kind < kinds + sizeof(kinds) / sizeof(*kinds); kind++) {
		wallace_config_default(&config, kind->distribution);
		config.flags = WALLACE_SEEDED;
		config.stream_version = version;
		config.format = kind->format;
		if (kind->has_mean)
			config.mean_bits = TEST_SCALE;
		if (config.sigma_bits)
			config.sigma_bits = TEST_SCALE;
		hash = hash_stream(hash, &config, backend, scratch);
	}
	return hash;
}

/* Is every stream version as it should be? */
bool wallace_backend_selftest(const struct wallace_backend *backend, void *scratch)
{
	u32 version;

	for (version = WALLACE_STREAM_V1; version <= WALLACE_STREAM_VERSION_MAX; version++)
		if (hash_version(version, backend, scratch) != wallace_versions[version].known_answer)
			return false;
	return true;
}

/* Each piece has the key that the one before left, so that is checked too. */
bool wallace_cipher_selftest(const struct wallace_cipher *cipher, void *scratch)
{
	static const u8 formats[] = { WALLACE_F64, WALLACE_F32, WALLACE_U32 };
	u32 key[WALLACE_KEY_WORDS] = { 1, 2, 3, 4, 5, 6, 7, 8 }, hash = HASH_START;
	size_t i;

	for (i = 0; i < sizeof(formats); i++) {
		cipher->generate(key, TEST_BYTES / WALLACE_BATCH_BYTES, formats[i], scratch);
		hash = hash_samples(hash, scratch, TEST_BYTES, formats[i]);
	}
	return hash == cipher->known_answer;
}
