// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A generator's seed, and its positions. */
#include "generator.h"

#include <string.h>

/* Version 1 makes each 16 float64 normal samples from the values of 32 float32 ones. */
#define V1_GROUP_F64	16
#define V1_GROUP_F32	32

/* Programs have it in their own memory, and wallace.f90 has the number. */
_Static_assert(sizeof(struct wallace_generator) == 4352, "the size never changes");

static int check_version(uint32_t version)
{
	if (!version || version > WALLACE_STREAM_VERSION_MAX)
		return wallace_fail(EINVAL, "the stream version must be from 1 to %d",
				    WALLACE_STREAM_VERSION_MAX);
	return 0;
}

int wallace_check_generator(uint32_t version, uint32_t flags, uint32_t source)
{
	if (!version || version > WALLACE_STREAM_VERSION_MAX || flags & ~WALLACE_SEEDED)
		return wallace_fail(EINVAL, "the generator has not been set up, with a seed or without");
	if (source > WALLACE_SOURCE_PROCESS)
		return wallace_fail(EINVAL, "the generator's source is unknown");
	return 0;
}

int wallace_generator_init(struct wallace_generator *generator, uint32_t version)
{
	int error = check_version(version);

	if (error)
		return error;
	*generator = (struct wallace_generator){ .version = version };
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

static void drop_run(struct wallace_run *run)
{
	run->end[0] = 0;
	run->end[1] = 0;
}

void wallace_move(struct wallace_generator *generator, uint32_t distribution, uint64_t position)
{
	struct wallace_run *run = &generator->runs[distribution - WALLACE_UNIFORM];
	const size_t length = wallace_run_length(distribution);
	uint64_t next = position - READ_ONCE(run->first);

	if (next > length) {
		next = position & (length - 1);
		drop_run(run);
		run->first = position - next;
	}
	run->next = next;
}

static void count_normal_in(struct wallace_generator *generator, uint32_t format)
{
	if (generator->normal_format == format)
		return;
	generator->normal_format = format;
	drop_run(&generator->runs[WALLACE_NORMAL - WALLACE_UNIFORM]);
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
		count_normal_in(generator, 0);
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

static bool counts_by_format(const struct wallace_key *key)
{
	return key->distribution == WALLACE_NORMAL && key->version == WALLACE_STREAM_V1;
}

/* The first sample of version 1 in @format that shares no value with those before @position. */
static uint64_t first_unused(uint64_t position, uint32_t counted_in, uint32_t format)
{
	if (!counted_in || counted_in == format)
		return position;
	if (format == WALLACE_F32)
		return (position + V1_GROUP_F64 - 1) / V1_GROUP_F64 * V1_GROUP_F32;
	return (position + V1_GROUP_F32 - 1) / V1_GROUP_F32 * V1_GROUP_F64;
}

int wallace_claim(struct wallace_claim *claim, struct wallace_generator *generator,
		  uint32_t distribution, uint32_t format, uint64_t count)
{
	const bool uniform = distribution == WALLACE_UNIFORM;
	const unsigned int pairs = uniform && format == WALLACE_F64;
	struct wallace_key *key = &claim->key;
	int error;

	key->version = READ_ONCE(generator->version);
	key->flags = READ_ONCE(generator->flags);
	key->source = READ_ONCE(generator->source);
	error = wallace_check_generator(key->version, key->flags, key->source);
	if (error)
		return error;
	key->distribution = distribution;
	key->format = uniform ? WALLACE_U32 : format;
	key->pad = 0;
	key->stream = generator->stream;
	memcpy(key->seed, generator->seed, sizeof(key->seed));
	if (key->flags && key->source == WALLACE_SOURCE_AUTO)
		key->source = WALLACE_SOURCE_PROCESS;

	claim->run = &generator->runs[distribution - WALLACE_UNIFORM];
	claim->first = wallace_position(claim->run);
	if (counts_by_format(key))
		claim->first = first_unused(claim->first, generator->normal_format, format);
	if (key->flags && (claim->first > POSITION_MAX || count > (POSITION_MAX - claim->first) >> pairs))
		return wallace_fail(EOVERFLOW, "that is past the end of the stream");
	claim->end = claim->first + (count << pairs);
	return 0;
}

void wallace_commit(struct wallace_generator *generator, const struct wallace_claim *claim)
{
	if (!claim->key.flags || claim->end == claim->first)
		return;
	if (counts_by_format(&claim->key))
		count_normal_in(generator, claim->key.format);
	wallace_move(generator, claim->key.distribution, claim->end);
}

void wallace_generator_set_source(struct wallace_generator *generator, enum wallace_source source)
{
	generator->source = source;
	for (int i = 0; i < BASE_STREAMS; i++)
		drop_run(&generator->runs[i]);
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
