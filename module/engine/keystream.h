/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * ChaCha with a 64-bit counter and a 64-bit nonce, one block in each lane.
 * A back end includes this after it has defined the vec_*() primitives.
 */

/* The signs hide nothing, so they need only look random; eight rounds are ample. */
#define SIGN_ROUNDS	8
#define SECRET_ROUNDS	20
/* The word that holds the low half of the counter. */
#define COUNTER		12
#define BATCH_BLOCKS	(WALLACE_BATCH_BYTES / WALLACE_CHACHA_BYTES)

WALLACE_INLINE void quarter_round(vec *x, int a, int b, int c, int d)
{
	x[a] += x[b];
	x[d] = vec_rotate(x[d] ^ x[a], 16);
	x[c] += x[d];
	x[b] = vec_rotate(x[b] ^ x[c], 12);
	x[a] += x[b];
	x[d] = vec_rotate(x[d] ^ x[a], 8);
	x[c] += x[d];
	x[b] = vec_rotate(x[b] ^ x[c], 7);
}

WALLACE_INLINE void column_round(vec *x)
{
	quarter_round(x, 0, 4, 8, 12);
	quarter_round(x, 1, 5, 9, 13);
	quarter_round(x, 2, 6, 10, 14);
	quarter_round(x, 3, 7, 11, 15);
}

WALLACE_INLINE void diagonal_round(vec *x)
{
	quarter_round(x, 0, 5, 10, 15);
	quarter_round(x, 1, 6, 11, 12);
	quarter_round(x, 2, 7, 8, 13);
	quarter_round(x, 3, 4, 9, 14);
}

WALLACE_INLINE void chacha_init(u32 *input, const u32 *key, u64 counter, u64 nonce)
{
	/* "expand 32-byte k" */
	static const u32 constant[] = { 0x61707865, 0x3320646e, 0x79622d32, 0x6b206574 };
	int i;

	UNROLLED
	for (i = 0; i < 12; i++)
		input[i] = i < 4 ? constant[i] : key[i - 4];
	input[COUNTER] = counter;
	input[COUNTER + 1] = counter >> 32;
	input[COUNTER + 2] = nonce;
	input[COUNTER + 3] = nonce >> 32;
}

/* The counter is a multiple of LANES, so nothing carries. */
WALLACE_INLINE vec chacha_word(const u32 *input, int i)
{
	return i == COUNTER ? vec_splat(input[i]) + vec_lane_numbers() : vec_splat(input[i]);
}

/*
 * Lane n of @x[w] becomes word w of the nth block from @input on. The first round
 * stands apart: most of it is blind to the counter, and leaves the caller's loop.
 */
WALLACE_INLINE void chacha(vec *x, const u32 *input, int rounds)
{
	int i;

	UNROLLED
	for (i = 0; i < WALLACE_CHACHA_WORDS; i++)
		x[i] = chacha_word(input, i);
	column_round(x);
	for (diagonal_round(x); rounds -= 2; diagonal_round(x))
		column_round(x);
	UNROLLED
	for (i = 0; i < WALLACE_CHACHA_WORDS; i++)
		x[i] += chacha_word(input, i);
}

/* Every float here is exact, but the sign of a zero depends on the rounding mode. */
static void keystream(const u32 *key, u64 batch, size_t batches, enum wallace_format format,
		      void *out)
{
	void *end = out + batches * WALLACE_BATCH_BYTES;
	unsigned long callers_mode = fpu_mode_reset();
	u32 input[WALLACE_CHACHA_WORDS];
	vec x[WALLACE_CHACHA_WORDS];

	chacha_init(input, key, batch * BATCH_BLOCKS, 0);
	for (; out < end; input[COUNTER + 1]++) {
		do {
			chacha(x, input, SECRET_ROUNDS);
			if (format == WALLACE_U32)
				vec_store_blocks(out, x, WALLACE_U32);
			else if (format == WALLACE_F32)
				vec_store_blocks(out, x, WALLACE_F32);
			else
				vec_store_blocks(out, x, WALLACE_F64);
			out += LANES * WALLACE_CHACHA_BYTES;
			input[COUNTER] += LANES;
		} while (input[COUNTER] && out < end);
	}
	fpu_mode_restore(callers_mode);
}

/* The order of random bits is of no account, so these stay as the lanes have them. */
WALLACE_OUTLINE void draw_signs(const u32 *key, u64 round, struct wallace_pool *pool)
{
	u32 input[WALLACE_CHACHA_WORDS];
	vec x[WALLACE_CHACHA_WORDS];
	int block, word;

	chacha_init(input, key, round * BATCH_BLOCKS, 0);
	for (block = 0; block < BATCH_BLOCKS; block += LANES, input[COUNTER] += LANES) {
		chacha(x, input, SIGN_ROUNDS);
		UNROLLED
		for (word = 0; word < WALLACE_CHACHA_WORDS; word++)
			vec_store(&pool->signs[word][block], x[word]);
	}
}
