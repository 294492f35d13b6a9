// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Samples, one or an array of them. Arguments are read by hand, since
 * PyArg_ParseTuple() takes longer than a sample does.
 */
#include "core.h"

#include <errno.h>
#include <math.h>
#include <string.h>

/* Below this many samples, handing over the interpreter lock costs more than the work. */
#define UNLOCKED_MIN	(1 << 16)
/* How many exponentials are taken between two looks for a signal. */
#define EXP_PIECE	(1 << 23)

/* Kept for good. */
static struct {
	PyObject *empty, *ndarray, *floating, *integer, *float64, *float32, *is_single;
} known;

static bool learn(PyObject **object, const char *module_name, const char *name)
{
	PyObject *module = PyImport_ImportModule(module_name);

	*object = module ? PyObject_GetAttrString(module, name) : NULL;
	Py_XDECREF(module);
	return *object;
}

int core_learn_numpy(void)
{
#define LEARN(name) learn(&known.name, "numpy", #name)
	return !(LEARN(empty) && LEARN(ndarray) && LEARN(floating) && LEARN(integer) && LEARN(float64) &&
		 LEARN(float32) && learn(&known.is_single, "wallace._arguments", "is_single"));
}

static size_t size_of(uint32_t format)
{
	return format == WALLACE_F32 ? sizeof(float) : sizeof(double);
}

/* Lets other threads run, after a look for signals if it has done so already. */
static int let_others_run(void *context)
{
	PyThreadState **thread = context;

	if (*thread) {
		PyEval_RestoreThread(*thread);
		*thread = NULL;
		if (PyErr_CheckSignals())
			return 1;
	}
	*thread = PyEval_SaveThread();
	return 0;
}

/* Returns false with an exception raised. */
static bool draw(struct core *core, struct wallace_request *request, void *samples, size_t count)
{
	PyThreadState *thread = NULL;
	int error;

	request->flags = WALLACE_UNCHECKED;
	request->threads = core->threads;
	request->pause = count < UNLOCKED_MIN ? NULL : let_others_run;
	request->context = &thread;
	BEGIN_CRITICAL(core)
	error = wallace_generator_fill(&core->generator, NULL, request, samples, count);
	if (thread)
		PyEval_RestoreThread(thread);
	END_CRITICAL()
	if (error && !PyErr_Occurred())
		core_fail(error);
	return !error;
}

static PyObject *draw_one(struct core *core, struct wallace_request *request)
{
	union { float f32; double f64; } one;

	if (!draw(core, request, &one, 1))
		return NULL;
	return PyFloat_FromDouble(request->format == WALLACE_F32 ? one.f32 : one.f64);
}

/* The commonest call of all. */
static PyObject *draw_standard(struct core *core, enum wallace_distribution distribution)
{
	double sample = 0;
	int error;

	BEGIN_CRITICAL(core)
	error = wallace_next_double(&core->generator, NULL, distribution, &sample);
	END_CRITICAL()
	return error ? core_fail(error) : PyFloat_FromDouble(sample);
}

static bool view_output(PyObject *array, uint32_t format, Py_buffer *view)
{
	if (!PyObject_GetBuffer(array, view, PyBUF_WRITABLE | PyBUF_ANY_CONTIGUOUS | PyBUF_FORMAT)) {
		if (!((uintptr_t)view->buf % (format == WALLACE_F32 ? _Alignof(float) : _Alignof(double))))
			return true;
		PyBuffer_Release(view);
	}
	PyErr_SetString(PyExc_ValueError, "out must be contiguous, writable and aligned");
	return false;
}

/* Releases the view, and returns a new reference to the array if all is @done. */
static PyObject *finish(PyObject *array, Py_buffer *view, bool done)
{
	PyBuffer_Release(view);
	if (done)
		Py_INCREF(array);
	return done ? array : NULL;
}

static PyObject *draw_into(struct core *core, struct wallace_request *request, PyObject *array,
			   Py_buffer *view)
{
	return finish(array, view, draw(core, request, view->buf, view->len / size_of(request->format)));
}

/* numpy lets NaN pass, and not minus zero. */
static bool is_negative(double value)
{
	return signbit(value) && !isnan(value);
}

static bool is_real(PyObject *value)
{
	return PyFloat_CheckExact(value) || PyLong_Check(value) || PyFloat_Check(value) ||
	       PyType_IsSubtype(Py_TYPE(value), (PyTypeObject *)known.floating) ||
	       PyType_IsSubtype(Py_TYPE(value), (PyTypeObject *)known.integer);
}

/* Returns 0 with an exception raised. */
static uint32_t format_of(PyObject *dtype)
{
	PyObject *single;
	uint32_t format;

	if (dtype == known.float64 || dtype == known.float32)
		return dtype == known.float32 ? WALLACE_F32 : WALLACE_F64;
	single = PyObject_CallFunctionObjArgs(known.is_single, dtype, NULL);
	format = !single ? 0 : single == Py_True ? WALLACE_F32 : WALLACE_F64;
	Py_XDECREF(single);
	return format;
}

/* Is it an array of that format, and fit to be filled? If so, @view shows it. */
static bool is_plain_output(PyObject *out, uint32_t format, Py_buffer *view)
{
	if (Py_TYPE(out) != (PyTypeObject *)known.ndarray)
		return false;
	if (!view_output(out, format, view)) {
		PyErr_Clear();
		return false;
	}
	if (view->format[0] == (format == WALLACE_F32 ? 'f' : 'd') && !view->format[1])
		return true;
	PyBuffer_Release(view);
	return false;
}

PyObject *core_quick(struct core *core, PyObject *const *args, Py_ssize_t count)
{
	enum { DRAW, SIZE, DTYPE, OUT, LOC, SCALE };
	struct wallace_request request;
	PyObject *array, *result = NULL;
	uint32_t format;
	Py_buffer view;

	if (count != LOC && count != SCALE + 1)
		return PyErr_Format(PyExc_TypeError, "quick() takes %d or %d arguments", LOC, SCALE + 1);
	format = format_of(args[DTYPE]);
	if (!format)
		return NULL;
	if (count == LOC && args[SIZE] == Py_None && args[OUT] == Py_None && format == WALLACE_F64)
		return draw_standard(core, PyLong_AsLong(args[DRAW]));
	wallace_request_init(&request, PyLong_AsLong(args[DRAW]), format);
	for (Py_ssize_t i = LOC; i < count; i++) {
		double *value = &request.parameters[i - LOC].value;

		if (!is_real(args[i]))
			Py_RETURN_NONE;
		*value = PyFloat_AsDouble(args[i]);
		if (*value == -1 && PyErr_Occurred())
			return NULL;
		if (i == SCALE && is_negative(*value))
			Py_RETURN_NONE;
	}

	if (args[OUT] != Py_None) {
		if (args[SIZE] != Py_None || !is_plain_output(args[OUT], format, &view))
			Py_RETURN_NONE;
		return draw_into(core, &request, args[OUT], &view);
	}
	if (args[SIZE] == Py_None)
		return draw_one(core, &request);
	array = PyObject_CallFunctionObjArgs(known.empty, args[SIZE],
					     format == WALLACE_F32 ? known.float32 : NULL, NULL);
	if (array && view_output(array, format, &view))
		result = draw_into(core, &request, array, &view);
	Py_XDECREF(array);
	return result;
}

/* Shows a contiguous array of floats or doubles, or returns false with an exception raised. */
static bool view_values(PyObject *array, Py_buffer *view)
{
	if (PyObject_GetBuffer(array, view, PyBUF_C_CONTIGUOUS))
		return false;
	if (view->itemsize == sizeof(float) || view->itemsize == sizeof(double))
		return true;
	PyBuffer_Release(view);
	PyErr_SetString(PyExc_TypeError, "a parameter's array holds float32 or float64");
	return false;
}

/* Takes a float, or an array and how often each of its elements is repeated. */
static bool read_parameter(PyObject *given, struct wallace_parameter *parameter, Py_buffer *view)
{
	PyObject *array;
	Py_ssize_t repeat;

	if (!PyTuple_Check(given)) {
		parameter->value = PyFloat_AsDouble(given);
		return !PyErr_Occurred();
	}
	if (!PyArg_ParseTuple(given, "On", &array, &repeat) || !view_values(array, view))
		return false;
	parameter->values = view->buf;
	parameter->count = view->len / view->itemsize;
	parameter->repeat = repeat;
	parameter->format = view->itemsize == sizeof(float) ? WALLACE_F32 : WALLACE_F64;
	return true;
}

PyObject *core_fill(struct core *core, PyObject *const *args, Py_ssize_t count)
{
	enum { DRAW, OUT, SINGLE, PARAMETERS };
	Py_buffer view, views[WALLACE_PARAMETERS_MAX];
	struct wallace_request request;
	PyObject *result = NULL;
	Py_ssize_t read = 0;

	count -= PARAMETERS;
	if (count < 0 || count > WALLACE_PARAMETERS_MAX)
		return PyErr_Format(PyExc_TypeError, "fill() has the wrong number of arguments");
	wallace_request_init(&request, PyLong_AsLong(args[DRAW]),
			     args[SINGLE] == Py_True ? WALLACE_F32 : WALLACE_F64);
	while (read < count &&
	       read_parameter(args[PARAMETERS + read], &request.parameters[read], &views[read]))
		read++;
	if (read == count && view_output(args[OUT], request.format, &view))
		result = draw_into(core, &request, args[OUT], &view);
	while (read--)
		if (PyTuple_Check(args[PARAMETERS + read]))
			PyBuffer_Release(&views[read]);
	return result;
}

PyObject *core_has_negative(PyObject *module, PyObject *array)
{
	uint64_t signs = 0, word;
	bool found = false;
	Py_buffer view;
	Py_ssize_t at;

	if (!view_values(array, &view))
		return NULL;
	/* Most often no sign is set at all. */
	for (at = 0; at + (Py_ssize_t)sizeof(word) <= view.len; at += sizeof(word)) {
		memcpy(&word, view.buf + at, sizeof(word));
		signs |= word;
	}
	if ((view.itemsize == sizeof(float) ? signs << 32 | signs : signs) >> 63)
		at = 0;
	for (; at < view.len && !found; at += view.itemsize)
		found = is_negative(view.itemsize == sizeof(float) ? *(float *)(view.buf + at) :
								     *(double *)(view.buf + at));
	PyBuffer_Release(&view);
	return PyBool_FromLong(found);
}

/* numpy.exp() would give an array other bits than math.exp() gives one value. */
PyObject *core_exp(PyObject *module, PyObject *const *args, Py_ssize_t count)
{
	enum { SAMPLES, DTYPE, ARGUMENTS };
	PyThreadState *thread = NULL;
	size_t at, length;
	uint32_t format;
	Py_buffer view;

	if (count != ARGUMENTS)
		return PyErr_Format(PyExc_TypeError, "exp() takes %d arguments", ARGUMENTS);
	format = format_of(args[DTYPE]);
	if (!format)
		return NULL;
	if (PyFloat_Check(args[SAMPLES])) {
		double x = PyFloat_AsDouble(args[SAMPLES]);

		return PyFloat_FromDouble(format == WALLACE_F32 ? expf(x) : exp(x));
	}
	if (!view_output(args[SAMPLES], format, &view))
		return NULL;
	length = view.len / size_of(format);
	for (at = 0; at < length; at++) {
		if (at % EXP_PIECE == 0 && length >= UNLOCKED_MIN && let_others_run(&thread))
			break;
		if (format == WALLACE_F32)
			((float *)view.buf)[at] = expf(((float *)view.buf)[at]);
		else
			((double *)view.buf)[at] = exp(((double *)view.buf)[at]);
	}
	if (thread)
		PyEval_RestoreThread(thread);
	return finish(args[SAMPLES], &view, at == length);
}
