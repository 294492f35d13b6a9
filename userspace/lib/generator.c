// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A generator's seed, and its positions. */
#include "claim.h"

#include <string.h>

/* Programs have it in their own memory, and wallace.f90 has the number. */
_Static_assert(sizeof(struct wallace_generator) == 4352, "the size never changes");

static int check_version(uint32_t version)
{
	if (!version || version > WALLACE_STREAM_VERSION_MAX)
		return wallace_fail(EINVAL, "the stream version must be from 1 to %d",
				    WALLACE_STREAM_VERSION_MAX);
	return 0;
}

int wallace_generator_init(struct wallace_generator *generator, uint32_t version)
{
	int error = check_version(version);

	if (error)
		return error;
	*generator = (struct wallace_generator){ .version = version, .column = 1 + WALLACE_SOURCE_AUTO };
	wallace_cache_rekey();
	return 0;
}

int wallace_generator_seed_bytes(struct wallace_generator *generator, uint32_t version,
				 const uint8_t *seed, uint64_t stream)
{
	int error = check_version(version);

	if (error)
		return error;
	/* The seed may be the generator's own. */
	memmove(generator->seed, seed, WALLACE_SEED_BYTES);
	generator->version = version;
	generator->flags = WALLACE_SEEDED;
	generator->source = WALLACE_SOURCE_AUTO;
	generator->spawned = 0;
	generator->stream = stream;
	memset((void *)generator + offsetof(struct wallace_generator, normal_format), 0,
	       sizeof(*generator) - offsetof(struct wallace_generator, normal_format));
	return 0;
}

static int adopt_seed(struct wallace_generator *generator, uint32_t version,
		      struct wallace_config *config, uint64_t stream)
{
	int error = wallace_generator_seed_bytes(generator, version, config->seed, stream);

	wallace_wipe(config->seed, sizeof(config->seed));
	return error;
}

int wallace_generator_seed(struct wallace_generator *generator, uint32_t version, uint64_t seed,
			   uint64_t stream)
{
	struct wallace_config config = {};

	wallace_seed(&config, seed);
	return adopt_seed(generator, version, &config, stream);
}

int wallace_generator_seed_text(struct wallace_generator *generator, uint32_t version,
				const char *text, uint64_t stream)
{
	struct wallace_config config = {};

	return wallace_seed_text(&config, text) ?: adopt_seed(generator, version, &config, stream);
}

int wallace_generator_seed_file(struct wallace_generator *generator, uint32_t version,
				const char *path, uint64_t stream)
{
	struct wallace_config config = {};

	return wallace_seed_file(&config, path) ?: adopt_seed(generator, version, &config, stream);
}

static int check_seekable(const struct wallace_generator *generator, uint32_t distribution)
{
	if (distribution < WALLACE_UNIFORM || distribution > WALLACE_EXPONENTIAL)
		return wallace_fail(EINVAL, "unknown distribution");
	if (!(generator->flags & WALLACE_SEEDED))
		return wallace_fail(ESPIPE, "only a seeded generator has a position");
	return 0;
}

int wallace_generator_seek(struct wallace_generator *generator,
			   enum wallace_distribution distribution, uint64_t position)
{
	int error = check_seekable(generator, distribution);

	if (error)
		return error;
	if (position > SEEK_MAX)
		return wallace_fail(EINVAL, "a seek goes to 2^58 at most");
	if (distribution == WALLACE_NORMAL)
		wallace_count_normal_in(generator, 0);
	wallace_move(generator, distribution, position);
	return 0;
}

int wallace_generator_tell(const struct wallace_generator *generator,
			   enum wallace_distribution distribution, uint64_t *position)
{
	int error = check_seekable(generator, distribution);

	if (!error)
		*position = wallace_position(&generator->runs[distribution - WALLACE_UNIFORM]);
	return error;
}

int wallace_generator_equal(const struct wallace_generator *a, const struct wallace_generator *b)
{
	if (!(a->flags & b->flags & WALLACE_SEEDED))
		return a == b;
	for (int i = 0; i < BASE_STREAMS; i++)
		if (wallace_position(&a->runs[i]) != wallace_position(&b->runs[i]))
			return false;
	return a->version == b->version && a->stream == b->stream &&
	       a->normal_format == b->normal_format && !memcmp(a->seed, b->seed, sizeof(a->seed));
}

void wallace_generator_set_source(struct wallace_generator *generator, enum wallace_source source)
{
	generator->source = source;
	generator->column = generator->flags || source > WALLACE_SOURCE_PROCESS ? 0 : 1 + source;
	for (int i = 0; i < BASE_STREAMS; i++)
		wallace_drop_run(&generator->runs[i]);
}

int wallace_generator_source(const struct wallace_generator *generator,
			     struct wallace_cache *cache)
{
	struct wallace_claim claim;
	struct wallace_tap tap;
	uint64_t ticket = 0;
	int error = wallace_claim(&claim, (struct wallace_generator *)generator, WALLACE_NORMAL,
				  WALLACE_F64, 0);

	if (error || claim.key.source == WALLACE_SOURCE_PROCESS)
		return error ?: WALLACE_SOURCE_PROCESS;
	error = wallace_tap_open(&tap, cache, &claim.key, 0, &ticket);
	if (error)
		return error;
	wallace_tap_close(&tap);
	return wallace_source_of(tap.handle);
}
