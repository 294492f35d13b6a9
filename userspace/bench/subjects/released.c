// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Linked with the library of the first release. */
#include "streams.h"

int main(void)
{
	const char *backend;

	for (unsigned int i = 0; (backend = backend_name(i)); i++)
		offer_small_jobs("release", backend, WALLACE_STREAM_V1);
	return serve(NULL);
}
