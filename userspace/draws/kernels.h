/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* All of the draws, for the instruction set whose file includes this. */
#include "vectors.h"
#include "functions.h"
#include "spares.h"

#include "uniform.h"
#include "counts.h"
#include "gamma.h"
#include "continuous.h"
#include "truncated.h"

#include "check.h"

#ifdef FIXED_MODE
/* One rounds up, one down, and one is subnormal. */
WALLACE_INLINE bool is_default_mode(void)
{
	reals one = splat(1);

	__asm__ __volatile__("" : VEC_PLACE(one));
	return all(less(one, add(one, 0x1.8p-53)) & at_most(add(one, 0x1p-54), one) &
		   ~is_zero(mul(mul(one, 0x1p-1000), 0x1p-60)));
}
#endif

static bool enter(unsigned long *mode)
{
	*mode = fpu_mode_reset();
#ifdef save_flags
	*mode |= save_flags() << 32;
#endif
#ifdef FIXED_MODE
	return is_default_mode();
#else
	return true;
#endif
}

static void leave(unsigned long mode)
{
#ifdef save_flags
	restore_flags(mode >> 32);
#endif
	fpu_mode_restore((u32)mode);
}

#define STORE_AS(type, from) do {							\
	typedef type narrow __attribute__((__vector_size__(sizeof(type) * WIDTH)));	\
	size_t i;									\
											\
	for (i = 0; i + WIDTH <= count; i += WIDTH)					\
		STORE_UNALIGNED(samples + i * sizeof(type),				\
				wallace_convert((from)load(results + i), narrow));	\
	if (i < count) {								\
		const narrow last = wallace_convert((from)load(results + i), narrow);	\
											\
		for (size_t lane = 0; lane < count - i; lane++)				\
			STORE_UNALIGNED(samples + (i + lane) * sizeof(type), last[lane]);	\
	}										\
} while (0)

WALLACE_INLINE void store_samples(const u64 *results, size_t count, u32 format, void *samples)
{
	if (format == WALLACE_F32)
		STORE_AS(float, reals);
	else if (wallace_sample_bytes(format) == 8)
		STORE_AS(u64, ints);
	else if (wallace_sample_bytes(format) == 4)
		STORE_AS(u32, ints);
	else if (wallace_sample_bytes(format) == 2)
		STORE_AS(u16, ints);
	else
		STORE_AS(u8, ints);
}

#define KERNEL(name) (WALLACE_##name - WALLACE_INTERVAL)

static const char *draw(struct wallace_batch *batch, u32 format, void *samples)
{
	/* Each writes whole vectors of 64-bit results. */
	static void (*const kernels[WALLACE_DRAWS])(struct wallace_batch *batch, void *out) = {
		[KERNEL(INTERVAL)] = draw_interval,
		[KERNEL(INTEGERS)] = draw_integers,
		[KERNEL(PERMUTATION)] = draw_partners,
		[KERNEL(LOGNORMAL)] = draw_lognormal,
		[KERNEL(GAMMA)] = draw_gamma,
		[KERNEL(CHI_SQUARED)] = draw_chi_squared,
		[KERNEL(NONCENTRAL_CHI_SQUARED)] = draw_noncentral_chi_squared,
		[KERNEL(STUDENT_T)] = draw_student_t,
		[KERNEL(BETA)] = draw_beta,
		[KERNEL(DIRICHLET)] = draw_log_gamma,
		[KERNEL(POISSON)] = draw_poisson,
		[KERNEL(BINOMIAL)] = draw_binomial,
		[KERNEL(TRUNCATED_NORMAL)] = draw_truncated_normal,
	};
	const bool direct = wallace_sample_bytes(format) == 8 && batch->count % WIDTH == 0;
	const char *fault = check(batch);

	if (fault)
		return fault;
	kernels[batch->draw - WALLACE_INTERVAL](batch, direct ? samples : batch->results);
	if (!direct)
		store_samples(batch->results, batch->count, format, samples);
	return NULL;
}

static void normalise(u64 *logs, u64 *scratch, size_t count, size_t row, u32 format, void *samples)
{
	normalise_rows(logs, scratch, count, row);
	store_samples(logs, count, format, samples);
}

#define DEFINE_KERNELS(isa) \
	const struct wallace_kernels wallace_kernels_##isa = { enter, leave, check, draw, normalise }
