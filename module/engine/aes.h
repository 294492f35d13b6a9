/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * AES-256 in counter mode with fast key erasure, a block in each four lanes.
 * The includer has defined vector.h's primitives and these, on the CPU's own
 * instructions, so that no address or time depends on a secret:
 *
 *  aes_key(words)	a round key in each four lanes
 *  aes_first(x, y, key)	of x XOR y, and aes_middle(): they take round keys 0 to 12
 *  aes_last(x, a, b)	the rest, with round keys 13 and 14
 *  aes_substitute(x)	the S-box, where every lane holds the same word
 */
#include "wipe.h"

#define AES_WORDS	4
#define AES_ROUNDS	14
#define AES_KEY_WORDS	(AES_WORDS * (AES_ROUNDS + 1))
#define VECTOR_BLOCKS	(LANES / AES_WORDS)
/* The blocks that are held back to be the next key. */
#define KEY_BLOCKS	(WALLACE_KEY_WORDS / AES_WORDS)
/* Vectors in flight: two units with a latency of four. */
#define AES_WAYS	8
/* The output starts at this block, a multiple of how many the widest vectors have in flight. */
#define FIRST_OUTPUT	32

#define AES_KNOWN_ANSWER 0x9fbe6406

/* FIPS 197, section 5.2, with the first byte of each word as its lowest. */
WALLACE_INLINE void expand_key(u32 *words, const u32 *key)
{
	u32 word = key[WALLACE_KEY_WORDS - 1];
	int i, j;

	__builtin_memcpy(words, key, WALLACE_KEY_WORDS * sizeof(*key));
	for (i = WALLACE_KEY_WORDS; i < AES_KEY_WORDS; i += AES_WORDS) {
		word = aes_substitute(vec_splat(word))[0];
		if (i % WALLACE_KEY_WORDS == 0)
			word = (word >> 8 | word << 24) ^ 1 << (i / WALLACE_KEY_WORDS - 1);
		UNROLLED
		for (j = i; j < i + AES_WORDS; j++) {
			word ^= words[j - WALLACE_KEY_WORDS];
			words[j] = word;
		}
	}
}

/* What to add to a vector of counters, to move each on by @blocks. Its first word counts. */
WALLACE_INLINE vec counter_step(vec blocks)
{
	return blocks & (vec)(lane_numbers() % AES_WORDS == 0);
}

/*
 * Encrypts @ways vectors of counters from @counter on. That is a multiple of their
 * number, so XOR counts as well as adding does, and can come after the first key.
 */
WALLACE_INLINE void encrypt(vec *x, int ways, vec counter, const u32 *words)
{
	vec key = aes_key(words);
	int round, way;

	UNROLLED
	for (way = 0; way < ways; way++) {
		x[way] = aes_first(counter, counter_step(vec_splat(way * VECTOR_BLOCKS)), key);
		vec_pin(x[way]);
	}
	UNROLLED
	for (round = 1; round < AES_ROUNDS - 1; round++) {
		key = aes_key(words + AES_WORDS * round);
		UNROLLED
		for (way = 0; way < ways; way++) {
			x[way] = aes_middle(x[way], key);
			vec_pin(x[way]);
		}
	}
	UNROLLED
	for (way = 0; way < ways; way++)
		x[way] = aes_last(x[way], aes_key(words + AES_KEY_WORDS - 2 * AES_WORDS),
				  aes_key(words + AES_KEY_WORDS - AES_WORDS));
}

WALLACE_INLINE void encrypt_to(void *out, const void *end, enum wallace_format format, vec counter,
			       const u32 *words)
{
	vec x[AES_WAYS];
	int way;

	for (; out < end; out += sizeof(x)) {
		/* Round keys are best read as they are needed: kept in registers, they crowd out the blocks. */
		encrypt(x, AES_WAYS, counter, wallace_opaque(words));
		counter += counter_step(vec_splat(AES_WAYS * VECTOR_BLOCKS));
		UNROLLED
		for (way = 0; way < AES_WAYS; way++)
			vec_store(out + way * sizeof(*x), to_unit_interval(x[way], format));
	}
}

/* Returns how far it has used the stack. */
WALLACE_SECRET const void *encrypt_piece(u32 *key, size_t batches, enum wallace_format format,
					 void *out)
{
	/* Any first block would do. With the plaintext of FIPS 197's example, that is a test. */
	static const u32 first[AES_WORDS] = { 0x33221100, 0x77665544, 0xbbaa9988, 0xffeeddcc };
	const void *mark = wallace_stack_mark(), *end = out + batches * WALLACE_BATCH_BYTES;
	vec counter = aes_key(first) + counter_step(lane_numbers() / AES_WORDS);
	vec next_key[KEY_BLOCKS];
	u32 words[AES_KEY_WORDS];

	expand_key(words, key);
	encrypt(next_key, KEY_BLOCKS, counter, words);
	__builtin_memcpy(key, next_key, WALLACE_KEY_WORDS * sizeof(*key));

	counter += counter_step(vec_splat(FIRST_OUTPUT));
	if (format == WALLACE_U32)
		encrypt_to(out, end, WALLACE_U32, counter, words);
	else if (format == WALLACE_F32)
		encrypt_to(out, end, WALLACE_F32, counter, words);
	else
		encrypt_to(out, end, WALLACE_F64, counter, words);
	return mark;
}

static void generate(u32 *key, size_t batches, enum wallace_format format, void *out)
{
	unsigned long callers_mode = fpu_mode_reset();

	WIPE_AFTER(encrypt_piece(key, batches, format, out));
	fpu_mode_restore(callers_mode);
}

#define DEFINE_CIPHER(isa, features)				\
	const struct wallace_cipher wallace_cipher_##isa = {	\
		.name = "aes256-" #isa,				\
		.needs = features,				\
		.known_answer = AES_KNOWN_ANSWER,		\
		.generate = generate,				\
	}
