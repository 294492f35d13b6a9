// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What numba's compiled code calls (wallace/_numba.py). It holds no lock. */
#include "core.h"

#include <math.h>

/* A standard float64 sample, once the run has none. It has no error to test, as that slows a loop. */
static double next(struct core *core, int64_t distribution)
{
	double sample = NAN;
	int error = wallace_next_double(&core->generator, NULL, distribution, &sample);

	if (error)
		core_fail_later(core, error);
	return sample;
}

/* The same for a uniform float32. */
static double next_single(struct core *core)
{
	float sample = NAN;
	int error = wallace_next_float(&core->generator, NULL, WALLACE_UNIFORM, &sample);

	if (error)
		core_fail_later(core, error);
	return sample;
}

/* The parameters that are integers come first, and take the places of the first real ones. */
static int64_t fill(struct core *core, int64_t draw, int64_t format, void *samples, int64_t count,
		    int64_t first, int64_t second, double a, double b, double c, double d)
{
	const struct wallace_draw_info *info = core_draw_info(draw);
	const double reals[WALLACE_PARAMETERS_MAX] = { a, b, c, d };
	int64_t wholes[] = { first, second };
	struct wallace_request request;

	wallace_request_init(&request, draw, format);
	request.flags = WALLACE_UNCHECKED;
	request.threads = core->threads;
	for (int i = 0; i < WALLACE_PARAMETERS_MAX; i++)
		request.parameters[i].value = reals[i];
	for (int i = 0; info && i < info->whole_parameters; i++)
		core_set_whole(&request.parameters[i], &wholes[i], wholes[i],
			       format == WALLACE_U64 ? WALLACE_U64 : WALLACE_S64);
	return wallace_generator_fill(&core->generator, NULL, &request, samples, count);
}

static int64_t shuffle(struct core *core, void *array, int64_t count, int64_t size)
{
	return wallace_generator_shuffle(&core->generator, NULL, array, count, size);
}

#define OFFSET(name, member) name, (Py_ssize_t)offsetof(struct core, generator.member)
#define ADDRESS(function) #function, (unsigned long long)(uintptr_t)function

PyObject *core_describe_jit(PyObject *module, PyObject *unused)
{
	return Py_BuildValue("{sKsKsKsKsnsnsnsnsnsnsnsn}",
			     ADDRESS(next), ADDRESS(next_single), ADDRESS(fill), ADDRESS(shuffle),
			     OFFSET("next_word", runs[0].next), OFFSET("words_end", runs[0].end[0]),
			     OFFSET("next_double", runs[1].next), OFFSET("doubles_end", runs[1].end[1]),
			     OFFSET("words", words), OFFSET("doubles", doubles),
			     "run_bytes", (Py_ssize_t)sizeof(struct wallace_run),
			     "run", (Py_ssize_t)WALLACE_RUN);
}
