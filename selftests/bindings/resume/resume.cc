// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <iostream>
#include <wallace.hpp>

int main()
{
	wallace_rng::generator g;
	double uniform = 0;

	std::cin >> g;
	wallace_next_double(g.native(), nullptr, WALLACE_UNIFORM, &uniform);
	std::cout.precision(15);
	std::cout << std::fixed << uniform + 10 << ' ' << wallace_rng::normal_distribution<>()(g) + 10;
	std::cout << ' ' << wallace_rng::exponential_distribution<float>()(g) + 10.0 << '\n';
	std::cout << g << '\n';
}
