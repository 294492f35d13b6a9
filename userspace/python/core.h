/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The extension wallace._core. wallace/_core.pyi says what its calls take and give.
 *
 * numpy's own methods use the uniform stream without the interpreter lock, and hold the
 * generator's instead. Ours use the other streams, and hold the interpreter lock, or a
 * critical section where there is none, only until they have claimed their samples. So
 * they wait for no other draw, which a signal handler or a forked child could do for ever.
 */
#ifndef WALLACE_PYTHON_CORE_H
#define WALLACE_PYTHON_CORE_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <wallace_generator.h>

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

/* words.c */
PyObject *core_bind(struct core *core, PyObject *capsule);

#endif
