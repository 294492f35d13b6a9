/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Health tests for the hardware generator's bytes; the hwrng core has none.
 * They are freestanding, as "wallace gen --source hwrng" runs them too.
 *
 * The first two are those of NIST SP 800-90B, section 4.4, with the cutoffs for
 * two bits of entropy a byte and one false alarm in 2^20. That modest claim is
 * still eight root keys a read, and a sound source never trips the tests.
 */
#ifndef _WALLACE_HEALTH_H
#define _WALLACE_HEALTH_H

#include "engine/base.h"

/* SP 800-90B wants a source's first 1024 samples tested before any is used. */
#define WALLACE_HWRNG_BYTES 1024

#define REPETITION_CUTOFF	11
#define PROPORTION_WINDOW	512
#define PROPORTION_CUTOFF	177

#define BLOCK_BYTES		16
#define BLOCKS			(WALLACE_HWRNG_BYTES / BLOCK_BYTES)

/**
 * struct wallace_health - what the tests remember of one source
 * @hash: of %BLOCK_BYTES, under a secret key; blocks are secrets, so only this is kept
 * @hashes: of the last read's blocks, with room for the next one's; zero at first
 */
struct wallace_health {
	u64 (*hash)(const u8 *block);
	u64 hashes[2 * BLOCKS];
};

static inline bool repeats_a_byte(const u8 *bytes)
{
	unsigned int i, run = 1;

	for (i = 1; i < WALLACE_HWRNG_BYTES && run < REPETITION_CUTOFF; i++)
		run = bytes[i] == bytes[i - 1] ? run + 1 : 1;
	return run >= REPETITION_CUTOFF;
}

static inline bool favours_a_byte(const u8 *bytes)
{
	const u8 *window;
	unsigned int i, count;

	for (window = bytes; window < bytes + WALLACE_HWRNG_BYTES; window += PROPORTION_WINDOW) {
		for (i = 0, count = 0; i < PROPORTION_WINDOW; i++)
			count += window[i] == window[0];
		if (count >= PROPORTION_CUTOFF)
			return true;
	}
	return false;
}

/* Does a block of this read or of the one before come again, at any offset? */
static inline bool repeats_a_block(struct wallace_health *health, const u8 *bytes)
{
	unsigned int at, i, known = BLOCKS;
	bool repeats = false;

	for (at = 0; at + BLOCK_BYTES <= WALLACE_HWRNG_BYTES; at++) {
		u64 hash = health->hash(bytes + at);

		for (i = 0; i < known; i++)
			repeats |= health->hashes[i] == hash;
		if (at % BLOCK_BYTES == 0)
			health->hashes[known++] = hash;
	}
	for (i = 0; i < BLOCKS; i++)
		health->hashes[i] = health->hashes[BLOCKS + i];
	return repeats;
}

/* NULL if the source's next WALLACE_HWRNG_BYTES bytes look healthy, else how not. */
static inline const char *wallace_health_test(struct wallace_health *health, const u8 *bytes)
{
	if (repeats_a_byte(bytes))
		return "the source is stuck (repetition count test)";
	if (favours_a_byte(bytes))
		return "the source is biased (adaptive proportion test)";
	if (repeats_a_block(health, bytes))
		return "the source repeats itself (repeated block test)";
	return NULL;
}

#endif /* _WALLACE_HEALTH_H */
