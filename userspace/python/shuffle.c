// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Shuffles in place, by the swaps that wallace_generator_shuffle() would make. So one that is
 * interrupted loses no element, and none needs a copy.
 */
#include "core.h"

#include "../lib/shuffle.h"

/* How many partners are drawn at a time. */
#define PARTNERS 1024

/* Makes @count swaps, from element @first on. Returns false with an exception raised. */
typedef bool swap_fn(void *target, size_t first, const u64 *partners, size_t count);

static bool swap_items(void *sequence, size_t first, const u64 *partners, size_t count)
{
	bool done = true;

	for (size_t i = 0; done && i < count; i++) {
		PyObject *a = PySequence_GetItem(sequence, first + i);
		PyObject *b = a ? PySequence_GetItem(sequence, partners[i]) : NULL;

		done = b && !PySequence_SetItem(sequence, first + i, b) &&
		       !PySequence_SetItem(sequence, partners[i], a);
		Py_XDECREF(a);
		Py_XDECREF(b);
	}
	return done;
}

/* Takes the axes from @axis on one index at a time, until what is left of a row is contiguous. */
static void swap_parts(const Py_buffer *view, void *start, int axis, size_t first,
		       const u64 *partners, size_t count)
{
	Py_ssize_t bytes = view->itemsize;
	int end = view->ndim;

	while (end > axis && view->strides[end - 1] == bytes)
		bytes *= view->shape[--end];
	if (end == axis)
		wallace_swap(start, bytes, view->strides[0], first, partners, count);
	for (Py_ssize_t i = 0; end > axis && i < view->shape[axis]; i++)
		swap_parts(view, start + i * view->strides[axis], axis + 1, first, partners, count);
}

static bool swap_rows(void *view, size_t first, const u64 *partners, size_t count)
{
	swap_parts(view, ((Py_buffer *)view)->buf, 1, first, partners, count);
	return true;
}

/* An element's partner is a uniform integer from 0 to its own number. */
static int draw_partners(struct wallace_generator *generator, size_t first, u64 *partners, size_t count)
{
	struct wallace_request request;

	for (size_t i = 0; i < count; i++)
		partners[i] = first + i;
	wallace_request_init(&request, WALLACE_INTEGERS, WALLACE_S64);
	request.parameters[1] = (struct wallace_parameter){
		.values = partners, .count = count, .format = WALLACE_S64,
	};
	return wallace_generator_fill(generator, NULL, &request, partners, count);
}

/* Python code may run between swaps and draw too, so all the words are claimed at the start. */
static PyObject *shuffle(struct core *core, swap_fn *swap, void *target, size_t length)
{
	static const struct wallace_request permutation = { .draw = WALLACE_PERMUTATION, .format = WALLACE_U64 };
	const int locked = core_reserve_words(core);
	size_t count = wallace_min(length, PARTNERS), first = 0;
	struct wallace_generator rest;
	u64 partners[PARTNERS];
	int error;

	if (locked < 0)
		return NULL;
	BEGIN_CRITICAL(core)
	error = count ? draw_partners(&core->generator, 0, partners, count) : 0;
	if (!error && length > count) {
		rest = core->generator;
		error = wallace_generator_skip(&core->generator, &permutation, length - count);
	}
	END_CRITICAL()
	if (locked)
		core_unlock(core);

	while (!error && swap(target, first, partners, count)) {
		first += count;
		count = wallace_min(length - first, PARTNERS);
		if (!count || PyErr_CheckSignals())
			break;
		error = draw_partners(&rest, first, partners, count);
	}
	wallace_wipe(rest.seed, sizeof(rest.seed));
	wallace_wipe(partners, wallace_min(length, PARTNERS) * sizeof(*partners));
	if (error || PyErr_Occurred())
		return error ? core_fail(error) : NULL;
	Py_RETURN_NONE;
}

PyObject *core_shuffle_items(struct core *core, PyObject *sequence)
{
	const Py_ssize_t length = PySequence_Size(sequence);

	return length < 0 ? NULL : shuffle(core, swap_items, sequence, length);
}

/* The library does this a little faster, as it need not check the partners' bounds. */
static PyObject *shuffle_contiguous(struct core *core, const Py_buffer *view)
{
	const int locked = core_reserve_words(core);
	int error;

	if (locked < 0)
		return NULL;
	BEGIN_CRITICAL(core)
	error = wallace_generator_shuffle(&core->generator, NULL, view->buf, view->shape[0],
					  view->len / (view->shape[0] ?: 1));
	END_CRITICAL()
	if (locked)
		core_unlock(core);
	if (error)
		return core_fail(error);
	Py_RETURN_NONE;
}

PyObject *core_shuffle(struct core *core, PyObject *array)
{
	PyObject *result;
	Py_buffer view;

	if (PyObject_GetBuffer(array, &view, PyBUF_WRITABLE | PyBUF_STRIDES))
		return NULL;
	if (!view.ndim)
		result = PyErr_Format(PyExc_TypeError, "an array of no dimensions cannot be shuffled");
	else if (PyBuffer_IsContiguous(&view, 'C'))
		result = shuffle_contiguous(core, &view);
	else
		result = shuffle(core, swap_rows, &view, view.shape[0]);
	PyBuffer_Release(&view);
	return result;
}
