// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "shuffle.h"

#include <string.h>

/* A large element is swapped in parts of this size. */
#define PART_BYTES 64

WALLACE_INLINE void swap_part(void *a, void *b, size_t size)
{
	char x[PART_BYTES], y[PART_BYTES];

	memcpy(x, a, size);
	memcpy(y, b, size);
	memcpy(a, y, size);
	memcpy(b, x, size);
}

WALLACE_INLINE void swap_all(void *array, size_t size, ptrdiff_t stride, size_t first,
			     const u64 *partners, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		void *a = array + (ptrdiff_t)(first + i) * stride, *b = array + (ptrdiff_t)partners[i] * stride;
		size_t at = 0;

		for (; size - at >= PART_BYTES; at += PART_BYTES)
			swap_part(a + at, b + at, PART_BYTES);
		UNROLLED
		for (size_t part = PART_BYTES / 2; part; part /= 2) {
			if (size & part)
				swap_part(a + at, b + at, part);
			at += size & part;
		}
	}
}

void wallace_swap(void *array, size_t size, ptrdiff_t stride, size_t first, const u64 *partners, size_t count)
{
	/* The commonest sizes are constants, so that a swap is two loads and two stores. */
	if (size == 8)
		swap_all(array, 8, stride, first, partners, count);
	else if (size == 4)
		swap_all(array, 4, stride, first, partners, count);
	else
		swap_all(array, size, stride, first, partners, count);
}

#define PERMUTE(type) do {					\
	type *numbers = array;					\
								\
	WALLACE_UNROLL(4)					\
	for (size_t i = 0; i < count; i++) {			\
		const size_t partner = partners[i];		\
								\
		numbers[first + i] = numbers[partner];		\
		numbers[partner] = first + i;			\
	}							\
} while (0)

void wallace_permute(void *array, size_t size, size_t first, const u64 *partners, size_t count)
{
	if (size == 8)
		PERMUTE(uint64_t);
	else if (size == 4)
		PERMUTE(uint32_t);
	else if (size == 2)
		PERMUTE(uint16_t);
	else
		PERMUTE(uint8_t);
}
