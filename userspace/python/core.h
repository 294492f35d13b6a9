/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The extension wallace._core. wallace/_core.pyi says what its calls take and give.
 *
 * numpy's own methods use the uniform stream without the interpreter lock, and hold the
 * generator's instead. Ours hold the interpreter lock, or a critical section where there is
 * none, only until they have claimed their samples. Those for normal and exponential samples
 * wait for no other draw. The rest wait while another thread has the generator's lock.
 */
#ifndef WALLACE_PYTHON_CORE_H
#define WALLACE_PYTHON_CORE_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <wallace_generator.h>

#include "../draws/draws.h"

#ifdef Py_GIL_DISABLED
#define BEGIN_CRITICAL(object)	Py_BEGIN_CRITICAL_SECTION((PyObject *)(object));
#define END_CRITICAL()		Py_END_CRITICAL_SECTION();
#else
#define BEGIN_CRITICAL(object)	{
#define END_CRITICAL()		}
#endif

#define SPARES_MAX 64

#define LOAD(atomic)		atomic_load_explicit(&(atomic), memory_order_relaxed)
#define STORE(atomic, value)	atomic_store_explicit(&(atomic), value, memory_order_relaxed)

/**
 * struct core - a Core object
 * @object: Python's part
 * @inherits: True or False, which outlive it, as _core.pyi says
 * @threads: the most that fill one array
 * @mutex: the generator's lock, which is recursive
 * @forks: how many lay behind this process when @mutex was made
 * @owner: the thread that holds it, or 0
 * @depth: how many times
 * @error: of a word that @owner could not have, to be raised when it lets go
 * @spares: how many of @spare are left
 * @batch: and how many there were
 * @spare: unseeded words for @owner, which are dropped when it lets go
 * @generator: the library's
 */
struct core {
	PyObject object;
	PyObject *inherits;
	unsigned int threads;
	pthread_mutex_t mutex;
	_Atomic unsigned long forks;
	_Atomic unsigned long owner;
	unsigned int depth;
	int error;
	_Atomic unsigned int spares;
	unsigned int batch;
	uint64_t spare[SPARES_MAX];
	struct wallace_generator generator;
};

static inline bool core_is_mine(struct core *core)
{
	return LOAD(core->owner) == (unsigned long)pthread_self();
}

/* NULL for a base stream. */
static inline const struct wallace_draw_info *core_draw_info(uint32_t draw)
{
	return draw - WALLACE_INTERVAL < WALLACE_DRAWS ? &wallace_draws[draw - WALLACE_INTERVAL] : NULL;
}

static inline uint32_t core_integer_format(size_t bytes, bool is_signed)
{
	static const uint8_t formats[][2] = {
		[1] = { WALLACE_U8, WALLACE_S8 }, [2] = { WALLACE_U16, WALLACE_S16 },
		[4] = { WALLACE_U32, WALLACE_S32 }, [8] = { WALLACE_U64, WALLACE_S64 },
	};

	return bytes <= 8 ? formats[bytes][is_signed] : 0;
}

/* An integer that a double might not hold goes by way of *@room. */
static inline void core_set_whole(struct wallace_parameter *parameter, int64_t *room, int64_t value,
				  uint32_t format)
{
	*room = value;
	parameter->value = value;
	if (value != (int32_t)value || format == WALLACE_U64)
		*parameter = (struct wallace_parameter){ .values = room, .count = 1, .format = format };
}

/* Raises an error of the library's, and returns NULL. */
PyObject *core_raise(int error, const char *message);
#define core_fail(error) core_raise(error, wallace_error())

/* draw.c */
int core_learn_numpy(void);
PyObject *core_quick(struct core *core, PyObject *const *args, Py_ssize_t count);
PyObject *core_fill(struct core *core, PyObject *const *args, Py_ssize_t count);
PyObject *core_exp(PyObject *module, PyObject *const *args, Py_ssize_t count);
PyObject *core_has_negative(PyObject *module, PyObject *array);

/* lock.c. The first returns 1, or 0 after @seconds unless they are negative, or -1 on a signal. */
int core_lock(struct core *core, double seconds);
void core_unlock(struct core *core);
int core_count_forks(void);
extern unsigned long core_forks;
PyObject *core_acquire(struct core *core, PyObject *args, PyObject *keywords);
PyObject *core_enter(struct core *core, PyObject *unused);
PyObject *core_release(struct core *core, PyObject *const *unused, Py_ssize_t count);
PyObject *core_locked(struct core *core, PyObject *unused);

/*
 * Waits until the caller may use the uniform stream. Returns 1 if it must then unlock, or -1
 * on a signal. While a thread keeps the interpreter lock, no other can become the owner.
 */
static inline int core_reserve_words(struct core *core)
{
#ifndef Py_GIL_DISABLED
	if (!LOAD(core->owner))
		return 0;
#endif
	return core_lock(core, -1);
}

/* shuffle.c */
PyObject *core_shuffle(struct core *core, PyObject *array);
PyObject *core_shuffle_items(struct core *core, PyObject *sequence);

/* jit.c */
PyObject *core_describe_jit(PyObject *module, PyObject *unused);

/* words.c. The first raises an error as soon as can be, and returns words to go on with. */
uint64_t core_fail_later(struct core *core, int error) __attribute__((cold));
PyObject *core_bind(struct core *core, PyObject *capsule);

#endif
