// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The header's inline calls as symbols, for languages that cannot read it. */
#define WALLACE_ONE_VALUE
#include "internal.h"
