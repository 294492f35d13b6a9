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
	 * wallace_cursor_take(), but for @refill, which may throw where that would abort. It
	 * returns the live handle, with a sample of @format at its cursor. Nothing is called
	 * after it, which lets a caller's loop keep the handle in a register.
	 */
	template <class Sample, class Refill> Sample &take(wallace_format format, Refill refill)
	{
		if (__builtin_expect(!has_sample(format), 0))
			live_ = refill();

		char *place = cursor()->next;

		cursor()->next = place + sizeof(Sample);
		return *static_cast<Sample *>(static_cast<void *>(place));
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

	wallace_cursor *cursor() const noexcept { return reinterpret_cast<wallace_cursor *>(live_); }

	bool has_sample(wallace_format format) const noexcept
	{
		return __builtin_expect(!!live_, 1) &&
		       __builtin_expect(reinterpret_cast<std::uintptr_t>(cursor()->next) <
		       reinterpret_cast<std::uintptr_t>(cursor()->end[format]), 1) &&
		       *cursor()->clones == static_cast<std::uint32_t>(cursor()->clones_seen);
	}

	static owner open(const wallace_config &config, wallace_source source)
	{
		wallace_options options = {};
		wallace *handle = nullptr;

		options.source = source;
		check(wallace_open(&handle, &config, &options));
		return owner(handle);
	}

	wallace *live_ = nullptr;
	std::uint64_t parked_at_ = 0;	/* the position while no handle is live */
	owner handles_[2];
};

} // namespace detail
} // namespace wallace_rng

#endif
