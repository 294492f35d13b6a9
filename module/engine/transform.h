/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * One round of the pool. A back end includes this after keystream.h and its
 * vec_*(), f32_*() and f64_*() primitives.
 *
 * An orthogonal transform of independent normal values gives independent
 * normal values. Wallace's transform mixed four at a time, so that a large
 * value left large values in the next pool. Ours is a 4096 x 4096 Hadamard
 * matrix with random column signs: each output has an equal share of every
 * input. It takes three 16-point Walsh-Hadamard transforms, all of them
 * between whole vectors:
 *
 *  1. along the rows of each slab, which spreads a value over 16 rows;
 *  2. along the rows again, after lane l of row r has moved to lane l ^ r.
 *     The 16 copies are then in 16 lanes, so the value fills its slab;
 *  3. along the slabs.
 *
 * Up to fixed signs and order this is the 4096-point Walsh-Hadamard transform,
 * with one shuffle a vector where a transposition would take four. The adds
 * are integer and wrap, so every instruction set gives the same bits.
 */

/* How many vectors make a row. */
#define PARTS (WALLACE_SIDE / LANES)
/*
 * Where a slab fits in registers, each takes its next input as soon as it is
 * stored: a CPU does not look far enough ahead to overlap two slabs by itself.
 */
#define READ_AHEAD (PARTS == 1)

WALLACE_INLINE void butterfly(vec *a, vec *b)
{
	vec sum = *a + *b;

	*b = *a - *b;
	*a = sum;
	/* Left to reorder the sums of a whole transform, GCC makes a sixth more of them. */
	vec_pin(*a);
	vec_pin(*b);
}

WALLACE_INLINE void hadamard4(vec *x, int stride)
{
	butterfly(x, x + stride);
	butterfly(x + 2 * stride, x + 3 * stride);
	butterfly(x, x + 2 * stride);
	butterfly(x + stride, x + 3 * stride);
}

/*
 * Seen as a 4 x 4 square, 16 vectors are transformed along both its sides, in
 * either order. This does one side: @stride is 1 or 4. Callers do the other side
 * four vectors at a time and pass those straight on, which keeps more units busy.
 */
WALLACE_INLINE void half_hadamard16(vec *x, int stride)
{
	int i;

	UNROLLED
	for (i = 0; i < 4; i++)
		hadamard4(x + i * (4 / stride), stride);
}

/* Loads the four rows from @first on into their places in @x, with their signs. */
WALLACE_INLINE void load_four(vec *x, const struct wallace_pool *pool, unsigned int slab,
			      unsigned int first, unsigned int part)
{
	const vec bits = vec_load(&pool->signs[slab][part * LANES]);
	unsigned int row;

	UNROLLED
	for (row = first; row < first + 4; row++)
		x[row] = vec_flip(vec_load(&pool->value[slab][row][part * LANES]), bits, row);
}

WALLACE_INLINE void load_slab(vec *x, const struct wallace_pool *pool, unsigned int slab,
			      unsigned int part)
{
	unsigned int first;

	UNROLLED
	for (first = 0; first < WALLACE_SIDE; first += 4)
		load_four(x, pool, slab, first, part);
}

/* Steps 1 and 2. With READ_AHEAD, @x comes with this slab and leaves with the next. */
WALLACE_INLINE void mix_slab(struct wallace_pool *pool, unsigned int slab, vec *x)
{
	vec moved[WALLACE_SIDE][PARTS];
	unsigned int part, first, row;

	for (part = 0; part < PARTS; part++) {
		if (!READ_AHEAD)
			load_slab(x, pool, slab, part);
		half_hadamard16(x, 1);
		UNROLLED
		for (first = 0; first < 4; first++) {
			hadamard4(x + first, 4);
			UNROLLED
			for (row = first; row < WALLACE_SIDE; row += 4)
				moved[row][part ^ row / LANES] = vec_xor_lanes(x[row], row % LANES);
		}
	}
	for (part = 0; part < PARTS; part++) {
		UNROLLED
		for (row = 0; row < WALLACE_SIDE; row++)
			x[row] = moved[row][part];
		half_hadamard16(x, 4);
		UNROLLED
		for (first = 0; first < WALLACE_SIDE; first += 4) {
			hadamard4(x + first, 1);
			UNROLLED
			for (row = first; row < first + 4; row++)
				vec_store(&pool->value[slab][row][part * LANES], x[row]);
			if (READ_AHEAD)
				load_four(x, pool, (slab + 1) % WALLACE_SIDE, first, 0);
		}
	}
}

WALLACE_OUTLINE void mix_slabs(struct wallace_pool *pool)
{
	vec x[WALLACE_SIDE];
	unsigned int slab;

	if (READ_AHEAD)
		load_slab(x, pool, 0, 0);
	for (slab = 0; slab < WALLACE_SIDE; slab++)
		mix_slab(pool, slab, x);
}

/*
 * Emits a vector of samples from the values a and b of @slab and the next slab.
 *
 * A normal double is two values, as a + b * 2^-22 is normal too and has about
 * 48 bits. Half the sum of two squares is exponential. An integer is the double,
 * rounded: a float has so few digits that its ties would favour even numbers.
 */
WALLACE_INLINE void emit_pair(const struct wallace_output *output, enum wallace_emit emit,
			      size_t row, unsigned int slab, size_t lane, const vec *values, vec bits)
{
	const size_t n = (slab + row * WALLACE_SIDE) * WALLACE_SIDE / 2 + lane;
	const unsigned int bit = WALLACE_SIDE + slab;
	const vec a = values[slab], b = values[slab + 1];
	void *out = output->samples;
	f64v x, y;

	if (emit == WALLACE_EMIT_EXPONENTIAL_F32) {
		f32v fa = f32_from_int(a), fb = f32_from_int(b);
		f32v energy = f32_add(f32_mul(fa, fa), f32_mul(fb, fb));

		f32_store(out + 4 * n, f32_mul(energy, f32_splat(output->scale)));
		return;
	}
	if (emit < WALLACE_EMIT_EXPONENTIAL_F32) {
		x = f64_join_and_scale(vec_flip(a, bits, bit), vec_flip(b, bits, bit + 1),
				       output->scale);
		if (emit != WALLACE_EMIT_CENTRED_F64)
			x = f64_add(x, f64_splat(output->mean));
	} else {
		x = f64_from_int(a);
		y = f64_from_int(b);
		x = f64_mul(f64_add(f64_mul(x, x), f64_mul(y, y)), f64_splat(output->scale));
	}

	if (emit == WALLACE_EMIT_NORMAL_S16 || emit == WALLACE_EMIT_EXPONENTIAL_S16)
		f64_store_s16(out + 2 * n, x);
	else if (emit == WALLACE_EMIT_NORMAL_S32 || emit == WALLACE_EMIT_EXPONENTIAL_S32)
		f64_store_s32(out + 4 * n, x);
	else
		f64_store(out + 8 * n, x);
}

/*
 * Emits the values @y of the four slabs from @first on. Samples are ordered by
 * row, slab and lane, so that they are written from front to back.
 *
 * They have random signs of their own. Without those, a sum over one pool
 * would give away values of the pool before it.
 */
WALLACE_INLINE void emit_four(const struct wallace_output *output, enum wallace_emit emit,
			      size_t row, unsigned int first, size_t lane, const vec *y, vec bits)
{
	unsigned int slab;

	if (emit == WALLACE_EMIT_CENTRED_F32 || emit == WALLACE_EMIT_NORMAL_F32) {
		UNROLLED
		for (slab = first; slab < first + 4; slab++) {
			size_t n = (slab + row * WALLACE_SIDE) * WALLACE_SIDE + lane;
			f32v x = f32_flip_and_scale(y[slab], bits, WALLACE_SIDE + slab,
						    output->scale);

			if (emit == WALLACE_EMIT_NORMAL_F32)
				x = f32_add(x, f32_splat(output->mean));
			f32_store(output->samples + 4 * n, x);
		}
	} else if (emit == WALLACE_EMIT_CENTRED_F64) {
		emit_pair(output, emit, row, first, lane, y, bits);
		emit_pair(output, emit, row, first + 2, lane, y, bits);
	} else if (emit != WALLACE_EMIT_NOTHING) {
		PAIRS_UNROLLED
		for (slab = first; slab < first + 4; slab += 2)
			emit_pair(output, emit, row, slab, lane, y, bits);
	}
}

/* The end of step 3 for the four slabs from @first on, and their output while in registers. */
WALLACE_INLINE void finish_four(struct wallace_pool *pool, const struct wallace_output *output,
				enum wallace_emit emit, size_t row, unsigned int first, size_t lane,
				vec *y, vec bits)
{
	unsigned int slab;

	hadamard4(y + first, 1);
	UNROLLED
	for (slab = first; slab < first + 4; slab++)
		vec_store(&pool->value[slab][row][lane], vec_shift_signed(y[slab], WALLACE_GAIN_BITS));
	emit_four(output, emit, row, first, lane, y, bits);
}

/* Step 3. */
WALLACE_INLINE void finish(struct wallace_pool *pool, const struct wallace_output output,
			   enum wallace_emit emit)
{
	size_t row, lane, slab;
	vec y[WALLACE_SIDE];

	for (row = 0; row < WALLACE_SIDE; row++) {
		for (lane = 0; lane < WALLACE_SIDE; lane += LANES) {
			const vec bits = vec_load(&pool->signs[row][lane]);

			UNROLLED
			for (slab = 0; slab < WALLACE_SIDE; slab++) {
				y[slab] = vec_load(&pool->value[slab][row][lane]);
				vec_pin(y[slab]);
			}
			half_hadamard16(y, 4);
			if (emit <= WALLACE_EMIT_NORMAL_F32) {
				UNROLLED
				for (slab = 0; slab < WALLACE_SIDE; slab += 4)
					finish_four(pool, &output, emit, row, slab, lane, y, bits);
			} else {
				PAIRS_UNROLLED
				for (slab = 0; slab < WALLACE_SIDE; slab += 4)
					finish_four(pool, &output, emit, row, slab, lane, y, bits);
			}
		}
	}
}

/* A function for each kind of output, so that none of the loops has a branch. */
#define DEFINE_FINISH(kind)							\
WALLACE_OUTLINE void finish_##kind(struct wallace_pool *pool,			\
				   const struct wallace_output *output)		\
{										\
	finish(pool, *output, WALLACE_EMIT_##kind);				\
}

#define CALL_FINISH(kind)							\
	case WALLACE_EMIT_##kind:						\
		finish_##kind(pool, output);					\
		break;

#define FOR_ALL_KINDS(f)							\
	f(NOTHING) f(CENTRED_F32) f(CENTRED_F64)				\
	f(NORMAL_F32) f(NORMAL_F64) f(NORMAL_S32) f(NORMAL_S16)			\
	f(EXPONENTIAL_F32) f(EXPONENTIAL_F64) f(EXPONENTIAL_S32) f(EXPONENTIAL_S16)

FOR_ALL_KINDS(DEFINE_FINISH)

static void transform(const u32 *key, u64 round, struct wallace_pool *pool,
		      const struct wallace_output *output)
{
	unsigned long callers_mode = fpu_mode_reset();

	draw_signs(key, round, pool);
	mix_slabs(pool);
	switch (output->emit) {
	FOR_ALL_KINDS(CALL_FINISH)
	}
	fpu_mode_restore(callers_mode);
}
