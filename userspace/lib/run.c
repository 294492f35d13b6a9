// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A few samples at a time. A seeded generator takes them from its run, so that it
 * seldom needs an engine. A run starts at a multiple of its length, and so lies in
 * one of the engine's blocks. An unseeded generator holds no samples.
 */
#include "request.h"

#include <string.h>

static char *samples_of(struct wallace_generator *generator, uint32_t distribution, bool wide)
{
	if (distribution == WALLACE_UNIFORM)
		return (char *)generator->words;
	return wide ? (char *)generator->doubles[distribution - WALLACE_NORMAL] :
		      (char *)generator->floats[distribution - WALLACE_NORMAL];
}

WALLACE_INLINE int read_stream(const struct wallace_claim *claim, struct wallace_cache *cache,
		       uint64_t position, void *samples, size_t count)
{
	struct wallace_tap tap;
	int error = wallace_tap_open(&tap, cache, &claim->key, position,
				     &claim->run->ticket[claim->key.format == WALLACE_F64]);

	if (error)
		return error;
	error = wallace_tap_fill(&tap, samples, count);
	wallace_tap_close(&tap);
	return error;
}

static int take_by_runs(struct wallace_generator *generator, struct wallace_cache *cache,
			const struct wallace_claim *claim, void *samples)
{
	const bool wide = claim->key.format == WALLACE_F64;
	const size_t length = wallace_run_length(claim->key.distribution), size = wide ? 8 : 4;
	char *held = samples_of(generator, claim->key.distribution, wide);
	struct wallace_run *run = claim->run;

	for (uint64_t position = claim->first; position < claim->end;) {
		const size_t at = position & (length - 1);
		const size_t count = wallace_min(length - at, claim->end - position);

		if (run->first != position - at || !run->end[wide]) {
			int error;

			run->end[wide] = 0;
			error = read_stream(claim, cache, position - at, held, length);
			if (error)
				return error;
		}
		/* Only one run can be held, so the generator moves to each that is read. */
		if (run->first != position - at) {
			run->end[!wide] = 0;
			run->first = position - at;
		}
		run->next = at;
		run->end[wide] = length;
		if (count == 1 && wide)
			memcpy(samples, held + at * 8, 8);
		else if (count == 1)
			memcpy(samples, held + at * 4, 4);
		else
			memcpy(samples, held + at * size, count * size);
		samples += count * size;
		position += count;
	}
	return 0;
}

int wallace_take(struct wallace_generator *generator, struct wallace_cache *cache,
		 uint32_t distribution, uint32_t format, void *samples, size_t count)
{
	struct wallace_claim claim;
	int error = wallace_claim(&claim, generator, distribution, format, count);
	uint64_t before;

	if (error || !count)
		return error;
	if (!claim.key.flags)
		return read_stream(&claim, cache, 0, samples, claim.end - claim.first);

	before = wallace_position(claim.run);
	error = count > wallace_run_length(distribution) ?
		read_stream(&claim, cache, claim.first, samples, claim.end - claim.first) :
		take_by_runs(generator, cache, &claim, samples);
	if (error)
		wallace_move(generator, distribution, before);
	else
		wallace_commit(generator, &claim);
	return error;
}
