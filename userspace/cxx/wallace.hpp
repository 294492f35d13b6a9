/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * libwallace in the manner of <random>, for C++11 and later:
 *
 *	wallace_rng::generator g(wallace_rng::stream_version::v3, 42);
 *	wallace_rng::normal_distribution<double> height(170, 8);
 *	double x = height(g);
 *
 * Errors are exceptions, and under -fno-exceptions abort with their message. A bad
 * argument leaves the generator where it was.
 */
#ifndef WALLACE_HPP
#define WALLACE_HPP

#include "wallace_rng/distributions.hpp"
#include "wallace_rng/draws.hpp"
#include "wallace_rng/generator.hpp"
#include "wallace_rng/shuffle.hpp"

#endif
