// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Choosing a back end and a cipher, and lending them the vector unit.
 *
 * Preemption is off for one call at a time: a round of the pool, or at most
 * WALLACE_BUFFER_BYTES of uniform samples. Where the vector unit cannot be had, the
 * portable back end stands in.
 */
#include <linux/module.h>
#include <linux/slab.h>
#include <asm/simd.h>

#include "driver.h"
#include "engine/choice.h"

static char *backend_name = "auto";
module_param_named(backend, backend_name, charp, 0444);
MODULE_PARM_DESC(backend, "The back end: auto, generic, avx2, avx512 or neon");

#if defined(WALLACE_X86_64)
#include <asm/cpufeature.h>
#include <asm/fpu/api.h>

#define simd_begin()	kernel_fpu_begin()
#define simd_end()	kernel_fpu_end()

static bool simd_is_free(void)
{
	/* RT's fpregs_lock() leaves softirqs on, so may_use_simd() cannot tell that it is held. */
	return !(IS_ENABLED(CONFIG_PREEMPT_RT) && in_hardirq()) && may_use_simd();
}

static unsigned int cpu_features(void)
{
	const u64 avx = XFEATURE_MASK_SSE | XFEATURE_MASK_YMM;
	unsigned int cpu = 0;

	if (boot_cpu_has(X86_FEATURE_AVX2) && boot_cpu_has(X86_FEATURE_FMA) &&
	    cpu_has_xfeatures(avx, NULL))
		cpu |= WALLACE_CPU_AVX2;
	if (boot_cpu_has(X86_FEATURE_AVX512F) && boot_cpu_has(X86_FEATURE_AVX512DQ) &&
	    cpu_has_xfeatures(avx | XFEATURE_MASK_AVX512, NULL))
		cpu |= WALLACE_CPU_AVX512;
	if (boot_cpu_has(X86_FEATURE_AES))
		cpu |= WALLACE_CPU_AES | (boot_cpu_has(X86_FEATURE_VAES) ? WALLACE_CPU_VAES : 0);
	return cpu;
}
#elif defined(WALLACE_ARM64)
#include <asm/cpufeature.h>
#include <asm/neon.h>

/* A task that cannot be preempted needs no place to save its registers, and leaves no key there. */
#define simd_begin()	({ preempt_disable(); kernel_neon_begin(NULL); })
#define simd_end()	({ kernel_neon_end(NULL); preempt_enable(); })

/* may_use_simd() does not notice a caller that holds the unit, and in a softirq nothing can. */
static bool simd_is_free(void)
{
	return in_task() && !task_holds_neon() && may_use_simd();
}

static unsigned int cpu_features(void)
{
	if (!cpu_has_neon())
		return 0;
	return WALLACE_CPU_NEON | (cpu_have_named_feature(AES) ? WALLACE_CPU_AES : 0);
}
#else
#define simd_begin()
#define simd_end()
#define simd_is_free()	false
#define cpu_features()	0
#endif

static struct wallace_backend chosen __ro_after_init;

#define CALL(features, function, ...) do {				\
	if (chosen.features && simd_is_free()) {			\
		simd_begin();						\
		chosen.function(__VA_ARGS__);				\
		simd_end();						\
	} else {							\
		wallace_backend_generic.function(__VA_ARGS__);		\
	}								\
} while (0)

static void generate(u32 *key, size_t batches, enum wallace_format format, void *out)
{
	CALL(cipher.needs, cipher.generate, key, batches, format, out);
}

static void keystream(const u32 *key, u64 batch, size_t batches, enum wallace_format format,
		      void *out)
{
	CALL(needs, keystream, key, batch, batches, format, out);
}

static void v1_round(struct wallace_v1_state *state, const struct wallace_v1_job *job)
{
	CALL(needs, v1_round, state, job);
}

static void v2_round(struct wallace_v2_state *state, const struct wallace_v2_job *job)
{
	CALL(needs, v2_round, state, job);
}

static void v3_rows(struct wallace_v3_state *state, const struct wallace_v3_job *job)
{
	CALL(needs, v3_rows, state, job);
}

struct wallace_backend wallace_simd __ro_after_init = {
	.cipher.generate = generate,
	.keystream = keystream,
	.v1_round = v1_round,
	.v2_round = v2_round,
	.v3_rows = v3_rows,
};

static void complain(const char *kind, const char *name)
{
	pr_err("the %s %s failed its self-test, and will not be used\n", name, kind);
}

int wallace_simd_init(void)
{
	const int cpu = wallace_cpu_narrow(cpu_features(), backend_name);
	struct wallace_choice choice = { cpu, &chosen, &wallace_simd, .complain = complain };
	bool found;

	if (cpu < 0) {
		pr_err("this machine has no back end '%s'\n", backend_name);
		return -EINVAL;
	}
	choice.scratch = kvmalloc(WALLACE_SCRATCH_BYTES, GFP_KERNEL);
	if (!choice.scratch)
		return -ENOMEM;
	found = wallace_backend_choose(&choice);
	kvfree(choice.scratch);

	wallace_simd.name = chosen.name;
	wallace_simd.cipher.name = chosen.cipher.name;
	return found ? 0 : -ENOTRECOVERABLE;
}
