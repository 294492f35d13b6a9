/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Which elements a container or a view has. Its data() and size() do not tell: a row of
 * an Eigen matrix has both, and lies elsewhere. Include <wallace.hpp>.
 *
 * Each for_each_block() calls @fill(pointer, count) for the elements in their order.
 * The one of the highest rank that compiles is chosen.
 */
#ifndef WALLACE_RNG_VIEWS_HPP
#define WALLACE_RNG_VIEWS_HPP

#include <cstddef>
#include <iterator>
#include <type_traits>

#include "errors.hpp"

namespace wallace_rng {
inline namespace v2 {
namespace detail {

template <int n> struct rank : rank<n - 1> {};
template <> struct rank<0> {};
using best_rank = rank<5>;

template <class Real, class Element> Real *address(Element &&element)
{
	static_assert(std::is_same<Element, Real &>::value,
		      "fill() needs writable elements of the distribution's own type");
	return &element;
}

/* Gathers elements into blocks for as long as each follows the last in memory. */
template <class Real, class Next, class Fill> void coalesce(std::size_t count, Next next, Fill fill)
{
	Real *block = nullptr;
	std::size_t length = 0;

	for (std::size_t i = 0; i < count; i++, length++) {
		Real *element = next(i);

		if (element != block + length) {
			fill(block, length);
			block = element;
			length = 0;
		}
	}
	fill(block, length);
}

/* Has the view its first and last elements where data() and size() would have them? */
template <class Real, class View, class At>
auto is_flat(View &view, std::size_t count, At at, rank<1>) -> decltype(view.data() == at(0))
{
	return view.data() == at(0) && view.data() + (count - 1) == at(count - 1);
}

template <class Real, class View, class At> bool is_flat(View &, std::size_t, At, rank<0>)
{
	return false;
}

/* Eigen's matrices, maps and blocks, in their storage order. */
template <class Real, class View, class Fill>
auto for_each_block(View &view, Fill fill, rank<5>) -> decltype(void(view.outerStride()))
{
	const std::size_t inner = static_cast<std::size_t>(view.innerSize());
	const std::size_t count = static_cast<std::size_t>(view.size());
	const std::ptrdiff_t step = view.innerStride(), line = view.outerStride();
	Real *const first = view.data();

	if (step == 1 && (count == inner || line == view.innerSize()))
		return fill(first, count);
	coalesce<Real>(count, [=](std::size_t i) {
		return first + static_cast<std::ptrdiff_t>(i / inner) * line +
		       static_cast<std::ptrdiff_t>(i % inner) * step;
	}, fill);
}

/* Kokkos's views, which have no order of their own. */
template <class Real, class View, class Fill>
auto for_each_block(View &view, Fill fill, rank<4>) -> decltype(void(view.span_is_contiguous()))
{
	if (!view.span_is_contiguous())
		fail(std::invalid_argument("fill() needs a view of this kind to be contiguous"));
	fill(view.data(), static_cast<std::size_t>(view.size()));
}

/* Whatever has iterators. */
template <class Real, class View, class Fill>
auto for_each_block(View &view, Fill fill, rank<3>) -> decltype(void(*std::begin(view)))
{
	auto next = std::begin(view);
	const auto count = static_cast<std::size_t>(std::distance(next, std::end(view)));
	const auto at = [&](std::size_t i) {
		return address<Real>(*std::next(next, static_cast<std::ptrdiff_t>(i)));
	};

	if (count && is_flat<Real>(view, count, at, rank<1>()))
		return fill(at(0), count);
	coalesce<Real>(count, [&](std::size_t) { return address<Real>(*next++); }, fill);
}

template <class Real, class View, class At, class Fill> void by_index(View &view, At at, Fill fill)
{
	const auto count = static_cast<std::size_t>(view.size());

	if (count && is_flat<Real>(view, count, at, rank<1>()))
		return fill(at(0), count);
	coalesce<Real>(count, at, fill);
}

template <class Real, class Element> using if_element =
	typename std::enable_if<std::is_same<Element, Real &>::value>::type;

/* Whatever has view[i]. */
template <class Real, class View, class Fill>
auto for_each_block(View &view, Fill fill, rank<2>) -> if_element<Real, decltype(view[view.size()])>
{
	by_index<Real>(view, [&](std::size_t i) {
		return &view[static_cast<decltype(view.size())>(i)];
	}, fill);
}

/* A view with nothing but a stride, in elements. */
template <class Real, class View, class Fill>
auto for_each_block(View &view, Fill fill, rank<1>) -> decltype(void(view.data() + view.stride()))
{
	by_index<Real>(view, [&](std::size_t i) -> Real * {
		return view.data() + static_cast<std::ptrdiff_t>(i) * static_cast<std::ptrdiff_t>(view.stride());
	}, fill);
}

/* Anything else says no more of itself than data() and size(), and is taken at its word. */
template <class Real, class View, class Fill> void for_each_block(View &view, Fill fill, rank<0>)
{
	fill(view.data(), static_cast<std::size_t>(view.size()));
}

} // namespace detail
} // namespace v2
} // namespace wallace_rng

#endif
