// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What the headers define, as symbols, for languages that cannot read them. */
#define WALLACE_ONE_VALUE
#define WALLACE_NEXT
#include "internal.h"

const char *wallace_version(void)
{
	return WALLACE_VERSION;
}
