// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The sentence that goes with a failure. */
#include "internal.h"

#include <stdarg.h>
#include <stdio.h>

static _Thread_local char message[400];

void wallace_explain(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
}

const char *wallace_error(void)
{
	return message;
}
