/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The engine, in the standard's sense. Include <wallace.hpp>. */
#ifndef WALLACE_RNG_GENERATOR_HPP
#define WALLACE_RNG_GENERATOR_HPP

#include <cstring>
#include <iterator>
#include <string>
#include <utility>

#include "state.hpp"
#include "stream.hpp"

namespace wallace_rng {
namespace detail {
template <class Derived, class Real, class Param> class distribution;

template <class Sequence> using if_seed_sequence = decltype(std::declval<Sequence &>().generate(
	std::declval<std::uint32_t *>(), std::declval<std::uint32_t *>()));
} // namespace detail

/*
 * Owns a uniform, a normal and an exponential stream, which are independent, and
 * opens each at its first use. As an engine it gives the uniform stream's words.
 * It belongs to one thread at a time, but for its const calls.
 */
class generator {
public:
	using result_type = std::uint32_t;

	/* Unseeded: its samples never come again, in a copy, a saved state or a forked child. */
	generator() noexcept = default;

	/* Seeded, with stream version 2. Each @stream of a seed is independent of the others. */
	explicit generator(std::uint64_t number, std::uint64_t stream = 0) noexcept
		: generator(stream, seeding())
	{
		wallace_seed(&seed_, number);
	}

	/* The same from a decimal number below 2^256, or 64 hex digits. */
	explicit generator(const std::string &text, std::uint64_t stream = 0)
		: generator(stream, seeding())
	{
		if (text.find('\0') != text.npos)
			throw std::invalid_argument("a seed has no NUL in it");
		detail::check(wallace_seed_text(&seed_, text.c_str()));
	}

	/* The same from a std::seed_seq, whose first word becomes the most significant. */
	template <class Sequence, class = detail::if_seed_sequence<Sequence>>
	explicit generator(Sequence &sequence, std::uint64_t stream = 0)
	{
		result_type words[WALLACE_SEED_BYTES / sizeof(result_type)];
		std::string text;

		sequence.generate(std::begin(words), std::end(words));
		for (result_type word : words)
			text += detail::hex(word, 8);
		seed(text, stream);
	}

	/* The same from a file that "wallace seed" wrote, or a container's /run/wallace/seed. */
	static generator from_seed_file(const std::string &path, std::uint64_t stream = 0)
	{
		generator result(stream, seeding());

		detail::check(wallace_seed_file(&result.seed_, path.c_str()));
		return result;
	}

	generator(const generator &other) noexcept : seed_(other.seed_), source_(other.source_)
	{
		for (int i = 0; i < streams; i++)
			streams_[i].seek(other.streams_[i].tell());
	}

	/* Leaves @other unseeded, so that it cannot repeat what this one gives. */
	generator(generator &&other) noexcept { swap(*this, other); }

	generator &operator=(generator other) noexcept
	{
		swap(*this, other);
		return *this;
	}

	friend void swap(generator &a, generator &b) noexcept
	{
		std::swap(a.streams_, b.streams_);
		std::swap(a.seed_, b.seed_);
		std::swap(a.source_, b.source_);
	}

	/* Each starts again, as its constructor does. */
	void seed() noexcept { become(generator()); }

	void seed(const std::string &text, std::uint64_t stream = 0)
	{
		become(generator(text, stream));
	}

	void seed(std::uint64_t number, std::uint64_t stream = 0) noexcept
	{
		become(generator(number, stream));
	}

	template <class Sequence, class = detail::if_seed_sequence<Sequence>>
	void seed(Sequence &sequence, std::uint64_t stream = 0)
	{
		become(generator(sequence, stream));
	}

	/* Insists on the device or the process, which changes no seeded sample. */
	void source(wallace_source place) noexcept
	{
		for (detail::stream &stream : streams_)
			stream.close();
		source_ = place;
	}

	static constexpr result_type min() { return 0; }
	static constexpr result_type max() { return 0xffffffff; }

	result_type operator()()
	{
		result_type &place = take<result_type>(WALLACE_UNIFORM, WALLACE_U32);
		const result_type word = place;

		/* It may be a secret. */
		place = 0;
		return word;
	}

	bool seeded() const noexcept { return seed_.flags & WALLACE_SEEDED; }

	/* Skips @words at once. */
	void discard(unsigned long long words)
	{
		if (!seeded())
			return;
		check_seek(words);
		seek(WALLACE_UNIFORM, tell(WALLACE_UNIFORM) + words);
	}

	/* The number of the next sample of a seeded stream, whichever types took the others. */
	std::uint64_t tell(wallace_distribution distribution) const
	{
		check_seekable(distribution);
		return streams_[distribution - WALLACE_UNIFORM].tell();
	}

	/* Moves a seeded stream to that number, which is at most 2^58. */
	void seek(wallace_distribution distribution, std::uint64_t sample)
	{
		check_seekable(distribution);
		check_seek(sample);
		stream_of(distribution).seek(sample);
	}

	/* Will they give the same samples? An unseeded generator equals only itself. */
	friend bool operator==(const generator &a, const generator &b) noexcept
	{
		if (!a.seeded() || !b.seeded())
			return &a == &b;
		for (int i = 0; i < streams; i++)
			if (a.streams_[i].tell() != b.streams_[i].tell())
				return false;
		return a.seed_.stream == b.seed_.stream &&
		       !std::memcmp(a.seed_.seed, b.seed_.seed, WALLACE_SEED_BYTES);
	}

	friend bool operator!=(const generator &a, const generator &b) noexcept
	{
		return !(a == b);
	}

	template <class Char, class Traits> friend std::basic_ostream<Char, Traits> &
	operator<<(std::basic_ostream<Char, Traits> &out, const generator &g)
	{
		detail::state_writer state(state_format());
		std::string digits;

		state.field("stream-version", WALLACE_STREAM_V2);
		if (!g.seeded())
			return state.field("seed", std::string("none")).write(out);
		for (std::uint8_t byte : g.seed_.seed)
			digits += detail::hex(byte, 2);
		state.field("seed", digits).field("stream", g.seed_.stream);
		for (int i = 0; i < streams; i++)
			state.field(stream_name(i), g.streams_[i].tell());
		return state.write(out);
	}

	/* Anything but a whole state sets failbit, throws, and leaves @g as it was. */
	template <class Char, class Traits> friend std::basic_istream<Char, Traits> &
	operator>>(std::basic_istream<Char, Traits> &in, generator &g)
	{
		g.become(detail::read_state(in, state_format(), restore));
		return in;
	}

private:
	template <class, class, class> friend class detail::distribution;

	struct seeding {};
	static constexpr int streams = 3;
	/* As far as wallace_seek() goes in doubles. */
	static constexpr std::uint64_t position_max = std::uint64_t(1) << 59;

	generator(std::uint64_t stream, seeding) noexcept { seed_.stream = stream; }

	static const char *state_format() { return "wallace-generator/1"; }

	static const char *stream_name(int i)
	{
		static const char *const names[streams] = { "uniform", "normal", "exponential" };

		return names[i];
	}

	static generator restore(detail::state_reader &state)
	{
		generator result;

		if (state.field<unsigned int>("stream-version") != WALLACE_STREAM_V2)
			throw std::invalid_argument("its stream version is not 2");

		const std::string digits = state.field<std::string>("seed");

		if (digits != "none") {
			result.seed(digits, state.field<std::uint64_t>("stream"));
			for (int i = 0; i < streams; i++) {
				const auto sample = state.field<std::uint64_t>(stream_name(i));

				if (sample > position_max)
					throw std::out_of_range("a position is at most 2^59");
				result.streams_[i].seek(sample);
			}
		}
		return result;
	}

	/* Where samples are made is no part of a state. */
	void become(generator other) noexcept
	{
		other.source(source_);
		swap(*this, other);
	}

	void check_seekable(wallace_distribution distribution) const
	{
		if (static_cast<unsigned int>(distribution - WALLACE_UNIFORM) >= streams)
			throw std::invalid_argument("unknown distribution");
		if (!seeded())
			throw std::logic_error("only a seeded generator has a position");
	}

	/* Half of what a copy or a saved state can resume from, so that no one draws on to that. */
	static void check_seek(std::uint64_t sample)
	{
		if (sample > position_max / 2)
			throw std::out_of_range("a seek goes to 2^58 at most");
	}

	detail::stream &stream_of(wallace_distribution distribution) noexcept
	{
		return streams_[distribution - WALLACE_UNIFORM];
	}

	/* A handle at the stream's next sample. */
	wallace *handle_of(wallace_distribution distribution, wallace_format format)
	{
		wallace_config config;

		if (wallace *handle = stream_of(distribution).live(format))
			return handle;
		wallace_config_init(&config, distribution);
		config.format = format;
		config.stream_version = WALLACE_STREAM_V2;
		config.flags = seed_.flags;
		config.stream = seed_.stream;
		std::memcpy(config.seed, seed_.seed, WALLACE_SEED_BYTES);
		return stream_of(distribution).select(config, source_);
	}

	template <class Sample>
	Sample &take(wallace_distribution distribution, wallace_format format)
	{
		return stream_of(distribution).take<Sample>(format, [&] {
			return refill(distribution, format);
		});
	}

	__attribute__((noinline)) wallace *refill(wallace_distribution distribution,
						  wallace_format format)
	{
		wallace *handle = handle_of(distribution, format);
		const void *span;

		detail::check(wallace_acquire(handle, &span, 1));
		return handle;
	}

	detail::stream streams_[streams];
	wallace_config seed_ = {};	/* only its flags, seed and stream number */
	wallace_source source_ = WALLACE_SOURCE_AUTO;
};

} // namespace wallace_rng

#endif
