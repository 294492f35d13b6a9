/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The standard's interface to a distribution, once for all the draws. Include <wallace.hpp>. */
#ifndef WALLACE_RNG_DRAW_HPP
#define WALLACE_RNG_DRAW_HPP

#include <array>
#include <limits>
#include <string>
#include <tuple>

#include "request.hpp"
#include "shortcuts.hpp"
#include "state.hpp"

namespace wallace_rng {
inline namespace v2 {
namespace detail {

/* C++11 has no std::index_sequence. */
template <std::size_t... i> struct indices {};
template <std::size_t n, std::size_t... i> struct indices_below : indices_below<n - 1, n - 1, i...> {};
template <std::size_t... i> struct indices_below<0, i...> : indices<i...> {};

/*
 * A param_type needs its distribution's constructors and accessors. As a distribution has no
 * state but its parameters, it can simply have them all; and so the distribution's copy
 * constructor is also its constructor from a param_type.
 */
template <class Distribution> struct param_of : Distribution {
	using distribution_type = Distribution;
	using Distribution::Distribution;

	param_of() = default;
	explicit param_of(const Distribution &d) : Distribution(d) {}
};

/* The format of a saved state, then a name for each parameter, and then null. */
using name_list = std::array<const char *, WALLACE_PARAMETERS_MAX + 2>;

/* The parameters of a draw, which are valid once they exist. Derived has their names(). */
template <class Derived, wallace_draw kind, class Element, class... Parameters>
class parameters : public fills<Derived, Element> {
public:
	using param_type = param_of<Derived>;

	void reset() noexcept {}
	param_type param() const { return param_type(static_cast<const Derived &>(*this)); }
	void param(const param_type &p) { *this = p; }

	friend bool operator==(const Derived &a, const Derived &b) { return a.values_ == b.values_; }
	friend bool operator!=(const Derived &a, const Derived &b) { return !(a == b); }

	template <class Char, class Traits> friend std::basic_ostream<Char, Traits> &
	operator<<(std::basic_ostream<Char, Traits> &out, const Derived &d)
	{
		return d.save(out, all());
	}

	/* Fails as a generator's does. */
	template <class Char, class Traits> friend std::basic_istream<Char, Traits> &
	operator>>(std::basic_istream<Char, Traits> &in, Derived &d)
	{
		return d.restore(in, all());
	}

protected:
	explicit parameters(const Parameters &...values) : values_(values...)
	{
		if (!shortcut<kind, Element>::fit(values_))
			check(to_request().try_parameters());
	}

	/* The library refuses version 1, and so must be asked. */
	WALLACE_RNG_INLINE bool take_shortcut(generator &g, Element &sample) const
	{
		return shortcut<kind, Element>::fit(values_) && g.version() > stream_version::v1 &&
		       shortcut<kind, Element>::take(g, values_, sample);
	}

	template <std::size_t i>
	const typename std::tuple_element<i, std::tuple<Parameters...>>::type &get() const
	{
		return std::get<i>(values_);
	}

	template <class Engine> static generator &ours(Engine &g)
	{
		static_assert(std::is_base_of<generator, Engine>::value,
			      "this distribution needs a wallace_rng::generator, and no other engine");
		return g;
	}

private:
	friend class fills<Derived, Element>;
	using all = indices_below<sizeof...(Parameters)>;

	request<kind, Element> to_request() const { return to_request(all()); }

	template <std::size_t... i> request<kind, Element> to_request(indices<i...>) const
	{
		const wallace_parameter first = to_parameter(get<0>());

		if (kind == WALLACE_DIRICHLET)
			return request<kind, Element>({ first, to_parameter(static_cast<double>(first.count)) });
		return request<kind, Element>({ to_parameter(get<i>())... });
	}

	template <class Stream, std::size_t... i> Stream &save(Stream &out, indices<i...>) const
	{
		const std::string words[] = { to_word(get<i>())... };

		write_state(out, Derived::names().data(), words);
		return out;
	}

	template <class Stream, std::size_t... i> Stream &restore(Stream &in, indices<i...>)
	{
		const name_list names = Derived::names();
		std::string words[sizeof...(i)];
		parameters read(*this);

		read_state(in, names.data(), words);

		const bool valid[] = { from_word(words[i], std::get<i>(read.values_))... };

		for (std::size_t at = 0; at < sizeof...(i); at++)
			if (!valid[at])
				refuse_state(in, names[0], std::string("it has no valid ") + names[at + 1]);
		if (read.to_request().try_parameters())
			refuse_state(in, names[0], wallace_error());
		*this = read;
		return in;
	}

	std::tuple<Parameters...> values_;
};

/* A draw whose sample is one number. Derived hides min() and max() where it has other bounds. */
template <class Derived, wallace_draw kind, class Result, class... Parameters>
class draw : public parameters<Derived, kind, Result, Parameters...> {
public:
	using result_type = Result;

	Result min() const { return 0; }
	Result max() const { return std::numeric_limits<Result>::max(); }

	template <class Engine> WALLACE_RNG_INLINE Result operator()(Engine &g) const
	{
		Result sample = 0;

		return this->take_shortcut(this->ours(g), sample) ? sample : from_library(this->ours(g));
	}

	template <class Engine>
	WALLACE_RNG_INLINE Result operator()(Engine &g, const param_of<Derived> &p) const
	{
		return p(g);
	}

	/* A fill in which each parameter is a number, or a container with one for each sample. */
	template <class View> static void fill_each(generator &g, View &&samples,
						    const column<Parameters> &...columns,
						    unsigned int threads = 1)
	{
		as_one_block<Result>(samples, [&](Result *block, std::size_t count) {
			request<kind, Result>({ columns.for_samples(count)... }).fill(g, block, count, threads);
		});
	}

protected:
	explicit draw(Parameters... values) : draw::parameters(values...) {}

private:
	Result from_library(generator &g) const
	{
		Result sample;

		this->fill(g, &sample, 1);
		return sample;
	}
};

} // namespace detail
} // namespace v2
} // namespace wallace_rng

#endif
