// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The extension and its one type, Streams. The Python code has checked what it passes. */
#include "core.h"

#include <errno.h>
#include <string.h>

PyObject *core_fail(int error)
{
	PyObject *reason;

	if (error == -ENOMEM || error == -EINVAL)
		return PyErr_Format(error == -ENOMEM ? PyExc_MemoryError : PyExc_ValueError, "%s",
				    wallace_error());
	reason = Py_BuildValue("iN", -error, PyUnicode_DecodeLocale(wallace_error(), NULL));
	if (reason)
		PyErr_SetObject(PyExc_OSError, reason);
	Py_XDECREF(reason);
	return NULL;
}

int core_to_distribution(PyObject *number, void *distribution)
{
	long value = PyLong_AsLong(number);

	if (value < WALLACE_UNIFORM || value > WALLACE_EXPONENTIAL) {
		PyErr_SetString(PyExc_ValueError, "unknown distribution");
		return 0;
	}
	*(enum wallace_distribution *)distribution = value;
	return 1;
}

static PyObject *core_restore(PyObject *self, PyObject *args)
{
	unsigned long long stream, uniform, normal, exponential;
	struct streams *streams = streams_of(self);
	unsigned int version, format, source;
	Py_ssize_t seed_bytes;
	const char *seed;

	if (!PyArg_ParseTuple(args, "Iz#KKKKII", &version, &seed, &seed_bytes, &stream, &uniform,
			      &normal, &exponential, &format, &source))
		return NULL;
	if (seed && seed_bytes != WALLACE_SEED_BYTES)
		return PyErr_Format(PyExc_ValueError, "a seed has %d bytes", WALLACE_SEED_BYTES);

	core_lock(self);
	streams_clear(streams);
	if (seed) {
		memcpy(streams->origin.seed, seed, WALLACE_SEED_BYTES);
		streams->origin.flags = WALLACE_SEEDED;
	}
	streams->origin.stream = stream;
	streams->origin.stream_version = version;
	streams->options.source = source;
	streams_seek(streams, WALLACE_UNIFORM, (struct place){ .sample = uniform });
	streams_seek(streams, WALLACE_NORMAL, (struct place){ .sample = normal, .format = format });
	streams_seek(streams, WALLACE_EXPONENTIAL, (struct place){ .sample = exponential });
	core_unlock(self);
	Py_RETURN_NONE;
}

static PyObject *core_save(PyObject *self, PyObject *unused)
{
	const struct streams *streams = streams_of(self);
	const struct wallace_config *origin = &streams->origin;
	PyObject *saved;

	core_lock(self);
	saved = Py_BuildValue("Iy#KKKKI", origin->stream_version,
			      origin->flags & WALLACE_SEEDED ? origin->seed : NULL,
			      (Py_ssize_t)WALLACE_SEED_BYTES, (unsigned long long)origin->stream,
			      (unsigned long long)streams_tell(streams, WALLACE_UNIFORM).sample,
			      (unsigned long long)streams_tell(streams, WALLACE_NORMAL).sample,
			      (unsigned long long)streams_tell(streams, WALLACE_EXPONENTIAL).sample,
			      streams_tell(streams, WALLACE_NORMAL).format);
	core_unlock(self);
	return saved;
}

static PyObject *core_seek(PyObject *self, PyObject *args)
{
	enum wallace_distribution distribution;
	unsigned long long sample;

	if (!PyArg_ParseTuple(args, "O&K", core_to_distribution, &distribution, &sample))
		return NULL;
	core_lock(self);
	streams_seek(streams_of(self), distribution, (struct place){ .sample = sample });
	core_unlock(self);
	Py_RETURN_NONE;
}

static PyObject *core_source(PyObject *self, PyObject *unused)
{
	struct streams *streams = streams_of(self);
	enum wallace_source source;
	struct loan loan;
	int error = streams_borrow(streams, WALLACE_NORMAL, WALLACE_F64, 0, &loan);

	if (error)
		return core_fail(error);
	source = wallace_source_of(loan.handle);
	streams_return(streams, &loan);
	return PyLong_FromLong(source);
}

static void core_dealloc(PyObject *self)
{
	PyTypeObject *type = Py_TYPE(self);

	streams_clear(streams_of(self));
	PyObject_Free(self);
	Py_DECREF(type);
}

static PyObject *streams_type;

bool core_is_streams(PyObject *object)
{
	if (Py_TYPE(object) == (PyTypeObject *)streams_type)
		return true;
	PyErr_SetString(PyExc_TypeError, "the generator has lost its streams");
	return false;
}

static PyMethodDef methods[] = {
	{ "restore", core_restore, METH_VARARGS, NULL },
	{ "save", core_save, METH_NOARGS, NULL },
	{ "seek", core_seek, METH_VARARGS, NULL },
	{ "source", core_source, METH_NOARGS, NULL },
	{ "draw", FAST(core_draw), METH_FASTCALL, NULL },
	{ "bind", core_bind, METH_O, NULL },
	{ "acquire", core_acquire, METH_NOARGS, NULL },
	{ "release", core_release, METH_NOARGS, NULL },
	{ "__enter__", core_acquire, METH_NOARGS, NULL },
	{ "__exit__", core_release, METH_VARARGS, NULL },
	{}
};

static PyType_Slot slots[] = {
	{ Py_tp_dealloc, core_dealloc },
	{ Py_tp_methods, methods },
	{}
};

static PyType_Spec type_spec = {
	.name = "wallace._core.Streams",
	.basicsize = sizeof(struct core),
	.flags = Py_TPFLAGS_DEFAULT,
	.slots = slots,
};

static PyMethodDef functions[] = {
	{ "exp", FAST(core_exp), METH_FASTCALL, NULL },
	{ "shortcut", core_shortcut, METH_VARARGS, NULL },
	{}
};

static PyModuleDef definition = {
	PyModuleDef_HEAD_INIT,
	.m_name = "wallace._core",
	.m_size = -1,
	.m_methods = functions,
};

PyMODINIT_FUNC PyInit__core(void)
{
	PyObject *module;

	if (core_count_forks())
		return PyErr_NoMemory();
	module = PyModule_Create(&definition);
	if (!module)
		return NULL;
	streams_type = PyType_FromSpec(&type_spec);
	if (!streams_type || PyObject_SetAttrString(module, "Streams", streams_type))
		Py_CLEAR(module);
	return module;
}
