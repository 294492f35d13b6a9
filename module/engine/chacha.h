/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* ChaCha with a 64-bit counter and a 64-bit nonce, one block in each lane. */

/* What hides nothing need only look random, and for that eight rounds are ample. */
#define SIGN_ROUNDS	8
/* The word that holds the low half of the counter. */
#define COUNTER		12

/* How many vectors of blocks a back end works on side by side. */
#ifndef CHACHA_WAYS
#define CHACHA_WAYS 1
#endif
/* How many quarter rounds go step by step together. */
#ifndef CHACHA_ABREAST
#define CHACHA_ABREAST 1
#endif

/* A quarter of a quarter round. */
WALLACE_INLINE void chacha_step(vec *sum, vec addend, vec *rotated, int bits)
{
	*sum += addend;
	*rotated = vec_rotate(*rotated ^ *sum, bits);
	/* Or the compiler would put the quarter rounds one after another again. */
	if (CHACHA_ABREAST > 1)
		vec_pin(*rotated);
}

/* A round on the columns of the state, or with a @slant of 1 on its diagonals. */
WALLACE_INLINE void chacha_round(vec *x, int slant)
{
	static const int bits[] = { 16, 12, 8, 7 };
	int i;

	UNROLLED
	for (i = 0; i < 16; i++) {
		const int step = i / CHACHA_ABREAST % 4;
		const int column = i / CHACHA_ABREAST / 4 * CHACHA_ABREAST + i % CHACHA_ABREAST;
		vec *a = x + column, *b = x + 4 + (column + slant) % 4;
		vec *c = x + 8 + (column + 2 * slant) % 4, *d = x + 12 + (column + 3 * slant) % 4;

		if (step % 2)
			chacha_step(c, *d, b, bits[step]);
		else
			chacha_step(a, *b, d, bits[step]);
	}
}

#define column_round(x)		chacha_round(x, 0)
#define diagonal_round(x)	chacha_round(x, 1)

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

/* The counter is a multiple of LANES, and the caller sees that no @way carries. */
WALLACE_INLINE vec chacha_word(const u32 *input, int way, int i)
{
	return i == COUNTER ? vec_splat(input[i] + way * LANES) + lane_numbers() :
			      vec_splat(input[i]);
}

#define for_each_way(way, ways) UNROLLED for (int way = 0; way < (ways); way++)

WALLACE_INLINE void chacha_rounds(vec *x, int ways, int rounds)
{
	/*
	 * Most of the first round is blind to the counter. Standing apart, it leaves
	 * the caller's loop; but with more ways that takes too much of the stack.
	 */
	if (CHACHA_WAYS == 1) {
		column_round(x);
		for (diagonal_round(x); rounds -= 2; diagonal_round(x))
			column_round(x);
		return;
	}
	do {
		for_each_way(way, ways)
			column_round(x + way * WALLACE_CHACHA_WORDS);
		for_each_way(way, ways)
			diagonal_round(x + way * WALLACE_CHACHA_WORDS);
	} while (rounds -= 2);
	/* Have the input read again, where the compiler would spill copies of it. */
	__asm__("" : : : "memory");
}

/* Lane n of @x[16 way + w] becomes word w of the block that is way * LANES + n from @input. */
WALLACE_INLINE void chacha(vec *x, int ways, const u32 *input, int rounds)
{
	int i;

	for_each_way(way, ways) {
		UNROLLED
		for (i = 0; i < WALLACE_CHACHA_WORDS; i++)
			x[way * WALLACE_CHACHA_WORDS + i] = chacha_word(input, way, i);
	}
	chacha_rounds(x, ways, rounds);
	for_each_way(way, ways) {
		UNROLLED
		for (i = 0; i < WALLACE_CHACHA_WORDS; i++)
			x[way * WALLACE_CHACHA_WORDS + i] += chacha_word(input, way, i);
	}
}
