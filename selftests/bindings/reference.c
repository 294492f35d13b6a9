// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What draws.f90 must get. Draws go by name, so that the module's numbers are tested too. */
#include <stdlib.h>
#include <string.h>
#include <wallace_generator.h>

#define DRAW(name) { #name, WALLACE_##name }

static const struct {
	const char *name;
	uint32_t draw;
} draws[] = {
	DRAW(UNIFORM), DRAW(NORMAL), DRAW(INTERVAL), DRAW(INTEGERS), DRAW(PERMUTATION), DRAW(LOGNORMAL),
	DRAW(GAMMA), DRAW(CHI_SQUARED), DRAW(NONCENTRAL_CHI_SQUARED), DRAW(STUDENT_T), DRAW(BETA),
	DRAW(DIRICHLET), DRAW(POISSON), DRAW(BINOMIAL), DRAW(TRUNCATED_NORMAL), {},
};

/* Moves on the generator that is saved in @state. Its samples are reals or integers, of @bytes each. */
void reference(char *state, const char *name, int whole, int bytes, const double *values, int given,
	       void *samples, int count)
{
	const uint32_t formats[2][2] = { { WALLACE_F32, WALLACE_F64 }, { WALLACE_S32, WALLACE_S64 } };
	struct wallace_generator generator;
	struct wallace_request request;

	wallace_request_init(&request, 0, formats[whole][bytes == 8]);
	for (size_t i = 0; draws[i].name; i++)
		if (!strcmp(name, draws[i].name))
			request.draw = draws[i].draw;
	for (int i = 0; i < given && i < WALLACE_PARAMETERS_MAX; i++)
		request.parameters[i].value = values[i];
	if (request.draw == WALLACE_DIRICHLET) {
		request.parameters[0] = (struct wallace_parameter){ 0, values, given, 0, WALLACE_F64 };
		request.parameters[1].value = given;
	}
	if (wallace_generator_restore(&generator, state) ||
	    wallace_generator_fill(&generator, NULL, &request, samples, count) ||
	    wallace_generator_save(&generator, state))
		abort();
}
