// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A generator's calls for samples. All that can be refused is, before a sample is taken. */
#include "request.h"

#include <string.h>

#include "gather.h"
#include "scale.h"

static int check_kind(uint32_t draw, uint32_t format)
{
	if (draw < WALLACE_UNIFORM || draw > WALLACE_EXPONENTIAL)
		return wallace_fail(EINVAL, "unknown distribution");
	if (format != WALLACE_F32 && format != WALLACE_F64 &&
	    (format != WALLACE_U32 || draw != WALLACE_UNIFORM))
		return wallace_fail(EINVAL, "the format must be f32 or f64, or u32 for uniform words");
	return 0;
}

static int check_array(const struct wallace_parameter *parameter, uint32_t format,
		       const void *samples, size_t count)
{
	if (!wallace_is_real(parameter->format))
		return wallace_fail(EINVAL, "the format of a parameter's array must be f32 or f64");
	return wallace_check_overlap(parameter, format, samples, count);
}

/* The value of greatest magnitude, made positive; and a negative one, if there is any. */
static void find_extremes(const struct wallace_parameter *parameter, size_t count, double *largest,
			  double *negative)
{
	const size_t used = wallace_values_used(parameter, count);

#define FIND(real, bits, width) do {						\
	bits most = 0, most_signed = 0, each;					\
	real value;								\
										\
	for (size_t i = 0; i < used; i++) {					\
		memcpy(&each, parameter->values + i * sizeof(each), sizeof(each));	\
		most = sf_abs(each, width) > most ? sf_abs(each, width) : most;	\
		most_signed = each > most_signed ? each : most_signed;		\
	}									\
	memcpy(&value, &most, sizeof(value));					\
	*largest = value;							\
	memcpy(&value, &most_signed, sizeof(value));				\
	*negative = value;							\
} while (0)

	if (!parameter->values) {
		*largest = parameter->value;
		*negative = parameter->value;
	} else if (parameter->format == WALLACE_F32) {
		FIND(float, uint32_t, F32);
	} else {
		FIND(double, uint64_t, F64);
	}
}

static int check_parameters(const struct wallace_request *request, const void *samples,
			    size_t count)
{
	const struct wallace_parameter *mean = &request->parameters[0], *sigma = mean + 1;
	double largest_mean, largest_sigma, negative;
	int error = 0;

	if (request->format == WALLACE_U32)
		return wallace_is_standard(request) ? 0 : wallace_fail(EINVAL, "words cannot be scaled");
	if (!mean->values && !sigma->values)
		return request->flags ? 0 : wallace_check_scale(request->format, mean->value, sigma->value);
	for (const struct wallace_parameter *each = mean; !error && each <= sigma; each++)
		error = each->values ? check_array(each, request->format, samples, count) : 0;
	if (error || request->flags)
		return error;
	find_extremes(mean, count, &largest_mean, &negative);
	find_extremes(sigma, count, &largest_sigma, &negative);
	return wallace_check_scale(request->format, largest_mean, largest_sigma) ?:
	       wallace_check_scale(request->format, 0, negative);
}

int wallace_generator_fill(struct wallace_generator *generator, struct wallace_cache *cache,
			   const struct wallace_request *request, void *samples, size_t count)
{
	const bool is_draw = wallace_is_draw(request->draw);
	int error = is_draw ? 0 : check_kind(request->draw, request->format);
	ptrdiff_t bytes;

	if (error)
		return error;
	if (request->flags & ~WALLACE_UNCHECKED)
		return wallace_fail(EINVAL, "an unknown flag is set in the request");
	if (__builtin_mul_overflow(count, wallace_sample_bytes(request->format), &bytes))
		return wallace_fail(EINVAL, "%zu samples do not fit in memory", count);
	if (count && !samples)
		return wallace_fail(EINVAL, "the samples need somewhere to go");
	if (is_draw)
		return wallace_draw(generator, cache, request, samples, count);
	return check_parameters(request, samples, count) ?:
	       wallace_make(generator, cache, request, samples, count);
}

int wallace_generator_skip(struct wallace_generator *generator,
			   const struct wallace_request *request, uint64_t count)
{
	struct wallace_claim claim;
	int error;

	if (wallace_is_draw(request->draw))
		return wallace_skip_draw(generator, request, count);
	error = check_kind(request->draw, request->format) ?:
		wallace_claim(&claim, generator, request->draw, request->format, count);
	if (!error)
		wallace_commit(generator, &claim);
	return error;
}

int wallace_generator_next(struct wallace_generator *generator, struct wallace_cache *cache,
			   enum wallace_distribution distribution, enum wallace_format format,
			   void *samples, size_t count)
{
	return check_kind(distribution, format) ?:
	       wallace_take(generator, cache, distribution, format, samples, count);
}
