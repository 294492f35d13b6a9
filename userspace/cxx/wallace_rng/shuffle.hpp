/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Random orders. Include <wallace.hpp>. */
#ifndef WALLACE_RNG_SHUFFLE_HPP
#define WALLACE_RNG_SHUFFLE_HPP

#include <algorithm>
#include <functional>
#include <iterator>

#include "request.hpp"

namespace wallace_rng {
inline namespace v2 {

/* Its fill() writes the integers from 0 up to the count, in the order that shuffle() would give. */
template <class Int = int> class permutation : public detail::fills<permutation<Int>, Int> {
	friend class detail::fills<permutation, Int>;
	using request = detail::request<WALLACE_PERMUTATION, Int>;

	static request to_request() { return request(std::initializer_list<wallace_parameter>()); }
};

/*
 * Gives the order of wallace_generator_shuffle(), to elements of any type.
 *
 * A call without a namespace finds this as well as std::shuffle(), whose order released
 * programs rely on. The conversion to a wrapper makes this one the worse match.
 */
template <class Iterator> void shuffle(Iterator first, Iterator last, std::reference_wrapper<generator> g)
{
	using Distance = typename std::iterator_traits<Iterator>::difference_type;
	const Distance count = last - first, batch = 512;
	std::int64_t partners[batch];

	for (Distance done = 0, n; done < count; done += n) {
		detail::request<WALLACE_INTEGERS, std::int64_t> up_to_each({
			{ 0, nullptr, 0, 0, 0 }, { 0, partners, 0, 0, WALLACE_S64 } });

		n = count - done < batch ? count - done : batch;
		for (Distance i = 0; i < n; i++)
			partners[i] = done + i;
		up_to_each.fill(g, partners, static_cast<std::size_t>(n), 1);
		/* Not every type survives a swap with itself. */
		for (Distance i = 0; i < n; i++)
			if (partners[i] != done + i)
				std::iter_swap(first + (done + i), first + static_cast<Distance>(partners[i]));
		/* An unseeded order may be a secret. */
		for (Distance i = 0; !g.get().seeded() && i < n; i++)
			static_cast<volatile std::int64_t *>(partners)[i] = 0;
	}
}

} // namespace v2
} // namespace wallace_rng

#endif
