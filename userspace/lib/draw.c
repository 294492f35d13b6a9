// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A fill of any distribution but the three base streams. Like those (job.c) it is cut into
 * pieces and shares, and each share into batches. Every sample takes as many base samples as
 * any other, so a share starts from a copy of the generator that has skipped those before it.
 */
#include "batch.h"

#include <stdlib.h>

#include "gather.h"
#include "shares.h"
#include "shuffle.h"
#include "system.h"

/* What each thread does between two pauses: a few hundredths of a second. */
#define PIECE (1 << 22)

/**
 * struct draw - a fill whose request has been checked
 * @request: what it is
 * @cache: the caller's
 * @samples: where they go
 * @size: the bytes of each
 * @row: how many are made together: a row of Dirichlet's, or else 1
 * @shuffle: they are there already, and are to be swapped
 * @start: for a fill in shares, the generator as it was
 * @piece: and the number of the present piece's first sample
 */
struct draw {
	const struct wallace_request *request;
	struct wallace_cache *cache;
	void *samples;
	size_t size, row;
	bool shuffle;
	const struct wallace_generator *start;
	size_t piece;
};

static int make_rows(const struct draw *draw, struct wallace_workspace *workspace,
		     struct wallace_generator *generator, size_t first, size_t count)
{
	const size_t room = count + WALLACE_BATCH_ROOM - WALLACE_BATCH;
	u64 *heap = count > WALLACE_BATCH ? calloc(room, 2 * sizeof(u64)) : NULL;
	u64 *logs = heap ?: workspace->logs[0];
	int error = 0;

	if (count > WALLACE_BATCH && !heap)
		return wallace_fail(ENOMEM, "no memory for a row of %zu samples", count);
	for (size_t at = 0; at < count && !error; at += WALLACE_BATCH)
		error = wallace_batch_make(workspace, generator, draw->request, first + at,
					   wallace_min(count - at, WALLACE_BATCH), WALLACE_F64, logs + at);
	if (!error)
		workspace->kernels->normalise(logs, heap ? heap + room : workspace->logs[1], count, draw->row,
					      draw->request->format, draw->samples + first * draw->size);
	free(heap);
	return error;
}

static int make_swaps(const struct draw *draw, struct wallace_workspace *workspace,
		      struct wallace_generator *generator, size_t first, size_t count)
{
	u64 *partners = workspace->logs[0];
	int error = wallace_batch_make(workspace, generator, draw->request, first, count, WALLACE_U64, partners);

	if (!error && draw->shuffle)
		wallace_swap(draw->samples, draw->size, draw->size, first, partners, count);
	else if (!error)
		wallace_permute(draw->samples, draw->size, first, partners, count);
	if (!generator->flags)
		wallace_wipe(partners, count * sizeof(*partners));
	return error;
}

WALLACE_INLINE int enter(struct wallace_cache *cache, unsigned long *mode)
{
	int error = cache->workspace ? 0 : wallace_workspace_make(cache);

	if (error || cache->workspace->kernels->enter(mode))
		return error;
	return wallace_fail(ENOTSUP, "on this CPU the distribution needs the default floating-point mode");
}

/* Makes the samples from number *@at up to @end, with a generator that stands at the first. */
WALLACE_INLINE int make_range(const struct draw *draw, struct wallace_generator *generator,
			      struct wallace_cache *cache, size_t *at, size_t end)
{
	const struct wallace_request *request = draw->request;
	const size_t step = draw->row == 1 ? WALLACE_BATCH : (WALLACE_BATCH / draw->row ?: 1) * draw->row;
	unsigned long mode;
	int error = enter(cache, &mode);

	if (error)
		return error;
	while (!error && *at < end) {
		const size_t count = wallace_min(end - *at, step);

		if (request->draw == WALLACE_DIRICHLET)
			error = make_rows(draw, cache->workspace, generator, *at, count);
		else if (request->draw == WALLACE_PERMUTATION)
			error = make_swaps(draw, cache->workspace, generator, *at, count);
		else
			error = wallace_batch_make(cache->workspace, generator, request, *at, count,
						   request->format, draw->samples + *at * draw->size);
		*at += error ? 0 : count;
	}
	cache->workspace->kernels->leave(mode);
	return error;
}

static int check_values(const struct draw *draw, size_t count)
{
	const struct wallace_request *request = draw->request;
	bool varies = false;
	unsigned long mode;
	int error = enter(draw->cache, &mode);

	if (error)
		return error;
	for (int i = 0; i < wallace_info(request)->parameters; i++)
		varies |= request->parameters[i].values && request->parameters[i].count != 1;
	count = varies ? count : 1;
	for (size_t at = 0; at < count && !error; at += WALLACE_BATCH)
		error = wallace_batch_check(draw->cache->workspace, request, at,
					    wallace_min(count - at, WALLACE_BATCH));
	draw->cache->workspace->kernels->leave(mode);
	return error;
}

/* Both ends are rounded down to a whole row, so neighbouring shares agree on who makes each row. */
static int make_share(void *argument, size_t *at, size_t end, bool worker)
{
	const struct draw *draw = argument;
	struct wallace_generator generator = *draw->start;
	struct wallace_cache *cache = draw->cache;
	size_t first = (draw->piece + *at) / draw->row * draw->row;
	int error = worker ? wallace_cache_create(&cache, 0, wallace_backend_option(cache->backend)) : 0;

	if (!error) {
		error = wallace_skip_draw(&generator, draw->request, first) ?:
			make_range(draw, &generator, cache, &first, (draw->piece + end) / draw->row * draw->row);
		*at = first > draw->piece + *at ? first - draw->piece : *at;
		if (worker)
			wallace_cache_free(cache);
	}
	wallace_wipe(generator.seed, sizeof(generator.seed));
	return error;
}

/* The generator moves first, and with a pause is left alone after that, so that others may use it. */
WALLACE_OUTLINE int make_in_shares(struct draw *draw, struct wallace_generator *generator, size_t count)
{
	const struct wallace_request *request = draw->request;
	const unsigned int threads = request->draw == WALLACE_PERMUTATION ? 1 :
				     request->threads ?: wallace_count_cpus();
	const uint64_t piece = request->pause ? PIECE * wallace_min(threads, THREADS_MAX) : count;
	struct wallace_generator start = *generator;
	int error = wallace_skip_draw(generator, request, count);

	draw->start = &start;
	for (size_t n; !error && draw->piece < count; draw->piece += n) {
		n = wallace_min(count - draw->piece, piece);
		if (request->pause && request->pause(request->context))
			error = wallace_fail(EINTR, "the fill was interrupted");
		else
			error = wallace_share_out(make_share, draw, n, threads);
	}
	wallace_wipe(start.seed, sizeof(start.seed));
	return error;
}

WALLACE_INLINE int check_kind(const struct wallace_generator *generator, const struct wallace_request *request)
{
	const uint32_t version = READ_ONCE(generator->version);
	int error = wallace_check_generator(version, generator->flags, generator->source);

	if (error)
		return error;
	if (version == WALLACE_STREAM_V1)
		return wallace_fail(EINVAL, "this distribution needs stream version 2 or later");
	if (wallace_info(request)->whole == wallace_is_real(request->format) ||
	    !wallace_sample_bytes(request->format))
		return wallace_fail(EINVAL, "the format must be %s",
				    wallace_info(request)->whole ? "one of integers" : "f32 or f64");
	return 0;
}

WALLACE_OUTLINE int check_array(const struct wallace_request *request, int i, const void *samples, size_t count)
{
	const struct wallace_parameter *parameter = &request->parameters[i];
	const size_t format = parameter->format;

	if (i >= wallace_info(request)->whole_parameters) {
		if (!wallace_is_real(format))
			return wallace_fail(EINVAL, "the format of a parameter's array must be f32 or f64");
	} else if (request->draw == WALLACE_INTEGERS && request->format == WALLACE_U64) {
		if (format != WALLACE_U64)
			return wallace_fail(EINVAL, "the bounds of u64 samples must be u64 too");
	} else if (format != WALLACE_S32 && format != WALLACE_S64) {
		return wallace_fail(EINVAL, "the format of an array of integers must be s32 or s64");
	}
	return wallace_check_overlap(parameter, request->format, samples, count);
}

static int find_row(struct draw *draw, size_t count)
{
	const struct wallace_parameter *length = &draw->request->parameters[1];
	int64_t row;

	if (length->values || !wallace_to_integer(length->value, &row) || row < 1 || count % (uint64_t)row)
		return wallace_fail(EINVAL, "the length of Dirichlet's rows must be one integer, which divides the count");
	draw->row = count ? row : 1;
	return 0;
}

/* Finds the base samples of @count samples, and changes nothing. */
static int claim_all(struct wallace_claim *claims, struct wallace_generator *generator,
		     const struct wallace_request *request, uint64_t count)
{
	int error = 0;

	/* That is past the end still, and its multiples do not wrap. */
	count = wallace_min(count, POSITION_MAX + 1);
	for (int i = 0; !error && i < BASE_STREAMS; i++)
		error = wallace_claim(&claims[i], generator, WALLACE_UNIFORM + i, i ? WALLACE_F64 : WALLACE_U32,
				      count * wallace_info(request)->takes[i]);
	return error;
}

WALLACE_OUTLINE int check_all(const struct draw *draw, struct wallace_generator *generator, size_t count)
{
	struct wallace_claim claims[BASE_STREAMS];

	return check_values(draw, count) ?: claim_all(claims, generator, draw->request, count);
}

WALLACE_INLINE int make(struct draw *draw, struct wallace_generator *generator, size_t count)
{
	const struct wallace_request *request = draw->request;
	uint64_t before[BASE_STREAMS];
	size_t at = 0;
	int error = wallace_cache_resolve(&draw->cache);

	/* A lone batch is checked as it is made, and gives its base samples back if it is refused. */
	if (!error && (count > WALLACE_BATCH || !count || request->pause))
		error = check_all(draw, generator, count);
	if (error || !count)
		return error;
	if (request->pause)
		return make_in_shares(draw, generator, count);

	for (int i = 0; i < BASE_STREAMS; i++)
		before[i] = wallace_position(&generator->runs[i]);
	if (count < 2 * SHARE_MIN || request->threads == 1)
		error = make_range(draw, generator, draw->cache, &at, count);
	else
		error = make_in_shares(draw, generator, count);
	for (int i = 0; error && i < BASE_STREAMS; i++)
		wallace_move(generator, WALLACE_UNIFORM + i, before[i]);
	return error;
}

int wallace_draw(struct wallace_generator *generator, struct wallace_cache *cache,
		 const struct wallace_request *request, void *samples, size_t count)
{
	struct draw draw = { request, cache, samples, wallace_sample_bytes(request->format), .row = 1 };
	int error = check_kind(generator, request);

	for (int i = 0; !error && i < wallace_info(request)->parameters; i++)
		error = request->parameters[i].values ? check_array(request, i, samples, count) : 0;
	if (!error && request->draw == WALLACE_DIRICHLET)
		error = find_row(&draw, count);
	if (!error && request->draw == WALLACE_PERMUTATION && count && count - 1 > wallace_format_max(request->format))
		error = wallace_fail(EINVAL, "the format cannot hold a permutation of %zu", count);
	return error ?: make(&draw, generator, count);
}

int wallace_generator_shuffle(struct wallace_generator *generator, struct wallace_cache *cache,
			      void *array, size_t count, size_t size)
{
	static const struct wallace_request request = { WALLACE_PERMUTATION, WALLACE_U64, .threads = 1 };
	struct draw draw = { &request, cache, array, size, .row = 1, .shuffle = true };
	ptrdiff_t bytes;

	if (__builtin_mul_overflow(count, size, &bytes))
		return wallace_fail(EINVAL, "%zu elements do not fit in memory", count);
	if (bytes && !array)
		return wallace_fail(EINVAL, "there is no array to shuffle");
	return check_kind(generator, &request) ?: make(&draw, generator, count);
}

int wallace_skip_draw(struct wallace_generator *generator, const struct wallace_request *request,
		      uint64_t count)
{
	struct wallace_claim claims[BASE_STREAMS];
	int error = check_kind(generator, request) ?: claim_all(claims, generator, request, count);

	for (int i = 0; !error && i < BASE_STREAMS; i++)
		wallace_commit(generator, &claims[i]);
	return error;
}
