// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The header of numpy's .npy format: the magic, a version, a length, and a
 * Python dict such as {'descr': '<f8', 'fortran_order': False, 'shape': (3, 2), }.
 */
#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

#include "read.h"

#define VERSION_MAX	3
#define BLANKS		" \t\r\n"
/* Sums of positions within the array then cannot overflow. */
#define ELEMENTS_MAX	(UINT64_C(1) << 60)

static _Noreturn void malformed(const struct input *input, const char *key)
{
	input_fail(input, 0, "the .npy header has no valid '%s'", key);
}

static void read_exactly(struct input *input, void *out, size_t bytes)
{
	if (input_read(input, out, bytes) < bytes)
		input_fail(input, 0, "the .npy header is cut short");
}

static const char *read_dict(struct input *input)
{
	static char dict[HEADER_BYTES_MAX + 1];
	uint8_t start[sizeof(NPY_MAGIC) + 1], length[4] = {};
	unsigned int version;
	uint32_t bytes;

	read_exactly(input, start, sizeof(start));
	version = start[strlen(NPY_MAGIC)];
	if (!version || version > VERSION_MAX)
		input_fail(input, 0, "version %u of .npy is unknown; 1 to %d are read", version,
			   VERSION_MAX);
	read_exactly(input, length, version == 1 ? 2 : 4);
	bytes = length[0] | length[1] << 8 | length[2] << 16 | (uint32_t)length[3] << 24;
	if (bytes > HEADER_BYTES_MAX)
		input_fail(input, 0, "the .npy header is longer than %d bytes", HEADER_BYTES_MAX);
	read_exactly(input, dict, bytes);
	dict[bytes] = '\0';
	return dict;
}

static const char *value_of(const struct input *input, const char *dict, const char *key)
{
	const char *at = strstr(dict, key);

	if (!at)
		malformed(input, key);
	at += strlen(key);
	return at + strspn(at, "'\":" BLANKS);
}

static void parse_type(struct array *array, const struct input *input, const char *descr)
{
	const char foreign = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? '>' : '<';
	const char *type = descr + strspn(descr, "<>|=");
	size_t width = *type && isdigit((unsigned char)type[1]) ? strtoul(type + 1, NULL, 10) : 0;
	bool usual = width == 2 || width == 4 || width == 8;

	if (*descr == '[')
		input_fail(input, 0, "the array has named fields; save one of them, as a['name']");
	if (*type == FLOAT ? !usual && width != sizeof(long double) :
	    (*type != SIGNED && *type != UNSIGNED) || (!usual && width != 1))
		input_fail(input, 0, "the array's type is '%s'; only floats and integers are read",
			   span_shown((struct span){ descr, descr + strcspn(descr, "'\"") }));
	array->type = *type;
	array->width = width;
	array->swapped = *descr == foreign;
}

/* Returns the number of columns: the length of the last axis, if there are several. */
static uint64_t parse_shape(struct array *array, const struct input *input, const char *shape)
{
	unsigned int axes = 0;
	uint64_t length = 1;
	char *end;

	if (*shape++ != '(')
		malformed(input, "shape");
	for (array->elements = 1;; axes++, shape = end) {
		/* Python 2 wrote an L after a long integer. */
		shape += strspn(shape, "L," BLANKS);
		if (*shape == ')')
			return axes > 1 ? length : 1;
		length = strtoull(shape, &end, 10);
		if (!isdigit((unsigned char)*shape) || length > ELEMENTS_MAX ||
		    __builtin_mul_overflow(array->elements, length, &array->elements) ||
		    array->elements > ELEMENTS_MAX)
			malformed(input, "shape");
	}
}

void npy_read_header(struct array *array, struct input *input, const char *column)
{
	const char *dict = read_dict(input), *order = value_of(input, dict, "fortran_order");
	bool by_columns = !strncmp(order, "True", strlen("True"));
	uint64_t columns, chosen;

	if (!by_columns && strncmp(order, "False", strlen("False")))
		malformed(input, "fortran_order");
	parse_type(array, input, value_of(input, dict, "descr"));
	columns = parse_shape(array, input, value_of(input, dict, "shape"));
	array->sized = true;

	if (!column && columns > 1 && columns < array->elements)
		warning("%s: reading all %" PRIu64 " columns of the array; --column picks one",
			input->name, columns);
	if (!column || !strcasecmp(column, "all"))
		return;
	if (!try_parse_count(column, &chosen) || !chosen || chosen > columns)
		input_fail(input, 0, "the array has no column '%s'; choose from 1 to %" PRIu64,
			   column, columns);
	array->samples_left = array->elements / columns;
	array->first = by_columns ? (chosen - 1) * array->samples_left : chosen - 1;
	array->stride = by_columns ? 1 : columns;
}
