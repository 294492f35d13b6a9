/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* One distribution's samples, in whichever format is wanted next. Include <wallace.hpp>. */
#ifndef WALLACE_RNG_STREAM_HPP
#define WALLACE_RNG_STREAM_HPP

#include <cerrno>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <system_error>

#include <wallace.h>

namespace wallace_rng {
namespace detail {

/* Throws if a call into the library has failed. */
inline void check(ssize_t result)
{
	if (result == -EINVAL)
		throw std::invalid_argument(wallace_error());
	if (result < 0)
		throw std::system_error(static_cast<int>(-result), std::generic_category(),
					wallace_error());
}

/*
 * A handle has one format for life, and sample n is the same value in f32 and in
 * f64. So there is a handle for each, and they share one position: the live one
 * holds it, and the other catches up before it takes over.
 */
class stream {
public:
	/*
	 * As wallace_cursor_take(), which aborts where @refill can throw. @refill returns the
	 * live handle, with a sample of @format at its cursor. There is always a cursor, and
	 * no call follows the refill, so a caller's loop can keep its place in a register.
	 */
	template <class Sample, class Refill> Sample &take(wallace_format format, Refill refill)
	{
		if (__builtin_expect(!has_sample(*cursor_, format), 0))
			cursor_ = reinterpret_cast<wallace_cursor *>(refill());

		char *next = cursor_->next;

		cursor_->next = next + sizeof(Sample);
		return *static_cast<Sample *>(static_cast<void *>(next));
	}

	/* The live handle, if it is the one for @format. */
	wallace *live(wallace_format format) const noexcept
	{
		return live_ == handles_[format == WALLACE_F64].get() ? live_ : nullptr;
	}

	/* Makes live the handle for @config's format. */
	wallace *select(const wallace_config &config, wallace_source source)
	{
		owner &handle = handles_[config.format == WALLACE_F64];

		if (!handle)
			handle = open(config, source);
		if (config.flags & WALLACE_SEEDED)
			check(wallace_seek(handle.get(), tell()));
		live_ = handle.get();
		cursor_ = empty_cursor();
		return live_;
	}

	std::uint64_t tell() const noexcept
	{
		std::uint64_t sample = parked_at_;

		if (live_)
			wallace_tell(live_, &sample);
		return sample;
	}

	/* The work is left to select(). */
	void seek(std::uint64_t sample) noexcept
	{
		parked_at_ = sample;
		live_ = nullptr;
		cursor_ = empty_cursor();
	}

	void close() noexcept
	{
		seek(tell());
		for (owner &handle : handles_)
			handle.reset();
	}

private:
	struct closer {
		void operator()(wallace *handle) const noexcept { wallace_close(handle); }
	};
	using owner = std::unique_ptr<wallace, closer>;

	/* It has no sample in any format, so it is never written. */
	static wallace_cursor *empty_cursor() noexcept
	{
		static wallace_cursor cursor;

		return &cursor;
	}

	static bool has_sample(const wallace_cursor &cursor, wallace_format format) noexcept
	{
		const volatile std::uint32_t *clones = cursor.clones;
		const std::uint32_t seen = static_cast<std::uint32_t>(cursor.clones_seen);

		return __builtin_expect(reinterpret_cast<std::uintptr_t>(cursor.next) <
					reinterpret_cast<std::uintptr_t>(cursor.end[format]), 1) &&
		       __builtin_expect(*clones == seen, 1);
	}

	static owner open(const wallace_config &config, wallace_source source)
	{
		wallace_options options = {};
		wallace *handle = nullptr;

		options.source = source;
		check(wallace_open(&handle, &config, &options));
		return owner(handle);
	}

	wallace_cursor *cursor_ = empty_cursor();	/* or the live handle's */
	wallace *live_ = nullptr;
	std::uint64_t parked_at_ = 0;	/* the position while no handle is live */
	owner handles_[2];
};

} // namespace detail
} // namespace wallace_rng

#endif
