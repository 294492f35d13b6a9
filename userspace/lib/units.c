// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * What lies behind wallace.f90's stream type, and serves nothing else.
 *
 * As with a unit number, every copy of such a stream names the same one, so their
 * position cannot be in the value. Nor can it be on the heap, as Fortran does not say when
 * the last copy goes. It is in a table of a fixed size, under a number that is never
 * reused. When half the table is streams that were not closed, idle ones are forgotten.
 * Each copy of those goes on from its own last position, which it has kept too.
 */
#include "units.h"

#include "scale.h"

#define UNITS	(1 << 17)
/* Consecutive units are likely to serve different threads, so they lie cache lines apart. */
#define SPREAD	5
/* Once half the table is taken, a stream that finds no idle unit in so many tries gets none. */
#define TRIES	64

#define LOAD(atomic)		atomic_load_explicit(&(atomic), memory_order_relaxed)
#define STORE(atomic, value)	atomic_store_explicit(&(atomic), value, memory_order_relaxed)

/**
 * struct unit - a shared position
 * @state: twice its number, plus one while it is open
 * @position: of the next sample
 * @seal: see seal_of()
 * @used_at: how many streams had been opened when it was last used
 */
static struct unit {
	_Atomic uint64_t state, position, seal, used_at;
} units[UNITS];

static _Atomic uint64_t last_number, opens;
static _Atomic unsigned int open_units;

static struct unit *unit_of(uint64_t number)
{
	return &units[number * SPREAD % UNITS];
}

/*
 * A stream that is forgotten in the midst of a call may yet write to its unit. The seal tells
 * the new owner of that, which spares each call a lock.
 */
static uint64_t seal_of(uint64_t number, uint64_t position)
{
	return number * 0x9e3779b97f4a7c15 + position;
}

static void publish(const struct wallace_unit *stream)
{
	struct unit *unit = unit_of(stream->number);

	if (LOAD(unit->state) != 2 * stream->number + 1)
		return;
	STORE(unit->position, stream->position);
	STORE(unit->seal, seal_of(stream->number, stream->position));
	STORE(unit->used_at, LOAD(opens));
}

static int shared_position(const struct wallace_unit *stream, uint64_t *position)
{
	struct unit *unit = unit_of(stream->number);

	if (!stream->number || LOAD(unit->state) == 2 * stream->number)
		return wallace_fail(EINVAL, "the stream is not open");
	*position = LOAD(unit->position);
	if (LOAD(unit->seal) != seal_of(stream->number, *position))
		*position = stream->position;
	return 0;
}

static uint64_t take_unit(void)
{
	const uint64_t now = ++opens;

	for (int tries = 0;; tries++) {
		const uint64_t number = ++last_number;
		const bool crowded = open_units >= UNITS / 2;
		struct unit *unit = unit_of(number);
		uint64_t state = unit->state;
		const bool open = state % 2, idle = crowded && unit->used_at + UNITS / 2 < now;

		if ((!open || idle) && atomic_compare_exchange_strong(&unit->state, &state, 2 * number + 1)) {
			open_units += !open;
			return number;
		}
		if (crowded && tries >= TRIES)
			return number;
	}
}

void wallace_unit_close(struct wallace_unit *stream)
{
	uint64_t open = 2 * stream->number + 1;

	if (atomic_compare_exchange_strong(&unit_of(stream->number)->state, &open, open - 1))
		open_units--;
	stream->number = 0;
}

void wallace_unit_open(struct wallace_unit *stream, uint32_t distribution, uint32_t format)
{
	wallace_unit_close(stream);
	stream->number = take_unit();
	stream->position = 0;
	stream->distribution = distribution;
	stream->format = format;
	publish(stream);
}

static void go_to(struct wallace_unit *stream, uint64_t sample)
{
	const bool pairs = stream->distribution == WALLACE_UNIFORM && stream->format == WALLACE_F64;

	if (stream->generator.flags)
		wallace_move(&stream->generator, stream->distribution, sample << pairs);
	stream->position = sample;
}

/* One sample is the commonest call, and has no time for a request. */
static int fill_one(struct wallace_unit *stream, void *sample, double mean, double sigma)
{
	struct wallace_generator *generator = &stream->generator;
	union { float f32; double f64; } x;
	int error = wallace_check_scale(stream->format, mean, sigma);

	if (!error && stream->format == WALLACE_F32)
		error = wallace_next_float(generator, NULL, stream->distribution, &x.f32);
	else if (!error)
		error = wallace_next_double(generator, NULL, stream->distribution, &x.f64);
	if (!error)
		wallace_scaler(stream->format)->by_values(sample, &x, wallace_format_bytes(stream->format),
							  mean, sigma);
	return error;
}

static int fill_many(struct wallace_unit *stream, void *samples, size_t count, double mean,
		     double sigma)
{
	struct wallace_request request;

	wallace_request_init(&request, stream->distribution, stream->format);
	request.parameters[0].value = mean;
	request.parameters[1].value = sigma;
	return wallace_generator_fill(&stream->generator, NULL, &request, samples, count);
}

int wallace_unit_fill(struct wallace_unit *stream, uint32_t format, void *samples, size_t count,
		      double mean, double sigma)
{
	uint64_t position = 0;
	int error = shared_position(stream, &position);

	if (error)
		return error;
	if (format != stream->format)
		return wallace_fail(EINVAL, "the stream was opened for reals of another kind");
	if (position != stream->position)
		go_to(stream, position);
	error = count == 1 ? fill_one(stream, samples, mean, sigma) :
			     fill_many(stream, samples, count, mean, sigma);
	if (error)
		return error;
	stream->position += count;
	publish(stream);
	return 0;
}

int wallace_unit_tell(const struct wallace_unit *stream, uint64_t *sample)
{
	uint64_t position = 0;
	int error = shared_position(stream, &position);

	if (error || !stream->generator.flags)
		return error ?: wallace_fail(ESPIPE, "only a seeded stream has a position");
	*sample = position;
	return 0;
}

int wallace_unit_seek(struct wallace_unit *stream, uint64_t sample)
{
	uint64_t before;
	int error = wallace_unit_tell(stream, &before);

	if (error)
		return error;
	if (sample > (stream->format == WALLACE_F64 ? SEEK_LIMIT / 8 : SEEK_LIMIT / 4))
		return wallace_fail(EINVAL, "a seek goes 2^62 bytes at most");
	go_to(stream, sample);
	publish(stream);
	return 0;
}
