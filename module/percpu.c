// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Single values for callers in any context, from a batch on each CPU.
 *
 * A batch is guarded by turning interrupts off, since a local_lock sleeps on
 * PREEMPT_RT. So the work done there is small and bounded. A pool's warm-up is
 * neither, and a worker does it ahead on a spare. No one ever waits for that
 * worker: if it is late, or the root key changes, the pool goes on under a new
 * key. Only its radii then come round again.
 */
#include <linux/cpu.h>
#include <linux/cpuhotplug.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/overflow.h>
#include <linux/percpu.h>
#include <linux/slab.h>
#include <linux/workqueue.h>

#include "driver.h"

/* Values are handed about with this many binary places. */
#define VALUE_BITS 32

/* Two ChaCha blocks, of which the first half block is the key for the next two. */
struct words {
	u32 block[2][WALLACE_CHACHA_WORDS];
	unsigned int used;		/* bytes of @block, the key included */
	unsigned long generation;
};

struct values {
	struct wallace_segment *segment;
	struct wallace_segment *spare;	/* the worker's until @spare_is_warm */
	bool spare_is_warm;
	struct work_struct warm_up;
	u32 key[WALLACE_KEY_WORDS];
	unsigned long generation;
	unsigned int round;		/* the next */
	unsigned int used;		/* values of this round */
	s64 radius;
};

static DEFINE_PER_CPU(struct words, cpu_words);
static DEFINE_PER_CPU(struct values, cpu_values);
static int hotplug_state;

/* For WALLACE_KEY_BYTES at most. */
static void take_bytes(void *out, size_t bytes)
{
	struct words *words;
	unsigned long flags;

	local_irq_save(flags);
	words = this_cpu_ptr(&cpu_words);
	if (wallace_key_is_stale(words->generation)) {
		words->generation = wallace_draw_key(words->block[0]);
		words->used = sizeof(words->block);
	}
	if (words->used + bytes > sizeof(words->block)) {
		wallace_chacha20(words->block[0], 1, 0, words->block[1]);
		wallace_chacha20(words->block[0], 0, 0, words->block[0]);
		words->used = WALLACE_KEY_BYTES;
	}
	memcpy(out, (u8 *)words->block + words->used, bytes);
	memzero_explicit((u8 *)words->block + words->used, bytes);
	words->used += bytes;
	local_irq_restore(flags);
}

u32 wallace_get_u32(void)
{
	u32 word;

	take_bytes(&word, sizeof(word));
	return word;
}
EXPORT_SYMBOL_GPL(wallace_get_u32);

u64 wallace_get_u64(void)
{
	u64 word;

	take_bytes(&word, sizeof(word));
	return word;
}
EXPORT_SYMBOL_GPL(wallace_get_u64);

/* A long request takes only a key from the batch, and leaves interrupts as it found them. */
void wallace_get_bytes(void *out, size_t bytes)
{
	u32 key[WALLACE_KEY_WORDS], block[WALLACE_CHACHA_WORDS];
	size_t done;

	if (bytes <= sizeof(key)) {
		take_bytes(out, bytes);
		return;
	}
	take_bytes(key, sizeof(key));
	for (done = 0; done < bytes; done += sizeof(block)) {
		wallace_chacha20(key, done / sizeof(block), 0, block);
		memcpy(out + done, block, min(bytes - done, sizeof(block)));
	}
	memzero_explicit(block, sizeof(block));
	memzero_explicit(key, sizeof(key));
}
EXPORT_SYMBOL_GPL(wallace_get_bytes);

static void warm(struct wallace_segment *segment)
{
	u32 key[WALLACE_KEY_WORDS];

	wallace_draw_key(key);
	wallace_segment_warm(segment, &wallace_simd, key);
	memzero_explicit(key, sizeof(key));
}

static void warm_spare(struct work_struct *work)
{
	struct values *values = container_of(work, struct values, warm_up);

	warm(values->spare);
	/* Hands the spare to next_round(). */
	smp_store_release(&values->spare_is_warm, true);
}

static void next_round(struct values *values)
{
	const bool at_end = values->round == WALLACE_SEGMENT_ROUNDS;

	if (at_end || wallace_key_is_stale(values->generation))
		values->generation = wallace_draw_key(values->key);
	if (at_end)
		values->round = 0;
	/* Pairs with warm_spare(). */
	if (at_end && smp_load_acquire(&values->spare_is_warm)) {
		swap(values->segment, values->spare);
		values->spare_is_warm = false;
		schedule_work(&values->warm_up);
	}
	values->radius = wallace_segment_stir(values->segment, &wallace_simd, values->key,
					      values->round++);
	values->used = 0;
}

/* Takes one or two N(0, 1) values. */
static void take_values(s64 *out, unsigned int count)
{
	struct values *values;
	unsigned long flags;

	local_irq_save(flags);
	values = this_cpu_ptr(&cpu_values);
	if (values->used + count > WALLACE_POOL_VALUES || wallace_key_is_stale(values->generation))
		next_round(values);
	while (count--)
		*out++ = wallace_segment_value(values->segment, values->used++) * values->radius >>
			 (WALLACE_SIGMA_BITS + WALLACE_RADIUS_BITS - VALUE_BITS);
	local_irq_restore(flags);
}

/* Saturates at S64_MAX. */
static s64 times_rounded(u64 value, u64 scale)
{
	u64 halves = mul_u64_u64_shr(value, scale, VALUE_BITS - 1);

	if (mul_u64_u64_shr(value, scale, 64) >> (VALUE_BITS - 1) || halves == U64_MAX)
		return S64_MAX;
	return (halves + 1) / 2;
}

s64 wallace_get_normal(s64 mean, u64 sigma)
{
	s64 x, distance, sum;

	take_values(&x, 1);
	distance = times_rounded(abs(x), sigma);
	if (check_add_overflow(mean, x < 0 ? -distance : distance, &sum))
		return x < 0 ? S64_MIN : S64_MAX;
	return sum;
}
EXPORT_SYMBOL_GPL(wallace_get_normal);

u64 wallace_get_exponential(u64 mean)
{
	/* With this many places, the squares of two values below 22 sum within a u64. */
	const int places = 27;
	u64 a, b;
	s64 x[2];

	take_values(x, 2);
	a = abs(x[0]) >> (VALUE_BITS - places);
	b = abs(x[1]) >> (VALUE_BITS - places);
	return times_rounded((a * a + b * b) / 2 >> (2 * places - VALUE_BITS), mean);
}
EXPORT_SYMBOL_GPL(wallace_get_exponential);

/* This and cpu_prepare() run while the CPU is down, so nothing draws from its batches. */
static int cpu_dead(unsigned int cpu)
{
	struct values *values = per_cpu_ptr(&cpu_values, cpu);

	if (values->spare)
		cancel_work_sync(&values->warm_up);
	kvfree_sensitive(values->segment, sizeof(*values->segment));
	kvfree_sensitive(values->spare, sizeof(*values->spare));
	memzero_explicit(values, sizeof(*values));
	memzero_explicit(per_cpu_ptr(&cpu_words, cpu), sizeof(struct words));
	return 0;
}

static int cpu_prepare(unsigned int cpu)
{
	struct values *values = per_cpu_ptr(&cpu_values, cpu);

	INIT_WORK(&values->warm_up, warm_spare);
	values->segment = kvmalloc_node(sizeof(*values->segment), GFP_KERNEL, cpu_to_node(cpu));
	values->spare = kvmalloc_node(sizeof(*values->spare), GFP_KERNEL, cpu_to_node(cpu));
	if (!values->segment || !values->spare) {
		cpu_dead(cpu);
		return -ENOMEM;
	}
	warm(values->segment);
	warm_spare(&values->warm_up);
	return 0;
}

/* The CPUs that are up are our own work: before 6.1.97, the hotplug core passes them over. */
int wallace_percpu_init(void)
{
	int cpu, error = 0;

	cpus_read_lock();
	hotplug_state = cpuhp_setup_state_nocalls_cpuslocked(CPUHP_BP_PREPARE_DYN, "wallace:prepare",
							     cpu_prepare, cpu_dead);
	for_each_online_cpu(cpu)
		error = error ?: min(hotplug_state, 0) ?: cpu_prepare(cpu);
	cpus_read_unlock();
	if (error && hotplug_state >= 0)
		wallace_percpu_exit();
	return error;
}

void wallace_percpu_exit(void)
{
	cpuhp_remove_state(hotplug_state);
}
