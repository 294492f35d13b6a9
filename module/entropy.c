// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The root key, and the events that replace it.
 *
 * Each new root key is BLAKE2s of the old one, the hardware's bytes if there are
 * any, and bytes from the kernel's generator. So a bad hardware source, even a
 * hostile one, leaves us no worse off than /dev/urandom.
 */
#include <crypto/blake2s.h>
#include <linux/module.h>
#include <linux/random.h>
#include <linux/slab.h>
#include <linux/spinlock.h>
#include <linux/suspend.h>
#include <linux/timekeeping.h>
#include <linux/timex.h>
#include <linux/workqueue.h>

#include "driver.h"

/* As often as the kernel's own generator. */
#define REKEY_INTERVAL (60 * HZ)

static bool require_hwrng;
module_param(require_hwrng, bool, 0444);
MODULE_PARM_DESC(require_hwrng, "Refuse to load without a healthy hardware generator");

/* Raw, since keys are drawn in hardirq context on PREEMPT_RT too. */
static DEFINE_RAW_SPINLOCK(root_lock);
static u32 root_key[WALLACE_KEY_WORDS];
/* Derived from each new root key, for those who can take no lock. */
static u32 lockless_key[WALLACE_KEY_WORDS];

/* Counts root keys from 1. Every read looks at it, so it stays away from the lock. */
unsigned long wallace_generation __read_mostly;
struct page *wallace_clone_page __read_mostly;

static DEFINE_MUTEX(status_lock);
static struct wallace_hwrng_status status;
static time64_t seeded_at = -1;

/* Gives out a key, and overwrites the root so that no later theft of that reveals it. */
static void split_root(u32 *key)
{
	u32 block[WALLACE_CHACHA_WORDS];

	lockdep_assert_held(&root_lock);
	wallace_chacha20(root_key, 0, 0, block);
	memcpy(root_key, block, WALLACE_KEY_BYTES);
	memcpy(key, block + WALLACE_KEY_WORDS, WALLACE_KEY_BYTES);
	memzero_explicit(block, sizeof(block));
}

unsigned long wallace_draw_key(u32 *key)
{
	unsigned long flags, generation;

	raw_spin_lock_irqsave(&root_lock, flags);
	split_root(key);
	generation = wallace_generation;
	raw_spin_unlock_irqrestore(&root_lock, flags);
	return generation;
}

/*
 * Gives out a ChaCha block in any context at all, since it takes no lock. Nor can
 * it overwrite its key, so a theft of that reveals the blocks since the last rekey().
 * A key that is read as it changes is parts of two secrets, and as hard to guess.
 */
notrace unsigned long wallace_draw_block(u32 *block)
{
	static atomic_long_t blocks;
	/* Pairs with rekey(): the key that is read below is at least this new. */
	const unsigned long generation = smp_load_acquire(&wallace_generation);
	int i;

	for (i = 0; i < WALLACE_KEY_WORDS; i++)
		block[i] = READ_ONCE(lockless_key[i]);
	wallace_chacha20(block, atomic_long_inc_return(&blocks), 0, block);
	return generation;
}

/*
 * Safe wherever get_random_bytes() is, since the news of a clone can come in
 * a hard interrupt, and must not wait. The hash is under the lock so that, of two
 * rekeys at once, neither undoes the other.
 */
static void rekey(const void *fresh, size_t bytes)
{
	u32 random[WALLACE_KEY_WORDS];
	struct blake2s_ctx hash;
	unsigned long flags;
	int i;

	get_random_bytes(random, sizeof(random));
	blake2s_init(&hash, sizeof(root_key));

	raw_spin_lock_irqsave(&root_lock, flags);
	blake2s_update(&hash, (u8 *)root_key, sizeof(root_key));
	blake2s_update(&hash, fresh, bytes);
	blake2s_update(&hash, (u8 *)random, sizeof(random));
	blake2s_final(&hash, (u8 *)root_key);
	split_root(random);
	for (i = 0; i < WALLACE_KEY_WORDS; i++)
		WRITE_ONCE(lockless_key[i], random[i]);
	/* Zero is for those who have no key yet. */
	smp_store_release(&wallace_generation, wallace_generation + 1 ?: 1);
	raw_spin_unlock_irqrestore(&root_lock, flags);
	memzero_explicit(random, sizeof(random));
}

/* Logs changes alone, or a machine with no source would hear so at every timer. */
static void report(int error, const char *state, const char *detail)
{
	mutex_lock(&status_lock);
	if (!error)
		seeded_at = ktime_get_boottime_seconds();
	if (status.detail != detail)
		pr_notice("hwrng %s: %s%s\n", state, detail,
			  error ? "; keys come from the kernel's generator" : "");
	status.state = state;
	status.detail = detail;
	mutex_unlock(&status_lock);
}

struct wallace_hwrng_status wallace_hwrng_status(void)
{
	struct wallace_hwrng_status now;

	mutex_lock(&status_lock);
	now = status;
	now.age = seeded_at < 0 ? -1 : ktime_get_boottime_seconds() - seeded_at;
	mutex_unlock(&status_lock);
	return now;
}

static int reseed_through(u8 *bytes)
{
	int error = wallace_hwrng_read(bytes);
	const char *fault = error ? NULL : wallace_health_fault(bytes);

	if (fault)
		error = -EIO;
	rekey(bytes, error ? 0 : WALLACE_HWRNG_BYTES);

	if (!error)
		report(error, "ok", "the source passed its health tests");
	else if (error == -ENODEV)
		report(error, "absent", "/dev/hwrng is missing or has no source");
	else if (error == -EACCES)
		report(error, "absent",
		       "opening /dev/hwrng was denied; run 'wallace reseed' as root, or allow it in the SELinux or AppArmor policy, or the device cgroup");
	else if (error == -ETIMEDOUT)
		report(error, "timeout", "the source stalled, or is far too slow");
	else if (error == -EIO)
		report(error, "failed", fault ?: "reading the source gave an error");
	/* To our callers, a source that we may not open is no source. */
	return error == -EACCES ? -ENODEV : error;
}

/* Makes a new root key, with the hardware's help if it can. Returns as WALLACE_IOC_RESEED. */
int wallace_reseed(void)
{
	static DEFINE_MUTEX(one_reader);
	static u8 bytes[WALLACE_HWRNG_BYTES];
	int error = mutex_lock_killable(&one_reader);

	if (error)
		return error;
	error = reseed_through(bytes);
	memzero_explicit(bytes, sizeof(bytes));
	mutex_unlock(&one_reader);
	return error;
}

static void rekey_on_time(struct work_struct *work)
{
	rekey(NULL, 0);
	queue_delayed_work(system_power_efficient_wq, to_delayed_work(work), REKEY_INTERVAL);
}

static DECLARE_DELAYED_WORK(rekey_work, rekey_on_time);

static int rekey_on_resume(struct notifier_block *notifier, unsigned long event, void *data)
{
	/* One image can be restored twice, and the kernel's generator is not reseeded for that. */
	const u64 clocks[] = { ktime_get_real_ns(), random_get_entropy() };

	if (event == PM_POST_SUSPEND || event == PM_POST_HIBERNATION)
		rekey(clocks, sizeof(clocks));
	return NOTIFY_DONE;
}

static int rekey_on_clone(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct wallace_clone_page *page = page_address(wallace_clone_page);

	rekey(NULL, 0);
	/* Whoever sees the new count, and refills, must find the new generation. */
	smp_store_release(&page->clones, page->clones + 1);
	return NOTIFY_DONE;
}

/* After the kernel's generator, which reseeds after a suspend at the default priority. */
static struct notifier_block resume_notifier = { .notifier_call = rekey_on_resume, .priority = -1 };
static struct notifier_block clone_notifier = { .notifier_call = rekey_on_clone };

int wallace_entropy_init(void)
{
	int error = wait_for_random_bytes();

	if (error)
		return error;
	wallace_clone_page = alloc_page(GFP_KERNEL | __GFP_ZERO);
	if (!wallace_clone_page)
		return -ENOMEM;
	/* These fail only for a notifier that is registered twice. */
	register_random_vmfork_notifier(&clone_notifier);
	register_pm_notifier(&resume_notifier);
	queue_delayed_work(system_power_efficient_wq, &rekey_work, REKEY_INTERVAL);

	error = wallace_reseed();
	/* With no state, it was we who failed, and not the source. */
	if (!error || (!require_hwrng && wallace_hwrng_status().state))
		return 0;
	if (require_hwrng)
		pr_err("not loading, as require_hwrng is set\n");
	wallace_entropy_exit();
	return error;
}

void wallace_entropy_exit(void)
{
	cancel_delayed_work_sync(&rekey_work);
	unregister_pm_notifier(&resume_notifier);
	unregister_random_vmfork_notifier(&clone_notifier);
	put_page(wallace_clone_page);
	memzero_explicit(root_key, sizeof(root_key));
}
