// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The draws in vectors of two doubles: SSE2, NEON, or whatever the compiler makes of them. */
#include "draws.h"

#if defined(__x86_64__) || defined(__i386__)
/* On i386 this spares doubles the x87's two roundings. */
#define LANES 4
#define TARGET "sse2"
#include "engine/x86.h"

#define mask_bits(m)		((unsigned int)_mm_movemask_pd((__m128d)(m)))
#define square_root(x)		_mm_sqrt_pd(x)
#define low_product(a, b)	((u64v)_mm_mul_epu32((__m128i)(a), (__m128i)(b)))

#elif defined(WALLACE_ARM64)
#include "engine/arm64.h"

#define END_TARGET
/* Lanes whose results are dropped raise exception flags, which x86 restores with its mode. */
#define save_flags()		({ u64 flags; __asm__ __volatile__("mrs %0, fpsr" : "=r"(flags) : : "memory"); flags; })
#define restore_flags(flags)	__asm__ __volatile__("msr fpsr, %0" : : "r"((u64)(flags)) : "memory")
#define square_root(x)		vsqrtq_f64(x)
#define round_down(x)		vrndmq_f64(x)
#define low_product(a, b)	((u64v)vmull_u32(vmovn_u64((uint64x2_t)(a)), vmovn_u64((uint64x2_t)(b))))

#else
#define LANES 4
#define VEC_PLACE "+m"
#include "engine/vector.h"

#define END_TARGET
/* Only libm can set the mode here, so one that is not the default is refused. */
#define FIXED_MODE
#define fpu_mode_reset()	0
#define fpu_mode_restore(mode)	((void)(mode))
#endif

#include "kernels.h"

DEFINE_KERNELS(plain);
END_TARGET
