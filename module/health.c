// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The tests of health.h, with the kernel's keyed hash and one history for the whole module. */
#include <linux/random.h>
#include <linux/siphash.h>

#include "driver.h"

static siphash_key_t block_key;

static u64 hash_block(const u8 *block)
{
	return siphash(block, BLOCK_BYTES, &block_key);
}

/* NULL if the WALLACE_HWRNG_BYTES bytes look healthy, else how not. One caller at a time. */
const char *wallace_health_fault(const u8 *bytes)
{
	static struct wallace_health health;

	if (!health.hash)
		get_random_bytes(&block_key, sizeof(block_key));
	health.hash = hash_block;
	return wallace_health_test(&health, bytes);
}
