/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Saved states on I/O streams, whose locale and flags change nothing. A distribution's
 * has the form of a generator's, which wallace_generator(3) gives. Include <wallace.hpp>.
 */
#ifndef WALLACE_RNG_STATE_HPP
#define WALLACE_RNG_STATE_HPP

#include <cstdint>
#include <istream>
#include <limits>
#include <locale>
#include <ostream>
#include <sstream>
#include <string>

#include "errors.hpp"

namespace wallace_rng {
inline namespace v2 {
namespace detail {

constexpr char checksum_tag[] = " crc32=";
constexpr int checksum_digits = 8;

inline std::string with_checksum(const std::string &text)
{
	char digits[checksum_digits + 1];

	std::snprintf(digits, sizeof(digits), "%08lx",
		      static_cast<unsigned long>(wallace_state_checksum(text.data(), text.size())));
	return text + checksum_tag + digits;
}

/* A state's words, joined by single spaces. What follows its checksum is left unread. */
template <class Char, class Traits> std::string read_words(std::basic_istream<Char, Traits> &in)
{
	const std::size_t tag = sizeof(checksum_tag) - 1, tail = tag + checksum_digits;
	/* Many times a state's length, as room for white space. */
	int room = 4096;
	std::string text;

	while (in.good() && room-- &&
	       (text.size() < tail || text.compare(text.size() - tail, tag, checksum_tag))) {
		const typename Traits::int_type next = in.rdbuf()->sbumpc();

		if (Traits::eq_int_type(next, Traits::eof()))
			break;

		const char c = in.narrow(Traits::to_char_type(next), '?');

		if (!std::isspace(c, std::locale::classic()))
			text += c ? c : '?';
		else if (!text.empty() && text.back() != ' ')
			text += ' ';
	}
	return text;
}

/*
 * The standard only sets failbit. But a program that overlooked that would go on
 * to repeat its samples, so this fails with std::ios_base::failure too.
 */
template <class Char, class Traits> [[noreturn]] void
refuse_state(std::basic_istream<Char, Traits> &in, const std::string &format, const std::string &why)
{
#ifdef __cpp_exceptions
	try {
		in.setstate(std::ios_base::failbit);
	} catch (const std::ios_base::failure &) {
		/* Ours says more. */
	}
#else
	static_cast<void>(in);
#endif
	fail(std::ios_base::failure("cannot restore a " + format + " state: " + why));
}

/* Saves a distribution's parameters. @names is its format, then a name for each, and then null. */
template <class Real, class Char, class Traits>
void write_state(std::basic_ostream<Char, Traits> &out, const char *const *names, const Real *values)
{
	std::ostringstream text;

	text.imbue(std::locale::classic());
	text.precision(std::numeric_limits<Real>::max_digits10);
	for (text << *names++; *names; names++)
		text << ' ' << *names << '=' << *values++;
	out.width(0);
	out << with_checksum(text.str()).c_str();
}

template <class Real, class Char, class Traits>
void read_state(std::basic_istream<Char, Traits> &in, const char *const *names, Real *values)
{
	const std::string format = *names++, text = read_words(in);
	std::istringstream fields;
	std::string found;

	if (wallace_state_check(text.c_str(), format.c_str()))
		refuse_state(in, format, wallace_error());
	fields.imbue(std::locale::classic());
	fields.str(text.substr(format.size(), text.find(checksum_tag) - format.size()));
	for (; *names; names++)
		if (!std::getline(fields, found, '=') || found != std::string(" ") + *names ||
		    !(fields >> *values++))
			refuse_state(in, format, std::string("it has no valid ") + *names);
	if (!fields.eof())
		refuse_state(in, format, "it has more than its format allows");
}

} // namespace detail
} // namespace v2
} // namespace wallace_rng

#endif
