// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Known answers, which catch a back end that a compiler or a CPU has got wrong. */
#include "engine.h"
#include "softfloat.h"

/* Large enough that a few 16-bit samples saturate. */
#define TEST_SCALE	SF_POWER_OF_2(14, F64)

/* One stream for each loop of a back end, with the hash of its first block. */
static const struct known_answer {
	u8 distribution;
	u8 format;
	bool centred;
	u32 hash;
} known_answers[] = {
	{ WALLACE_UNIFORM,	WALLACE_U32, true,  0x1e5f96e4 },
	{ WALLACE_UNIFORM,	WALLACE_F32, true,  0x3f022ff8 },
	{ WALLACE_UNIFORM,	WALLACE_F64, true,  0x42882443 },
	{ WALLACE_NORMAL,	WALLACE_F32, true,  0x070ee816 },
	{ WALLACE_NORMAL,	WALLACE_F32, false, 0x8d6782ff },
	{ WALLACE_NORMAL,	WALLACE_F64, true,  0x0c8d629a },
	{ WALLACE_NORMAL,	WALLACE_F64, false, 0xe495cc2f },
	{ WALLACE_NORMAL,	WALLACE_S32, false, 0x4d5c0ef6 },
	{ WALLACE_NORMAL,	WALLACE_S16, false, 0x93bac710 },
	{ WALLACE_EXPONENTIAL,	WALLACE_F32, false, 0x20913c65 },
	{ WALLACE_EXPONENTIAL,	WALLACE_F64, false, 0x1612216e },
	{ WALLACE_EXPONENTIAL,	WALLACE_S32, false, 0x4e24b2ac },
	{ WALLACE_EXPONENTIAL,	WALLACE_S16, false, 0xce70d71f },
};

/* FNV-1a over the samples' bytes, the least significant first. */
static u32 hash_block(const struct wallace_engine *engine)
{
	const bool big_endian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__;
	size_t i, swap = big_endian ? wallace_format_bytes(engine->config.format) - 1 : 0;
	const u8 *bytes = wallace_engine_peek(engine);
	u32 hash = 0x811c9dc5;

	for (i = 0; i < wallace_engine_buffered(engine); i++)
		hash = (hash ^ bytes[i ^ swap]) * 0x01000193;
	return hash;
}

/* @buffer and @segment are scratch, as for wallace_engine_init(). */
bool wallace_backend_selftest(const struct wallace_backend *backend, void *buffer,
			      struct wallace_segment *segment)
{
	const size_t count = sizeof(known_answers) / sizeof(*known_answers);
	const struct known_answer *known;
	struct wallace_engine engine;
	struct wallace_config config;

	for (known = known_answers; known < known_answers + count; known++) {
		wallace_config_default(&config, known->distribution);
		config.flags = WALLACE_SEEDED;
		config.format = known->format;
		if (!known->centred)
			config.mean_bits = TEST_SCALE;
		if (config.sigma_bits)
			config.sigma_bits = TEST_SCALE;

		wallace_engine_init(&engine, &config, buffer, segment);
		while (!wallace_engine_buffered(&engine))
			wallace_engine_step(&engine, backend, NULL, 1);
		if (hash_block(&engine) != known->hash)
			return false;
	}
	return true;
}
