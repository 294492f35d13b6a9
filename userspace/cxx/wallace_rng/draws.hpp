/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The distributions of enum wallace_draw, under the standard's names. Include <wallace.hpp>. */
#ifndef WALLACE_RNG_DRAWS_HPP
#define WALLACE_RNG_DRAWS_HPP

#include <limits>
#include <vector>

#include "draw.hpp"

namespace wallace_rng {
inline namespace v2 {

/* From a up to b, which never comes unless it equals a. */
template <class Real = double> class uniform_real_distribution
	: public detail::draw<uniform_real_distribution<Real>, WALLACE_INTERVAL, Real, Real, Real> {
public:
	uniform_real_distribution() : uniform_real_distribution(0) {}
	explicit uniform_real_distribution(Real low, Real high = 1)
		: uniform_real_distribution::draw(low, high) {}

	Real a() const { return this->template get<0>(); }
	Real b() const { return this->template get<1>(); }
	Real min() const { return a(); }
	Real max() const { return b(); }
	static detail::name_list names() { return { { "wallace-uniform-real/1", "a", "b" } }; }
};

/* From a to b, both included. */
template <class Int = int> class uniform_int_distribution
	: public detail::draw<uniform_int_distribution<Int>, WALLACE_INTEGERS, Int, Int, Int> {
public:
	uniform_int_distribution() : uniform_int_distribution(0) {}
	explicit uniform_int_distribution(Int low, Int high = std::numeric_limits<Int>::max())
		: uniform_int_distribution::draw(low, high) {}

	Int a() const { return this->template get<0>(); }
	Int b() const { return this->template get<1>(); }
	Int min() const { return a(); }
	Int max() const { return b(); }
	static detail::name_list names() { return { { "wallace-uniform-int/1", "a", "b" } }; }
};

/* Its logarithm has the mean m and the standard deviation s. */
template <class Real = double> class lognormal_distribution
	: public detail::draw<lognormal_distribution<Real>, WALLACE_LOGNORMAL, Real, Real, Real> {
public:
	lognormal_distribution() : lognormal_distribution(0) {}
	explicit lognormal_distribution(Real mean, Real sigma = 1)
		: lognormal_distribution::draw(mean, sigma) {}

	Real m() const { return this->template get<0>(); }
	Real s() const { return this->template get<1>(); }
	static detail::name_list names() { return { { "wallace-lognormal/1", "m", "s" } }; }
};

template <class Real = double> class gamma_distribution
	: public detail::draw<gamma_distribution<Real>, WALLACE_GAMMA, Real, Real, Real> {
public:
	gamma_distribution() : gamma_distribution(1) {}
	explicit gamma_distribution(Real shape, Real scale = 1)
		: gamma_distribution::draw(shape, scale) {}

	Real alpha() const { return this->template get<0>(); }
	Real beta() const { return this->template get<1>(); }
	static detail::name_list names() { return { { "wallace-gamma/1", "alpha", "beta" } }; }
};

template <class Real = double> class chi_squared_distribution
	: public detail::draw<chi_squared_distribution<Real>, WALLACE_CHI_SQUARED, Real, Real> {
public:
	chi_squared_distribution() : chi_squared_distribution(1) {}
	explicit chi_squared_distribution(Real df) : chi_squared_distribution::draw(df) {}

	Real n() const { return this->template get<0>(); }
	static detail::name_list names() { return { { "wallace-chi-squared/1", "n" } }; }
};

template <class Real = double> class noncentral_chi_squared_distribution
	: public detail::draw<noncentral_chi_squared_distribution<Real>, WALLACE_NONCENTRAL_CHI_SQUARED,
			      Real, Real, Real> {
public:
	noncentral_chi_squared_distribution() : noncentral_chi_squared_distribution(1) {}
	explicit noncentral_chi_squared_distribution(Real df, Real noncentrality = 1)
		: noncentral_chi_squared_distribution::draw(df, noncentrality) {}

	Real n() const { return this->template get<0>(); }
	Real lambda() const { return this->template get<1>(); }

	static detail::name_list names()
	{
		return { { "wallace-noncentral-chi-squared/1", "n", "lambda" } };
	}
};

template <class Real = double> class student_t_distribution
	: public detail::draw<student_t_distribution<Real>, WALLACE_STUDENT_T, Real, Real> {
public:
	student_t_distribution() : student_t_distribution(1) {}
	explicit student_t_distribution(Real df) : student_t_distribution::draw(df) {}

	Real n() const { return this->template get<0>(); }
	Real min() const { return std::numeric_limits<Real>::lowest(); }
	static detail::name_list names() { return { { "wallace-student-t/1", "n" } }; }
};

template <class Real = double> class beta_distribution
	: public detail::draw<beta_distribution<Real>, WALLACE_BETA, Real, Real, Real> {
public:
	beta_distribution() : beta_distribution(1) {}
	explicit beta_distribution(Real a, Real b = 1) : beta_distribution::draw(a, b) {}

	Real alpha() const { return this->template get<0>(); }
	Real beta() const { return this->template get<1>(); }
	Real max() const { return 1; }
	static detail::name_list names() { return { { "wallace-beta/1", "alpha", "beta" } }; }
};

/* The mean must be ten standard deviations below the greatest Int. */
template <class Int = int> class poisson_distribution
	: public detail::draw<poisson_distribution<Int>, WALLACE_POISSON, Int, double> {
public:
	poisson_distribution() : poisson_distribution(1) {}
	explicit poisson_distribution(double mu) : poisson_distribution::draw(mu) {}

	double mean() const { return this->template get<0>(); }
	static detail::name_list names() { return { { "wallace-poisson/1", "mean" } }; }
};

template <class Int = int> class binomial_distribution
	: public detail::draw<binomial_distribution<Int>, WALLACE_BINOMIAL, Int, Int, double> {
public:
	binomial_distribution() : binomial_distribution(1) {}
	explicit binomial_distribution(Int trials, double probability = 0.5)
		: binomial_distribution::draw(trials, probability) {}

	Int t() const { return this->template get<0>(); }
	double p() const { return this->template get<1>(); }
	Int max() const { return t(); }
	static detail::name_list names() { return { { "wallace-binomial/1", "t", "p" } }; }
};

/* The bounds are in the samples' own units, and may be infinite. */
template <class Real = double> class truncated_normal_distribution
	: public detail::draw<truncated_normal_distribution<Real>, WALLACE_TRUNCATED_NORMAL,
			      Real, Real, Real, Real, Real> {
public:
	truncated_normal_distribution() : truncated_normal_distribution(0) {}
	explicit truncated_normal_distribution(Real mu, Real sigma = 1,
					       Real a = -std::numeric_limits<Real>::infinity(),
					       Real b = std::numeric_limits<Real>::infinity())
		: truncated_normal_distribution::draw(mu, sigma, a, b) {}

	Real loc() const { return this->template get<0>(); }
	Real scale() const { return this->template get<1>(); }
	Real low() const { return this->template get<2>(); }
	Real high() const { return this->template get<3>(); }
	Real min() const { return low(); }
	Real max() const { return high(); }

	static detail::name_list names()
	{
		return { { "wallace-truncated-normal/1", "loc", "scale", "low", "high" } };
	}
};

/*
 * A sample is a row with an element for each alpha. A fill writes row after row, and its
 * count, like that of skip(), is of elements.
 */
template <class Real = double> class dirichlet_distribution
	: public detail::parameters<dirichlet_distribution<Real>, WALLACE_DIRICHLET, Real,
				    std::vector<Real>> {
public:
	using result_type = std::vector<Real>;

	dirichlet_distribution() : dirichlet_distribution({ 1, 1 }) {}
	explicit dirichlet_distribution(const std::vector<Real> &alphas)
		: dirichlet_distribution::parameters(not_empty(alphas)) {}
	dirichlet_distribution(std::initializer_list<Real> alphas)
		: dirichlet_distribution(result_type(alphas)) {}

	result_type alpha() const { return this->template get<0>(); }
	result_type min() const { return result_type(length(), 0); }
	result_type max() const { return result_type(length(), 1); }
	static detail::name_list names() { return { { "wallace-dirichlet/1", "alpha" } }; }

	template <class Engine> result_type operator()(Engine &g) const
	{
		result_type row(length());

		this->fill(this->ours(g), row);
		return row;
	}

	template <class Engine>
	result_type operator()(Engine &g, const detail::param_of<dirichlet_distribution> &p) const
	{
		return p(g);
	}

private:
	std::size_t length() const { return this->template get<0>().size(); }

	static const result_type &not_empty(const result_type &alphas)
	{
		if (alphas.empty())
			detail::fail(std::invalid_argument("Dirichlet's alpha cannot be empty"));
		return alphas;
	}
};

} // namespace v2
} // namespace wallace_rng

#endif
