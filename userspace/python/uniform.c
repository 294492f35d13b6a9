// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What numpy's own methods need of a bit generator: uniform words, and a lock around their use. */
#include "core.h"

/* The start of bitgen_t, from numpy's C interface. Its header would tie a build to numpy's. */
struct bitgen {
	void *state;
	uint64_t (*next_uint64)(void *state);
	uint32_t (*next_uint32)(void *state);
	double (*next_double)(void *state);
	uint64_t (*next_raw)(void *state);
};

#define DOUBLE_BITS 53

/* From one, so that a new object's zero asks for a lock to be made. */
static unsigned long forks = 1;

static void count_fork(void)
{
	forks++;
}

int core_count_forks(void)
{
	return pthread_atfork(NULL, NULL, count_fork);
}

void core_lock(PyObject *self)
{
	struct core *core = (struct core *)self;
	PyThreadState *thread;
	pthread_mutexattr_t kind;

	/* The thread that held the lock at a fork is not here to release it. */
	if (core->forks != forks) {
		core->forks = forks;
		pthread_mutexattr_init(&kind);
		pthread_mutexattr_settype(&kind, PTHREAD_MUTEX_RECURSIVE);
		pthread_mutex_init(&core->lock, &kind);
		pthread_mutexattr_destroy(&kind);
	}
	if (!pthread_mutex_trylock(&core->lock))
		return;
	thread = PyEval_SaveThread();
	pthread_mutex_lock(&core->lock);
	PyEval_RestoreThread(thread);
}

void core_unlock(PyObject *self)
{
	struct core *core = (struct core *)self;

	if (core->forks == forks)
		pthread_mutex_unlock(&core->lock);
}

/* numpy takes the lock before any word, and that is the last chance to raise an exception. */
PyObject *core_acquire(PyObject *self, PyObject *unused)
{
	int error;

	core_lock(self);
	error = streams_open_words(streams_of(self));
	if (!error)
		Py_RETURN_TRUE;
	core_unlock(self);
	return core_fail(error);
}

PyObject *core_release(PyObject *self, PyObject *unused)
{
	core_unlock(self);
	Py_RETURN_NONE;
}

static inline struct wallace *words_of(struct streams *streams)
{
	/* Callers through ctypes or cffi need not have taken the lock. */
	if (!streams->words && streams_open_words(streams))
		Py_FatalError(wallace_error());
	return streams->words;
}

static uint32_t next_uint32(void *state)
{
	return wallace_word(words_of(state));
}

static inline uint64_t next_uint64(void *state)
{
	struct wallace *words = words_of(state);
	uint64_t low = wallace_word(words);

	return (uint64_t)wallace_word(words) << 32 | low;
}

/* As the library makes a uniform %WALLACE_F64. */
static double next_double(void *state)
{
	return (double)(next_uint64(state) >> (64 - DOUBLE_BITS)) / (1ULL << DOUBLE_BITS);
}

PyObject *core_bind(PyObject *self, PyObject *capsule)
{
	struct bitgen *bitgen = PyCapsule_GetPointer(capsule, "BitGenerator");

	if (!bitgen)
		return NULL;
	*bitgen = (struct bitgen){
		.state = streams_of(self),
		.next_uint64 = next_uint64,
		.next_uint32 = next_uint32,
		.next_double = next_double,
		.next_raw = next_uint64,
	};
	Py_RETURN_NONE;
}
