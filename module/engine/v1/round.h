/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * One round of version 1: a 4096 x 4096 Hadamard matrix with random column signs.
 * It takes three 16-point Walsh-Hadamard transforms, all between whole vectors:
 *
 *  1. along the rows of each slab, which spreads a value over 16 rows;
 *  2. along the rows again, after lane l of row r has moved to lane l ^ r.
 *     The 16 copies are then in 16 lanes, so the value fills its slab;
 *  3. along the slabs.
 *
 * Up to fixed signs and order this is the 4096-point Walsh-Hadamard transform,
 * with one shuffle a vector where a transposition would take four.
 */
#include "state.h"

/* A back end may have a quicker way. */
#ifndef f32_flip_and_scale
#define f32_flip_and_scale(x, bits, bit, scale) f32_scale_int(vec_flip(x, bits, bit), f32_splat(scale))
#endif

/* How many vectors make a row. */
#define PARTS (V1_SIDE / LANES)
/*
 * Where a slab fits in registers, each takes its next input as soon as it is
 * stored: a CPU does not look far enough ahead to overlap two slabs by itself.
 */
#define READ_AHEAD (PARTS == 1)

/* One side of the square that hadamard4() describes. */
WALLACE_INLINE void half_hadamard16(vec *x, int stride)
{
	int i;

	UNROLLED
	for (i = 0; i < 4; i++)
		hadamard4(x + i * (4 / stride), stride);
}

/* Loads the four rows from @first on into their places in @x, with their signs. */
WALLACE_INLINE void load_four(vec *x, const struct wallace_v1_state *pool, unsigned int slab,
			      unsigned int first, unsigned int part)
{
	const vec bits = vec_load(&pool->signs[slab][part * LANES]);
	unsigned int row;

	UNROLLED
	for (row = first; row < first + 4; row++)
		x[row] = vec_flip(vec_load(&pool->value[slab][row][part * LANES]), bits, row);
}

WALLACE_INLINE void load_slab(vec *x, const struct wallace_v1_state *pool, unsigned int slab,
			      unsigned int part)
{
	unsigned int first;

	UNROLLED
	for (first = 0; first < V1_SIDE; first += 4)
		load_four(x, pool, slab, first, part);
}

/* Steps 1 and 2. With READ_AHEAD, @x comes with this slab and leaves with the next. */
WALLACE_INLINE void mix_slab(struct wallace_v1_state *pool, unsigned int slab, vec *x)
{
	vec moved[V1_SIDE][PARTS];
	unsigned int part, first, row;

	for (part = 0; part < PARTS; part++) {
		if (!READ_AHEAD)
			load_slab(x, pool, slab, part);
		half_hadamard16(x, 1);
		UNROLLED
		for (first = 0; first < 4; first++) {
			hadamard4(x + first, 4);
			UNROLLED
			for (row = first; row < V1_SIDE; row += 4)
				moved[row][part ^ row / LANES] = vec_xor_lanes(x[row], row % LANES);
		}
	}
	for (part = 0; part < PARTS; part++) {
		UNROLLED
		for (row = 0; row < V1_SIDE; row++)
			x[row] = moved[row][part];
		half_hadamard16(x, 4);
		UNROLLED
		for (first = 0; first < V1_SIDE; first += 4) {
			hadamard4(x + first, 1);
			UNROLLED
			for (row = first; row < first + 4; row++)
				vec_store(&pool->value[slab][row][part * LANES], x[row]);
			if (READ_AHEAD)
				load_four(x, pool, (slab + 1) % V1_SIDE, first, 0);
		}
	}
}

WALLACE_OUTLINE void mix_slabs(struct wallace_v1_state *pool)
{
	vec x[V1_SIDE];
	unsigned int slab;

	if (READ_AHEAD)
		load_slab(x, pool, 0, 0);
	for (slab = 0; slab < V1_SIDE; slab++)
		mix_slab(pool, slab, x);
}

/*
 * Emits the values @y of the four slabs from @first on. Samples are ordered by
 * row, slab and lane, so that they are written from front to back.
 *
 * All but a normal float take the values a and b of two slabs. A normal double is
 * a + b * 2^-22, which is normal too and has about 48 bits.
 */
WALLACE_INLINE void emit_four(const struct wallace_output *output, size_t row, unsigned int first,
			      size_t lane, const vec *y, vec bits)
{
	const f64v scale = f64_splat(output->scale);
	unsigned int slab;

	UNROLLED
	for (slab = first; slab < first + 4; slab++) {
		const size_t n = (slab + row * V1_SIDE) * V1_SIDE;
		const unsigned int bit = V1_SIDE + slab;
		const vec fine = vec_flip(y[slab | 1], bits, bit | 1);

		if (output->shape != WALLACE_SQUARED && output->format == WALLACE_F32)
			store_narrow(output, n + lane, f32_flip_and_scale(y[slab], bits, bit, output->scale));
		else if (slab % 2)
			continue;
		else if (output->shape == WALLACE_SQUARED)
			store_squares(output, n / 2 + lane, y[slab], y[slab + 1],
				      f32_splat(output->scale), scale);
		else
			store_wide(output, n / 2 + lane,
				   f64_join_and_scale(vec_flip(y[slab], bits, bit), &fine,
						      V1_PAIR_BITS, scale));
	}
}

/* Step 3, and the output of each four slabs while they are in registers. */
WALLACE_INLINE void finish(struct wallace_v1_state *pool, const struct wallace_output output)
{
	size_t row, lane, slab, first;
	vec y[V1_SIDE];

	for (row = 0; row < V1_SIDE; row++) {
		for (lane = 0; lane < V1_SIDE; lane += LANES) {
			const vec bits = vec_load(&pool->signs[row][lane]);

			UNROLLED
			for (slab = 0; slab < V1_SIDE; slab++) {
				y[slab] = vec_load(&pool->value[slab][row][lane]);
				vec_pin(y[slab]);
			}
			half_hadamard16(y, 4);
			UNROLLED
			for (first = 0; first < V1_SIDE; first += 4) {
				hadamard4(y + first, 1);
				UNROLLED
				for (slab = first; slab < first + 4; slab++)
					vec_store(&pool->value[slab][row][lane],
						  vec_shift_signed(y[slab], V1_GAIN_BITS));
				if (output.shape != WALLACE_HIDDEN)
					emit_four(&output, row, first, lane, y, bits);
			}
		}
	}
}

#define DEFINE_FINISH(shape, format)						\
WALLACE_OUTLINE void finish_##shape##_##format(struct wallace_v1_state *pool,	\
					       const struct wallace_output *output)	\
{										\
	finish(pool, output_as(output, WALLACE_##shape, WALLACE_##format));	\
}

#define CALL_FINISH(shape, format)					\
	case WALLACE_EMIT(WALLACE_##shape, WALLACE_##format):		\
		finish_##shape##_##format(pool, &job->output);		\
		break;

FOR_ALL_EMITS(DEFINE_FINISH)

static void v1_round(struct wallace_v1_state *pool, const struct wallace_v1_job *job)
{
	unsigned long callers_mode = fpu_mode_reset();

	draw_signs(job->key, job->round, BATCH_BLOCKS, pool->signs);
	mix_slabs(pool);
	switch (WALLACE_EMIT(job->output.shape, job->output.format)) {
	FOR_ALL_EMITS(CALL_FINISH)
	}
	fpu_mode_restore(callers_mode);
}
