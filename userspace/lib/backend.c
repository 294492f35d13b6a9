// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Which back ends this CPU can run. */
#include <string.h>

#include "internal.h"

static bool matches(const struct wallace_backend *backend, const char *name)
{
	return !name || !strcmp(name, "auto") || !strcmp(name, backend->name);
}

const struct wallace_backend *wallace_backend_find(const char *name)
{
#if defined(__x86_64__)
	if (matches(&wallace_backend_avx512, name) && __builtin_cpu_supports("avx512f") &&
	    __builtin_cpu_supports("avx512dq"))
		return &wallace_backend_avx512;
	if (matches(&wallace_backend_avx2, name) && __builtin_cpu_supports("avx2"))
		return &wallace_backend_avx2;
#elif defined(__AARCH64EL__)
	if (matches(&wallace_backend_neon, name))
		return &wallace_backend_neon;
#endif
	return matches(&wallace_backend_generic, name) ? &wallace_backend_generic : NULL;
}

const char *wallace_process_backend(void)
{
	return wallace_backend_find(NULL)->name;
}
