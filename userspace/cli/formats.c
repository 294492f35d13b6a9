// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <string.h>

#include "formats.h"

const char *const distribution_names[] = {
	[WALLACE_UNIFORM] = "uniform",
	[WALLACE_NORMAL] = "normal",
	[WALLACE_EXPONENTIAL] = "exponential",
};

const char *const format_names[] = {
	[WALLACE_U32] = "u32", [WALLACE_F32] = "f32", [WALLACE_F64] = "f64",
	[WALLACE_S32] = "s32", [WALLACE_S16] = "s16",
};

static const char *const numpy_names[ARRAY_SIZE(format_names)] = {
	[WALLACE_U32] = "uint32", [WALLACE_F32] = "float32", [WALLACE_F64] = "float64",
	[WALLACE_S32] = "int32", [WALLACE_S16] = "int16",
};

bool is_distribution(const char *word)
{
	for (size_t i = WALLACE_UNIFORM; i < ARRAY_SIZE(distribution_names); i++)
		if (!strcmp(word, distribution_names[i]))
			return true;
	return false;
}

enum wallace_distribution parse_distribution(const char *name)
{
	return parse_choice("distribution", name, distribution_names,
			    ARRAY_SIZE(distribution_names));
}

const char *either_distribution(const char *word, const char *option)
{
	if (word && option && strcmp(word, option))
		die(EXIT_USAGE, "the distribution cannot be both %s and %s", word, option);
	return word ?: option ?: distribution_names[WALLACE_NORMAL];
}

enum wallace_format parse_format(const char *name)
{
	for (size_t i = WALLACE_U32; i < ARRAY_SIZE(numpy_names); i++)
		if (!strcmp(name, numpy_names[i]))
			return i;
	return parse_choice("format", name, format_names, ARRAY_SIZE(format_names));
}

double sample_value(const void *samples, size_t index, enum wallace_format format)
{
	switch (format) {
	case WALLACE_U32:
		return ((const uint32_t *)samples)[index];
	case WALLACE_F32:
		return ((const float *)samples)[index];
	case WALLACE_S32:
		return ((const int32_t *)samples)[index];
	case WALLACE_S16:
		return ((const int16_t *)samples)[index];
	default:
		return ((const double *)samples)[index];
	}
}
