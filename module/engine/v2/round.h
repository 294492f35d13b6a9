/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * One round of version 2.
 *
 * An orthogonal transform of independent normal values gives independent normal
 * values. Wallace's mixed four at a time, so that a large value left large values
 * in the next pool. Ours permutes a pool's 256 values, gives each a random sign,
 * and applies the Walsh-Hadamard transform, in which each output has an equal
 * share of every input.
 *
 * A pool lies down one lane, so the permutation is a choice of addresses, and the
 * transform is adds between whole vectors: two trips over the rows, 16 at a time.
 */
#include "../config.h"
#include "../softfloat.h"
#include "state.h"

/* Each word of @signs has the bits of two lanes. A hidden round needs only the first half. */
#define INPUT_SIGNS	0
#define OUTPUT_SIGNS	(V2_LANES / 2)

#define ROW_VECTORS	(V2_LANES / LANES)
#define CACHE_LINE_BYTES 64

/*
 * A transform keeps a pool's sum of squares at n, where that of n independent
 * normal values is chi-squared. So samples are scaled by sqrt(chi2 / n), taken at
 * the quantile of a normal deviate. For n = 256, this quartic in the deviate is
 * within 4e-8 standard deviations of that; Wilson and Hilferty's formula is too
 * coarse. With a float's precision, the last bit of a double sample would be biased.
 */
WALLACE_INLINE void set_radii(u64 *radius, const u32 *deviates, const u64 *deviate_radius)
{
	static const u64 coefficients[] = {
		0x3e6882fbb33563b8,	/* 4.56565118166e-8 */
		0xbed427360b2cbe54,	/* -4.8048897721e-6 */
		0x3f355f2a17ca8021,	/* 3.26106812091e-4 */
		0x3fa69f5b700cb4af,	/* 0.0441845487861 */
		0x3feff554d273afba,	/* 0.998697672881 */
	};
	const f64v unit = f64_splat(SF_POWER_OF_2(-V2_SIGMA_BITS, F64));
	f64v x[ROW_VECTORS], sum[ROW_VECTORS];
	size_t i, n;

	UNROLLED
	for (n = 0; n < ROW_VECTORS; n++) {
		x[n] = f64_mul(f64_from_int(vec_load(deviates + n * LANES)),
			       f64_mul(unit, f64_load(deviate_radius + n * LANES)));
		sum[n] = f64_splat(coefficients[0]);
	}
	/* All lanes abreast, as each step waits for the last. */
	for (i = 1; i < sizeof(coefficients) / sizeof(*coefficients); i++) {
		UNROLLED
		for (n = 0; n < ROW_VECTORS; n++)
			sum[n] = f64_add(f64_mul(sum[n], x[n]), f64_splat(coefficients[i]));
	}
	UNROLLED
	for (n = 0; n < ROW_VECTORS; n++)
		f64_store(radius + n * LANES, sum[n]);
}

WALLACE_INLINE void set_scales(struct wallace_v2_state *state, const struct wallace_v2_job *job)
{
	unsigned int lane;

	for (lane = 0; lane < V2_LANES; lane += LANES) {
		f64v x = f64_load(state->radius + lane);

		if (job->output.shape == WALLACE_SQUARED)
			x = f64_mul(x, x);
		x = f64_mul(x, f64_splat(job->output.scale));
		if (job->output.format == WALLACE_F32)
			f32_store(state->narrow_scale + lane, f32_from_f64(x));
		else
			f64_store(state->scale + lane, x);
	}
}

/*
 * With fixed addresses, signs would scatter the values but hand on the Walsh
 * spectrum of their squares. These permutations, the affine maps of GF(256), are
 * pairwise independent, which makes that spectrum flat on average. In the order
 * of a generator's powers they are not linear in XOR, and so do not just reorder it.
 */
WALLACE_INLINE void permute_rows(struct wallace_v2_state *state)
{
	const u16 *power = state->power + state->first_power;
	const u32 mask = state->row_mask * V2_LANES * sizeof(u32);
	unsigned int i;
	vec rows;

	/* A lane holds two. */
	UNROLLED
	for (i = 0; i < V2_ROWS; i += 2 * LANES) {
		__builtin_memcpy(&rows, power + i, sizeof(rows));
		STORE_UNALIGNED(state->row + i, rows ^ (mask << 16 | mask));
	}
	state->row[V2_POWERS] = mask;
}

/*
 * Memory would lie idle for the first trip, and hold up the second. So both trips ask
 * for output a little at a time, from @ahead on, half a round before it is written.
 */
WALLACE_INLINE const void *fetch_ahead(const void *ahead, size_t bytes)
{
	const void *end = ahead + bytes;

	for (; ahead < end; ahead += CACHE_LINE_BYTES)
		__builtin_prefetch(ahead, 0, 2);
	return end;
}

/* The first trip works on one tile at a time: the 16 rows of a group, in one vector's lanes. */
#define TILES			(V2_RADIX * ROW_VECTORS)
#define tile_group(tile)	((tile) / ROW_VECTORS % V2_RADIX)
#define tile_lane(tile)		((tile) % ROW_VECTORS * LANES)

/* Loads the four rows from @i on with their signs, and does their side of the transform. */
WALLACE_INLINE void begin_four(vec *x, size_t i, const void *from, const u16 *row, vec bits)
{
	x[i] = vec_flip(vec_load(from + row[i]), bits, i);
	x[i + 1] = vec_flip(vec_load(from + row[i + 1]), bits, i + 1);
	x[i + 2] = vec_flip(vec_load(from + row[i + 2]), bits, i + 2);
	x[i + 3] = vec_flip(vec_load(from + row[i + 3]), bits, i + 3);
	hadamard4(x + i, 1);
}

/* Does the other side for every fourth row from @i on, and stores those. */
WALLACE_INLINE void end_four(vec *x, size_t i, u32 *to, bool wanted)
{
	if (!wanted)
		return;
	hadamard4(x + i, 4);
	vec_store(to + i * V2_LANES, x[i]);
	vec_store(to + (i + 4) * V2_LANES, x[i + 4]);
	vec_store(to + (i + 8) * V2_LANES, x[i + 8]);
	vec_store(to + (i + 12) * V2_LANES, x[i + 12]);
}

/*
 * Ends the tile before @tile, if any, which is in @old, and begins @tile in @new. It
 * takes turns at them, since a CPU does not look far enough ahead to overlap the
 * stores of one with the loads of the other. With loops here, GCC would keep both
 * tiles in memory as well as in registers.
 */
WALLACE_INLINE void next_tile(struct wallace_v2_state *state, const u32 *pool, size_t tile, vec *old,
			      vec *new)
{
	const size_t group = tile_group(tile), lane = tile_lane(tile);
	const vec bits = vec_load_halves(state->signs[group] + INPUT_SIGNS, lane);
	const u16 *row = wallace_opaque(state->row + group * V2_RADIX);
	const void *from = wallace_opaque(pool + lane);
	u32 *to = wallace_opaque(state->scratch + tile_group(tile - 1) * V2_GROUP_VALUES +
				 tile_lane(tile - 1));

	end_four(old, 0, to, tile);
	begin_four(new, 0, from, row, bits);
	end_four(old, 1, to, tile);
	begin_four(new, 4, from, row, bits);
	end_four(old, 2, to, tile);
	begin_four(new, 8, from, row, bits);
	end_four(old, 3, to, tile);
	begin_four(new, 12, from, row, bits);
}

/* Transforms each group of neighbouring rows into the scratch. Its last step begins tile 0 in vain. */
WALLACE_OUTLINE void first_trip(struct wallace_v2_state *state, const struct wallace_v2_job *job)
{
	const void *ahead = job->output.samples + V2_RADIX * job->fetch_bytes;
	const size_t fetch_bytes = 2 * job->fetch_bytes / ROW_VECTORS;
	const u32 *pool = state->pool + state->turn;
	vec even[V2_RADIX], odd[V2_RADIX];
	size_t pair;

	next_tile(state, pool, 0, odd, even);
	for (pair = 0; pair < TILES / 2; pair++) {
		ahead = fetch_ahead(ahead, fetch_bytes);
		next_tile(state, pool, 2 * pair + 1, even, odd);
		next_tile(state, pool, 2 * pair + 2, odd, even);
	}
}

/*
 * Puts out @y[@row] of a group, times the scale that is at @floats, and is @wide as
 * doubles. The group's values from the first trip are from @before on.
 *
 * Samples have random signs of their own. Without those, a sum over one round
 * would give away values of the pool. A double takes its low digits from a
 * value of the first trip: the pool's own would serve eight rounds alike.
 */
WALLACE_INLINE void emit_row(const struct wallace_output *output, const u32 *floats, f64v wide,
			     const vec *y, const u32 *before, vec bits, size_t row)
{
	/* Read again for each row, which is free, where a register would be dear. */
	const f32v narrow = (f32v)vec_load(floats);
	const size_t n = row * V2_LANES;

	if (output->shape == WALLACE_HIDDEN)
		vec_store((u32 *)output->samples + n, vec_shift_signed(y[row], V2_GAIN_BITS));
	else if (output->shape == WALLACE_SQUARED && row % 2)
		store_squares(output, row / 2 * V2_LANES, y[row - 1], y[row], narrow, wide);
	else if (output->shape != WALLACE_SQUARED && output->format == WALLACE_F32)
		store_narrow(output, n, f32_scale_int(vec_flip(y[row], bits, row), narrow));
	else if (output->shape != WALLACE_SQUARED)
		store_wide(output, n, f64_join_and_scale(vec_flip(y[row], bits, row),
							 before + row * V2_GROUP_VALUES,
							 V2_FINE_BITS, wide));
}

/* Transforms across those groups, and puts each new group out while it is in registers. */
WALLACE_INLINE void second_trip(struct wallace_v2_state *state, const struct wallace_v2_job *job,
				struct wallace_output output)
{
	const size_t width = wallace_format_bytes(output.format);
	const size_t samples = V2_GROUP_VALUES / (output.shape == WALLACE_SQUARED ? 2 : 1);
	const size_t end = job->first_group + job->groups;
	void *out = output.shape == WALLACE_HIDDEN ? state->pool : output.samples;
	const void *ahead = out + 2 * V2_RADIX * job->fetch_bytes;
	const size_t fetch_bytes = job->fetch_bytes / ROW_VECTORS;
	size_t group, lane, i, j;
	vec y[V2_RADIX];

	for (group = job->first_group; group < end; group++, out += samples * width) {
		for (lane = 0; lane < V2_LANES; lane += LANES) {
			const vec bits = vec_load_halves(state->signs[group] + OUTPUT_SIGNS, lane);
			const f64v wide = f64_load(state->scale + lane);
			const u32 *from = wallace_opaque(state->scratch + group * V2_LANES + lane);

			ahead = fetch_ahead(ahead, fetch_bytes);
			output.samples = wallace_opaque(out + lane * width);
			UNROLLED
			for (i = 0; i < 4; i++) {
				UNROLLED
				for (j = i; j < V2_RADIX; j += 4) {
					y[j] = vec_load(from + j * V2_GROUP_VALUES);
					if (!(BUTTERFLY_LOADS && j & 4))
						vec_pin(y[j]);
				}
				hadamard4(y + i, 4);
			}
			UNROLLED
			for (i = 0; i < V2_RADIX; i += 4) {
				hadamard4(y + i, 1);
				UNROLLED
				for (j = i; j < i + 4; j++)
					emit_row(&output, state->narrow_scale + lane, wide, y, from, bits, j);
			}
		}
	}
}

#define DEFINE_SECOND_TRIP(shape, format)						\
WALLACE_OUTLINE void second_trip_##shape##_##format(struct wallace_v2_state *state,	\
						    const struct wallace_v2_job *job)	\
{											\
	second_trip(state, job, output_as(&job->output, WALLACE_##shape, WALLACE_##format));	\
}

#define CALL_SECOND_TRIP(shape, format)					\
	case WALLACE_EMIT(WALLACE_##shape, WALLACE_##format):		\
		second_trip_##shape##_##format(state, job);		\
		break;

FOR_ALL_EMITS(DEFINE_SECOND_TRIP)

static void v2_round(struct wallace_v2_state *state, const struct wallace_v2_job *job)
{
	const bool hidden = job->output.shape == WALLACE_HIDDEN;
	unsigned long callers_mode = fpu_mode_reset();

	if (job->deviates)
		set_radii(state->radius, job->deviates, state->deviate_radius);
	if (job->key) {
		permute_rows(state);
		draw_signs(job->key, state->round, hidden ? OUTPUT_SIGNS : V2_LANES, state->signs);
		if (!hidden)
			set_scales(state, job);
		first_trip(state, job);
	}
	switch (WALLACE_EMIT(job->output.shape, job->output.format)) {
	FOR_ALL_EMITS(CALL_SECOND_TRIP)
	}
	fpu_mode_restore(callers_mode);
}
