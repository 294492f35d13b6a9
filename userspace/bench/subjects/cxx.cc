// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <wallace.hpp>

#include "each.hpp"

using wallace_rng::generator;
using wallace_rng::normal_distribution;

int main()
{
	offer("f32", each<normal_distribution<float>, generator>, nullptr, "wallace, C++");
	offer("f64", each<normal_distribution<double>, generator>, nullptr, "wallace, C++");
	return serve(NULL);
}
