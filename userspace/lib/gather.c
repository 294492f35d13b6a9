// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "gather.h"

#include <string.h>

#include "../draws/draws.h"

/* Fewer values than this are stored faster than memcpy() is called. */
#define SPREAD_MIN 32

/* The room may be of any type. */
typedef float any_float __attribute__((may_alias));
typedef double any_double __attribute__((may_alias));
typedef int64_t any_int64 __attribute__((may_alias));

/* Inner loops of a fixed length become vectors at any level of optimisation. */
#define FOR_EACH_IN_FOURS(i, count, statement) do {	\
	size_t four, i;					\
							\
	for (four = 0; four + 4 <= (count); four += 4)	\
		for (i = four; i < four + 4; i++)	\
			statement;			\
	for (i = four; i < (count); i++)		\
		statement;				\
} while (0)

#define DEFINE_GATHER(name, to_type, from_type)							\
static void name(to_type *restrict to, const from_type *restrict from, size_t length,		\
		 size_t repeat, size_t first, size_t count)					\
{												\
	size_t at = first / repeat % length, left = repeat - first % repeat, n;			\
												\
	for (; repeat == 1 && count; to += n, count -= n, at = 0) {				\
		n = wallace_min(length - at, count);						\
		FOR_EACH_IN_FOURS(i, n, to[i] = from[at + i]);					\
	}											\
	for (; count; to += n, count -= n, left = repeat, at = at + 1 < length ? at + 1 : 0) {	\
		n = wallace_min(left, count);							\
		FOR_EACH_IN_FOURS(i, n, to[i] = from[at]);					\
	}											\
}

DEFINE_GATHER(floats_of_floats, any_float, float)
DEFINE_GATHER(floats_of_doubles, any_float, double)
DEFINE_GATHER(doubles_of_floats, any_double, float)
DEFINE_GATHER(longs_of_ints, any_int64, int32_t)
DEFINE_GATHER(longs_of_longs, any_int64, any_int64)

const void *wallace_gather(const struct wallace_parameter *parameter, uint32_t format, size_t first,
			   size_t count, void *room)
{
	const void *values = parameter->values ?: &parameter->value;
	const uint32_t held = parameter->values ? parameter->format : WALLACE_F64;
	const size_t repeat = parameter->values ? parameter->repeat ?: 1 : SIZE_MAX;
	const size_t length = parameter->count ?: SIZE_MAX, size = wallace_sample_bytes(format);
	size_t done;

	if (wallace_sample_bytes(held) == size && repeat == 1 && count <= length - first % length)
		return values + first % length * size;
	/* Values that come round soon are gathered once, and then doubled up. */
	done = wallace_min(count, !parameter->values ? SPREAD_MIN : repeat > 1 || length > count ? count :
				  (SPREAD_MIN + length - 1) / length * length);
	if (format == WALLACE_F32 && held == WALLACE_F32)
		floats_of_floats(room, values, length, repeat, first, done);
	else if (format == WALLACE_F32)
		floats_of_doubles(room, values, length, repeat, first, done);
	else if (held == WALLACE_F32)
		doubles_of_floats(room, values, length, repeat, first, done);
	else if (held == WALLACE_S32)
		longs_of_ints(room, values, length, repeat, first, done);
	else
		longs_of_longs(room, values, length, repeat, first, done);
	for (; done < count; done *= 2)
		memcpy(room + done * size, room, wallace_min(done, count - done) * size);
	return room;
}

/* A sample is written after its own element is read, but not after any other's. */
int wallace_check_overlap(const struct wallace_parameter *parameter, uint32_t format,
			  const void *samples, size_t count)
{
	const uintptr_t values = (uintptr_t)parameter->values, out = (uintptr_t)samples;
	const size_t used = wallace_values_used(parameter, count);
	const size_t size = wallace_sample_bytes(parameter->format);

	if (values == out && size == wallace_sample_bytes(format) && used == count)
		return 0;
	if (values < out + count * wallace_sample_bytes(format) && out < values + used * size)
		return wallace_fail(EINVAL, "the samples overlap a parameter's array, and are not that very array");
	return 0;
}
