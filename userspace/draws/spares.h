/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Rejection, for many samples side by side. A draw makes a first attempt at a whole batch,
 * and lists the samples that are in doubt. Those are then tried a vector at a time, with new
 * bits from their spares for each attempt, until none is left.
 */
#define vec_rotate(x, bits) ({					\
	const vec turned = (x);					\
								\
	turned << (bits) | turned >> (32 - (bits));		\
})
#include "engine/chacha.h"

#define ALL_LANES ((1U << WIDTH) - 1)

/* The bits of one attempt. */
struct spare {
	ints bits[3];
};

WALLACE_INLINE reals spare_exponential(ints bits)
{
	return negated(log_of_complement(fraction(bits)));
}

/* Box and Muller's method, with half a turn. */
WALLACE_INLINE reals spare_normal(const struct spare *spare)
{
	const reals energy = magnitude(spare_exponential(spare->bits[0]));

	return mul(square_root(add(energy, energy)), sine(mul(sub(fraction(spare->bits[1]), 0.5), PI)));
}

/**
 * struct doubts - the samples of a batch that are not settled yet
 * @batch: has their list
 * @count: its length
 * @stream: the base stream whose positions name their spares
 * @offset: the place in the batch's part of that stream that is sample 0's
 * @stride: and how far apart those of neighbours are
 */
struct doubts {
	struct wallace_batch *batch;
	size_t count;
	u32 stream, offset, stride;
};

/* Lists those of the samples from number @i on that @m marks. */
WALLACE_INLINE void doubt(struct doubts *doubts, size_t i, mask m)
{
	typedef u16 four __attribute__((__vector_size__(8)));
	static const four marked[] = {
		{}, { 0 }, { 1 }, { 0, 1 }, { 2 }, { 0, 2 }, { 1, 2 }, { 0, 1, 2 },
		{ 3 }, { 0, 3 }, { 1, 3 }, { 0, 1, 3 }, { 2, 3 }, { 0, 2, 3 }, { 1, 2, 3 }, { 0, 1, 2, 3 },
	};
	static const u8 counts[] = { 0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4 };
	const unsigned int bits = mask_bits(m);

	UNROLLED
	for (int lane = 0; lane < WIDTH; lane += 4) {
		u64 numbers;

		__builtin_memcpy(&numbers, &marked[bits >> lane & 15], sizeof(numbers));
		STORE_UNALIGNED(doubts->batch->doubts + doubts->count,
				numbers + (i + lane) * 0x0001000100010001ULL);
		doubts->count += counts[bits >> lane & 15];
	}
}

/* Of two vectors of samples, since ChaCha's lanes are half as wide. */
WALLACE_INLINE void make_spares(const struct doubts *doubts, const u32 *key, const u16 *list, u32 attempt,
				struct spare *spares)
{
	const u64 first = doubts->batch->first[doubts->stream - WALLACE_UNIFORM] + doubts->offset;
	vec start[WALLACE_CHACHA_WORDS], x[WALLACE_CHACHA_WORDS];
	u32 input[WALLACE_CHACHA_WORDS];
	ints a = {}, b = {};

	UNROLLED
	for (int lane = 0; lane < WIDTH; lane++) {
		a[lane] = list[lane];
		b[lane] = list[WIDTH + lane];
	}
	a = low_product(a, splat_int(doubts->stride)) + first;
	b = low_product(b, splat_int(doubts->stride)) + first;
	chacha_init(input, key, 0, (u64)doubts->stream << 32 | attempt);
	UNROLLED
	for (int i = 0; i < WALLACE_CHACHA_WORDS; i++)
		start[i] = vec_splat(input[i]);
	start[COUNTER] = (vec)((a & LOW_HALF) | b << 32);
	start[COUNTER + 1] = (vec)(a >> 32 | (b & ~LOW_HALF));
	__builtin_memcpy(x, start, sizeof(x));
	chacha_rounds(x, 1, SIGN_ROUNDS);
	UNROLLED
	for (int i = 0; i < 3; i++) {
		const ints low = (ints)(x[2 * i] + start[2 * i]), high = (ints)(x[2 * i + 1] + start[2 * i + 1]);

		spares[0].bits[i] = (low & LOW_HALF) | high << 32;
		spares[1].bits[i] = low >> 32 | (high & ~LOW_HALF);
	}
}

/*
 * Makes an attempt at the samples of @list, and places its results. Returns the bits of those
 * that it rejects. Attempt 0 has no @spare: it is the first attempt again, with the full test.
 */
typedef unsigned int attempt_fn(const void *draw, const u16 *list, const struct spare *spare);

WALLACE_OUTLINE void retry(const struct doubts *doubts, u32 attempt, attempt_fn *try, const void *draw)
{
	u16 *list = doubts->batch->doubts;
	size_t count = doubts->count, kept;
	struct spare spares[2];
	const u32 *key = NULL;

	for (; count; count = kept, attempt++) {
		if (attempt && !key)
			key = doubts->batch->spare_key(doubts->batch);
		/* The lanes that are left over do the last sample again. */
		for (size_t i = count; i % (2 * WIDTH); i++)
			list[i] = list[count - 1];
		kept = 0;
		for_each_vector(i, count) {
			const size_t second = i / WIDTH % 2, lanes = count - i < WIDTH ? count - i : WIDTH;
			unsigned int rejected;

			if (attempt && !second)
				make_spares(doubts, key, list + i, attempt, spares);
			rejected = try(draw, list + i, attempt ? &spares[second] : NULL);
			rejected &= (1U << lanes) - 1;
			UNROLLED
			for (int lane = 0; lane < WIDTH; lane++) {
				list[kept] = list[i + lane];
				kept += rejected >> lane & 1;
			}
		}
	}
}

/* Goes on from attempt number @attempt. */
WALLACE_INLINE void settle(struct doubts doubts, u32 attempt, attempt_fn *try, const void *draw)
{
	/* The batch's last vector may have listed lanes beyond its end. */
	while (doubts.count && doubts.batch->doubts[doubts.count - 1] >= doubts.batch->count)
		doubts.count--;
	if (doubts.count)
		retry(&doubts, attempt, try, draw);
}
