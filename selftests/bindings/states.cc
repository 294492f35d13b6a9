// SPDX-License-Identifier: GPL-2.0 OR MIT
/* <wallace.hpp>: saving and restoring. */
#include <fstream>
#include <iomanip>

#include "check.hpp"

using failure = std::ios_base::failure;

template <class Value> static std::string text_of(const Value &value)
{
	std::ostringstream out;

	out << value;
	return out.str();
}

/* The text is refused with @words, and the target stays as it was. */
template <class Value> static void check_refused(const std::string &text, const char *words)
{
	Value value(7);
	std::istringstream in(text);

	EXPECT_THROW(failure, words, in >> value);
	EXPECT(in.fail() && value == Value(7));
}

/* If this fails, mend the code: users have such files. */
TEST(states_that_version_1_1_saved_resume_exactly)
{
	const char *const seed = "0102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f20";
	std::ifstream file("selftests/bindings/saved-1.1.txt");
	generator g, unseeded(1);
	normal_distribution<double> d;
	exponential_distribution<float> wait;
	std::ostringstream again;

	EXPECT(file >> g >> d >> wait >> unseeded);
	again << g << '\n' << d << '\n' << wait << '\n' << unseeded << '\n';
	EXPECT(file.seekg(0) && again.str() == text_of(file.rdbuf()));
	EXPECT(d == normal_distribution<>(-170.1, 1e-5) && wait.lambda() == 0.1f);
	EXPECT(!unseeded.seeded());
	EXPECT(g() == expected<std::uint32_t>(WALLACE_UNIFORM, 1, 3, seed, UINT64_MAX)[0]);
	EXPECT(normal_distribution<>()(g) ==
	       expected<double>(WALLACE_NORMAL, 1, 1000000000001, seed, UINT64_MAX)[0]);
	EXPECT(exponential_distribution<>()(g) ==
	       expected<double>(WALLACE_EXPONENTIAL, 1, 5000, seed, UINT64_MAX)[0]);
}

TEST(a_state_saved_after_the_furthest_seek_resumes)
{
	normal_distribution<> d;
	generator g(1), restored;
	std::stringstream text;

	g.seek(WALLACE_NORMAL, 1ULL << 58);
	d(g);
	text << g;
	text >> restored;
	EXPECT(restored == g && d(restored) == d(g));
}

struct german : std::numpunct<char> {
	char do_decimal_point() const override { return ','; }
	char do_thousands_sep() const override { return '.'; }
	std::string do_grouping() const override { return "\3"; }
};

template <class Stream> static void check_round_trip(Stream &&text)
{
	const normal_distribution<> d(1234.5678, 1.0 / 3);
	normal_distribution<> e;
	generator g(42, 123456), h(1);
	int after;

	g.discard(5000);
	some_of_each(g);
	some_of_each(h);
	text << std::hex << std::showpos << std::uppercase << std::fixed << std::setprecision(1)
	     << std::setfill(text.widen('*')) << std::setw(400) << g << d << 9;
	EXPECT(text >> std::noskipws >> std::setw(2) >> h >> e >> after);
	EXPECT(h == g && e == d && after == 9 && some_of_each(h) == some_of_each(g));
}

TEST(a_state_resumes_whatever_the_flags_locale_or_character_type)
{
	const std::string plain = text_of(generator(42, 123456));

	check_round_trip(std::wstringstream());
	std::locale::global(std::locale(std::locale::classic(), new german));
	check_round_trip(std::stringstream());
	EXPECT(text_of(generator(42, 123456)) == plain);
}

TEST(white_space_may_change)
{
	std::string text = "\r\n";
	generator g;

	for (char c : text_of(generator(42)))
		text += c == ' ' ? "\r\n\t " : std::string(1, c);

	std::istringstream in(text);

	EXPECT(in >> g && g == generator(42));
}

TEST(an_unseeded_state_never_repeats)
{
	generator g, a(1), b(1);
	std::stringstream text;

	some_of_each(g);
	EXPECT(text << g << g && text >> a >> b);

	const std::vector<double> next = some_of_each(a);

	EXPECT(next != some_of_each(b) && next != some_of_each(g));
}

template <class Value> static void check_damage(const Value &value)
{
	const std::string text = text_of(value);

	for (std::size_t at = 0; at < text.size(); at++) {
		check_refused<Value>(text.substr(0, at), "cannot restore");
		check_refused<Value>(std::string(text).erase(at, 1), "cannot restore");
		for (int bit = 0; bit < 8; bit++) {
			std::string flipped = text;

			flipped[at] = static_cast<char>(text[at] ^ 1 << bit);
			check_refused<Value>(flipped, "cannot restore");
		}
	}
}

TEST(every_cut_lost_character_and_flipped_bit_is_refused)
{
	generator g(42);

	some_of_each(g);
	check_damage(g);
	check_damage(normal_distribution<>(170, 8));
}

/* A state with @from changed to @to, and the checksum to match. */
template <class Value> static std::string forged(const std::string &from, const std::string &to)
{
	std::string text = text_of(Value(8));

	text.replace(text.find(from), from.size(), to);
	return wallace_rng::detail::with_checksum(text.substr(0, text.find(" crc32")));
}

TEST(a_refusal_gives_its_cause)
{
	const std::string good = text_of(generator(42));

	check_refused<generator>("", "no text");
	check_refused<generator>(text_of(std::mt19937()), "does not start");
	check_refused<generator>(text_of(normal_distribution<>()), "does not start");
	check_refused<generator>(good.substr(0, 100), "cut short");
	check_refused<generator>(std::string(good).replace(50, 1, "1"), "checksum does not match");
	check_refused<generator>(forged<generator>("/1", "/12"), "does not start");
	check_refused<generator>(forged<generator>("version=2", "version=4"), "stream version");
	check_refused<generator>(forged<generator>("seed=0", "seed=x"), "64 hex digits");
	check_refused<generator>(forged<generator>("stream=0", "stream=-1"), "no valid stream");
	check_refused<generator>(forged<generator>("normal=0", "normal=576460752303423489"), "2^59");
	check_refused<generator>(forged<generator>("normal=0", "normal=99999999999999999999"),
				 "no valid normal");
	check_refused<generator>(forged<generator>(" normal=0", ""), "no valid normal");
	check_refused<generator>(forged<generator>(" crc32", " more=1 crc32"), "more than");
	check_refused<normal_distribution<>>(forged<normal_distribution<>>("stddev=", "stddev=-"),
					     "negative");
}

TEST(a_missing_or_endless_file_is_refused_also_where_the_stream_throws)
{
	std::ifstream missing("/nonexistent"), endless("/dev/zero");
	generator g(42);

	endless.exceptions(std::ios_base::failbit | std::ios_base::eofbit);
	EXPECT_THROW(failure, "no text", missing >> g);
	EXPECT_THROW(failure, "does not start", endless >> g);
	EXPECT(g == generator(42));
}
