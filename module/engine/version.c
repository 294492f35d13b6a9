// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Which method makes which stream. */
#include "engine.h"

const struct wallace_version wallace_versions[] = {
	[WALLACE_STREAM_V1] = { &wallace_method_uniform, &wallace_method_v1, WALLACE_STREAM_V1, 0x4016903c },
	[WALLACE_STREAM_V2] = { &wallace_method_uniform, &wallace_method_v2, WALLACE_STREAM_V2, 0x1a9b5bc2 },
	[WALLACE_STREAM_V3] = { &wallace_method_v3, &wallace_method_v2, WALLACE_STREAM_V2, 0x89780399 },
};

_Static_assert(sizeof(wallace_versions) == (WALLACE_STREAM_VERSION_MAX + 1) * sizeof(*wallace_versions),
	       "each stream version has a row");

const struct wallace_method *wallace_method_of(const struct wallace_config *config)
{
	/* An unseeded stream has no format to keep, so it gets the best, whatever it asks for. */
	u32 version = config->flags & WALLACE_SEEDED ? config->stream_version :
						       WALLACE_STREAM_VERSION_MAX;

	switch ((enum wallace_distribution)config->distribution) {
	case WALLACE_UNIFORM:
		return wallace_config_is_secret(config) ? &wallace_method_uniform :
							  wallace_versions[version].uniform;
	case WALLACE_NORMAL:
	case WALLACE_EXPONENTIAL:
		return wallace_versions[version].pool;
	}
	return NULL;
}
