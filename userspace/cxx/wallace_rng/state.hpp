/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The text that << writes and >> reads. Include <wallace.hpp>.
 *
 *	FORMAT NAME=VALUE ... crc32=XXXXXXXX
 *
 * The last word is zlib's CRC-32 of the others, joined by single spaces. No locale
 * or flag of the I/O stream changes the text. Saved states stay readable for ever,
 * so other contents need another FORMAT.
 */
#ifndef WALLACE_RNG_STATE_HPP
#define WALLACE_RNG_STATE_HPP

#include <cstdint>
#include <istream>
#include <limits>
#include <locale>
#include <ostream>
#include <sstream>
#include <stdexcept>
#include <string>

namespace wallace_rng {
namespace detail {

inline std::string hex(std::uint32_t value, int digits)
{
	std::string text;

	while (digits--)
		text += "0123456789abcdef"[value >> 4 * digits & 15];
	return text;
}

constexpr char checksum_tag[] = " crc32=";
constexpr int checksum_digits = 8;

inline std::string with_checksum(const std::string &text)
{
	const std::uint32_t polynomial = 0xedb88320;
	std::uint32_t crc = 0xffffffff;

	for (char c : text) {
		crc ^= static_cast<unsigned char>(c);
		for (int bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (crc & 1 ? polynomial : 0);
	}
	return text + checksum_tag + hex(~crc, checksum_digits);
}

class state_writer {
public:
	explicit state_writer(const char *format)
	{
		text_.imbue(std::locale::classic());
		text_ << format;
	}

	template <class Value> state_writer &field(const char *name, const Value &value)
	{
		text_.precision(std::numeric_limits<Value>::max_digits10);
		text_ << ' ' << name << '=' << value;
		return *this;
	}

	template <class Char, class Traits>
	std::basic_ostream<Char, Traits> &write(std::basic_ostream<Char, Traits> &out) const
	{
		out.width(0);
		return out << with_checksum(text_.str()).c_str();
	}

private:
	std::ostringstream text_;
};

/* Its faults are std::invalid_argument. None quotes the text, which has a seed in it. */
class state_reader {
public:
	state_reader(const std::string &text, const std::string &format)
	{
		const std::size_t end = text.find(checksum_tag);

		if (text.empty())
			throw std::invalid_argument("there is no text");
		if (text.compare(0, format.size() + 1, format + ' '))
			throw std::invalid_argument("the text does not start with that format's name");
		if (!is_whole(text))
			throw std::invalid_argument("it is cut short, or has lost its checksum");
		if (text != with_checksum(text.substr(0, end)))
			throw std::invalid_argument("it is damaged, since its checksum does not match");
		fields_.imbue(std::locale::classic());
		fields_.str(text.substr(format.size(), end - format.size()));
	}

	static bool is_whole(const std::string &text)
	{
		const std::size_t end = text.find(checksum_tag);

		return end != text.npos &&
		       text.size() == end + sizeof(checksum_tag) - 1 + checksum_digits;
	}

	/* The next field's value. */
	template <class Value> Value field(const std::string &name)
	{
		Value value = Value();
		std::string found;

		if (!std::getline(fields_, found, '=') || found != ' ' + name ||
		    (fields_.peek() == '-' && !std::numeric_limits<Value>::is_signed) ||
		    !(fields_ >> value))
			throw std::invalid_argument("it has no valid " + name);
		return value;
	}

	void finish() const
	{
		if (!fields_.eof())
			throw std::invalid_argument("it has more than its format allows");
	}

private:
	std::istringstream fields_;
};

/* A state's words, joined by single spaces. What follows its checksum is left unread. */
template <class Char, class Traits> std::string read_words(std::basic_istream<Char, Traits> &in)
{
	/* A state has fewer than 300 characters. The rest is room for white space. */
	int room = 4096;
	std::string text;

	while (in.good() && room-- && !state_reader::is_whole(text)) {
		const typename Traits::int_type next = in.rdbuf()->sbumpc();

		if (Traits::eq_int_type(next, Traits::eof()))
			break;

		const char c = in.narrow(Traits::to_char_type(next), '?');

		if (!std::isspace(c, std::locale::classic()))
			text += c;
		else if (!text.empty() && text.back() != ' ')
			text += ' ';
	}
	return text;
}

/*
 * The standard only sets failbit. But a program that overlooked that would go on
 * to repeat its samples, so this throws std::ios_base::failure too.
 */
template <class Value, class Char, class Traits>
Value read_state(std::basic_istream<Char, Traits> &in, const std::string &format,
		 Value (*restore)(state_reader &))
{
	const std::string text = read_words(in);

	try {
		state_reader state(text, format);
		Value value = restore(state);

		state.finish();
		return value;
	} catch (const std::logic_error &fault) {
		try {
			in.setstate(std::ios_base::failbit);
		} catch (const std::ios_base::failure &) {
			/* Ours says more. */
		}
		throw std::ios_base::failure("cannot restore a " + format + " state: " + fault.what());
	}
}

} // namespace detail
} // namespace wallace_rng

#endif
