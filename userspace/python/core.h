/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The extension wallace._core. wallace/_core.pyi says what its calls take and give. */
#ifndef WALLACE_PYTHON_CORE_H
#define WALLACE_PYTHON_CORE_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <pthread.h>

#include "streams.h"

/**
 * struct core - a Streams object
 * @object: Python's part
 * @streams: guarded by the interpreter lock, but for the uniform stream
 * @lock: guards the uniform stream, which numpy uses without the interpreter lock
 * @forks: how many lay behind this process when @lock was made
 */
struct core {
	PyObject object;
	struct streams streams;
	pthread_mutex_t lock;
	unsigned long forks;
};

static inline struct streams *streams_of(PyObject *self)
{
	return &((struct core *)self)->streams;
}

/* The cast that Python asks for, by a way that compilers do not warn of. */
#define FAST(function) ((PyCFunction)(void (*)(void))(function))

/* Raises the library's last failure, and returns NULL. */
PyObject *core_fail(int error);
/* A converter for PyArg_ParseTuple(), to an &enum wallace_distribution. */
int core_to_distribution(PyObject *number, void *distribution);
/* Raises TypeError if not. */
bool core_is_streams(PyObject *object);

/* draw.c */
PyObject *core_draw(PyObject *self, PyObject *const *args, Py_ssize_t count);
PyObject *core_draw_standard(PyObject *self, enum wallace_distribution distribution, PyObject *out,
			     bool single, unsigned int threads);
PyObject *core_exp(PyObject *module, PyObject *const *args, Py_ssize_t count);

/* shortcut.c */
PyObject *core_shortcut(PyObject *module, PyObject *args);

/* uniform.c */
int core_count_forks(void);
void core_lock(PyObject *self);
void core_unlock(PyObject *self);
PyObject *core_acquire(PyObject *self, PyObject *unused);
PyObject *core_release(PyObject *self, PyObject *unused);
PyObject *core_bind(PyObject *self, PyObject *capsule);

#endif
