/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * What the library's files share with each other and with their tests. Each file
 * calls only those that stand below it here:
 *
 *   units.c				Fortran's streams
 *   generator.c, state.c		a generator's seed, and its saved form
 *   request.c, job.c, run.c		its fills: checked, then made in bulk or from its run
 *   draw.c, batch.c			those of other distributions, which ../draws works out
 *   claim.h, tap.h, cache.c		its positions; the engines and handles that those borrow
 *
 *   handle.c, fills.c			a handle's opening and closing; fills with more to them
 *   window.c				the cursor: taking samples, and seeking
 *   supply.c				chooses a source, and who runs it
 *   producer.c				runs one in a thread, into a ring
 *   device.c, process.c		the sources
 *   descriptor.c, fork.c, pages.c	what a program can pull from under them
 *
 *   gather.c, shuffle.c			parameters as samples take them; the moves of a shuffle
 *   scale.c, shares.c			arithmetic and threads
 *   system.c				the operating system
 */
#ifndef WALLACE_INTERNAL_H
#define WALLACE_INTERNAL_H

/* Each source includes this header before any other, so that its build needs no flags. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#ifndef _FILE_OFFSET_BITS
#define _FILE_OFFSET_BITS 64
#endif

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

#include "engine/engine.h"
#include "wallace_generator.h"

#define CACHE_LINE 64

/* musl lacks it. */
#ifndef TEMP_FAILURE_RETRY
#define TEMP_FAILURE_RETRY(call) ({				\
	long retried;						\
								\
	do {							\
		retried = (call);				\
	} while (retried == -1 && errno == EINTR);		\
	retried;						\
})
#endif

static inline uint64_t wallace_min(uint64_t a, uint64_t b)
{
	return a < b ? a : b;
}

/* What this CPU offers, of enum wallace_cpu. */
unsigned int wallace_cpu(void);

/* The named back end, or the fastest for NULL and "auto". NULL if this CPU has no such. */
const struct wallace_backend *wallace_backend_find(const char *name);

/* Says why wallace_backend_find() would find none. */
int wallace_check_backend(const char *name);

/* The name by which to ask for it again. To name the default could be to lose its cipher. */
const char *wallace_backend_option(const struct wallace_backend *backend);

/* The path of a distribution's device. */
const char *wallace_device_path(uint32_t distribution);

/* Sets the text of wallace_error(). */
void wallace_explain(const char *format, ...) __attribute__((cold, format(printf, 1, 2)));

/* The same, and gives -@error. It is a macro so that the compiler knows that to be no success. */
#define wallace_fail(error, ...) ({	\
	const int failure = (error);	\
					\
	wallace_explain(__VA_ARGS__);	\
	-failure;			\
})

/* Reads the contents of a seed file. */
int wallace_seed_decode(struct wallace_config *config, const uint8_t *file, size_t bytes,
			const char *name);

#endif
