/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The distributions that scale a base stream, one sample of which is inline. Include <wallace.hpp>. */
#ifndef WALLACE_RNG_DISTRIBUTIONS_HPP
#define WALLACE_RNG_DISTRIBUTIONS_HPP

#include <cfloat>
#include <cstddef>
#include <limits>
#include <type_traits>

#include "generator.hpp"
#include "parameters.hpp"
#include "views.hpp"

namespace wallace_rng {
inline namespace v2 {
namespace detail {

/*
 * What the distributions share. Each is Param::offset() + Param::scale() * x, for
 * the samples x of the stream Param::kind, and has no state but its parameters.
 */
template <class Derived, class Real, class Param> class distribution {
	static_assert(std::is_floating_point<Real>::value, "samples are of a floating-point type");

public:
	using result_type = Real;
	using param_type = Param;

	void reset() noexcept {}
	param_type param() const { return param_; }
	void param(const param_type &p) { param_ = p; }
	result_type max() const { return std::numeric_limits<Real>::max(); }

	template <class Engine> WALLACE_RNG_INLINE result_type operator()(Engine &g) const
	{
		return draw(g, param_);
	}

	template <class Engine>
	WALLACE_RNG_INLINE result_type operator()(Engine &g, const param_type &p) const
	{
		return draw(g, p);
	}

	/* The same samples as @count calls would give, faster; with @threads as in C. */
	void fill(generator &g, Real *samples, std::size_t count, unsigned int threads = 1) const
	{
		if (count > PTRDIFF_MAX / sizeof(Real))
			fail(std::length_error("that many samples do not fit in memory"));
		if (count && !samples)
			fail(std::invalid_argument("the samples need somewhere to go"));
		if (count >= bulk_min && is_sample)
			return fill_in_c(g, samples, count, param_, threads);
		while (count--)
			*samples++ = draw(g, param_);
	}

	/* Fills the elements of a container or a view, such as a std::vector or an Eigen row. */
	template <class View> void fill(generator &g, View &&samples) const
	{
		for_each_block<Real>(samples, [&](Real *block, std::size_t count) {
			fill(g, block, count);
		}, best_rank());
	}

	/* Moves @g as a fill of @count would, in constant time. */
	void skip(generator &g, std::uint64_t count) const
	{
		wallace_request request;

		wallace_request_init(&request, Param::kind, narrow ? WALLACE_F32 : WALLACE_F64);
		check(wallace_generator_skip(g.native(), &request, count));
	}

	friend bool operator==(const Derived &a, const Derived &b) { return a.param_ == b.param_; }
	friend bool operator!=(const Derived &a, const Derived &b) { return !(a == b); }

	template <class Char, class Traits> friend std::basic_ostream<Char, Traits> &
	operator<<(std::basic_ostream<Char, Traits> &out, const Derived &d)
	{
		return d.save(out);
	}

	/* Fails as a generator's does. */
	template <class Char, class Traits> friend std::basic_istream<Char, Traits> &
	operator>>(std::basic_istream<Char, Traits> &in, Derived &d)
	{
		return d.restore(in);
	}

protected:
	explicit distribution(const param_type &p) : param_(p) {}

private:
	/* Fewer samples than this take longer to ask for than to draw one by one. */
	static constexpr std::size_t bulk_min = 8;
	/* Every type but float is made of a double. Can the library write it itself? */
	static constexpr bool narrow = std::is_same<Real, float>::value;
	using Sample = typename std::conditional<narrow, float, double>::type;
	static constexpr bool is_sample = sizeof(Real) == sizeof(Sample) &&
		std::numeric_limits<Real>::digits == std::numeric_limits<Sample>::digits;

	static Real scaled(Real x, const Param &p) noexcept
	{
		return rounded(p.offset() + rounded(p.scale() * x));
	}

	template <class Engine> WALLACE_RNG_INLINE static Real draw(Engine &g, const Param &p)
	{
		return draw(g, p, std::is_base_of<generator, Engine>());
	}

	/* The standard has a distribution take any engine, but only ours makes samples itself. */
	template <class Engine> static Real draw(Engine &g, const Param &p, std::false_type)
	{
		return scaled(typename Param::standard()(g), p);
	}

	WALLACE_RNG_INLINE static Real draw(generator &g, const Param &p, std::true_type)
	{
		Sample x = 0;

		/* The x87 rounds twice, so the arithmetic is left to the library. */
		if (FLT_EVAL_METHOD == 2 && is_sample) {
			fill_in_c(g, &x, 1, p, 1);
			return static_cast<Real>(x);
		}
		check(next(g.native(), &x));
		return scaled(static_cast<Real>(x), p);
	}

	WALLACE_RNG_INLINE static int next(wallace_generator *g, float *x)
	{
		return wallace_next_float(g, nullptr, Param::kind, x);
	}

	WALLACE_RNG_INLINE static int next(wallace_generator *g, double *x)
	{
		return wallace_next_double(g, nullptr, Param::kind, x);
	}

	static void fill_in_c(generator &g, void *samples, std::size_t count, const Param &p,
			      unsigned int threads)
	{
		wallace_request request;

		wallace_request_init(&request, Param::kind, narrow ? WALLACE_F32 : WALLACE_F64);
		request.threads = threads;
		request.parameters[0].value = static_cast<double>(p.offset());
		request.parameters[1].value = static_cast<double>(p.scale());
		check(wallace_generator_fill(g.native(), nullptr, &request, samples, count));
	}

	/* The operators are not Param's friends, as this class is. */
	template <class Stream> Stream &save(Stream &out) const
	{
		write_state(out, Param::names().data(), param_.values().data());
		return out;
	}

	template <class Stream> Stream &restore(Stream &in)
	{
		auto values = param_.values();

		read_state(in, Param::names().data(), values.data());
		if (const char *fault = Param::fault(values))
			refuse_state(in, Param::names()[0], fault);
		param_ = Param::of(values);
		return in;
	}

	Param param_;
};

} // namespace detail

/* mean + sigma * x, with the product and the sum each rounded. Sigma may be zero. */
template <class Real = double> class normal_distribution
	: public detail::distribution<normal_distribution<Real>, Real,
		detail::normal_param<normal_distribution<Real>, Real>> {
	using base = typename normal_distribution::distribution;

public:
	using typename base::param_type;

	normal_distribution() : normal_distribution(0) {}
	explicit normal_distribution(Real mu, Real sigma = 1) : base(param_type(mu, sigma)) {}
	explicit normal_distribution(const param_type &p) : base(p) {}

	Real mean() const { return this->param().mean(); }
	Real stddev() const { return this->param().stddev(); }
	Real min() const { return std::numeric_limits<Real>::lowest(); }
};

/* (1 / lambda) * x, with the quotient and the product each rounded. */
template <class Real = double> class exponential_distribution
	: public detail::distribution<exponential_distribution<Real>, Real,
		detail::exponential_param<exponential_distribution<Real>, Real>> {
	using base = typename exponential_distribution::distribution;

public:
	using typename base::param_type;

	exponential_distribution() : exponential_distribution(1) {}
	explicit exponential_distribution(Real rate) : base(param_type(rate)) {}
	explicit exponential_distribution(const param_type &p) : base(p) {}

	Real lambda() const { return this->param().lambda(); }
	Real min() const { return 0; }
};

} // namespace v2
} // namespace wallace_rng

#endif
