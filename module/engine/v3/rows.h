/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Version 3's uniform words: Chris Doty-Humphrey's sfc32, one generator in each lane.
 * Three of its words mix chaotically, and the fourth counts, so that no cycle is short.
 */
#include "state.h"

#define V3_VECTORS (V3_LANES / LANES)

struct sfc32 {
	vec a, b, c, counter;
};

WALLACE_INLINE vec sfc32_next(struct sfc32 *g)
{
	const vec word = g->a + g->counter + g->b;

	g->counter += 1;
	g->a = g->b ^ g->b >> 9;
	g->b = g->c + (g->c << 3);
	g->c = (g->c << 21 | g->c >> 11) + word;
	return word;
}

/* Writes @rows rows in @format, or passes over them if that is 0. */
WALLACE_INLINE void sfc32_rows(struct sfc32 *g, unsigned int rows, enum wallace_format format,
			       void *out)
{
	vec row[V3_VECTORS];
	int i;

	for (; rows; rows--, out += V3_ROW_BYTES) {
		UNROLLED
		for (i = 0; i < V3_VECTORS; i++)
			row[i] = sfc32_next(&g[i]);
		if (format)
			vec_store_row(out, row, format);
	}
}

static void v3_rows(struct wallace_v3_state *state, const struct wallace_v3_job *job)
{
	unsigned long callers_mode = fpu_mode_reset();
	struct sfc32 g[V3_VECTORS];
	int i;

	if (job->key)
		draw_signs(job->key, job->run, V3_LANES, state->words);
	UNROLLED
	for (i = 0; i < V3_VECTORS; i++) {
		g[i].a = vec_load(state->words[0] + i * LANES);
		g[i].b = vec_load(state->words[1] + i * LANES);
		g[i].c = vec_load(state->words[2] + i * LANES);
		g[i].counter = vec_load(state->words[3] + i * LANES);
	}
	sfc32_rows(g, job->skip, 0, job->out);
	if (job->format == WALLACE_U32)
		sfc32_rows(g, job->rows, WALLACE_U32, job->out);
	else if (job->format == WALLACE_F32)
		sfc32_rows(g, job->rows, WALLACE_F32, job->out);
	else
		sfc32_rows(g, job->rows, WALLACE_F64, job->out);
	UNROLLED
	for (i = 0; i < V3_VECTORS; i++) {
		vec_store(state->words[0] + i * LANES, g[i].a);
		vec_store(state->words[1] + i * LANES, g[i].b);
		vec_store(state->words[2] + i * LANES, g[i].c);
		vec_store(state->words[3] + i * LANES, g[i].counter);
	}
	fpu_mode_restore(callers_mode);
}
