/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* How a draw's types and parameters become a request to the library. Include <wallace.hpp>. */
#ifndef WALLACE_RNG_REQUEST_HPP
#define WALLACE_RNG_REQUEST_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <type_traits>
#include <vector>

#include "generator.hpp"
#include "views.hpp"

namespace wallace_rng {
inline namespace v2 {
namespace detail {

constexpr bool gives_integers(wallace_draw kind)
{
	return kind == WALLACE_INTEGERS || kind == WALLACE_PERMUTATION || kind == WALLACE_POISSON ||
	       kind == WALLACE_BINOMIAL;
}

constexpr std::uint32_t by_size(std::size_t size, std::uint32_t one, std::uint32_t two,
				std::uint32_t four, std::uint32_t eight)
{
	return size == 1 ? one : size == 2 ? two : size == 4 ? four : eight;
}

template <class Number> constexpr std::uint32_t format_of()
{
	return std::is_floating_point<Number>::value ?
		       by_size(sizeof(Number), 0, 0, WALLACE_F32, WALLACE_F64) :
	       std::is_signed<Number>::value ?
		       by_size(sizeof(Number), WALLACE_S8, WALLACE_S16, WALLACE_S32, WALLACE_S64) :
		       by_size(sizeof(Number), WALLACE_U8, WALLACE_U16, WALLACE_U32, WALLACE_U64);
}

/* Each points into its argument. An integer that a double may not hold goes as an array of one. */
template <class Number> wallace_parameter to_parameter(const Number &number)
{
	const double exact_below = 9007199254740992.0, value = static_cast<double>(number);

	if (std::is_integral<Number>::value && (value >= exact_below || value <= -exact_below))
		return { 0, &number, 1, 0, format_of<Number>() };
	return { value, nullptr, 0, 0, 0 };
}

template <class Number> wallace_parameter to_parameter(const std::vector<Number> &numbers)
{
	/* An empty vector may have no address, which would mean one value. */
	static const Number none = 0;

	return { 0, numbers.empty() ? &none : numbers.data(), numbers.size(), 0, format_of<Number>() };
}

/* An argument of fill_each(): one value for all samples, or a container with one for each. */
template <class Number> class column {
	using Wide = typename std::conditional<std::is_floating_point<Number>::value, double,
		typename std::conditional<format_of<Number>() == WALLACE_U64,
					  std::uint64_t, std::int64_t>::type>::type;

public:
	column(Number value) : value_(value) {}
	column(const std::vector<Wide> &values) : varies_(true), borrowed_(&values) {}

	template <class Range, class Element = typename std::decay<
		decltype(*std::begin(std::declval<const Range &>()))>::type>
	column(const Range &values) : varies_(true), copy_(std::begin(values), std::end(values))
	{
		static_assert(std::is_floating_point<Number>::value || std::is_same<Element, Number>::value,
			      "an array of integer parameters has the type of the samples");
	}

	wallace_parameter for_samples(std::size_t count) const
	{
		const std::vector<Wide> &values = borrowed_ ? *borrowed_ : copy_;

		if (varies_ && values.size() != count)
			fail(std::invalid_argument("a parameter's array needs one value for each sample"));
		return varies_ ? to_parameter(values) : to_parameter(value_);
	}

private:
	Number value_ = 0;
	bool varies_ = false;
	const std::vector<Wide> *borrowed_ = nullptr;
	std::vector<Wide> copy_;
};

/* The library alone knows the limits. It checks single values even in a fill of nothing. */
inline int try_request(const wallace_request &request)
{
	static thread_local generator idle(stream_version::v3, 0);

	return wallace_generator_fill(idle.native(), nullptr, &request, nullptr, 0);
}

template <wallace_draw kind, class Element> class request {
	static_assert(gives_integers(kind) || std::is_same<Element, float>::value ||
		      std::is_same<Element, double>::value,
		      "the samples of this distribution are float or double");
	static_assert(!gives_integers(kind) || (std::is_integral<Element>::value &&
		      !std::is_same<Element, bool>::value && sizeof(Element) <= 8),
		      "the samples of this distribution are integers of 8 to 64 bits");

public:
	explicit request(std::initializer_list<wallace_parameter> parameters)
	{
		wallace_request_init(&c_, kind, format_of<Element>());
		std::copy(parameters.begin(), parameters.end(), c_.parameters);
		/* Trials are always signed. Those that become negative are beyond the limit anyway. */
		if (kind == WALLACE_BINOMIAL)
			c_.parameters[0].format = WALLACE_S64;
	}

	int try_parameters()
	{
		const wallace_parameter first = c_.parameters[0];
		int error = 0;

		if (kind != WALLACE_DIRICHLET)
			return try_request(c_);
		for (std::size_t i = 0; i < first.count && !error; i++) {
			c_.parameters[0] = to_parameter(static_cast<const Element *>(first.values)[i]);
			error = try_request(c_);
		}
		c_.parameters[0] = first;
		return error;
	}

	void fill(generator &g, Element *samples, std::size_t count, unsigned int threads)
	{
		if (count > PTRDIFF_MAX / sizeof(Element))
			fail(std::length_error("that many samples do not fit in memory"));
		c_.threads = threads;
		check(wallace_generator_fill(g.native(), nullptr, &c_, samples, count));
	}

	void skip(generator &g, std::uint64_t count) const
	{
		check(wallace_generator_skip(g.native(), &c_, count));
	}

private:
	wallace_request c_;
};

/* The bulk calls of a class whose to_request() says what it draws. */
template <class Derived, class Element> class fills {
public:
	/* The same samples as @count calls would give, faster; with @threads as in C. */
	void fill(generator &g, Element *samples, std::size_t count, unsigned int threads = 1) const
	{
		static_cast<const Derived &>(*this).to_request().fill(g, samples, count, threads);
	}

	/* Fills the elements of a container or a view, such as a std::vector or an Eigen row. */
	template <class View> void fill(generator &g, View &&samples) const
	{
		as_one_block<Element>(samples, [&](Element *block, std::size_t count) {
			fill(g, block, count);
		});
	}

	/* Moves @g as a fill of @count would, in constant time. */
	void skip(generator &g, std::uint64_t count) const
	{
		static_cast<const Derived &>(*this).to_request().skip(g, count);
	}
};

} // namespace detail
} // namespace v2
} // namespace wallace_rng

#endif
