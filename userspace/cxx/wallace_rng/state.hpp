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
#include <vector>

#include "errors.hpp"

namespace wallace_rng {
inline namespace v2 {
namespace detail {

constexpr char format_prefix[] = "wallace-";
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
	const int ample = 4096;
	int room = ample;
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
		/* A list of values may be of any length. */
		if (c == ',' && !text.compare(0, sizeof(format_prefix) - 1, format_prefix))
			room = ample;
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

/* A draw's parameters differ in type, so each is saved as a word. Integers of 8 bits are numbers too. */
template <class Number> std::string to_word(Number value)
{
	std::ostringstream text;

	text.imbue(std::locale::classic());
	text.precision(std::numeric_limits<Number>::max_digits10);
	text << +value;
	return text.str();
}

template <class Number> std::string to_word(const std::vector<Number> &values)
{
	std::string word;

	for (Number value : values)
		word += (word.empty() ? "" : ",") + to_word(value);
	return word;
}

template <class Number> bool from_word(const std::string &word, Number &value)
{
	using limits = std::numeric_limits<Number>;
	std::istringstream text(word);
	decltype(+value) read = 0;

	/* Streams write infinities, but do not read them. */
	if (limits::has_infinity && (word == "inf" || word == "-inf")) {
		value = static_cast<Number>(word == "inf" ? limits::infinity() : 0 - limits::infinity());
		return true;
	}
	text.imbue(std::locale::classic());
	if (!(text >> read) || !text.eof())
		return false;
	value = static_cast<Number>(read);
	/* The integer may have been saved from a type that holds more. */
	return !limits::is_integer || to_word(value) == word;
}

template <class Number> bool from_word(const std::string &word, std::vector<Number> &values)
{
	std::istringstream text(word + ',');

	values.clear();
	for (std::string each; std::getline(text, each, ',');) {
		values.emplace_back();
		if (!from_word(each, values.back()))
			return false;
	}
	return true;
}

} // namespace detail
} // namespace v2
} // namespace wallace_rng

#endif
