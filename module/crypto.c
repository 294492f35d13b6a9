// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The uniform generator in the crypto API, under its own name: it is no candidate for "stdrng". */
#include <crypto/internal/rng.h>
#include <linux/fips.h>
#include <linux/module.h>

#include "driver.h"

static int generate(struct crypto_rng *rng, const u8 *extra, unsigned int extra_bytes, u8 *out,
		    unsigned int bytes)
{
	wallace_get_bytes(out, bytes);
	return 0;
}

/* Clients expect to seed a generator. This one seeds itself, and must never be made to repeat. */
static int ignore_seed(struct crypto_rng *rng, const u8 *seed, unsigned int bytes)
{
	return 0;
}

static struct rng_alg algorithm = {
	.generate = generate,
	.seed = ignore_seed,
	.base = {
		.cra_name = "wallace",
		/* Users may ask for this name, so it stays whatever the cipher. */
		.cra_driver_name = "wallace-chacha20",
		.cra_priority = 100,
		.cra_module = THIS_MODULE,
	},
};

static bool registered;

/* The devices are already in use, and are worth having without this. */
int wallace_crypto_init(void)
{
	int error;

	/* This is no approved generator, and one from an unsigned module would be a panic. */
	if (fips_enabled)
		return 0;
	error = crypto_register_rng(&algorithm);
	if (error)
		pr_warn("not available through the crypto API: error %d\n", error);
	registered = !error;
	return 0;
}

void wallace_crypto_exit(void)
{
	if (registered)
		crypto_unregister_rng(&algorithm);
}
