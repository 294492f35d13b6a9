// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The driver's own seeding and choice of back end, in a rigged world: the
 * kernel's generator gives zeros, so the root key follows from the hardware's
 * bytes alone; that key is on show; and every vector back end and every AES
 * fails its self-test.
 */
#include <linux/irq_work.h>
#include <linux/random.h>
#include <linux/string.h>

#define get_random_bytes(out, bytes) memset(out, 0, bytes)

#include "engine/choice.c"
#include "entropy.c"
#include "health.c"
#include "hwrng.c"
#include "simd.c"

module_param_array(root_key, hexint, NULL, 0400);
MODULE_PARM_DESC(root_key, "The root key");

static char choice[16];
module_param_string(choice, choice, sizeof(choice), 0444);
MODULE_PARM_DESC(choice, "The back end that was chosen");

static bool clone;
module_param(clone, bool, 0444);
MODULE_PARM_DESC(clone, "Report a clone from an interrupt, and refuse to load if that goes wrong");

const struct wallace_backend wallace_backend_generic = { .name = "generic" };
const struct wallace_backend wallace_backend_avx2 = { "avx2", WALLACE_CPU_AVX2 };
const struct wallace_backend wallace_backend_avx512 = { "avx512", WALLACE_CPU_AVX512 };
const struct wallace_backend wallace_backend_neon = { "neon", WALLACE_CPU_NEON };
const struct wallace_cipher wallace_cipher_aesni = { "aes256-aesni", WALLACE_CPU_AES };
const struct wallace_cipher wallace_cipher_vaes256 = { "aes256-vaes256", WALLACE_CPU_VAES };
const struct wallace_cipher wallace_cipher_vaes512 = { "aes256-vaes512", WALLACE_CPU_VAES };
const struct wallace_cipher wallace_cipher_armv8 = { "aes256-armv8", WALLACE_CPU_AES };

bool wallace_backend_selftest(const struct wallace_backend *backend, void *scratch)
{
	return !chosen.needs;
}

bool wallace_cipher_selftest(const struct wallace_cipher *cipher, void *scratch)
{
	return !cipher->needs;
}

/* Drawing a key leaves the root as it is. */
void wallace_chacha20(const u32 *key, u64 counter, u64 nonce, u32 *block)
{
	memmove(block, key, WALLACE_KEY_BYTES);
	memcpy(block + WALLACE_KEY_WORDS, block, WALLACE_KEY_BYTES);
}

static bool clone_went_well;

static void report_clone(struct irq_work *work)
{
	const struct wallace_clone_page *page = page_address(wallace_clone_page);
	const unsigned long generation = wallace_generation;
	const bool were_off = irqs_disabled();
	const u32 word = root_key[0];

	clone_notifier.notifier_call(&clone_notifier, 0, NULL);
	clone_went_well = (in_hardirq() || IS_ENABLED(CONFIG_PREEMPT_RT)) &&
			  irqs_disabled() == were_off && root_key[0] != word &&
			  wallace_key_is_stale(generation) && page->clones == 1;
}

/* Like vmgenid's handler, this runs in a hard interrupt, or on PREEMPT_RT in a thread. */
static DEFINE_IRQ_WORK(clone_interrupt, report_clone);

static int __init rigged_init(void)
{
	int error = wallace_simd_init() ?: wallace_entropy_init();

	if (error)
		return error;
	strscpy(choice, wallace_simd.name, sizeof(choice));
	if (!clone)
		return 0;
	irq_work_queue(&clone_interrupt);
	irq_work_sync(&clone_interrupt);
	if (clone_went_well)
		return 0;
	wallace_entropy_exit();
	return -EDOM;
}

static void __exit rigged_exit(void)
{
	wallace_entropy_exit();
}

module_init(rigged_init);
module_exit(rigged_exit);
MODULE_DESCRIPTION("Parts of wallace, made predictable for its tests");
MODULE_LICENSE("Dual MIT/GPL");
