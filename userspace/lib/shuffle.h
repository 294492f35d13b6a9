/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The moves of Fisher and Yates's shuffle, once the partners are drawn. */
#ifndef WALLACE_SHUFFLE_H
#define WALLACE_SHUFFLE_H

#include "internal.h"

/* Swaps @count elements of @size bytes, from number @first on, with their partners in turn. */
void wallace_swap(void *array, size_t size, ptrdiff_t stride, size_t first, const u64 *partners, size_t count);

/* The same for adjacent integers, each of which is first set to its own number. */
void wallace_permute(void *array, size_t size, size_t first, const u64 *partners, size_t count);

#endif
