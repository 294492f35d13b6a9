/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Tells input that is not what it was said to be from a bad generator. */
#ifndef BATTERY_SNIFF_H
#define BATTERY_SNIFF_H

#include <stdbool.h>
#include <stddef.h>

bool battery_is_text(const unsigned char *bytes, size_t length);

/*
 * Looks at the start of input whose samples are said to be @width bytes each.
 * Returns what it is instead, and the cure, or NULL if there is no better guess.
 */
const char *battery_sniff(const unsigned char *bytes, size_t length, size_t width);

#endif
