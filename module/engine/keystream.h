/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Batches of ChaCha blocks: uniform streams, and the bits that other streams start from. */
#include "chacha.h"
#include "wipe.h"

#define SECRET_ROUNDS	20
#define BATCH_BLOCKS	(WALLACE_BATCH_BYTES / WALLACE_CHACHA_BYTES)
#define WAY_BYTES	(LANES * WALLACE_CHACHA_BYTES)

#define CHACHA_KNOWN_ANSWER 0x8bd38425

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
