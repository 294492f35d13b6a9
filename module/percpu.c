// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Single values for callers in any context, from unseeded engines on each CPU.
 *
 * Those are guarded by turning interrupts off, since a local_lock sleeps on
 * PREEMPT_RT. So the work done there is small and bounded: a block at a time.
 * A pool's warm-up is neither, so it is done ahead on a spare, a round at a time,
 * and a new root key lets a pool go on under a new key of its own.
 */
#include <linux/cpu.h>
#include <linux/cpuhotplug.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/overflow.h>
#include <linux/percpu.h>
#include <linux/vmalloc.h>

#include "driver.h"

/* A value has this many binary places, which leaves an s32 room for 32 sigma. */
#define VALUE_BITS 26

struct source {
	u8 block[WALLACE_BATCH_BYTES];
	struct wallace_engine engine;
	unsigned long generation;
};

struct pool {
	u8 state[WALLACE_STATE_BYTES_MAX];
	struct source source;
} ____cacheline_aligned;

struct sources {
	struct pool pools[2];
	struct source words;
	struct source *values, *spare;
};

static DEFINE_PER_CPU(struct sources *, cpu_sources);
static int hotplug_state;

static void give_key(struct source *source, void (*rekey)(struct wallace_engine *, const u32 *))
{
	u32 key[WALLACE_KEY_WORDS];

	source->generation = wallace_draw_key(key);
	rekey(&source->engine, key);
	memzero_explicit(key, sizeof(key));
}

/* Takes a step unless a block is ready, and says whether one then is. */
static bool make_block(struct source *source)
{
	if (!wallace_engine_buffered(&source->engine))
		wallace_engine_step(&source->engine, &wallace_simd, NULL, 1);
	return wallace_engine_buffered(&source->engine);
}

/* For less than a block. */
static void take_bytes(void *out, size_t bytes)
{
	struct source *words;
	unsigned long flags;

	local_irq_save(flags);
	words = &__this_cpu_read(cpu_sources)->words;
	if (wallace_key_is_stale(words->generation))
		give_key(words, wallace_engine_rekey);
	wallace_engine_fill(&words->engine, &wallace_simd, out, bytes);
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

/* Whole blocks take only a key from the CPU's engine, and leave interrupts as they found them. */
void wallace_get_bytes(void *out, size_t bytes)
{
	const size_t rest = bytes % WALLACE_BATCH_BYTES;
	u32 key[WALLACE_KEY_WORDS];
	size_t done, piece;

	take_bytes(out, rest);
	if (rest == bytes)
		return;
	take_bytes(key, sizeof(key));
	for (done = rest; done < bytes; done += piece) {
		piece = min_t(size_t, bytes - done, WALLACE_BUFFER_BYTES);
		wallace_simd.cipher.generate(key, piece / WALLACE_BATCH_BYTES, WALLACE_U32, out + done);
	}
	memzero_explicit(key, sizeof(key));
}
EXPORT_SYMBOL_GPL(wallace_get_bytes);

static bool is_used_up(const struct wallace_engine *engine)
{
	return !wallace_engine_buffered(engine) &&
	       engine->next == engine->method->segment_blocks * engine->block_bytes;
}

/* Two steps at most. A segment has thousands of blocks, so the spare is warm long before its turn. */
static void next_values(struct sources *sources)
{
	if (is_used_up(&sources->values->engine)) {
		swap(sources->values, sources->spare);
		give_key(sources->spare, wallace_engine_rekey);
	}
	if (wallace_key_is_stale(sources->values->generation))
		give_key(sources->values, wallace_engine_rekey_pool);
	make_block(make_block(sources->values) ? sources->spare : sources->values);
}

static s32 take_value(void)
{
	struct sources *sources;
	unsigned long flags;
	s32 value;

	local_irq_save(flags);
	sources = __this_cpu_read(cpu_sources);
	if (wallace_key_is_stale(sources->values->generation))
		wallace_engine_drop(&sources->values->engine);
	if (!wallace_engine_buffered(&sources->values->engine))
		next_values(sources);
	value = *(const s32 *)wallace_engine_peek(&sources->values->engine);
	wallace_engine_consume(&sources->values->engine, sizeof(value));
	local_irq_restore(flags);
	return value;
}

/* Of a @value with so many binary @places. Saturates at S64_MAX. */
static s64 times_rounded(u64 value, int places, u64 scale)
{
	u64 halves = mul_u64_u64_shr(value, scale, places - 1);

	if (mul_u64_u64_shr(value, scale, 64) >> (places - 1) || halves == U64_MAX)
		return S64_MAX;
	return (halves + 1) / 2;
}

s64 wallace_get_normal(s64 mean, u64 sigma)
{
	s64 x = take_value(), distance = times_rounded(abs(x), VALUE_BITS, sigma), sum;

	if (check_add_overflow(mean, x < 0 ? -distance : distance, &sum))
		return x < 0 ? S64_MIN : S64_MAX;
	return sum;
}
EXPORT_SYMBOL_GPL(wallace_get_normal);

u64 wallace_get_exponential(u64 mean)
{
	s64 a = take_value(), b = take_value();

	return times_rounded((u64)(a * a) + b * b, 2 * VALUE_BITS + 1, mean);
}
EXPORT_SYMBOL_GPL(wallace_get_exponential);

static void start_source(struct source *source, enum wallace_distribution distribution, void *state)
{
	struct wallace_config config;

	wallace_config_integers(&config, distribution, 0, state ? 1 << VALUE_BITS : 0);
	wallace_engine_init(&source->engine, &config, source->block, state);
	give_key(source, wallace_engine_rekey);
}

/* This and cpu_dead() run while nothing can draw on the CPU. */
static int cpu_prepare(unsigned int cpu)
{
	struct sources *sources = vmalloc_node(sizeof(*sources), cpu_to_node(cpu));

	if (!sources)
		return -ENOMEM;
	sources->values = &sources->pools[0].source;
	sources->spare = &sources->pools[1].source;
	start_source(&sources->words, WALLACE_UNIFORM, NULL);
	start_source(sources->values, WALLACE_NORMAL, sources->pools[0].state);
	start_source(sources->spare, WALLACE_NORMAL, sources->pools[1].state);
	while (!make_block(sources->values))
		cond_resched();
	per_cpu(cpu_sources, cpu) = sources;
	return 0;
}

static int cpu_dead(unsigned int cpu)
{
	kvfree_sensitive(per_cpu(cpu_sources, cpu), sizeof(struct sources));
	per_cpu(cpu_sources, cpu) = NULL;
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
