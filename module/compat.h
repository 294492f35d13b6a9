/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Included ahead of every file of the driver, so that those read as code for the newest
 * kernel. The oldest that is supported is 5.10.
 *
 * A macro is found by #ifdef, and anything else by probes.h. The versions in the
 * comments are mainline's, and say only when a stand-in can go.
 */
#ifndef _WALLACE_COMPAT_H
#define _WALLACE_COMPAT_H

#include <probed/features.h>

/* First, so that no stand-in changes the meaning of a header. */
#include <crypto/blake2s.h>
#include <crypto/chacha.h>
#include <linux/cacheinfo.h>
#include <linux/fs.h>
#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/mm.h>
#include <linux/random.h>
#include <linux/sched/signal.h>

/* 5.11 */
#ifndef in_hardirq
#define in_hardirq() in_irq()
#endif

/* 5.11, when io_uring began to raise signal_pending(). */
#if !HAVE_TASK_SIGPENDING
#define task_sigpending signal_pending
#endif

/* 5.14 */
#if !HAVE_MUL_U64_U64_SHR
static inline u64 mul_u64_u64_shr(u64 a, u64 b, unsigned int shift)
{
	const u64 middle = mul_u64_u32_shr(a, b, 32);
	const u64 carried = (u32)middle + (u32)a * (b >> 32);
	const u64 high = (a >> 32) * (b >> 32) + (middle >> 32) + (carried >> 32);

	if (shift >= 64)
		return high >> (shift - 64);
	return (a * b) >> shift | high << 1 << (63 - shift);
}
#endif

/* 5.18. A vendor's vmgenid driver is of no use to us without it. */
#if !HAVE_VMFORK_NOTIFIER
#undef CONFIG_VMGENID
#undef CONFIG_VMGENID_MODULE
#define register_random_vmfork_notifier(notifier) ((void)(notifier))
#define unregister_random_vmfork_notifier(notifier) ((void)(notifier))
#endif

/* 6.3 */
#if !HAVE_VM_FLAGS_MOD
#define vm_flags_mod(vma, set, clear) ((vma)->vm_flags = ((vma)->vm_flags | (set)) & ~(clear))
#endif

/* 6.4, for the test modules. Older kernels have its contents in <linux/kernel.h>. */
#if HAVE_HEX_H
#include <linux/hex.h>
#endif

/* 6.5 */
#if !HAVE_COPY_SPLICE_READ
#define copy_splice_read generic_file_splice_read
#endif

/* 6.8. Before arm64 had this flag, may_use_simd() knew. */
#ifdef TIF_KERNEL_FPSTATE
#define task_holds_neon() test_thread_flag(TIF_KERNEL_FPSTATE)
#else
#define task_holds_neon() false
#endif

/* 6.9. Without it, assume the worst of each architecture that has such processors. */
#ifndef cpu_dcache_is_aliasing
#ifdef CONFIG_ARM
#include <asm/cachetype.h>
#define cpu_dcache_is_aliasing() (cache_is_vivt() || cache_is_vipt_aliasing())
#else
#define cpu_dcache_is_aliasing()							\
	(IS_ENABLED(CONFIG_ARC) || IS_ENABLED(CONFIG_CSKY) || IS_ENABLED(CONFIG_M68K) ||	\
	 IS_ENABLED(CONFIG_MIPS) || IS_ENABLED(CONFIG_NIOS2) || IS_ENABLED(CONFIG_PARISC) ||	\
	 IS_ENABLED(CONFIG_SUPERH) || IS_ENABLED(CONFIG_SPARC) || IS_ENABLED(CONFIG_XTENSA) ||	\
	 IS_ENABLED(CONFIG_NDS32))
#endif
#endif

/* 6.13 */
#if !HAVE_HRTIMER_SETUP
#define hrtimer_setup(timer, callback, clock, mode) ({	\
	struct hrtimer *__timer = (timer);		\
	hrtimer_init(__timer, clock, mode);		\
	__timer->function = (callback);			\
})
#endif

/* 6.16 */
#if !HAVE_CHACHA_STATE
struct chacha_state {
	u32 x[CHACHA_STATE_WORDS];
};

#define chacha_block_generic(state, out, rounds) chacha_block_generic((state)->x, out, rounds)
#endif

/* 6.19 */
#if !HAVE_BLAKE2S_CTX
#define blake2s_ctx blake2s_state
#endif

/* 6.19 */
#if !HAVE_NEON_STATE
#include <asm/neon.h>
#define kernel_neon_begin(state) kernel_neon_begin()
#define kernel_neon_end(state) kernel_neon_end()
#endif

/* User-mode Linux leaves the registers to its host, so boot_cpu_has() alone decides. */
#ifdef CONFIG_UML
#define XFEATURE_MASK_SSE	0
#define XFEATURE_MASK_YMM	0
#define XFEATURE_MASK_AVX512	0
#define cpu_has_xfeatures(mask, name) ((void)(mask), true)
#endif

#endif /* _WALLACE_COMPAT_H */
