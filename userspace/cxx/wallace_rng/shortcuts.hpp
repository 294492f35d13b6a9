/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Single uniform samples, inline: a call into the library costs many times their arithmetic.
 * No compiler flag or rounding mode makes them differ from a fill's. Include <wallace.hpp>.
 */
#ifndef WALLACE_RNG_SHORTCUTS_HPP
#define WALLACE_RNG_SHORTCUTS_HPP

#include <cfloat>
#include <cmath>
#include <cstdint>
#include <tuple>

#include "generator.hpp"
#include "parameters.hpp"

namespace wallace_rng {
inline namespace v2 {
namespace detail {

/*
 * Parameters that fit() are valid, and may be given to take(). If that returns false, the
 * sample is the library's to make.
 */
template <wallace_draw kind, class Result> struct shortcut {
	template <class Values> static bool fit(const Values &) { return false; }
	template <class Values> static bool take(generator &, const Values &, Result &) { return false; }
};

/* Bounds of ordinary sizes give no subnormal number, which the caller's flags might flush. */
template <class Real> struct shortcut<WALLACE_INTERVAL, Real> {
	using Values = std::tuple<Real, Real>;
	using Bits = typename std::conditional<sizeof(Real) == 4, std::uint32_t, std::uint64_t>::type;

	/* By its bits, since a compiler may be told that there is no NaN. */
	static Bits magnitude(Real x)
	{
		Bits bits;

		std::memcpy(&bits, &x, sizeof(bits));
		return bits << 1;
	}

	static bool is_ordinary(Real x)
	{
		return !magnitude(x) ||
		       (magnitude(x) > magnitude(Real(1e-15)) && magnitude(x) < magnitude(Real(1e15)));
	}

	static bool fit(const Values &bounds)
	{
		return is_ordinary(std::get<0>(bounds)) && is_ordinary(std::get<1>(bounds)) &&
		       std::get<0>(bounds) < std::get<1>(bounds);
	}

	static bool rounds_to_nearest()
	{
		static const volatile double unknown = 1;
		const double one = unknown;

		return FLT_EVAL_METHOD == 0 && rounded(one + 0.75 * DBL_EPSILON) > rounded(one + 0.25 * DBL_EPSILON);
	}

	WALLACE_RNG_INLINE static bool take(generator &g, const Values &bounds, Real &sample)
	{
		const Real a = std::get<0>(bounds), b = std::get<1>(bounds);
		const double low = rounded(static_cast<double>(a)), high = rounded(static_cast<double>(b));
		double u = 0;

		if (!rounds_to_nearest())
			return false;
		check(wallace_next_double(g.native(), nullptr, WALLACE_UNIFORM, &u));
		sample = static_cast<Real>(rounded(low + rounded(rounded(high - low) * rounded(u))));
		if (__builtin_expect(sample <= a || sample >= b, 0))
			sample = sample <= a ? a : std::nextafter(b, a);
		return true;
	}
};

/* With up to 2^32 values, the product needs no wider type, and a rejection hardly ever comes. */
template <class Int> struct shortcut<WALLACE_INTEGERS, Int> {
	using Values = std::tuple<Int, Int>;

	static std::uint64_t low(const Values &bounds) { return static_cast<std::uint64_t>(std::get<0>(bounds)); }

	static std::uint64_t width(const Values &bounds)
	{
		return static_cast<std::uint64_t>(std::get<1>(bounds)) - low(bounds);
	}

	static bool fit(const Values &bounds)
	{
		return std::get<0>(bounds) <= std::get<1>(bounds) && !(width(bounds) >> 32);
	}

	WALLACE_RNG_INLINE static bool take(generator &g, const Values &bounds, Int &sample)
	{
		const std::uint64_t range = width(bounds) + 1;
		std::uint64_t w = 0;

		check(wallace_next_u64(g.native(), nullptr, &w));
		if (__builtin_expect(w * range < range && w * range < (0 - range) % range, 0)) {
			/* The library finds the sample's spare by the position of its words. */
			if (g.seeded())
				g.seek(WALLACE_UNIFORM, g.tell(WALLACE_UNIFORM) - 2);
			return false;
		}
		sample = static_cast<Int>(low(bounds) +
					  (((w >> 32) * range + ((w & 0xffffffff) * range >> 32)) >> 32));
		return true;
	}
};

} // namespace detail
} // namespace v2
} // namespace wallace_rng

#endif
