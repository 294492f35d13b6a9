// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Built without exceptions. Prints words that a static generator gives before main(), in
 * it and after it. With one argument or two, it makes a mistake.
 */
#include <iostream>
#include <wallace.hpp>

static void print_word()
{
	static wallace_rng::generator g(42), unseeded;

	unseeded();
	wallace_rng::poisson_distribution<>(4)(unseeded);
	std::cout << g() << '\n';
	/* Past its run, so that the next word needs an engine. */
	g.discard(999);
}

static struct early_and_late {
	early_and_late() { print_word(); }
	~early_and_late() { print_word(); }
} both;

/* This one comes after the library's own destructor too, where that is linked statically. */
__attribute__((destructor(101))) static void last()
{
	print_word();
}

int main(int argc, char **)
{
	wallace_rng::generator g(1);
	std::stringstream text;

	print_word();
	text << g << wallace_rng::normal_distribution<float>(0, argc == 2 ? -1.0f : 1.0f)
	     << wallace_rng::gamma_distribution<>(argc == 3 ? -1 : 1);
	return !(text >> g);
}
