/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The engine, in the standard's sense. Include <wallace.hpp>. */
#ifndef WALLACE_RNG_GENERATOR_HPP
#define WALLACE_RNG_GENERATOR_HPP

#include <cstring>
#include <string>
#include <utility>

#include "state.hpp"

namespace wallace_rng {
inline namespace v2 {
namespace detail {
template <class Sequence> using if_seed_sequence = decltype(std::declval<Sequence &>().generate(
	std::declval<std::uint32_t *>(), std::declval<std::uint32_t *>()));
} // namespace detail

/* Which samples a seed means. It is no integer, so that it cannot be taken for the seed. */
enum class stream_version : std::uint32_t {
	v1 = WALLACE_STREAM_V1,
	v2 = WALLACE_STREAM_V2,
	v3 = WALLACE_STREAM_V3
};

/*
 * The C library's generator, which has nothing to destroy. As an engine it gives the
 * uniform stream's words. It belongs to one thread at a time, but for its const calls.
 */
class generator {
public:
	using result_type = std::uint32_t;

	/* Unseeded: its samples never come again, in a copy, a saved state or a forked child. */
	explicit generator(stream_version v) { detail::check(wallace_generator_init(&c_, to_c(v))); }

	/* Seeded. Each @stream of a seed is independent of the others. */
	explicit generator(stream_version v, std::uint64_t number, std::uint64_t stream = 0)
	{
		detail::check(wallace_generator_seed(&c_, to_c(v), number, stream));
	}

	/* The same from a decimal number below 2^256, or 64 hex digits. */
	explicit generator(stream_version v, const std::string &text, std::uint64_t stream = 0)
	{
		if (text.find('\0') != text.npos)
			detail::fail(std::invalid_argument("a seed has no NUL in it"));
		detail::check(wallace_generator_seed_text(&c_, to_c(v), text.c_str(), stream));
	}

	/* The same from a std::seed_seq, whose first word becomes the most significant. */
	template <class Sequence, class = detail::if_seed_sequence<Sequence>>
	explicit generator(stream_version v, Sequence &sequence, std::uint64_t stream = 0)
	{
		result_type words[WALLACE_SEED_BYTES / 4];
		std::uint8_t bytes[WALLACE_SEED_BYTES];

		sequence.generate(words, words + WALLACE_SEED_BYTES / 4);
		for (int i = 0; i < WALLACE_SEED_BYTES; i++)
			bytes[i] = static_cast<std::uint8_t>(words[i / 4] >> (24 - i % 4 * 8));
		detail::check(wallace_generator_seed_bytes(&c_, to_c(v), bytes, stream));
	}

	/* The same from a file that "wallace seed" wrote, or a container's /run/wallace/seed. */
	static generator from_seed_file(stream_version v, const std::string &path,
					std::uint64_t stream = 0)
	{
		generator result(0);

		detail::check(wallace_generator_seed_file(&result.c_, to_c(v), path.c_str(), stream));
		return result;
	}

	/* Without a version each of them means 2, for ever. */
	generator() noexcept : generator(stream_version::v2) {}

	explicit generator(std::uint64_t number, std::uint64_t stream = 0) noexcept
		: generator(stream_version::v2, number, stream) {}

	explicit generator(const std::string &text, std::uint64_t stream = 0)
		: generator(stream_version::v2, text, stream) {}

	template <class Sequence, class = detail::if_seed_sequence<Sequence>>
	explicit generator(Sequence &sequence, std::uint64_t stream = 0)
		: generator(stream_version::v2, sequence, stream) {}

	static generator from_seed_file(const std::string &path, std::uint64_t stream = 0)
	{
		return from_seed_file(stream_version::v2, path, stream);
	}

	generator(const generator &) noexcept = default;
	generator &operator=(const generator &) noexcept = default;

	/* A move leaves @other unseeded, so that it cannot repeat what this one gives. */
	generator(generator &&other) noexcept : c_(other.c_) { other.forget(); }

	generator &operator=(generator &&other) noexcept
	{
		if (this != &other) {
			c_ = other.c_;
			other.forget();
		}
		return *this;
	}

	friend void swap(generator &a, generator &b) noexcept { std::swap(a.c_, b.c_); }

	/* Each starts again, as its constructor does. The version stays, but 1 becomes 2. */
	void seed() noexcept { become(generator(next_version())); }

	void seed(const std::string &text, std::uint64_t stream = 0)
	{
		become(generator(next_version(), text, stream));
	}

	void seed(std::uint64_t number, std::uint64_t stream = 0) noexcept
	{
		become(generator(next_version(), number, stream));
	}

	template <class Sequence, class = detail::if_seed_sequence<Sequence>>
	void seed(Sequence &sequence, std::uint64_t stream = 0)
	{
		become(generator(next_version(), sequence, stream));
	}

	/* Insists on the device or the process, which changes no seeded sample. */
	void source(wallace_source place) noexcept { wallace_generator_set_source(&c_, place); }

	static constexpr result_type min() { return 0; }
	static constexpr result_type max() { return 0xffffffff; }

	WALLACE_RNG_INLINE result_type operator()()
	{
		result_type word = 0;

		detail::check(wallace_next_u32(&c_, nullptr, &word));
		return word;
	}

	bool seeded() const noexcept { return c_.flags & WALLACE_SEEDED; }
	stream_version version() const noexcept { return static_cast<stream_version>(c_.version); }

	/* Skips @words at once. */
	void discard(unsigned long long words)
	{
		if (seeded())
			seek(WALLACE_UNIFORM, words > seek_max ? words : tell(WALLACE_UNIFORM) + words);
	}

	/* The number of the next sample of a seeded stream, whichever types took the others. */
	std::uint64_t tell(wallace_distribution distribution) const
	{
		std::uint64_t sample = 0;

		detail::check(wallace_generator_tell(&c_, distribution, &sample));
		return sample;
	}

	/* Moves a seeded stream to that number, which is at most 2^58. */
	void seek(wallace_distribution distribution, std::uint64_t sample)
	{
		const int result = wallace_generator_seek(&c_, distribution, sample);

		if (result == -EINVAL && sample > seek_max)
			detail::fail(std::out_of_range(wallace_error()));
		detail::check(result);
	}

	/* For the calls of wallace_generator(3). */
	wallace_generator *native() noexcept { return &c_; }
	const wallace_generator *native() const noexcept { return &c_; }

	/* Will they give the same samples? An unseeded generator equals only itself. */
	friend bool operator==(const generator &a, const generator &b) noexcept
	{
		return wallace_generator_equal(&a.c_, &b.c_);
	}

	friend bool operator!=(const generator &a, const generator &b) noexcept
	{
		return !(a == b);
	}

	template <class Char, class Traits> friend std::basic_ostream<Char, Traits> &
	operator<<(std::basic_ostream<Char, Traits> &out, const generator &g)
	{
		char text[WALLACE_STATE_CHARS];

		detail::check(wallace_generator_save(&g.c_, text));
		out.width(0);
		return out << text;
	}

	/* Anything but a whole state sets failbit, throws, and leaves @g as it was. */
	template <class Char, class Traits> friend std::basic_istream<Char, Traits> &
	operator>>(std::basic_istream<Char, Traits> &in, generator &g)
	{
		const auto place = static_cast<wallace_source>(g.c_.source);

		if (wallace_generator_restore(&g.c_, detail::read_words(in).c_str()))
			detail::refuse_state(in, "wallace-generator/1", wallace_error());
		g.source(place);
		return in;
	}

private:
	static constexpr std::uint64_t seek_max = std::uint64_t(1) << 58;

	static std::uint32_t to_c(stream_version v) noexcept { return static_cast<std::uint32_t>(v); }

	/* Before there was a choice, seed() meant version 2 whatever state had been read. */
	stream_version next_version() const noexcept
	{
		return version() < stream_version::v2 ? stream_version::v2 : version();
	}

	/* Where samples are made is no part of a state. */
	void become(const generator &other) noexcept
	{
		const auto place = static_cast<wallace_source>(c_.source);

		c_ = other.c_;
		source(place);
	}

	/* What wallace_generator_init() leaves, without the cost of new keys for the thread. */
	void forget() noexcept
	{
		const stream_version kept = next_version();

		std::memset(&c_, 0, offsetof(wallace_generator, words));
		c_.version = to_c(kept);
		source(WALLACE_SOURCE_AUTO);
	}

	wallace_generator c_;
};

} // namespace v2
} // namespace wallace_rng

#endif
