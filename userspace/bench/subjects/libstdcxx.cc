// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <random>

#include "each.hpp"

template <typename Generator> static void offer_both(const char *generator)
{
	offer("f32", each<std::normal_distribution<float>, Generator>, nullptr, "libstdc++ (%s)",
	      generator);
	offer("f64", each<std::normal_distribution<double>, Generator>, nullptr, "libstdc++ (%s)",
	      generator);
}

int main()
{
	offer_both<std::mt19937>("mt19937");
	offer_both<std::mt19937_64>("mt19937_64");
	return serve("libstdc++ %d", _GLIBCXX_RELEASE);
}
