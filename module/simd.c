// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Choosing a back end, and lending it the vector unit.
 *
 * Preemption is off for one call at a time: a round of the pool, or at most
 * WALLACE_BUFFER_BYTES of keystream. Where the vector unit cannot be had, the
 * portable back end gives the same bytes.
 */
#include <linux/module.h>
#include <linux/slab.h>
#include <asm/simd.h>

#include "driver.h"

static char *backend_name = "auto";
module_param_named(backend, backend_name, charp, 0444);
MODULE_PARM_DESC(backend, "The back end: auto, generic, avx2, avx512 or neon");

#if defined(CONFIG_X86_64)
#include <asm/cpufeature.h>
#include <asm/fpu/api.h>

#define WITH_SIMD(call) ({ kernel_fpu_begin(); call; kernel_fpu_end(); })

static bool cpu_runs(const struct wallace_backend *backend)
{
	const u64 avx = XFEATURE_MASK_SSE | XFEATURE_MASK_YMM;

	if (backend == &wallace_backend_avx512)
		return boot_cpu_has(X86_FEATURE_AVX512F) && boot_cpu_has(X86_FEATURE_AVX512DQ) &&
		       cpu_has_xfeatures(avx | XFEATURE_MASK_AVX512, NULL);
	return boot_cpu_has(X86_FEATURE_AVX2) && cpu_has_xfeatures(avx, NULL);
}
#elif defined(CONFIG_ARM64) && defined(CONFIG_KERNEL_MODE_NEON) && !defined(CONFIG_CPU_BIG_ENDIAN)
#include <asm/neon.h>

#define HAVE_NEON
/* The kernel saves registers here: ours if we are preempted, or those that a softirq found live. */
#define WITH_SIMD(call) ({					\
	struct user_fpsimd_state saved __maybe_unused;		\
	kernel_neon_begin(&saved);				\
	call;							\
	kernel_neon_end(&saved);				\
})

static bool cpu_runs(const struct wallace_backend *backend)
{
	return cpu_has_neon();
}
#else
#define WITH_SIMD(call) (call)

static bool cpu_runs(const struct wallace_backend *backend)
{
	return false;
}
#endif

/* The fastest first. */
static const struct wallace_backend *const backends[] = {
#if defined(CONFIG_X86_64)
	&wallace_backend_avx512,
	&wallace_backend_avx2,
#elif defined(HAVE_NEON)
	&wallace_backend_neon,
#endif
	&wallace_backend_generic,
};

static const struct wallace_backend *chosen __ro_after_init;

static bool use_simd(void)
{
	/* RT's fpregs_lock() leaves softirqs on, so may_use_simd() cannot tell that it is held. */
	if (IS_ENABLED(CONFIG_PREEMPT_RT) && in_hardirq())
		return false;
	return chosen != &wallace_backend_generic && may_use_simd();
}

static void keystream(const u32 *key, u64 batch, size_t batches, enum wallace_format format,
		      void *out)
{
	if (use_simd())
		WITH_SIMD(chosen->keystream(key, batch, batches, format, out));
	else
		wallace_backend_generic.keystream(key, batch, batches, format, out);
}

static void transform(const u32 *key, u64 round, struct wallace_pool *pool,
		      const struct wallace_output *output)
{
	if (use_simd())
		WITH_SIMD(chosen->transform(key, round, pool, output));
	else
		wallace_backend_generic.transform(key, round, pool, output);
}

struct wallace_backend wallace_simd __ro_after_init = {
	.keystream = keystream,
	.transform = transform,
};

static bool is_usable(const struct wallace_backend *backend)
{
	return backend == &wallace_backend_generic || cpu_runs(backend);
}

/* Takes the first back end from number @i on that gives the known answers. */
static int choose_from(size_t i, void *buffer, struct wallace_segment *segment)
{
	for (; i < ARRAY_SIZE(backends); i++) {
		if (!is_usable(backends[i]))
			continue;
		chosen = backends[i];
		wallace_simd.name = chosen->name;
		if (wallace_backend_selftest(&wallace_simd, buffer, segment))
			return 0;
		pr_err("the %s back end failed its self-test, and will not be used\n", chosen->name);
	}
	return -ENOTRECOVERABLE;
}

int wallace_simd_init(void)
{
	struct wallace_segment *segment;
	size_t first = 0;
	void *buffer;
	int error;

	if (strcmp(backend_name, "auto")) {
		while (first < ARRAY_SIZE(backends) && strcmp(backend_name, backends[first]->name))
			first++;
		if (first == ARRAY_SIZE(backends) || !is_usable(backends[first])) {
			pr_err("this machine has no back end '%s'\n", backend_name);
			return -EINVAL;
		}
	}

	buffer = kvmalloc(WALLACE_BUFFER_BYTES, GFP_KERNEL);
	segment = kvmalloc(sizeof(*segment), GFP_KERNEL);
	error = buffer && segment ? choose_from(first, buffer, segment) : -ENOMEM;
	kvfree(segment);
	kvfree(buffer);
	return error;
}
