// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Which back ends and ciphers this CPU can run. Each gives its known answers before its first use. */
#include "internal.h"

#include <stdlib.h>
#include <string.h>

#include "engine/choice.h"

#if defined(WALLACE_X86_64)
#include <cpuid.h>

/* Not every compiler has a name for this one. */
#define CPUID_7_ECX_VAES (1 << 9)

static unsigned int probe_cpu(void)
{
	unsigned int cpu = 0, a, b, c, d;

	/* A constructor may call us before libgcc's has run. */
	__builtin_cpu_init();
	if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
		cpu |= WALLACE_CPU_AVX2;
	if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
		cpu |= WALLACE_CPU_AVX512;
	if (!__builtin_cpu_supports("aes"))
		return cpu;
	if (__get_cpuid_count(7, 0, &a, &b, &c, &d) && c & CPUID_7_ECX_VAES)
		cpu |= WALLACE_CPU_VAES;
	return cpu | WALLACE_CPU_AES;
}
#elif defined(WALLACE_ARM64)
#include <sys/auxv.h>

static unsigned int probe_cpu(void)
{
	return WALLACE_CPU_NEON | (getauxval(AT_HWCAP) & HWCAP_AES ? WALLACE_CPU_AES : 0);
}
#else
#define probe_cpu() 0
#endif

unsigned int wallace_cpu(void)
{
	/* A virtual machine takes microseconds to answer. */
	static _Atomic int known = -1;

	if (known < 0)
		known = probe_cpu();
	return known;
}

static void keep_quiet(const char *kind, const char *name)
{
}

static struct wallace_backend *choose(unsigned int cpu)
{
	struct wallace_backend *chosen = malloc(sizeof(*chosen));
	void *scratch = aligned_alloc(CACHE_LINE, WALLACE_SCRATCH_BYTES);
	struct wallace_choice choice = { cpu, chosen, chosen, scratch, keep_quiet };

	if (!chosen || !scratch || !wallace_backend_choose(&choice)) {
		free(chosen);
		chosen = NULL;
	}
	free(scratch);
	return chosen;
}

const struct wallace_backend *wallace_backend_find(const char *name)
{
	/* No lock, which a fork could leave held: threads that race each choose, and one is kept. */
	static struct wallace_backend *_Atomic choices[WALLACE_CPU_SETS];
	const bool any = !name || !strcmp(name, "auto");
	const int cpu = any ? (int)wallace_cpu() : wallace_cpu_narrow(wallace_cpu(), name);
	struct wallace_backend *none = NULL, *found;

	if (cpu < 0)
		return NULL;
	if (!choices[cpu]) {
		found = choose(cpu);
		if (!atomic_compare_exchange_strong(&choices[cpu], &none, found))
			free(found);
	}
	found = choices[cpu];
	return found && (any || !strcmp(found->name, name)) ? found : NULL;
}

int wallace_check_backend(const char *name)
{
	if (wallace_backend_find(name))
		return 0;
	if (!name || !strcmp(name, "auto"))
		return wallace_fail(EIO, "no back end passed its self-test; there is no memory, or the library was miscompiled");
	return wallace_fail(EINVAL, "this machine has no back end '%.32s'; its fastest is %s", name,
			    wallace_process_backend());
}

const char *wallace_backend_option(const struct wallace_backend *backend)
{
	return backend == wallace_backend_find(NULL) ? NULL : backend->name;
}

const char *wallace_process_backend(void)
{
	const struct wallace_backend *backend = wallace_backend_find(NULL);

	return backend ? backend->name : "none";
}

const char *wallace_process_cipher(void)
{
	const struct wallace_backend *backend = wallace_backend_find(NULL);

	return backend ? backend->cipher.name : "none";
}
