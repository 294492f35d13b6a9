// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Shared positions, for wallace.f90's stream type alone.
 *
 * As with a unit number, every copy of such a stream names the same one, so their
 * position cannot be in the value. Nor can it be on the heap, as Fortran does not say when
 * the last copy goes. It is in a table of a fixed size, under a number that is never
 * reused. When half the table is streams that were not closed, idle ones are forgotten.
 * Each copy of those goes on from its own last position, which it has kept too.
 */
#include "internal.h"

#define UNITS (1 << 17)
/* Consecutive units are likely to serve different threads, so they lie a cache line apart. */
#define SPREAD 5

/* A unit's state is its number, and these below it. */
enum { OPEN = 1, USED = 2, HELD = 4, NUMBER = 8 };

static struct unit {
	_Atomic uint64_t state;
	uint64_t position;
} units[UNITS];

static _Atomic uint64_t last_number;
static _Atomic unsigned int open_units;

static struct unit *unit_of(uint64_t number)
{
	return &units[number * SPREAD % UNITS];
}

/* Returns the number of a new unit at position 0. */
uint64_t wallace_unit_open(void)
{
	for (;;) {
		const uint64_t number = ++last_number;
		struct unit *unit = unit_of(number);
		uint64_t state = unit->state;

		if (state & HELD || (state & OPEN && open_units < UNITS / 2))
			continue;
		/* It is idle if it has not been used when the numbers next come round. */
		if (state & USED) {
			atomic_compare_exchange_strong(&unit->state, &state, state - USED);
		} else if (atomic_compare_exchange_strong(&unit->state, &state, number * NUMBER | HELD)) {
			open_units += !(state & OPEN);
			unit->position = 0;
			atomic_store_explicit(&unit->state, number * NUMBER | OPEN, memory_order_release);
			return number;
		}
	}
}

/* Holds an open unit and returns it. Otherwise sets *@closed, unless the unit is forgotten. */
static struct unit *hold(uint64_t number, bool *closed)
{
	struct unit *unit = unit_of(number);
	uint64_t state = unit->state;

	do {
		*closed = state == number * NUMBER;
		if (state / NUMBER != number || *closed)
			return NULL;
	} while (!atomic_compare_exchange_weak(&unit->state, &state, state | HELD));
	return unit;
}

/*
 * Sets *@position to the unit's, and moves the unit on by @step; or, if @absolute, to it.
 * A unit that was forgotten leaves *@position as it is.
 */
int wallace_unit_move(uint64_t number, uint64_t *position, uint64_t step, bool absolute)
{
	bool closed = !number;
	struct unit *unit = closed ? NULL : hold(number, &closed);

	if (!unit)
		return closed ? wallace_fail(EINVAL, "the stream is not open") : 0;
	*position = unit->position;
	unit->position = absolute ? step : unit->position + step;
	atomic_store_explicit(&unit->state, number * NUMBER | OPEN | USED, memory_order_release);
	return 0;
}

void wallace_unit_close(uint64_t number)
{
	bool closed;
	struct unit *unit = number ? hold(number, &closed) : NULL;

	if (unit) {
		open_units--;
		unit->state = number * NUMBER;
	}
}
