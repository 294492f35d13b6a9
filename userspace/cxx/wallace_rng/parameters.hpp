/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Each distribution's param_type, which is valid once it exists. Include <wallace.hpp>. */
#ifndef WALLACE_RNG_PARAMETERS_HPP
#define WALLACE_RNG_PARAMETERS_HPP

#include <limits>
#include <random>
#include <stdexcept>

#include <wallace.h>

#include "state.hpp"

namespace wallace_rng {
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

template <class Derived, class Real> class normal_param {
public:
	using distribution_type = Derived;

	normal_param() : normal_param(0) {}

	explicit normal_param(Real mu, Real sigma = 1) : mean_(mu), stddev_(sigma)
	{
		if (!is_finite(mu) || !is_finite(sigma) || sigma < 0)
			throw std::invalid_argument("mean and sigma must be finite, and sigma cannot be negative");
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
	static const char *state_format() { return "wallace-normal/1"; }

	state_writer &save(state_writer &state) const
	{
		return state.field("mean", mean_).field("stddev", stddev_);
	}

	static normal_param restore(state_reader &state)
	{
		const Real mu = state.field<Real>("mean");

		return normal_param(mu, state.field<Real>("stddev"));
	}

	Real mean_, stddev_;
};

template <class Derived, class Real> class exponential_param {
public:
	using distribution_type = Derived;

	exponential_param() : exponential_param(1) {}

	explicit exponential_param(Real rate) : lambda_(rate), mean_(0)
	{
		if (!is_finite(rate) || !(rate >= std::numeric_limits<Real>::min()))
			throw std::invalid_argument("lambda must be finite and positive, and not subnormal");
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
	static const char *state_format() { return "wallace-exponential/1"; }
	state_writer &save(state_writer &state) const { return state.field("lambda", lambda_); }

	static exponential_param restore(state_reader &state)
	{
		return exponential_param(state.field<Real>("lambda"));
	}

	Real lambda_, mean_;
};

} // namespace detail
} // namespace wallace_rng

#endif
