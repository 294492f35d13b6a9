// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The extension and its one type, Core. The Python code has checked what it passes. */
#include "core.h"

#include <errno.h>
#include <string.h>
#include <structmember.h>

PyObject *core_raise(int error, const char *message)
{
	PyObject *reason;

	if (error == -ENOMEM)
		return PyErr_Format(PyExc_MemoryError, "%s", message);
	if (error == -EINVAL || error == -EOVERFLOW)
		return PyErr_Format(PyExc_ValueError, "%s", message);
	reason = Py_BuildValue("iN", -error, PyUnicode_DecodeLocale(message, "surrogateescape"));
	if (reason)
		PyErr_SetObject(PyExc_OSError, reason);
	Py_XDECREF(reason);
	return NULL;
}

/* Makes a call of the library's while no draw is under way. Gives false with an exception raised. */
#define EXCLUSIVELY(core, call) ({		\
	int error = core_lock(core, -1) < 0;	\
						\
	if (!error) {				\
		BEGIN_CRITICAL(core)		\
		error = (call);			\
		END_CRITICAL()			\
		core_unlock(core);		\
		if (error)			\
			core_fail(error);	\
	}					\
	!error;					\
})

/* Seeded generators of the released versions keep numpy's samples, and version 1 has no draws. */
static void note_version(struct core *core)
{
	const uint32_t last = core->generator.flags ? WALLACE_STREAM_V2 : WALLACE_STREAM_V1;

	core->inherits = core->generator.version <= last ? Py_True : Py_False;
}

static int start(struct core *core, uint32_t version, const uint8_t *seed, uint64_t stream,
		 unsigned int threads, enum wallace_source source)
{
	struct wallace_generator *generator = &core->generator;
	int error = seed ? wallace_generator_seed_bytes(generator, version, seed, stream) :
			   wallace_generator_init(generator, version);

	wallace_generator_set_source(generator, source);
	core->threads = threads;
	note_version(core);
	return error;
}

static PyObject *core_start(struct core *core, PyObject *args)
{
	unsigned int version, threads, source;
	unsigned long long stream;
	const uint8_t *seed;
	Py_ssize_t bytes;

	if (!PyArg_ParseTuple(args, "Iz#KII", &version, &seed, &bytes, &stream, &threads, &source))
		return NULL;
	if (seed && bytes != WALLACE_SEED_BYTES)
		return PyErr_Format(PyExc_ValueError, "a seed has %d bytes", WALLACE_SEED_BYTES);
	if (!EXCLUSIVELY(core, start(core, version, seed, stream, threads, source)))
		return NULL;
	Py_RETURN_NONE;
}

static int restore(struct core *core, const char *text)
{
	struct wallace_generator *generator = &core->generator;
	const enum wallace_source source = generator->source;
	int error = wallace_generator_restore(generator, text);

	wallace_generator_set_source(generator, source);
	note_version(core);
	return error;
}

static PyObject *core_restore(struct core *core, PyObject *args)
{
	const char *text;

	if (!PyArg_ParseTuple(args, "s", &text))
		return NULL;
	if (!EXCLUSIVELY(core, restore(core, text)))
		return NULL;
	Py_RETURN_NONE;
}

/* The public fields, and the positions. */
static int read_fields(const struct wallace_generator *generator, struct wallace_generator *fields,
		       uint64_t *positions)
{
	memcpy(fields, generator, offsetof(struct wallace_generator, reserved));
	for (int i = 0; generator->flags && i <= WALLACE_EXPONENTIAL - WALLACE_UNIFORM; i++)
		wallace_generator_tell(generator, WALLACE_UNIFORM + i, &positions[i]);
	return 0;
}

static PyObject *core_fields(struct core *core, PyObject *unused)
{
	struct wallace_generator fields;
	uint64_t at[3] = {};

	if (!EXCLUSIVELY(core, read_fields(&core->generator, &fields, at)))
		return NULL;
	return Py_BuildValue("Iy#KKKKII", fields.version, fields.flags ? fields.seed : NULL,
			     (Py_ssize_t)WALLACE_SEED_BYTES, (unsigned long long)fields.stream,
			     (unsigned long long)at[0], (unsigned long long)at[1],
			     (unsigned long long)at[2], fields.normal_format, fields.spawned);
}

static PyObject *core_seek(struct core *core, PyObject *args)
{
	unsigned long long position;
	int distribution;

	if (!PyArg_ParseTuple(args, "iK", &distribution, &position))
		return NULL;
	if (!EXCLUSIVELY(core, wallace_generator_seek(&core->generator, distribution, position)))
		return NULL;
	Py_RETURN_NONE;
}

static PyObject *core_skip(struct core *core, PyObject *args)
{
	struct wallace_request request = {};
	unsigned long long count;

	if (!PyArg_ParseTuple(args, "IIK", &request.draw, &request.format, &count))
		return NULL;
	if (!EXCLUSIVELY(core, wallace_generator_skip(&core->generator, &request, count)))
		return NULL;
	Py_RETURN_NONE;
}

static PyObject *core_version(struct core *core, void *unused)
{
	return PyLong_FromLong(core->generator.version);
}

static PyObject *core_source(struct core *core, PyObject *unused)
{
	int source;

	BEGIN_CRITICAL(core)
	source = wallace_generator_source(&core->generator, NULL);
	END_CRITICAL()
	return source < 0 ? core_fail(source) : PyLong_FromLong(source);
}

static void core_dealloc(struct core *core)
{
	PyTypeObject *type = Py_TYPE((PyObject *)core);

	explicit_bzero(core->generator.seed, sizeof(core->generator.seed));
	PyObject_Free(core);
	Py_DECREF(type);
}

/* The cast that Python asks for, by a way that compilers do not warn of. */
#define METHOD(name, function, flags) { name, (PyCFunction)(void (*)(void))(function), flags, NULL }

static PyMethodDef methods[] = {
	METHOD("start", core_start, METH_VARARGS),
	METHOD("restore", core_restore, METH_VARARGS),
	METHOD("fields", core_fields, METH_NOARGS),
	METHOD("seek", core_seek, METH_VARARGS),
	METHOD("skip", core_skip, METH_VARARGS),
	METHOD("source", core_source, METH_NOARGS),
	METHOD("quick", core_quick, METH_FASTCALL),
	METHOD("fill", core_fill, METH_FASTCALL),
	METHOD("shuffle", core_shuffle, METH_O),
	METHOD("shuffle_items", core_shuffle_items, METH_O),
	METHOD("bind", core_bind, METH_O),
	METHOD("acquire", core_acquire, METH_VARARGS | METH_KEYWORDS),
	METHOD("release", core_release, METH_FASTCALL),
	METHOD("locked", core_locked, METH_NOARGS),
	METHOD("__enter__", core_enter, METH_NOARGS),
	METHOD("__exit__", core_release, METH_FASTCALL),
	{}
};

/* The interpreter reads a member far faster than a property. */
static PyMemberDef members[] = {
	{ .name = "inherits", .type = T_OBJECT_EX, .offset = offsetof(struct core, inherits), .flags = READONLY },
	{}
};

static PyGetSetDef properties[] = {
	{ .name = "version", .get = (getter)core_version },
	{}
};

static PyType_Slot slots[] = {
	{ Py_tp_members, members },
	{ Py_tp_getset, properties },
	{ Py_tp_dealloc, core_dealloc },
	{ Py_tp_methods, methods },
	{}
};

static PyType_Spec type_spec = {
	.name = "wallace._core.Core",
	.basicsize = sizeof(struct core),
	.flags = Py_TPFLAGS_DEFAULT,
	.slots = slots,
};

static PyObject *core_read_seed_file(PyObject *module, PyObject *args)
{
	struct wallace_config config = {};
	PyThreadState *thread;
	const char *path;
	PyObject *seed;
	int error;

	if (!PyArg_ParseTuple(args, "y", &path))
		return NULL;
	/* It may be a pipe that another thread feeds. */
	thread = PyEval_SaveThread();
	error = wallace_seed_file(&config, path);
	PyEval_RestoreThread(thread);
	seed = error ? core_fail(error) : PyBytes_FromStringAndSize((char *)config.seed, sizeof(config.seed));
	wallace_wipe(&config, sizeof(config));
	return seed;
}

static PyMethodDef functions[] = {
	METHOD("read_seed_file", core_read_seed_file, METH_VARARGS),
	METHOD("exp", core_exp, METH_FASTCALL),
	METHOD("describe_jit", core_describe_jit, METH_NOARGS),
	METHOD("has_negative", core_has_negative, METH_O),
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
	PyObject *module, *type;

	if (core_count_forks())
		return PyErr_NoMemory();
	module = core_learn_numpy() ? NULL : PyModule_Create(&definition);
	if (!module)
		return NULL;
#ifdef Py_GIL_DISABLED
	PyUnstable_Module_SetGIL(module, Py_MOD_GIL_NOT_USED);
#endif
	type = PyType_FromSpec(&type_spec);
	if (!type || PyObject_SetAttrString(module, "Core", type) ||
	    PyModule_AddStringConstant(module, "VERSION", wallace_version()))
		Py_CLEAR(module);
	Py_XDECREF(type);
	return module;
}
