// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "batch.h"

#include <stdlib.h>

#include "gather.h"
#include "scale.h"

/* After those of the three base streams, in the version that brought the draws. */
#define SPARE_PURPOSE	((uint64_t)WALLACE_STREAM_V3 << 32 | (WALLACE_EXPONENTIAL + 1))

static const u32 *spare_key(struct wallace_batch *batch)
{
	struct wallace_workspace *workspace = (struct wallace_workspace *)batch;
	struct wallace_generator *generator = workspace->generator;

	if (!generator->flags && workspace->keyed != WALLACE_FRESH_KEY) {
		workspace->keyed = WALLACE_FRESH_KEY;
		workspace->error = wallace_take(generator, workspace->cache, WALLACE_UNIFORM, WALLACE_U32,
						workspace->key, WALLACE_KEY_WORDS);
	} else if (generator->flags &&
		   (workspace->keyed != WALLACE_SEEDS_KEY || workspace->stream != generator->stream ||
		    memcmp(workspace->seed, generator->seed, sizeof(workspace->seed)))) {
		workspace->keyed = WALLACE_SEEDS_KEY;
		workspace->stream = generator->stream;
		memcpy(workspace->seed, generator->seed, sizeof(workspace->seed));
		wallace_derive_key(workspace->key, workspace->seed, workspace->stream, SPARE_PURPOSE);
	}
	return workspace->key;
}

static const struct wallace_kernels *kernels_for(const struct wallace_backend *backend)
{
#ifdef WALLACE_X86_64
	if (backend->needs & WALLACE_CPU_AVX512)
		return &wallace_kernels_avx512;
	if (backend->needs & WALLACE_CPU_AVX2)
		return &wallace_kernels_avx2;
#elif defined(__i386__)
	if (!__builtin_cpu_supports("sse2"))
		return NULL;
#endif
	return &wallace_kernels_plain;
}

int wallace_workspace_make(struct wallace_cache *cache)
{
	const struct wallace_kernels *kernels = kernels_for(cache->backend);
	struct wallace_workspace *workspace;

	if (!kernels)
		return wallace_fail(ENOTSUP, "this distribution needs a CPU with SSE2");
	workspace = aligned_alloc(CACHE_LINE, sizeof(*workspace));
	if (!workspace)
		return wallace_fail(ENOMEM, "no memory for a batch of samples");
	memset(workspace, 0, sizeof(*workspace));
	workspace->batch.spare_key = spare_key;
	workspace->kernels = kernels;
	workspace->cache = cache;
	cache->workspace = workspace;
	return 0;
}

void wallace_workspace_free(struct wallace_workspace *workspace)
{
	if (workspace)
		explicit_bzero(workspace, sizeof(*workspace));
	free(workspace);
}

bool wallace_to_integer(double value, int64_t *integer)
{
	if (sf_abs(wallace_bits_of(value), F64) > SF_POWER_OF_2(53, F64))
		return false;
	*integer = value;
	return sf_abs(wallace_bits_of(*integer), F64) == sf_abs(wallace_bits_of(value), F64);
}

/* The arithmetic checks and uses a copy, so that no other thread can change a value in between. */
WALLACE_INLINE int set_up(struct wallace_batch *batch, const struct wallace_request *request,
			  size_t first, size_t count)
{
	const struct wallace_draw_info *info = wallace_info(request);

	batch->draw = request->draw;
	batch->format = request->format;
	batch->index = first;
	batch->count = count;
	for (int i = 0; i < info->parameters; i++) {
		const struct wallace_parameter *parameter = &request->parameters[i];
		struct wallace_column *column = &batch->parameters[i];
		const bool whole = i < info->whole_parameters;
		int64_t integer;

		column->varies = parameter->values && parameter->count != 1 && count > 1;
		if (parameter->values) {
			const size_t length = column->varies ? count : 1;
			const void *values = wallace_gather(parameter, whole ? WALLACE_S64 : WALLACE_F64, first,
							    length, column->values);

			if (values != column->values)
				memcpy(column->values, values, length * sizeof(u64));
		} else if (!whole) {
			column->values[0] = wallace_bits_of(parameter->value);
		} else if (wallace_to_integer(parameter->value, &integer) &&
			   (integer >= 0 || wallace_is_signed(request->format))) {
			column->values[0] = integer;
		} else {
			return wallace_fail(EINVAL, "%s; beyond 2^53 it needs an array", info->limits[i].rule);
		}
	}
	return 0;
}

int wallace_batch_check(struct wallace_workspace *workspace, const struct wallace_request *request,
			size_t first, size_t count)
{
	int error = set_up(&workspace->batch, request, first, count);
	const char *fault = error ? NULL : workspace->kernels->check(&workspace->batch);

	return fault ? wallace_fail(EINVAL, "%s", fault) : error;
}

/* A call to memcpy() takes as long as the rest of a short draw's way here. */
WALLACE_INLINE void copy_few(u64 *to, const void *from, size_t bytes)
{
	if (bytes == sizeof(u64))
		memcpy(to, from, sizeof(u64));
	else if (bytes == 2 * sizeof(u64))
		memcpy(to, from, 2 * sizeof(u64));
	else
		memcpy(to, from, bytes);
}

WALLACE_INLINE int take(struct wallace_workspace *workspace, uint32_t stream, u64 *samples, size_t count)
{
	struct wallace_generator *generator = workspace->generator;
	struct wallace_run *run = &generator->runs[stream - WALLACE_UNIFORM];
	const bool wide = stream != WALLACE_UNIFORM;
	const uint32_t format = wide ? WALLACE_F64 : WALLACE_U32;
	const size_t bytes = count * (wide ? 8 : 4);
	void *held;
	size_t at;

	if (!count)
		return 0;
	workspace->batch.first[stream - WALLACE_UNIFORM] = wallace_position(run);
	if (wallace_run_take(run, wide, count, &at)) {
		copy_few(samples, wide ? (void *)&generator->doubles[stream - WALLACE_NORMAL][at] :
					 &generator->words[at], bytes);
		return 0;
	}
	held = workspace->cache == wallace_thread_cache ?
	       wallace_unseeded_take(generator, NULL, stream, format, bytes) : NULL;
	if (!held)
		return wallace_take(generator, workspace->cache, stream, format, samples, count);
	copy_few(samples, held, bytes);
	if (!wide)
		wallace_wipe(held, bytes);
	return 0;
}

int wallace_batch_make(struct wallace_workspace *workspace, struct wallace_generator *generator,
		       const struct wallace_request *request, size_t first, size_t count,
		       uint32_t format, void *samples)
{
	const u8 *takes = wallace_info(request)->takes;
	struct wallace_batch *batch = &workspace->batch;
	const char *fault;
	int error;

	workspace->generator = generator;
	workspace->error = 0;
	error = set_up(batch, request, first, count) ?:
		take(workspace, WALLACE_UNIFORM, batch->words, takes[0] * count) ?:
		take(workspace, WALLACE_NORMAL, batch->normals, takes[1] * count) ?:
		take(workspace, WALLACE_EXPONENTIAL, batch->exponentials, takes[2] * count);
	fault = error ? NULL : workspace->kernels->draw(batch, format, samples);

	/* Unseeded words may be secrets, and so may the integers that are made of them. */
	if (!generator->flags && takes[0]) {
		wallace_wipe(batch->words, takes[0] * count * sizeof(u32));
		wallace_wipe(batch->results, count * sizeof(u64));
	}
	if (workspace->keyed == WALLACE_FRESH_KEY) {
		wallace_wipe(workspace->key, sizeof(workspace->key));
		workspace->keyed = WALLACE_NO_KEY;
	}
	return fault ? wallace_fail(EINVAL, "%s", fault) : error ?: workspace->error;
}
