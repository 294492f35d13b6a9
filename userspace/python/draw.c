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
	PyObject *empty, *ndarray, *floating, *integer, *float64, *float32, *int64, *is_single;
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
		 LEARN(float32) && LEARN(int64) &&
		 learn(&known.is_single, "wallace._arguments", "is_single"));
}

/*
 * Of an array's elements, or of the parts of complex ones. It is 0 if the library has none such,
 * or if the array is not aligned or in the machine's byte order, which numpy marks by a prefix.
 */
static uint32_t format_in(const Py_buffer *view)
{
	const char code = view->format[view->format[0] == 'Z'];

	if (code == 'f' || code == 'd')
		return code == 'f' ? WALLACE_F32 : WALLACE_F64;
	return code && strchr("bhilqBHILQ?", code) ? core_integer_format(view->itemsize, code >= 'a') : 0;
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

/**
 * struct call - a fill
 * @request: for the library
 * @refused: set if the library found fault with the arguments, and so took no samples
 */
struct call {
	struct wallace_request request;
	bool refused;
};

/* Returns false with an exception raised. */
static bool draw(struct core *core, struct call *call, void *samples, size_t count)
{
	struct wallace_request *request = &call->request;
	const bool has_words = request->draw != WALLACE_NORMAL && request->draw != WALLACE_EXPONENTIAL;
	const int locked = has_words ? core_reserve_words(core) : 0;
	PyThreadState *thread = NULL;
	int error;

	if (locked < 0)
		return false;
	request->flags = WALLACE_UNCHECKED;
	request->threads = core->threads;
	request->pause = count < UNLOCKED_MIN ? NULL : let_others_run;
	request->context = &thread;
	BEGIN_CRITICAL(core)
	error = wallace_generator_fill(&core->generator, NULL, request, samples, count);
	if (thread)
		PyEval_RestoreThread(thread);
	END_CRITICAL()
	if (locked)
		core_unlock(core);
	call->refused = error == -EINVAL;
	if (error && !PyErr_Occurred())
		core_fail(error);
	return !error;
}

static PyObject *draw_one(struct core *core, struct call *call)
{
	union { float f32; double f64; int64_t s64; } one;

	if (!draw(core, call, &one, 1))
		return NULL;
	if (call->request.format == WALLACE_S64)
		return PyLong_FromLongLong(one.s64);
	return PyFloat_FromDouble(call->request.format == WALLACE_F32 ? one.f32 : one.f64);
}

/* The commonest call of all. */
static PyObject *draw_standard(struct core *core, enum wallace_distribution distribution)
{
	const int locked = distribution == WALLACE_UNIFORM ? core_reserve_words(core) : 0;
	double sample = 0;
	int error;

	if (locked < 0)
		return NULL;
	BEGIN_CRITICAL(core)
	error = wallace_next_double(&core->generator, NULL, distribution, &sample);
	END_CRITICAL()
	if (locked)
		core_unlock(core);
	return error ? core_fail(error) : PyFloat_FromDouble(sample);
}

static bool view_output(PyObject *array, Py_buffer *view)
{
	if (!PyObject_GetBuffer(array, view, PyBUF_WRITABLE | PyBUF_ANY_CONTIGUOUS | PyBUF_FORMAT)) {
		if (format_in(view))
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

static PyObject *draw_into(struct core *core, struct call *call, PyObject *array, Py_buffer *view)
{
	const size_t count = view->len / wallace_sample_bytes(call->request.format);

	return finish(array, view, draw(core, call, view->buf, count));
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

/* Is it an array that is fit to be filled, of *@format, or of any integers if that is one? */
static bool is_plain_output(PyObject *out, uint32_t *format, Py_buffer *view)
{
	if (Py_TYPE(out) != (PyTypeObject *)known.ndarray)
		return false;
	if (!view_output(out, view)) {
		PyErr_Clear();
		return false;
	}
	if (!wallace_is_real(*format))
		*format = format_in(view);
	if (format_in(view) == *format && !view->format[1])
		return true;
	PyBuffer_Release(view);
	return false;
}

/* One sample if @size is None, or else a new array. */
static PyObject *draw_new(struct core *core, struct call *call, PyObject *size)
{
	PyObject *dtype = call->request.format == WALLACE_F64 ? NULL :
			  call->request.format == WALLACE_F32 ? known.float32 : known.int64;
	PyObject *array, *result = NULL;
	Py_buffer view;

	if (size == Py_None)
		return draw_one(core, call);
	array = PyObject_CallFunctionObjArgs(known.empty, size, dtype, NULL);
	if (array && !PyObject_GetBuffer(array, &view, PyBUF_WRITABLE))
		result = draw_into(core, call, array, &view);
	Py_XDECREF(array);
	return result;
}

/* Takes a number that needs no more care, or returns false. An integer is kept in *@whole. */
static bool read_plain(PyObject *given, struct wallace_parameter *parameter, int64_t *whole)
{
	if (!is_real(given))
		return false;
	/* The library refuses a float that is not whole, and Python then does as numpy would. */
	if (whole && !PyFloat_Check(given))
		core_set_whole(parameter, whole, PyLong_AsLongLong(given), WALLACE_S64);
	else
		parameter->value = PyFloat_AsDouble(given);
	if (parameter->value != -1 || !PyErr_Occurred())
		return true;
	PyErr_Clear();
	return false;
}

PyObject *core_quick(struct core *core, PyObject *const *args, Py_ssize_t count)
{
	enum { DRAW, SIZE, DTYPE, OUT, PARAMETERS };
	int64_t wholes[WALLACE_PARAMETERS_MAX];
	const struct wallace_draw_info *info;
	struct call call;
	uint32_t kind, format;
	PyObject *result;
	Py_buffer view;

	count -= PARAMETERS;
	if (count < 0 || count > WALLACE_PARAMETERS_MAX)
		return PyErr_Format(PyExc_TypeError, "quick() has the wrong number of arguments");
	kind = PyLong_AsLong(args[DRAW]);
	info = core_draw_info(kind);
	format = info && info->whole ? WALLACE_S64 : format_of(args[DTYPE]);
	if (!format)
		return NULL;
	if (!info && !count && args[SIZE] == Py_None && args[OUT] == Py_None && format == WALLACE_F64)
		return draw_standard(core, kind);
	wallace_request_init(&call.request, kind, format);
	call.refused = false;
	for (Py_ssize_t i = 0; i < count; i++)
		if (!read_plain(args[PARAMETERS + i], &call.request.parameters[i],
				info && i < info->whole_parameters ? &wholes[i] : NULL))
			Py_RETURN_NONE;
	if (!info && is_negative(call.request.parameters[1].value))
		Py_RETURN_NONE;

	if (args[OUT] == Py_None)
		result = draw_new(core, &call, args[SIZE]);
	else if (args[SIZE] == Py_None && is_plain_output(args[OUT], &call.request.format, &view))
		result = draw_into(core, &call, args[OUT], &view);
	else
		Py_RETURN_NONE;
	/* What a draw refuses has taken no samples, and Python finds numpy's words for it. */
	if (result || !info || !call.refused)
		return result;
	PyErr_Clear();
	Py_RETURN_NONE;
}

/* Shows a contiguous array of one of the library's formats, or returns false with an exception raised. */
static bool view_values(PyObject *array, Py_buffer *view)
{
	if (PyObject_GetBuffer(array, view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT))
		return false;
	if (format_in(view))
		return true;
	PyBuffer_Release(view);
	PyErr_SetString(PyExc_TypeError, "a parameter's array must hold numbers in the machine's own form");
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
	parameter->format = format_in(view);
	return true;
}

PyObject *core_fill(struct core *core, PyObject *const *args, Py_ssize_t count)
{
	enum { DRAW, OUT, PARAMETERS };
	Py_buffer view, views[WALLACE_PARAMETERS_MAX];
	PyObject *result = NULL;
	struct call call;
	Py_ssize_t read = 0;

	count -= PARAMETERS;
	if (count < 0 || count > WALLACE_PARAMETERS_MAX)
		return PyErr_Format(PyExc_TypeError, "fill() has the wrong number of arguments");
	wallace_request_init(&call.request, PyLong_AsLong(args[DRAW]), 0);
	while (read < count &&
	       read_parameter(args[PARAMETERS + read], &call.request.parameters[read], &views[read]))
		read++;
	if (read == count && view_output(args[OUT], &view)) {
		call.request.format = format_in(&view);
		result = draw_into(core, &call, args[OUT], &view);
	}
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
	if (!view_output(args[SAMPLES], &view))
		return NULL;
	length = view.len / wallace_sample_bytes(format);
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
