/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* How a failure is reported. Include <wallace.hpp>. */
#ifndef WALLACE_RNG_ERRORS_HPP
#define WALLACE_RNG_ERRORS_HPP

#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <system_error>

#include <wallace_generator.h>

/* For the calls on the way to one sample, which Clang would otherwise leave as calls. */
#define WALLACE_RNG_INLINE __attribute__((always_inline))

/*
 * The inline namespace has a new name whenever the classes change their layout, so
 * that a program may link code that was compiled with another release's headers.
 */
namespace wallace_rng {
inline namespace v2 {
namespace detail {

/* Without exceptions it aborts, as the standard library does. */
template <class Error> [[noreturn]] void fail(const Error &error)
{
#ifdef __cpp_exceptions
	throw error;
#else
	std::fprintf(stderr, "libwallace: %s\n", error.what());
	std::abort();
#endif
}

[[noreturn]] __attribute__((noinline, cold)) inline void fail_with(int result)
{
	if (result == -EINVAL)
		fail(std::invalid_argument(wallace_error()));
	if (result == -ESPIPE)
		fail(std::logic_error(wallace_error()));
	fail(std::system_error(-result, std::generic_category(), wallace_error()));
}

/* Takes what a call into the library has returned. */
inline void check(int result)
{
	if (__builtin_expect(result, 0))
		fail_with(result);
}

} // namespace detail
} // namespace v2
} // namespace wallace_rng

#endif
