// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Health tests for the hardware generator's bytes; the hwrng core has none.
 *
 * The first two are those of NIST SP 800-90B, section 4.4, with the cutoffs for
 * two bits of entropy a byte and one false alarm in 2^20. That modest claim is
 * still eight root keys a read, and a sound source never trips the tests.
 */
#include <linux/random.h>
#include <linux/siphash.h>
#include <linux/string.h>

#include "driver.h"

#define REPETITION_CUTOFF	11
#define PROPORTION_WINDOW	512
#define PROPORTION_CUTOFF	177

#define BLOCK_BYTES		16
#define BLOCKS			(WALLACE_HWRNG_BYTES / BLOCK_BYTES)

static bool repeats_a_byte(const u8 *bytes)
{
	unsigned int i, run = 1;

	for (i = 1; i < WALLACE_HWRNG_BYTES && run < REPETITION_CUTOFF; i++)
		run = bytes[i] == bytes[i - 1] ? run + 1 : 1;
	return run >= REPETITION_CUTOFF;
}

static bool favours_a_byte(const u8 *bytes)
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

/*
 * Does a block of this read or of the one before come again, at any offset?
 * Blocks are remembered by short hashes, as they are secrets.
 */
static bool repeats_a_block(const u8 *bytes)
{
	static u64 hashes[2 * BLOCKS];
	static siphash_key_t key;
	static bool keyed;
	unsigned int at, i, known = BLOCKS;
	bool repeats = false;

	if (!keyed)
		get_random_bytes(&key, sizeof(key));
	keyed = true;

	for (at = 0; at + BLOCK_BYTES <= WALLACE_HWRNG_BYTES; at++) {
		u64 hash = siphash(bytes + at, BLOCK_BYTES, &key);

		for (i = 0; i < known; i++)
			repeats |= hashes[i] == hash;
		if (at % BLOCK_BYTES == 0)
			hashes[known++] = hash;
	}
	memcpy(hashes, hashes + BLOCKS, BLOCKS * sizeof(*hashes));
	return repeats;
}

/* NULL if the WALLACE_HWRNG_BYTES bytes look healthy, else how not. One caller at a time. */
const char *wallace_health_fault(const u8 *bytes)
{
	if (repeats_a_byte(bytes))
		return "the source is stuck (repetition count test)";
	if (favours_a_byte(bytes))
		return "the source is biased (adaptive proportion test)";
	if (repeats_a_block(bytes))
		return "the source repeats itself (repeated block test)";
	return NULL;
}
