// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Single values for callers in any context, from unseeded engines on each CPU.
 *
 * Those are guarded by turning interrupts off, since a local_lock sleeps on
 * PREEMPT_RT. So the work done there is small and bounded: a block at a time.
 * A pool's warm-up is neither, so it is done ahead on a spare, a round at a time,
 * and a new root key lets a pool go on under a new key of its own.
 *
 * That does not keep out an NMI or a probe, so their way in (reentrant.c) looks
 * at a flag first. Whatever runs before the flag is set is notrace.
 */
#include <linux/cpu.h>
#include <linux/cpuhotplug.h>
#include <linux/export.h>
#include <linux/percpu.h>
#include <linux/vmalloc.h>

#include "driver.h"
#include "values.h"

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
static DEFINE_PER_CPU(bool, in_use);
static int hotplug_state;

static __always_inline struct sources *take_sources(unsigned long *flags)
{
	local_irq_save(*flags);
	__this_cpu_write(in_use, true);
	barrier();
	return __this_cpu_read(cpu_sources);
}

static __always_inline void release_sources(unsigned long flags)
{
	barrier();
	__this_cpu_write(in_use, false);
	local_irq_restore(flags);
}

/*
 * Takes no lock, which a probe's caller might hold. The block's key stays as it
 * is, so it is the old key that keeps a later theft of that from revealing the new one.
 */
static void give_key(struct source *source, void (*rekey)(struct wallace_engine *, const u32 *))
{
	u32 block[WALLACE_CHACHA_WORDS];
	int i;

	source->generation = wallace_draw_block(block);
	for (i = 0; i < WALLACE_KEY_WORDS; i++)
		block[i] ^= source->engine.key[i];
	wallace_chacha20(block, 0, 0, block);
	rekey(&source->engine, block);
	memzero_explicit(block, sizeof(block));
}

/* Takes a step unless a block is ready, and says whether one then is. */
static bool make_block(struct source *source, const struct wallace_backend *backend)
{
	if (!wallace_engine_buffered(&source->engine))
		wallace_engine_step(&source->engine, backend, NULL, 1);
	return wallace_engine_buffered(&source->engine);
}

/* For less than a block. */
static notrace void take_bytes(const struct wallace_backend *backend, void *out, size_t bytes)
{
	unsigned long flags;
	struct source *words = &take_sources(&flags)->words;

	if (wallace_key_is_stale(words->generation))
		give_key(words, wallace_engine_rekey);
	wallace_engine_fill(&words->engine, backend, out, bytes);
	release_sources(flags);
}

u32 wallace_get_u32(void)
{
	u32 word;

	take_bytes(&wallace_simd, &word, sizeof(word));
	return word;
}
EXPORT_SYMBOL_GPL(wallace_get_u32);

u64 wallace_get_u64(void)
{
	u64 word;

	take_bytes(&wallace_simd, &word, sizeof(word));
	return word;
}
EXPORT_SYMBOL_GPL(wallace_get_u64);

u64 wallace_get_below(u64 n)
{
	return wallace_make_below(wallace_get_u64, n);
}
EXPORT_SYMBOL_GPL(wallace_get_below);

/* Whole blocks take only a key from the CPU's engine, and leave interrupts as they found them. */
void wallace_get_bytes(void *out, size_t bytes)
{
	const size_t rest = bytes % WALLACE_BATCH_BYTES;
	u32 key[WALLACE_KEY_WORDS];
	size_t done, piece;

	take_bytes(&wallace_simd, out, rest);
	if (rest == bytes)
		return;
	take_bytes(&wallace_simd, key, sizeof(key));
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
static void next_values(struct sources *sources, const struct wallace_backend *backend)
{
	if (is_used_up(&sources->values->engine)) {
		swap(sources->values, sources->spare);
		give_key(sources->spare, wallace_engine_rekey);
	}
	if (wallace_key_is_stale(sources->values->generation))
		give_key(sources->values, wallace_engine_rekey_pool);
	make_block(make_block(sources->values, backend) ? sources->spare : sources->values, backend);
}

static notrace s32 take_value(const struct wallace_backend *backend)
{
	unsigned long flags;
	struct sources *sources = take_sources(&flags);
	s32 value;

	if (wallace_key_is_stale(sources->values->generation))
		wallace_engine_drop(&sources->values->engine);
	if (!wallace_engine_buffered(&sources->values->engine))
		next_values(sources, backend);
	value = *(const s32 *)wallace_engine_peek(&sources->values->engine);
	wallace_engine_consume(&sources->values->engine, sizeof(value));
	release_sources(flags);
	return value;
}

s64 wallace_get_normal(s64 mean, u64 sigma)
{
	return wallace_make_normal(take_value(&wallace_simd), mean, sigma);
}
EXPORT_SYMBOL_GPL(wallace_get_normal);

u64 wallace_get_exponential(u64 mean)
{
	return wallace_make_exponential(take_value(&wallace_simd), take_value(&wallace_simd), mean);
}
EXPORT_SYMBOL_GPL(wallace_get_exponential);

/* A round is too long for an NMI, and a dying CPU still runs while its engines are freed. */
static __always_inline bool sources_are_free(void)
{
	return !in_nmi() && !this_cpu_read(in_use) && cpu_online(raw_smp_processor_id());
}

/*
 * These two leave the vector unit alone. A probe can be in the middle of saving
 * or restoring a task's registers, where may_use_simd() would allow it.
 */
notrace bool wallace_percpu_try_word(u64 *word)
{
	if (!sources_are_free())
		return false;
	take_bytes(&wallace_backend_generic, word, sizeof(*word));
	return true;
}

notrace bool wallace_percpu_try_value(s32 *value)
{
	if (!sources_are_free())
		return false;
	*value = take_value(&wallace_backend_generic);
	return true;
}

static void start_source(struct source *source, enum wallace_distribution distribution, void *state)
{
	struct wallace_config config;

	wallace_config_integers(&config, distribution, 0, state ? 1 << WALLACE_VALUE_BITS : 0);
	wallace_engine_init(&source->engine, &config, source->block, state);
	wallace_draw_key(source->engine.key);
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
	while (!make_block(sources->values, &wallace_simd))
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
