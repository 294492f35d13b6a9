// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Normal and exponential samples, one or an array of them, and their exponentials. */
#include "core.h"

#include <math.h>

/* Below this many samples, handing over the interpreter lock costs more than the work. */
#define UNLOCKED_MIN	(1 << 16)
/* What each thread does between two looks for a signal: a few hundredths of a second. */
#define PIECE		(1 << 23)
/* Where the number of threads is the library's choice, pieces are sized for this many. */
#define MANY_THREADS	32

struct job {
	int (*work)(const struct job *job, void *samples, size_t count);
	bool single;
	struct loan loan;
	double mean, sigma;
	unsigned int threads;
};

static int fill(const struct job *job, void *samples, size_t count)
{
	if (job->mean != 0 || job->sigma != 1)
		return wallace_fill_scaled(job->loan.handle, samples, count, job->mean, job->sigma);
	return wallace_fill_threads(job->loan.handle, samples, count, job->threads);
}

/* numpy.exp() would give an array other bits than math.exp() gives one value. */
static int exponentiate(const struct job *job, void *samples, size_t count)
{
	float *floats = samples;
	double *doubles = samples;

	for (size_t i = 0; i < count; i++) {
		if (job->single)
			floats[i] = expf(floats[i]);
		else
			doubles[i] = exp(doubles[i]);
	}
	return 0;
}

static size_t sample_bytes(const struct job *job)
{
	return job->single ? sizeof(float) : sizeof(double);
}

/* Returns false with an exception raised. */
static bool run(const struct job *job, char *samples, size_t left)
{
	const uint64_t piece = (uint64_t)PIECE * (job->threads ?: MANY_THREADS);

	while (left) {
		size_t count = left < piece ? left : piece;
		PyThreadState *thread = count < UNLOCKED_MIN ? NULL : PyEval_SaveThread();
		int error = job->work(job, samples, count);

		if (thread)
			PyEval_RestoreThread(thread);
		if (error)
			return core_fail(error);
		samples += count * sample_bytes(job);
		left -= count;
		if (left && PyErr_CheckSignals())
			return false;
	}
	return true;
}

static bool run_on_stream(struct job *job, struct streams *streams,
			  enum wallace_distribution distribution, void *samples, size_t count)
{
	int error = streams_borrow(streams, distribution, job->single ? WALLACE_F32 : WALLACE_F64,
				   count, &job->loan);
	bool done;

	if (error)
		return core_fail(error);
	done = run(job, samples, count);
	streams_return(streams, &job->loan);
	return done;
}

static bool view_array(const struct job *job, PyObject *array, Py_buffer *view)
{
	if (!PyObject_GetBuffer(array, view, PyBUF_WRITABLE | PyBUF_ANY_CONTIGUOUS)) {
		if (!((uintptr_t)view->buf % (job->single ? _Alignof(float) : _Alignof(double))))
			return true;
		PyBuffer_Release(view);
	}
	PyErr_SetString(PyExc_ValueError, "out must be contiguous, writable and aligned");
	return false;
}

static PyObject *finish_array(PyObject *array, Py_buffer *view, bool done)
{
	PyBuffer_Release(view);
	if (!done)
		return NULL;
	Py_INCREF(array);
	return array;
}

static PyObject *draw(struct job *job, struct streams *streams,
		      enum wallace_distribution distribution, PyObject *out)
{
	union { float f32; double f64; } one;
	Py_buffer view;

	if (out == Py_None) {
		if (!run_on_stream(job, streams, distribution, &one, 1))
			return NULL;
		return PyFloat_FromDouble(job->single ? one.f32 : one.f64);
	}
	if (!view_array(job, out, &view))
		return NULL;
	return finish_array(out, &view, run_on_stream(job, streams, distribution, view.buf,
						      view.len / sample_bytes(job)));
}

/* The arguments are read by hand, since PyArg_ParseTuple() takes longer than one sample does. */
PyObject *core_draw(PyObject *self, PyObject *const *args, Py_ssize_t count)
{
	enum { DISTRIBUTION, OUT, SINGLE, MEAN, SIGMA, THREADS, ARGUMENTS };
	enum wallace_distribution distribution;
	struct job job = { .work = fill };

	if (count != ARGUMENTS)
		return PyErr_Format(PyExc_TypeError, "draw() takes %d arguments", ARGUMENTS);
	if (!core_to_distribution(args[DISTRIBUTION], &distribution))
		return NULL;
	job.single = args[SINGLE] == Py_True;
	job.mean = PyFloat_AsDouble(args[MEAN]);
	job.sigma = PyFloat_AsDouble(args[SIGMA]);
	job.threads = PyLong_AsUnsignedLong(args[THREADS]);
	if (PyErr_Occurred())
		return NULL;
	return draw(&job, streams_of(self), distribution, args[OUT]);
}

PyObject *core_draw_standard(PyObject *self, enum wallace_distribution distribution, PyObject *out,
			     bool single, unsigned int threads)
{
	struct job job = { .work = fill, .single = single, .sigma = 1, .threads = threads };

	return draw(&job, streams_of(self), distribution, out);
}

PyObject *core_exp(PyObject *module, PyObject *const *args, Py_ssize_t count)
{
	enum { SAMPLES, SINGLE, ARGUMENTS };
	struct job job = { .work = exponentiate, .threads = 1 };
	Py_buffer view;

	if (count != ARGUMENTS)
		return PyErr_Format(PyExc_TypeError, "exp() takes %d arguments", ARGUMENTS);
	job.single = args[SINGLE] == Py_True;
	if (PyFloat_Check(args[SAMPLES])) {
		double x = PyFloat_AsDouble(args[SAMPLES]);

		return PyFloat_FromDouble(job.single ? expf(x) : exp(x));
	}
	if (!view_array(&job, args[SAMPLES], &view))
		return NULL;
	return finish_array(args[SAMPLES], &view, run(&job, view.buf, view.len / sample_bytes(&job)));
}
