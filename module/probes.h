/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * What compat.h needs to know about the kernel's headers. A version number cannot
 * tell, since vendors add and remove helpers without changing it.
 *
 * Kbuild compiles each PROBE_X below by itself, first with PRESENT as 1 and, if that
 * fails, as 0. The value that compiles becomes HAVE_X. Absence has to be proved like
 * presence, so a probe that fails for any other reason stops the build.
 */
#define STATEMENT(code) static inline __maybe_unused void probe(void *pointer) { code; }

#if PRESENT
#define FUNCTION(name, ...)	STATEMENT(name(__VA_ARGS__))
#define STRUCT(name)		struct name probe
#else
/* Each conflicts with whatever has that name. */
#define FUNCTION(name, ...)	struct absent name(struct absent *absent)
#define STRUCT(name)		union name
#endif

#ifdef PROBE_BLAKE2S_CTX
#include <crypto/blake2s.h>
STRUCT(blake2s_ctx);
#endif

#ifdef PROBE_CHACHA_STATE
#include <crypto/chacha.h>
STRUCT(chacha_state);
#endif

#ifdef PROBE_COPY_SPLICE_READ
#include <linux/fs.h>
FUNCTION(copy_splice_read, pointer, pointer, pointer, 0, 0);
#endif

#ifdef PROBE_HEX_H
#if __has_include("linux/hex.h") != PRESENT
#error
#endif
#endif

#ifdef PROBE_HRTIMER_SETUP
#include <linux/hrtimer.h>
FUNCTION(hrtimer_setup, pointer, NULL, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
#endif

#ifdef PROBE_MUL_U64_U64_SHR
#include <linux/math64.h>
FUNCTION(mul_u64_u64_shr, 0, 0, 0);
#endif

#ifdef PROBE_NEON_STATE
#if defined(CONFIG_ARM64) && defined(CONFIG_KERNEL_MODE_NEON)
#include <asm/neon.h>
#if PRESENT
STATEMENT(kernel_neon_begin(pointer))
#else
STATEMENT(kernel_neon_begin())
#endif
#endif
#endif

#ifdef PROBE_TASK_SIGPENDING
#include <linux/sched/signal.h>
FUNCTION(task_sigpending, pointer);
#endif

#ifdef PROBE_VM_FLAGS_MOD
#include <linux/mm.h>
FUNCTION(vm_flags_mod, pointer, 0, 0);
#endif

#ifdef PROBE_VMFORK_NOTIFIER
#include <linux/random.h>
FUNCTION(register_random_vmfork_notifier, pointer);
#endif
