/* SPDX-License-Identifier: GPL-2.0 OR MIT */
#ifndef _WALLACE_ENGINE_CONFIG_H
#define _WALLACE_ENGINE_CONFIG_H

#include "../uapi/wallace.h"
#include "base.h"

/* What the device of @distribution gives when it is opened. */
void wallace_config_default(struct wallace_config *config, u32 distribution);

/* NULL if the engine can make this stream, else a sentence that says why not. */
const char *wallace_config_fault(const struct wallace_config *config);

WALLACE_INLINE unsigned int wallace_format_bytes(u32 format)
{
	return format == WALLACE_F64 ? 8 : format == WALLACE_S16 ? 2 : 4;
}

#endif /* _WALLACE_ENGINE_CONFIG_H */
