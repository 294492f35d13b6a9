// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Prints seed 42's first normal samples, and fails if one call and a fill ever differ. */
#include <algorithm>
#include <cstdio>
#include <vector>
#include <wallace.hpp>

#if __cplusplus >= 202002L
static_assert(std::uniform_random_bit_generator<wallace_rng::generator>);
#endif
#if __cplusplus >= 201703L
static_assert(std::is_same_v<decltype(wallace_rng::uniform_int_distribution(1L, 6L)(
	std::declval<wallace_rng::generator &>())), long>);
#endif

template <class Distribution> static bool agrees(Distribution d)
{
	std::vector<typename Distribution::result_type> filled(10000), called(10000);
	wallace_rng::generator g(1), h(1);

	d.fill(g, filled);
	std::generate(called.begin(), called.end(), [&] { return d(h); });
	return !std::memcmp(filled.data(), called.data(), filled.size() * sizeof(filled[0]));
}

int main()
{
	wallace_rng::normal_distribution<double> d;
	wallace_rng::generator g(42);

	for (int i = 0; i < 3; i++)
		std::printf("%.17g\n", d(g));
	return !agrees(wallace_rng::normal_distribution<double>(0.1, 0.7)) ||
	       !agrees(wallace_rng::normal_distribution<float>(0.1f, 0.7f)) ||
	       !agrees(wallace_rng::exponential_distribution<double>(0.7)) ||
	       !agrees(wallace_rng::gamma_distribution<float>(0.7f, 0.1f)) ||
	       !agrees(wallace_rng::truncated_normal_distribution<double>(0.1, 0.7, -1, 2)) ||
	       !agrees(wallace_rng::uniform_int_distribution<long long>(-7));
}
