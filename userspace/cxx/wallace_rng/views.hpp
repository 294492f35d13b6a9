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

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <type_traits>
#include <vector>

#include "errors.hpp"

namespace wallace_rng {
inline namespace v2 {
namespace detail {

template <int n> struct rank : rank<n - 1> {};
template <> struct rank<0> {};
using best_rank = rank<6>;

template <class Real, class Element> using if_element =
	typename std::enable_if<std::is_same<Element, Real &>::value>::type;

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

template <class Real, class Allocator, class Fill>
void for_each_block(std::vector<Real, Allocator> &vector, Fill fill, rank<6>)
{
	fill(vector.data(), vector.size());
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
auto for_each_block(View &view, Fill fill, rank<3>) -> if_element<Real, decltype(*std::begin(view))>
{
	auto next = std::begin(view);
	const auto count = static_cast<std::size_t>(std::distance(next, std::end(view)));

	if (count && std::is_pointer<decltype(next)>::value)
		return fill(&*next, count);
	coalesce<Real>(count, [&](std::size_t) { return &*next++; }, fill);
}

/* Whatever has view[i]. */
template <class Real, class View, class Fill>
auto for_each_block(View &view, Fill fill, rank<2>) -> if_element<Real, decltype(view[view.size()])>
{
	coalesce<Real>(static_cast<std::size_t>(view.size()), [&](std::size_t i) {
		return &view[static_cast<decltype(view.size())>(i)];
	}, fill);
}

template <class View> auto row_length(View &view, rank<1>) -> decltype(std::ptrdiff_t(view.cols()))
{
	return static_cast<std::ptrdiff_t>(view.cols());
}

template <class View> std::ptrdiff_t row_length(View &, rank<0>)
{
	return 1;
}

/* A stride may be between elements or between rows, so only one that leaves no gap is safe. */
template <class Real, class View, class Fill>
auto for_each_block(View &view, Fill fill, rank<1>) -> decltype(void(view.data() + view.stride()))
{
	if (static_cast<std::ptrdiff_t>(view.stride()) != row_length(view, rank<1>()))
		fail(std::invalid_argument("fill() needs a view of this kind to be contiguous"));
	fill(view.data(), static_cast<std::size_t>(view.size()));
}

/* Anything else says no more of itself than data() and size(), and is taken at its word. */
template <class Real, class View, class Fill> void for_each_block(View &view, Fill fill, rank<0>)
{
	fill(view.data(), static_cast<std::size_t>(view.size()));
}

/* Calls @fill once for all the elements, by way of a copy if they do not lie in one block. */
template <class Element, class View, class Fill> void as_one_block(View &view, Fill fill)
{
	Element *last = nullptr;
	std::size_t blocks = 0, total = 0;

	for_each_block<Element>(view, [&](Element *block, std::size_t count) {
		last = block;
		blocks += count != 0;
		total += count;
	}, best_rank());
	if (blocks <= 1)
		return fill(last, total);

	std::vector<Element> copy(total);
	const Element *next = copy.data();

	fill(copy.data(), total);
	for_each_block<Element>(view, [&](Element *block, std::size_t count) {
		std::copy_n(next, count, block);
		next += count;
	}, best_rank());
}

} // namespace detail
} // namespace v2
} // namespace wallace_rng

#endif
