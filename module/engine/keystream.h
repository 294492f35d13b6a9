/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * ChaCha with a 64-bit counter and a 64-bit nonce, one block in each lane.
 * A back end includes this after it has defined the vec_*() primitives.
 */

/* The signs hide nothing, so they need only look random; eight rounds are ample. */
#define SIGN_ROUNDS	8
#define SECRET_ROUNDS	20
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

WALLACE_INLINE vec chacha_input(const u32 *key, u64 counter, u64 nonce, int word)
{
	/* "expand 32-byte k" */
	static const u32 constant[] = { 0x61707865, 0x3320646e, 0x79622d32, 0x6b206574 };

	switch (word) {
	case 0 ... 3:
		return vec_splat(constant[word]);
	case 4 ... 11:
		return vec_splat(key[word - 4]);
	case 12:
		/* The counter is a multiple of LANES, so nothing carries. */
		return vec_splat(counter) + vec_lane_numbers();
	case 13:
		return vec_splat(counter >> 32);
	default:
		return vec_splat(nonce >> 32 * (word - 14));
	}
}

/* Lane n of @x[w] becomes word w of block @counter + n. */
WALLACE_INLINE void chacha(vec *x, const u32 *key, u64 counter, u64 nonce, int rounds)
{
	int i;

	UNROLLED
	for (i = 0; i < WALLACE_CHACHA_WORDS; i++)
		x[i] = chacha_input(key, counter, nonce, i);
	for (; rounds; rounds -= 2) {
		quarter_round(x, 0, 4, 8, 12);
		quarter_round(x, 1, 5, 9, 13);
		quarter_round(x, 2, 6, 10, 14);
		quarter_round(x, 3, 7, 11, 15);
		quarter_round(x, 0, 5, 10, 15);
		quarter_round(x, 1, 6, 11, 12);
		quarter_round(x, 2, 7, 8, 13);
		quarter_round(x, 3, 4, 9, 14);
	}
	/* Load the key again, or the compiler keeps a copy of it on the stack. */
	__asm__ __volatile__("" : "+r"(key));
	UNROLLED
	for (i = 0; i < WALLACE_CHACHA_WORDS; i++)
		x[i] += chacha_input(key, counter, nonce, i);
}

/* Every float here is exact, so the rounding mode does not matter. */
static void keystream(const u32 *key, u64 batch, size_t batches, enum wallace_format format,
		      void *out)
{
	u64 block = batch * BATCH_BLOCKS, end = block + (u64)batches * BATCH_BLOCKS;
	vec x[WALLACE_CHACHA_WORDS];

	for (; block < end; block += LANES, out += LANES * WALLACE_CHACHA_BYTES) {
		chacha(x, key, block, 0, SECRET_ROUNDS);
		if (format == WALLACE_U32)
			vec_store_blocks(out, x, WALLACE_U32);
		else if (format == WALLACE_F32)
			vec_store_blocks(out, x, WALLACE_F32);
		else
			vec_store_blocks(out, x, WALLACE_F64);
	}
}

/* The order of random bits is of no account, so these stay as the lanes have them. */
WALLACE_OUTLINE void draw_signs(const u32 *key, u64 round, struct wallace_pool *pool)
{
	vec x[WALLACE_CHACHA_WORDS];
	int block, word;

	for (block = 0; block < BATCH_BLOCKS; block += LANES) {
		chacha(x, key, round * BATCH_BLOCKS + block, 0, SIGN_ROUNDS);
		UNROLLED
		for (word = 0; word < WALLACE_CHACHA_WORDS; word++)
			vec_store(&pool->signs[word][block], x[word]);
	}
}
