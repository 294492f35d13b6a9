// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <algorithm>
#include <random>

extern "C" {
#include "bench.h"
}

template <typename Real, typename Engine> static void fill(void *out, size_t bytes)
{
	static Engine engine;
	static std::normal_distribution<Real> normal;

	std::generate_n(static_cast<Real *>(out), bytes / sizeof(Real), [] { return normal(engine); });
}

void libstdcxx_f32(void *, void *out, size_t bytes)
{
	fill<float, std::mt19937>(out, bytes);
}

void libstdcxx_f64(void *, void *out, size_t bytes)
{
	fill<double, std::mt19937_64>(out, bytes);
}
