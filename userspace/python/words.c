// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What numpy's own methods need of a bit generator: uniform words, by calls that cannot fail. */
#include "core.h"

#include <stdio.h>

/* The start of bitgen_t, from numpy's C interface. Its header would tie a build to numpy's. */
struct bitgen {
	void *state;
	uint64_t (*next_uint64)(void *state);
	uint32_t (*next_uint32)(void *state);
	double (*next_double)(void *state);
	uint64_t (*next_raw)(void *state);
};

#define DOUBLE_BITS 53

/* A failure that the main thread is yet to raise. */
static _Atomic int pending_error;
static char pending_message[400];

static int raise_pending(void *unused)
{
	core_raise(pending_error, pending_message);
	pending_error = 0;
	return -1;
}

/*
 * Has an exception raised as soon as can be: when the lock is released or, for numba and
 * others who take none, in the main thread, as for a signal. Until then the caller gets
 * SplitMix64's words, since a constant could keep a rejection loop going for ever.
 */
uint64_t core_fail_later(struct core *core, int error)
{
	static _Atomic uint64_t counter;
	uint64_t x = counter += 0x9e3779b97f4a7c15;
	int none = 0;

	if (core_is_mine(core)) {
		core->error = error;
	} else if (atomic_compare_exchange_strong(&pending_error, &none, error)) {
		snprintf(pending_message, sizeof(pending_message), "%s", wallace_error());
		if (Py_AddPendingCall(raise_pending, NULL))
			pending_error = 0;
	}
	x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
	x = (x ^ x >> 27) * 0x94d049bb133111eb;
	return x ^ x >> 31;
}

/* It may be a secret, so it is wiped. */
static inline uint64_t take_spare(struct core *core, unsigned int spares)
{
	const uint64_t bits = core->spare[spares - 1];

	core->spare[spares - 1] = 0;
	STORE(core->spares, spares - 1);
	return bits;
}

/*
 * Unseeded words are the thread's, and a shared library is slow to reach those. So a call of
 * numpy's takes them in batches, which grow as it goes on.
 */
static __attribute__((noinline)) uint64_t next_unseeded(struct core *core)
{
	struct wallace_request request;
	uint64_t bits = 0;
	int error;

	if (!core_is_mine(core) || core->forks != core_forks || !core->batch++) {
		error = wallace_next_u64(&core->generator, NULL, &bits);
		return error ? core_fail_later(core, error) : bits;
	}
	core->batch = core->batch < SPARES_MAX / 2 ? 2 * core->batch : SPARES_MAX;
	wallace_request_init(&request, WALLACE_UNIFORM, WALLACE_U32);
	error = core->error ?:
		wallace_generator_fill(&core->generator, NULL, &request, core->spare, 2 * core->batch);
	if (error)
		return core_fail_later(core, error);
	return take_spare(core, core->batch);
}

static __attribute__((noinline)) uint64_t next_seeded(struct core *core)
{
	uint64_t bits = 0;
	int error = wallace_next_u64(&core->generator, NULL, &bits);

	return error ? core_fail_later(core, error) : bits;
}

/* All that is rare is a tail call, so that the rest needs no frame. */
static inline uint64_t next_uint64(void *state)
{
	struct core *core = state;
	struct wallace_run *run = &core->generator.runs[0];
	const uint64_t next = *(volatile uint64_t *)&run->next;
	const uint32_t *words = core->generator.words;
	unsigned int spares;

	if (__builtin_expect(next + 1 < run->end[0], 1)) {
		run->next = next + 2;
		return (uint64_t)words[(next + 1) % WALLACE_RUN_WORDS] << 32 | words[next % WALLACE_RUN_WORDS];
	}
	if (core->generator.flags)
		return next_seeded(core);
	spares = LOAD(core->spares);
	/* A child must not use its parent's. */
	if (!spares || LOAD(core->forks) != core_forks)
		return next_unseeded(core);
	return take_spare(core, spares);
}

static uint32_t next_uint32(void *state)
{
	struct core *core = state;
	uint32_t word = 0;
	int error;

	if (!core->generator.flags)
		return next_uint64(core);
	error = wallace_next_u32(&core->generator, NULL, &word);
	return error ? core_fail_later(core, error) : word;
}

static double next_double(void *state)
{
	return (double)(int64_t)(next_uint64(state) >> (64 - DOUBLE_BITS)) / (1ULL << DOUBLE_BITS);
}

PyObject *core_bind(struct core *core, PyObject *capsule)
{
	struct bitgen *bitgen = PyCapsule_GetPointer(capsule, "BitGenerator");

	if (!bitgen)
		return NULL;
	*bitgen = (struct bitgen){
		.state = core,
		.next_uint64 = next_uint64,
		.next_uint32 = next_uint32,
		.next_double = next_double,
		.next_raw = next_uint64,
	};
	Py_RETURN_NONE;
}
