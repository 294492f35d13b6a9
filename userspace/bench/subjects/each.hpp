// SPDX-License-Identifier: GPL-2.0 OR MIT
// The one loop that times d(g), for libstdc++ and for us.
#ifndef BENCH_EACH_HPP
#define BENCH_EACH_HPP

#include <algorithm>

extern "C" {
#include "serve.h"
}

template <typename Distribution, typename Generator> void each(void *, void *out, size_t count)
{
	static Generator g(1);
	static Distribution d;

	std::generate_n(static_cast<typename Distribution::result_type *>(out), count,
			[] { return d(g); });
}

#endif
