/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* ChaCha with a 64-bit counter and a 64-bit nonce, one block in each lane. */
#include "wipe.h"

/* The signs hide nothing, so they need only look random; eight rounds are ample. */
#define SIGN_ROUNDS	8
#define SECRET_ROUNDS	20
/* The word that holds the low half of the counter. */
#define COUNTER		12
#define BATCH_BLOCKS	(WALLACE_BATCH_BYTES / WALLACE_CHACHA_BYTES)
#define WAY_BYTES	(LANES * WALLACE_CHACHA_BYTES)

#define CHACHA_KNOWN_ANSWER 0x8bd38425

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

/* Writes @ways vectors of blocks, counts them in @input, and returns where they end. */
WALLACE_INLINE void *emit_blocks(void *out, int ways, u32 *input, enum wallace_format format)
{
	vec x[CHACHA_WAYS * WALLACE_CHACHA_WORDS];

	chacha(x, ways, input, SECRET_ROUNDS);
	for_each_way(way, ways) {
		vec *blocks = x + way * WALLACE_CHACHA_WORDS;

		if (format == WALLACE_U32)
			vec_store_blocks(out, blocks, WALLACE_U32);
		else if (format == WALLACE_F32)
			vec_store_blocks(out, blocks, WALLACE_F32);
		else
			vec_store_blocks(out, blocks, WALLACE_F64);
		out += WAY_BYTES;
	}
	input[COUNTER] += ways * LANES;
	return out;
}

/*
 * Returns how far it has used the stack. Every float here is exact, but the sign of
 * a zero depends on the rounding mode.
 */
WALLACE_SECRET const void *emit_batches(const u32 *key, u64 batch, size_t batches,
					enum wallace_format format, void *out)
{
	const void *mark = wallace_stack_mark();
	void *end = out + batches * WALLACE_BATCH_BYTES;
	unsigned long callers_mode = fpu_mode_reset();
	u32 input[WALLACE_CHACHA_WORDS];

	chacha_init(input, key, batch * BATCH_BLOCKS, 0);
	for (; out < end; input[COUNTER + 1]++) {
		/* Each turn ends where the counter carries. */
		while (CHACHA_WAYS > 1 && end - out >= CHACHA_WAYS * WAY_BYTES &&
		       input[COUNTER] + CHACHA_WAYS * LANES > input[COUNTER])
			out = emit_blocks(out, CHACHA_WAYS, input, format);
		while (out < end) {
			out = emit_blocks(out, 1, input, format);
			if (!input[COUNTER])
				break;
		}
	}
	fpu_mode_restore(callers_mode);
	return mark;
}

static void keystream(const u32 *key, u64 batch, size_t batches, enum wallace_format format,
		      void *out)
{
	emit_batches(key, batch, batches, format, out);
}

/* Fast key erasure: batch 0 is held back, and its start replaces the key. Passes @mark on. */
WALLACE_INLINE const void *replace_key(u32 *key, const void *mark)
{
	u32 block[WALLACE_CHACHA_WORDS];

	wallace_chacha20(key, 0, 0, block);
	__builtin_memcpy(key, block, WALLACE_KEY_WORDS * sizeof(*key));
	wallace_wipe(block, sizeof(block));
	return mark;
}

static void secret_keystream(u32 *key, size_t batches, enum wallace_format format, void *out)
{
	WIPE_AFTER(replace_key(key, emit_batches(key, 1, batches, format, out)));
}

/*
 * At least the first @blocks of a round's batch, as @signs[word][block]. The order
 * of random bits is of no account, so they stay as the lanes have them.
 */
WALLACE_OUTLINE void draw_signs(const u32 *key, u64 round, int blocks, u32 (*signs)[BATCH_BLOCKS])
{
	u32 input[WALLACE_CHACHA_WORDS];
	vec x[WALLACE_CHACHA_WORDS];
	int block, word;

	chacha_init(input, key, round * BATCH_BLOCKS, 0);
	for (block = 0; block < blocks; block += LANES, input[COUNTER] += LANES) {
		chacha(x, 1, input, SIGN_ROUNDS);
		UNROLLED
		for (word = 0; word < WALLACE_CHACHA_WORDS; word++)
			vec_store(&signs[word][block], x[word]);
	}
}
