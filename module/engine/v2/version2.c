// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Stream version 2: which rounds are done, and in what order.
 *
 * Whatever a transform fails to scatter, a pool hands on to the next. So the pool
 * that is kept is never shown. An epoch's shown rounds each start from it, with
 * signs and addressing of their own, and leave it as it is; a hidden round then
 * replaces it.
 *
 * A stream is cut into segments. Each starts from a fixed pool, so it needs no
 * other normal generator, its energy is known, and it depends on nothing but the
 * key and its own number. A seek replays only the hidden rounds of one segment.
 */
#include "../engine.h"
#include "../softfloat.h"
#include "state.h"

/* Shown rounds of one pool share its kurtosis, which would take 2^43 samples to see. */
#define EPOCH_ROUNDS	8
#define WARM_UP_ROUNDS	8
/* The pool after this round gives the deviates: well mixed, and never next to a shown one. */
#define DEVIATES_ROUND	6
/* A segment numbers its rounds in their order, from a multiple of this. */
#define SEGMENT_NUMBERS	4096
/* The signs have the nonce 0. */
#define PLAN_NONCE	1
/* A plan's bits below this one are the row mask and the turn. */
#define PLAN_POWER_SHIFT 12
/* x^8 + x^4 + x^3 + x^2 + 1, under which x generates GF(256). */
#define FIELD_POLYNOMIAL 0x11d

/* Less output than this may well be in a cache already. */
#define FETCH_FROM_BYTES (1 << 20)

#define NOTHING		(~0ULL)

_Static_assert(V2_SEGMENT_SHOWN * WALLACE_ROUNDS_MAX + WARM_UP_ROUNDS <= SEGMENT_NUMBERS,
	       "no two rounds have one number");
_Static_assert(sizeof(struct wallace_v2_state) <= WALLACE_STATE_BYTES_MAX, "the limit holds");

static void reset(void *memory)
{
	struct wallace_v2_state *state = memory;

	state->hidden = 0;
}

static void forget_round(void *memory)
{
	struct wallace_v2_state *state = memory;

	state->round = NOTHING;
	state->plans_block = NOTHING;
}

static void start_segment(struct wallace_v2_state *state, u64 segment)
{
	unsigned int row, lane, i, power = 1;

	/* From a constant pool, the deviates would lie on a lattice that shows at 2^25 samples. */
	for (row = 0; row <= V2_ROWS; row++)
		for (lane = 0; lane < V2_LANES; lane++)
			state->pool[row * V2_LANES + lane] = (1 << V2_SIGMA_BITS) +
							     row % V2_ROWS * 2 - (V2_ROWS - 1);
	for (lane = 0; lane < V2_LANES; lane++)
		state->deviate_radius[lane] = SF_POWER_OF_2(0, F64);
	for (i = 0; i <= V2_POWERS; i++) {
		state->power[i] = power * V2_LANES * sizeof(u32);
		state->power[i + V2_POWERS] = state->power[i];
		power = power << 1 ^ (power & V2_ROWS / 2 ? FIELD_POLYNOMIAL : 0);
	}
	state->segment = segment;
	state->hidden = 0;
	forget_round(state);
}

/* Makes @round the state's, with the addressing that a random word gives it. */
static void plan_round(struct wallace_v2_state *state, const u32 *key, u64 round, bool shown)
{
	u32 plan;

	if (state->plans_block != round / WALLACE_CHACHA_WORDS) {
		state->plans_block = round / WALLACE_CHACHA_WORDS;
		wallace_chacha20(key, state->plans_block, PLAN_NONCE, state->plans);
	}
	plan = state->plans[round % WALLACE_CHACHA_WORDS];

	state->round = round;
	state->row_mask = plan % V2_ROWS;
	/* So that no test can follow one pool from round to round. A hidden round must keep them apart. */
	state->turn = shown ? plan / V2_ROWS % V2_LANES : 0;
	state->first_power = (plan >> PLAN_POWER_SHIFT) * V2_POWERS >> (32 - PLAN_POWER_SHIFT);
}

/* How many hidden rounds come before a segment's shown round @shown. */
static unsigned int hidden_before(unsigned int shown, u32 rounds)
{
	return WARM_UP_ROUNDS + (rounds == 1 ? shown / EPOCH_ROUNDS : shown * (rounds - 1));
}

/* And how many shown rounds before its hidden round @hidden. */
static unsigned int shown_before(unsigned int hidden, u32 rounds)
{
	if (hidden < WARM_UP_ROUNDS)
		return 0;
	hidden -= WARM_UP_ROUNDS;
	return rounds == 1 ? (hidden + 1) * EPOCH_ROUNDS : hidden / (rounds - 1) + 1;
}

/*
 * The deviates are a pool, and so need a radius like any other. That is made from
 * a row of the pool two rounds before, whose own radius is from two before that.
 */
static void hidden_round(struct wallace_v2_state *state, const struct wallace_backend *backend,
			 const u32 *key, u32 rounds)
{
	const unsigned int number = state->hidden + shown_before(state->hidden, rounds);
	const bool has_radius = state->hidden == DEVIATES_ROUND - 4 || state->hidden == DEVIATES_ROUND - 2;
	const struct wallace_v2_job job = {
		.key = key,
		.deviates = has_radius ? state->pool : NULL,
		.groups = V2_RADIX,
		.output = WALLACE_NO_OUTPUT,
	};

	plan_round(state, key, state->segment * SEGMENT_NUMBERS + number, false);
	backend->v2_round(state, &job);

	__builtin_memcpy(state->pool + V2_VALUES, state->pool, V2_LANES * sizeof(u32));
	if (has_radius)
		__builtin_memcpy(state->deviate_radius, state->radius, sizeof(state->radius));
	if (++state->hidden == DEVIATES_ROUND)
		__builtin_memcpy(state->deviate, state->pool, sizeof(state->deviate));
}

/* A block is the samples of one group of rows. */
static size_t block_bytes(const struct wallace_config *config)
{
	return wallace_format_bytes(config->format) * V2_GROUP_VALUES /
	       (wallace_config_shape(config) == WALLACE_SQUARED ? 2 : 1);
}

/* Divides the scale by the size of what the back end will multiply it with. That is exact. */
static struct wallace_output output_for(const struct wallace_config *config, void *out)
{
	struct wallace_output output = wallace_config_output(config, out);
	u64 bits = V2_SIGMA_BITS + V2_GAIN_BITS;

	if (output.shape == WALLACE_SQUARED)
		bits = 2 * bits + 1;
	else if (output.format != WALLACE_F32)
		bits += V2_FINE_BITS;
	if (output.scale)
		output.scale -= bits << (F64 - 1);
	return output;
}

static size_t make(struct wallace_engine *engine, const struct wallace_backend *backend, void *out,
		   size_t bytes)
{
	const int block_bits = __builtin_ctz(engine->block_bytes);
	const u64 block = engine->next >> block_bits;
	const u64 segment = block / V2_RADIX / V2_SEGMENT_SHOWN;
	const unsigned int shown = block / V2_RADIX % V2_SEGMENT_SHOWN;
	const unsigned int hidden = hidden_before(shown, engine->config.rounds);
	const u64 round = segment * SEGMENT_NUMBERS + hidden + shown;
	struct wallace_v2_state *state = engine->state;
	struct wallace_v2_job job;

	if (!state->hidden || state->segment != segment || state->hidden > hidden)
		start_segment(state, segment);
	if (state->hidden < hidden) {
		hidden_round(state, backend, engine->key, engine->config.rounds);
		return 0;
	}

	job.key = state->round == round ? NULL : engine->key;
	job.deviates = job.key ? state->deviate[shown] : NULL;
	job.first_group = block % V2_RADIX;
	job.groups = V2_RADIX - job.first_group;
	if (job.groups > bytes >> block_bits)
		job.groups = bytes >> block_bits;
	job.fetch_bytes = bytes >= FETCH_FROM_BYTES ? engine->block_bytes / 2 : 0;
	job.output = output_for(&engine->config, out);
	if (job.key)
		plan_round(state, job.key, round, true);
	backend->v2_round(state, &job);
	return (size_t)job.groups << block_bits;
}

const struct wallace_method wallace_method_v2 = {
	.state_bytes = sizeof(struct wallace_v2_state),
	.block_bytes = block_bytes,
	.reset = reset,
	.make = make,
	.forget_round = forget_round,
	.segment_blocks = V2_SEGMENT_SHOWN * V2_RADIX,
};
