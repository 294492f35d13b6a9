/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Included ahead of every file of the driver, so that those read as code for the newest
 * kernel. The oldest that is supported is 6.1.
 */
#ifndef _WALLACE_COMPAT_H
#define _WALLACE_COMPAT_H

#include <linux/version.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 1, 0)
#error "wallace needs Linux 6.1 or later"
#endif

/*
 * Stable kernels take helpers from newer ones. So each stand-in is a macro, and
 * comes after the header that might have gained the real thing.
 */
#include <crypto/blake2s.h>
#include <crypto/chacha.h>
#include <linux/cacheinfo.h>
#include <linux/fs.h>
#include <linux/hrtimer.h>
#include <linux/mm.h>

/* For the test modules. Older kernels have its contents in <linux/kernel.h>. */
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 12, 0)
#include <linux/hex.h>
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 3, 0)
#define vm_flags_mod(vma, set, clear) ((vma)->vm_flags = ((vma)->vm_flags | (set)) & ~(clear))
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 5, 0)
#define copy_splice_read generic_file_splice_read
#endif

/* Before arm64 had this flag, may_use_simd() knew. */
#ifdef TIF_KERNEL_FPSTATE
#define task_holds_neon() test_thread_flag(TIF_KERNEL_FPSTATE)
#else
#define task_holds_neon() false
#endif

/* From 6.9. Without it, assume the worst of each architecture that has such processors. */
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 9, 0) && !defined(cpu_dcache_is_aliasing)
#ifdef CONFIG_ARM
#include <asm/cachetype.h>
#define cpu_dcache_is_aliasing() (cache_is_vivt() || cache_is_vipt_aliasing())
#else
#define cpu_dcache_is_aliasing()							\
	(IS_ENABLED(CONFIG_ARC) || IS_ENABLED(CONFIG_CSKY) || IS_ENABLED(CONFIG_M68K) ||	\
	 IS_ENABLED(CONFIG_MIPS) || IS_ENABLED(CONFIG_NIOS2) || IS_ENABLED(CONFIG_PARISC) ||	\
	 IS_ENABLED(CONFIG_SUPERH) || IS_ENABLED(CONFIG_SPARC) || IS_ENABLED(CONFIG_XTENSA))
#endif
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 13, 0)
#define hrtimer_setup(timer, callback, clock, mode) ({	\
	struct hrtimer *__timer = (timer);		\
	hrtimer_init(__timer, clock, mode);		\
	__timer->function = (callback);			\
})
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 16, 0)
#define chacha_state compat_chacha_state
struct chacha_state {
	u32 x[CHACHA_STATE_WORDS];
};

#define chacha_block_generic(state, out, rounds) chacha_block_generic((state)->x, out, rounds)
#endif

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 19, 0)
#define blake2s_ctx blake2s_state
#if defined(CONFIG_ARM64) && defined(CONFIG_KERNEL_MODE_NEON)
#include <asm/neon.h>
#define kernel_neon_begin(state) kernel_neon_begin()
#define kernel_neon_end(state) kernel_neon_end()
#endif
#endif

#endif /* _WALLACE_COMPAT_H */
