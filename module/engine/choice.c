// SPDX-License-Identifier: GPL-2.0 OR MIT
/* How the module and the library choose a back end and a cipher. */
#include "choice.h"

const struct wallace_backend *const wallace_backends[] = {
#if defined(WALLACE_X86_64)
	&wallace_backend_avx512,
	&wallace_backend_avx2,
#elif defined(WALLACE_ARM64)
	&wallace_backend_neon,
#endif
	&wallace_backend_generic,
	NULL
};

const struct wallace_cipher *const wallace_ciphers[] = {
#if defined(WALLACE_X86_64)
#ifdef WALLACE_HAS_VAES
	&wallace_cipher_vaes512,
	&wallace_cipher_vaes256,
#endif
	&wallace_cipher_aesni,
#elif defined(WALLACE_ARM64)
	&wallace_cipher_armv8,
#endif
	NULL
};

static bool is_named(const char *name, const char *wanted)
{
	while (*name && *name == *wanted) {
		name++;
		wanted++;
	}
	return *name == *wanted;
}

int wallace_cpu_narrow(unsigned int cpu, const char *name)
{
	const struct wallace_backend *const *backend;

	if (is_named(name, "auto"))
		return cpu;
	for (backend = wallace_backends; *backend; backend++) {
		const unsigned int needs = (*backend)->needs;

		/* Whoever asks for the portable back end wants the vector unit left alone. */
		if (is_named(name, (*backend)->name) && !(needs & ~cpu))
			return needs ? cpu & (needs | WALLACE_CPU_AES | WALLACE_CPU_VAES) : 0;
	}
	return -1;
}

static bool cipher_passes(const struct wallace_choice *choice, const struct wallace_cipher *cipher)
{
	struct wallace_cipher as_called = *cipher;

	choice->chosen->cipher = *cipher;
	as_called.generate = choice->called->cipher.generate;
	if (wallace_cipher_selftest(&as_called, choice->scratch))
		return true;
	choice->complain("cipher", cipher->name);
	return false;
}

static bool backend_passes(const struct wallace_choice *choice, const struct wallace_backend *backend)
{
	const struct wallace_cipher *const *cipher;

	*choice->chosen = *backend;
	if (!wallace_backend_selftest(choice->called, choice->scratch)) {
		choice->complain("back end", backend->name);
		return false;
	}
	for (cipher = wallace_ciphers; *cipher; cipher++)
		if (!((*cipher)->needs & ~choice->cpu) && cipher_passes(choice, *cipher))
			return true;
	return cipher_passes(choice, &backend->cipher);
}

/* Takes the fastest back end and cipher that the CPU runs, and that give the known answers. */
bool wallace_backend_choose(const struct wallace_choice *choice)
{
	const struct wallace_backend *const *backend;

	for (backend = wallace_backends; *backend; backend++)
		if (!((*backend)->needs & ~choice->cpu) && backend_passes(choice, *backend))
			return true;
	return false;
}
