/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Single uniform samples, inline: a call into the library costs many times their arithmetic.
 * Nothing here rounds, so no flag or mode can make it differ from a fill. Include <wallace.hpp>.
 */
#ifndef WALLACE_RNG_SHORTCUTS_HPP
#define WALLACE_RNG_SHORTCUTS_HPP

#include <cstdint>
#include <tuple>

#include "generator.hpp"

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

template <> struct shortcut<WALLACE_INTERVAL, double> {
	using Values = std::tuple<double, double>;

	/* By their bits, since a compiler may be told that there is no NaN. */
	static bool fit(const Values &bounds)
	{
		const double low = 0, high = 1;

		return !std::memcmp(&std::get<0>(bounds), &low, sizeof(low)) &&
		       !std::memcmp(&std::get<1>(bounds), &high, sizeof(high));
	}

	WALLACE_RNG_INLINE static bool take(generator &g, const Values &, double &sample)
	{
		check(wallace_next_double(g.native(), nullptr, WALLACE_UNIFORM, &sample));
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
