// SPDX-License-Identifier: GPL-2.0 OR MIT
/* bit_generator.lock: a threading.RLock, but that a forked child finds it free. */
#include "core.h"

#include <math.h>
#include <string.h>
#include <time.h>

/* How long a wait goes on between two looks for a signal. */
#define SLICE_SECONDS	0.02
#define NS_PER_SECOND	1000000000

/* From one, so that a new object's zero asks for a mutex to be made. */
unsigned long core_forks = 1;

static void count_fork(void)
{
	core_forks++;
}

int core_count_forks(void)
{
	return pthread_atfork(NULL, NULL, count_fork);
}

static void drop_spares(struct core *core)
{
	if (LOAD(core->spares))
		explicit_bzero(core->spare, sizeof(core->spare));
	STORE(core->spares, 0);
	core->batch = 0;
}

/* The thread that held the lock at a fork is not here to release it. */
static void renew_mutex(struct core *core)
{
	pthread_mutexattr_t kind;

	BEGIN_CRITICAL(core)
	if (core->forks != core_forks) {
		pthread_mutexattr_init(&kind);
		pthread_mutexattr_settype(&kind, PTHREAD_MUTEX_RECURSIVE);
		pthread_mutex_init(&core->mutex, &kind);
		pthread_mutexattr_destroy(&kind);
		core->owner = 0;
		core->depth = 0;
		core->error = 0;
		drop_spares(core);
		core->forks = core_forks;
	}
	END_CRITICAL()
}

static bool wait_for(struct core *core, double seconds)
{
	PyThreadState *thread = PyEval_SaveThread();
	struct timespec until;
	int error;

	clock_gettime(CLOCK_REALTIME, &until);
	until.tv_nsec += seconds * NS_PER_SECOND;
	until.tv_sec += until.tv_nsec / NS_PER_SECOND;
	until.tv_nsec %= NS_PER_SECOND;
	error = pthread_mutex_timedlock(&core->mutex, &until);
	PyEval_RestoreThread(thread);
	return !error;
}

int core_lock(struct core *core, double seconds)
{
	for (seconds = seconds < 0 ? INFINITY : seconds;; seconds -= SLICE_SECONDS) {
		if (core->forks != core_forks)
			renew_mutex(core);
		if (!pthread_mutex_trylock(&core->mutex))
			break;
		if (seconds <= 0)
			return 0;
		if (wait_for(core, fmin(seconds, SLICE_SECONDS)))
			break;
		if (PyErr_CheckSignals())
			return -1;
	}
	STORE(core->owner, (unsigned long)pthread_self());
	core->depth++;
	return 1;
}

void core_unlock(struct core *core)
{
	drop_spares(core);
	if (core->forks != core_forks)
		return;
	if (!--core->depth)
		STORE(core->owner, 0);
	pthread_mutex_unlock(&core->mutex);
}

PyObject *core_acquire(struct core *core, PyObject *args, PyObject *keywords)
{
	static const char *const names[] = { "blocking", "timeout", NULL };
	double timeout = -1;
	int blocking = 1, locked;

	if (!PyArg_ParseTupleAndKeywords(args, keywords, "|pd:acquire", (char **)names, &blocking,
					 &timeout))
		return NULL;
	if (timeout != -1 && !(blocking && timeout >= 0))
		return PyErr_Format(PyExc_ValueError, "a timeout needs a blocking call, and cannot be negative");
	locked = core_lock(core, blocking ? timeout : 0);
	return locked < 0 ? NULL : PyBool_FromLong(locked);
}

PyObject *core_enter(struct core *core, PyObject *unused)
{
	return core_lock(core, -1) < 0 ? NULL : PyBool_FromLong(1);
}

/* numpy cannot be told of a word that failed, but it lets go of the lock before it returns. */
PyObject *core_release(struct core *core, PyObject *const *unused, Py_ssize_t count)
{
	int error = 0;

	if (core_is_mine(core)) {
		error = core->error;
		core->error = 0;
		core_unlock(core);
	} else if (PyErr_WarnEx(PyExc_RuntimeWarning, "this thread does not hold the lock", 1)) {
		return NULL;
	}
	if (error)
		return core_fail(error);
	Py_RETURN_NONE;
}

PyObject *core_locked(struct core *core, PyObject *unused)
{
	return PyBool_FromLong(core->forks == core_forks && core->owner);
}
