// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Linked with today's library, but with the engine's objects from wallace.ko. */
#include "streams.h"

int main(void)
{
	const char *backend;

	for (unsigned int i = 0; (backend = backend_name(i)); i++)
		offer_fills("Kbuild", backend, WALLACE_STREAM_VERSION_MAX);
	return serve(NULL);
}
