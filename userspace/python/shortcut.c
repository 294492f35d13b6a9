// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A Python frame adds 5 % to a fill of 64 KiB. So standard_normal() and
 * standard_exponential() first come here, which serves a call that has at most
 * the keywords dtype and out, plainly in agreement. Every other call goes to the
 * method in Python, which alone decides what is an error.
 */
#include "core.h"

/* All are compared by identity, and kept for good. */
static struct {
	PyObject *dtype, *out, *streams, *threads;	/* names */
	PyObject *ndarray;
	PyObject *types[2], *dtypes[2];			/* float64, then float32 */
	PyObject *methods[DISTRIBUTIONS];
} known;

static PyObject *call_method(PyObject *method, PyObject *self, PyObject *const *args,
			     Py_ssize_t count, PyObject *names)
{
	PyObject *tuple = PyTuple_New(1 + count), *keywords = names ? PyDict_New() : NULL;
	bool failed = !tuple || (names && !keywords);
	PyObject *result = NULL;

	for (Py_ssize_t i = 0; !failed && i <= count; i++) {
		PyObject *item = i ? args[i - 1] : self;

		Py_INCREF(item);
		failed = PyTuple_SetItem(tuple, i, item);
	}
	for (Py_ssize_t i = 0; !failed && names && i < PyTuple_Size(names); i++)
		failed = PyDict_SetItem(keywords, PyTuple_GetItem(names, i), args[count + i]);
	if (!failed)
		result = PyObject_Call(method, tuple, keywords);
	Py_XDECREF(tuple);
	Py_XDECREF(keywords);
	return result;
}

/* Returns whether the keywords @values are plain, and sets @out and @single if so. */
static bool are_plain(PyObject *const *values, PyObject *names, PyObject **out, bool *single)
{
	PyObject *dtype = known.dtypes[0], *held;
	bool agree;

	*out = Py_None;
	for (Py_ssize_t i = names ? PyTuple_Size(names) : 0; i--;) {
		PyObject *name = PyTuple_GetItem(names, i);

		if (name != known.dtype && name != known.out)
			return false;
		*(name == known.out ? out : &dtype) = values[i];
	}
	*single = dtype == known.dtypes[1] || dtype == known.types[1];
	if (dtype != known.dtypes[*single] && dtype != known.types[*single])
		return false;
	if ((PyObject *)Py_TYPE(*out) != known.ndarray)
		return *out == Py_None;
	/* An ndarray always has one. */
	held = PyObject_GetAttr(*out, known.dtype);
	agree = held == known.dtypes[*single];
	Py_XDECREF(held);
	return agree;
}

static PyObject *standard(enum wallace_distribution distribution, PyObject *self,
			  PyObject *const *args, Py_ssize_t count, PyObject *names)
{
	PyObject *out, *streams, *threads, *result = NULL;
	unsigned long most;
	bool single;

	if (count || !are_plain(args, names, &out, &single))
		return call_method(known.methods[distribution], self, args, count, names);
	threads = PyObject_GetAttr(self, known.threads);
	if (!threads)
		return NULL;
	most = PyLong_AsUnsignedLong(threads);
	Py_DECREF(threads);
	streams = PyErr_Occurred() ? NULL : PyObject_GetAttr(self, known.streams);
	if (streams && core_is_streams(streams))
		result = core_draw_standard(streams, distribution, out, single, most);
	Py_XDECREF(streams);
	return result;
}

static PyObject *normal(PyObject *self, PyObject *const *args, Py_ssize_t count, PyObject *names)
{
	return standard(WALLACE_NORMAL, self, args, count, names);
}

static PyObject *exponential(PyObject *self, PyObject *const *args, Py_ssize_t count,
			     PyObject *names)
{
	return standard(WALLACE_EXPONENTIAL, self, args, count, names);
}

#define SHORTCUT(kind) { "standard_" #kind, FAST(kind), METH_FASTCALL | METH_KEYWORDS, NULL }

static PyMethodDef definitions[DISTRIBUTIONS] = {
	[WALLACE_NORMAL] = SHORTCUT(normal),
	[WALLACE_EXPONENTIAL] = SHORTCUT(exponential),
};

PyObject *core_shortcut(PyObject *module, PyObject *args)
{
	enum wallace_distribution distribution;
	PyObject *class, *method;
	const char *doc;

	if (!PyArg_ParseTuple(args, "O!O&Os(UUUUOOOOO)", &PyType_Type, &class, core_to_distribution,
			      &distribution, &method, &doc, &known.dtype, &known.out,
			      &known.streams, &known.threads, &known.ndarray, &known.types[0],
			      &known.types[1], &known.dtypes[0], &known.dtypes[1]))
		return NULL;
	if (!definitions[distribution].ml_name)
		return PyErr_Format(PyExc_ValueError, "that distribution has no shortcut");
	/* This keeps all that was borrowed from it. */
	Py_INCREF(args);
	known.methods[distribution] = method;
	definitions[distribution].ml_doc = doc;
	return PyDescr_NewMethod((PyTypeObject *)class, &definitions[distribution]);
}
