/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Each distribution's param_type, which is valid once it exists. Include <wallace.hpp>. */
#ifndef WALLACE_RNG_PARAMETERS_HPP
#define WALLACE_RNG_PARAMETERS_HPP

#include <array>
#include <limits>
#include <random>

#include "errors.hpp"

namespace wallace_rng {
inline namespace v2 {
namespace detail {

template <class Derived, class Real, class Param> class distribution;

/* No compiler or flag can fuse or reorder the arithmetic on either side of this. */
template <class Real> inline Real rounded(Real value) noexcept
{
	volatile Real stored = value;

	return stored;
}

/* The same without a trip to memory, for the two types that are meant to be fast. */
#if defined(__SSE2_MATH__) || defined(__aarch64__)
#ifdef __aarch64__
#define WALLACE_RNG_REGISTER "+w"
#else
#define WALLACE_RNG_REGISTER "+x"
#endif
inline float rounded(float value) noexcept
{
	__asm__("" : WALLACE_RNG_REGISTER(value));
	return value;
}

inline double rounded(double value) noexcept
{
	__asm__("" : WALLACE_RNG_REGISTER(value));
	return value;
}
#undef WALLACE_RNG_REGISTER
#endif

template <class Real> bool is_finite(Real value) noexcept
{
	return value >= std::numeric_limits<Real>::lowest() &&
	       value <= std::numeric_limits<Real>::max();
}

inline void require(const char *fault)
{
	if (fault)
		fail(std::invalid_argument(fault));
}

template <class Derived, class Real> class normal_param {
public:
	using distribution_type = Derived;

	normal_param() : normal_param(0) {}

	explicit normal_param(Real mu, Real sigma = 1) : mean_(mu), stddev_(sigma)
	{
		require(fault(values()));
	}

	Real mean() const { return mean_; }
	Real stddev() const { return stddev_; }

	friend bool operator==(const normal_param &a, const normal_param &b)
	{
		return a.mean_ == b.mean_ && a.stddev_ == b.stddev_;
	}

	friend bool operator!=(const normal_param &a, const normal_param &b) { return !(a == b); }

private:
	friend class distribution<Derived, Real, normal_param>;

	using standard = std::normal_distribution<Real>;
	static constexpr wallace_distribution kind = WALLACE_NORMAL;

	Real offset() const { return mean_; }
	Real scale() const { return stddev_; }
	std::array<Real, 2> values() const { return { { mean_, stddev_ } }; }
	static normal_param of(const std::array<Real, 2> &v) { return normal_param(v[0], v[1]); }
	static std::array<const char *, 4> names() { return { { "wallace-normal/1", "mean", "stddev" } }; }

	static const char *fault(const std::array<Real, 2> &v)
	{
		return is_finite(v[0]) && is_finite(v[1]) && v[1] >= 0 ? nullptr :
		       "mean and sigma must be finite, and sigma cannot be negative";
	}

	Real mean_, stddev_;
};

template <class Derived, class Real> class exponential_param {
public:
	using distribution_type = Derived;

	exponential_param() : exponential_param(1) {}

	explicit exponential_param(Real rate) : lambda_(rate), mean_(0)
	{
		require(fault(values()));
		mean_ = rounded(1 / rounded(rate));
	}

	Real lambda() const { return lambda_; }

	friend bool operator==(const exponential_param &a, const exponential_param &b)
	{
		return a.lambda_ == b.lambda_;
	}

	friend bool operator!=(const exponential_param &a, const exponential_param &b)
	{
		return !(a == b);
	}

private:
	friend class distribution<Derived, Real, exponential_param>;

	using standard = std::exponential_distribution<Real>;
	static constexpr wallace_distribution kind = WALLACE_EXPONENTIAL;

	Real offset() const { return 0; }
	Real scale() const { return mean_; }
	std::array<Real, 1> values() const { return { { lambda_ } }; }
	static exponential_param of(const std::array<Real, 1> &v) { return exponential_param(v[0]); }
	static std::array<const char *, 3> names() { return { { "wallace-exponential/1", "lambda" } }; }

	static const char *fault(const std::array<Real, 1> &v)
	{
		return is_finite(v[0]) && v[0] >= std::numeric_limits<Real>::min() ? nullptr :
		       "lambda must be finite and positive, and not subnormal";
	}

	Real lambda_, mean_;
};

} // namespace detail
} // namespace v2
} // namespace wallace_rng

#endif
