// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A handle's fills with more to them: a mean and sigma for one call, or threads. */
#include "handle.h"

#include "scale.h"
#include "shares.h"

/*
 * Samples are scaled on their way from the window, which is in the cache, to the
 * caller's array, which is thus written only once.
 */
int wallace_fill_scaled(struct wallace *handle, void *samples, size_t count, double mean,
			double sigma)
{
	const uint32_t format = handle->supply->config.format;
	const struct wallace_scaler *scaler = wallace_scaler(format);
	size_t left;
	int error;

	if (format != WALLACE_F32 && format != WALLACE_F64)
		return wallace_fail(EINVAL, "only f32 and f64 streams can be scaled");
	error = wallace_check_scale(format, mean, sigma);
	if (error)
		return error;
	if (__builtin_mul_overflow(count, handle->sample_bytes, &left))
		return wallace_fail(EINVAL, "%zu samples do not fit in memory", count);
	while (left) {
		ssize_t bytes = wallace_await_window(handle, left);

		if (bytes < 0)
			return bytes;
		scaler->by_values(samples, handle->cursor.next, bytes, mean, sigma);
		wallace_advance(handle, bytes);
		samples += bytes;
		left -= bytes;
	}
	return 0;
}

struct job {
	struct wallace *handle;
	void *samples;
	uint64_t position;
};

/*
 * A worker opens the handle's stream again. Without a seed that gives it a key of
 * its own, from the handle's source, so no state is copied and none outlives the call.
 */
static int open_twin(const struct wallace_supply *supply, struct wallace **twin)
{
	const struct wallace_options options = {
		.source = supply->options.source,
		.backend = wallace_backend_option(supply->backend),
	};

	return wallace_open(twin, &supply->config, &options);
}

static int fill_share(void *argument, size_t *at, size_t end, bool worker)
{
	const struct job *job = argument;
	struct wallace *handle = job->handle;
	int error = worker ? open_twin(job->handle->supply, &handle) : 0;

	if (error)
		return error;
	if (wallace_is_seeded(handle->supply))
		error = wallace_seek(handle, job->position + *at);
	error = error ?: wallace_fill(handle, job->samples + *at * handle->sample_bytes, end - *at);
	if (worker)
		wallace_close(handle);
	return error;
}

int wallace_fill_threads(struct wallace *handle, void *samples, size_t count,
			 unsigned int threads)
{
	const bool seeded = wallace_is_seeded(handle->supply);
	const size_t size = handle->sample_bytes;
	struct job job = { .handle = handle, .samples = samples };
	int error;

	if (seeded)
		wallace_tell(handle, &job.position);
	if (threads == 1 || count < 2 * SHARE_MIN || count > SIZE_MAX / size ||
	    job.position + count > SEEK_LIMIT / size)
		return wallace_fill(handle, samples, count);
	error = wallace_share_out(fill_share, &job, count, threads);
	return error || !seeded ? error : wallace_seek(handle, job.position + count);
}
