// SPDX-License-Identifier: GPL-2.0 OR MIT
/* <wallace.hpp>: stream version 3, and the draws, against the C calls. */
#include <algorithm>
#include <cmath>
#include <cfenv>
#include <deque>
#include <list>
#include <memory>
#include <numeric>

#include "check.hpp"

namespace w = wallace_rng;
using failure = std::ios_base::failure;
using std::invalid_argument;

static const w::stream_version v3 = w::stream_version::v3;
/* More than one of the library's batches. */
static const std::size_t many = 1500;

static wallace_parameter one(double value)
{
	return { value, nullptr, 0, 0, 0 };
}

template <class Number> static wallace_parameter each(const std::vector<Number> &values, uint32_t format)
{
	return { 0, values.data(), values.size(), 0, format };
}

/* A generator that only C has touched, to go in step with one of seed 42 and version 3. */
struct twin {
	wallace_generator c;

	twin() { EXPECT(!wallace_generator_seed(&c, WALLACE_STREAM_V3, 42, 0)); }
	bool is_with(const generator &g) const { return wallace_generator_equal(&c, g.native()); }

	template <class Sample> std::vector<Sample>
	next(uint32_t draw, uint32_t format, const std::vector<wallace_parameter> &parameters,
	     std::size_t n = many)
	{
		std::vector<Sample> samples(n);
		wallace_request request;

		wallace_request_init(&request, draw, format);
		std::copy(parameters.begin(), parameters.end(), request.parameters);
		EXPECT(!wallace_generator_fill(&c, nullptr, &request, samples.data(), n));
		return samples;
	}
};

template <class Value> static std::string text_of(const Value &value)
{
	std::ostringstream out;

	out << value;
	return out.str();
}

template <class Distribution> static void check_resumes(const Distribution &d)
{
	std::wstringstream text;
	Distribution restored;
	int after;

	text << std::hex << std::showpos << std::fixed << d << 9;
	EXPECT(restored != d && text >> restored >> after && restored == d && after == 9);
}

template <class Distribution> static void check_draw(const Distribution &d, uint32_t draw, uint32_t format,
						     const std::vector<wallace_parameter> &parameters)
{
	using Sample = typename Distribution::result_type;
	std::vector<Sample> samples(many);
	std::list<Sample> scattered(many);
	generator g(v3, 42);
	twin c;
	const auto next = [&] { return c.next<Sample>(draw, format, parameters); };

	for (Sample x : next())
		EXPECT(d(g) == x && d.min() <= x && x <= d.max());
	for (Sample x : next())
		EXPECT(Distribution()(g, d.param()) == x);
	d.fill(g, samples);
	EXPECT(samples == next());
	d.fill(g, samples.data(), many, 2);
	EXPECT(samples == next());
	d.fill(g, scattered);
	EXPECT(std::equal(scattered.begin(), scattered.end(), next().begin()));
	d.skip(g, many);
	next();
	EXPECT(c.is_with(g));
	check_resumes(d);
}

template <class Real> static void check_reals(uint32_t format)
{
	const Real a = Real(0.1), b = Real(2.7), endless = std::numeric_limits<Real>::infinity();

	check_draw(w::uniform_real_distribution<Real>(a, b), WALLACE_INTERVAL, format, { one(a), one(b) });
	check_draw(w::lognormal_distribution<Real>(a, b), WALLACE_LOGNORMAL, format, { one(a), one(b) });
	check_draw(w::gamma_distribution<Real>(a, b), WALLACE_GAMMA, format, { one(a), one(b) });
	check_draw(w::chi_squared_distribution<Real>(b), WALLACE_CHI_SQUARED, format, { one(b) });
	check_draw(w::noncentral_chi_squared_distribution<Real>(a, b), WALLACE_NONCENTRAL_CHI_SQUARED,
		   format, { one(a), one(b) });
	check_draw(w::student_t_distribution<Real>(b), WALLACE_STUDENT_T, format, { one(b) });
	check_draw(w::beta_distribution<Real>(a, b), WALLACE_BETA, format, { one(a), one(b) });
	check_draw(w::truncated_normal_distribution<Real>(a, b, -1, 2), WALLACE_TRUNCATED_NORMAL, format,
		   { one(a), one(b), one(-1), one(2) });
	check_draw(w::truncated_normal_distribution<Real>(a, b), WALLACE_TRUNCATED_NORMAL, format,
		   { one(a), one(b), one(-endless), one(endless) });
	check_draw(normal_distribution<Real>(a, b), WALLACE_NORMAL, format, { one(a), one(b) });
	check_draw(exponential_distribution<Real>(4), WALLACE_EXPONENTIAL, format, { one(0), one(0.25) });
}

TEST(each_real_distribution_gives_the_samples_of_c_and_skips_and_resumes)
{
	check_reals<float>(WALLACE_F32);
	check_reals<double>(WALLACE_F64);
}

template <class Int, class Wide = std::int64_t> static void check_integers(uint32_t format)
{
	const Int low = std::numeric_limits<Int>::min(), high = std::numeric_limits<Int>::max() - 1;
	const uint32_t wide = format == WALLACE_U64 ? WALLACE_U64 : WALLACE_S64;

	check_draw(w::uniform_int_distribution<Int>(1, 6), WALLACE_INTEGERS, format, { one(1), one(6) });
	check_draw(w::uniform_int_distribution<Int>(low, high), WALLACE_INTEGERS, format,
		   { each<Wide>({ low }, wide), each<Wide>({ high }, wide) });
	check_draw(w::poisson_distribution<Int>(12.3), WALLACE_POISSON, format, { one(12.3) });
	check_draw(w::binomial_distribution<Int>(high / 2, 0.3), WALLACE_BINOMIAL, format,
		   { each<std::int64_t>({ high / 2 }, WALLACE_S64), one(0.3) });
}

TEST(so_does_each_distribution_of_integers_in_every_width)
{
	check_integers<signed char>(WALLACE_S8);
	check_integers<unsigned char>(WALLACE_U8);
	check_integers<short>(WALLACE_S16);
	check_integers<unsigned short>(WALLACE_U16);
	check_integers<int>(WALLACE_S32);
	check_integers<unsigned int>(WALLACE_U32);
	check_integers<long long>(WALLACE_S64);
	check_integers<unsigned long long, std::uint64_t>(WALLACE_U64);
}

TEST(integers_may_take_all_64_bits_or_a_range_that_no_double_tells_apart)
{
	const std::int64_t big = std::int64_t(1) << 53;
	generator g(v3, 42), words(g);

	for (int i = 0; i < 100; i++) {
		const std::uint64_t low = words();

		EXPECT(w::uniform_int_distribution<std::uint64_t>()(g) == (std::uint64_t(words()) << 32 | low));
	}
	for (std::int64_t n : { big - 1, big, big + 1, -big - 1, INT64_MIN, INT64_MAX })
		EXPECT(w::uniform_int_distribution<std::int64_t>(n, n)(g) == n);
}

TEST(single_uniform_samples_are_those_of_c_on_both_sides_of_each_shortcut)
{
	const w::uniform_int_distribution<> die(1, 6);
	generator g(v3, 42), unseeded(v3), old(w::stream_version::v1, 42);
	std::vector<int> faces(7);
	twin c;

	for (double high : { 4294967288.0, 4294967289.0, 8589934592.0 })
		check_draw(w::uniform_int_distribution<long long>(-7, static_cast<long long>(high)),
			   WALLACE_INTEGERS, WALLACE_S64, { one(-7), one(high) });
	/* The narrow ones often round up to their high, and the last is not inline. */
	for (const auto &bounds : std::vector<std::pair<float, float>>{
		     { 0, 2 }, { -0.3f, 7 }, { -1, 0 }, { 1, 1.0000003f }, { 0, 1e-37f } }) {
		check_draw(w::uniform_real_distribution<float>(bounds.first, bounds.second), WALLACE_INTERVAL,
			   WALLACE_F32, { one(bounds.first), one(bounds.second) });
	}
	for (int mode : { FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST })
		for (double high : { 0.10000000000000006, 7.3 }) {
			const auto expected = c.next<double>(WALLACE_INTERVAL, WALLACE_F64, { one(0.1), one(high) });
			const w::uniform_real_distribution<> d(0.1, high);

			std::fesetround(mode);
			for (double x : expected)
				EXPECT(d(g) == x);
		}
	for (int i = 0; i < 1000; i++)
		faces.at(static_cast<std::size_t>(die(unseeded)))++;
	EXPECT(!faces[0] && std::count(faces.begin(), faces.end(), 0) == 1);
	EXPECT_THROW(invalid_argument, "version 2", die(old));
	EXPECT_THROW(invalid_argument, "version 2", w::uniform_real_distribution<>()(old));
}

/* No known seed has words that so small a range rejects, so they are put in the generator's run. */
TEST(a_single_integer_that_is_rejected_comes_from_its_spare)
{
	const w::uniform_int_distribution<> wide(1, 1000000);
	generator g(v3, 42);
	twin c;

	g();
	g.native()->words[1] = g.native()->words[2] = 0;
	c.c = *g.native();

	const int sample = wide(g);

	EXPECT(sample == c.next<int>(WALLACE_INTEGERS, WALLACE_S32, { one(1), one(1000000) }, 1)[0]);
	EXPECT(sample != 1 && c.is_with(g));
}

TEST(dirichlets_rows_are_those_of_c_wherever_their_elements_lie)
{
	const std::vector<float> alpha = { 0.1f, 2, 0, 7, 1 };
	const w::dirichlet_distribution<float> d(alpha);
	std::vector<float> samples(many);
	std::deque<float> scattered(many);
	generator g(v3, 42);
	twin c;
	const auto next = [&](std::size_t n) {
		return c.next<float>(WALLACE_DIRICHLET, WALLACE_F32, { each(alpha, WALLACE_F32), one(5) }, n);
	};

	EXPECT(d(g) == next(5) && decltype(d)()(g, d.param()) == next(5));
	d.fill(g, samples);
	EXPECT(samples == next(many));
	d.fill(g, scattered);
	EXPECT(std::equal(scattered.begin(), scattered.end(), next(many).begin()));
	d.skip(g, 10);
	next(10);
	EXPECT_THROW(invalid_argument, "rows", d.fill(g, samples.data(), 7));
	EXPECT(c.is_with(g) && d.alpha() == alpha);
	EXPECT(d.min() == std::vector<float>(5, 0) && d.max() == std::vector<float>(5, 1));
	EXPECT(w::dirichlet_distribution<>({ 3, 4 }).alpha() == std::vector<double>({ 3, 4 }));
	check_resumes(d);
	check_resumes(w::dirichlet_distribution<>(std::vector<double>(5000, 1.0 / 3)));
}

TEST(a_parameter_may_have_a_value_for_each_sample)
{
	std::vector<double> means(many), reals(many), none;
	std::vector<int> trials(many), counts(many);
	std::vector<std::uint64_t> highs(many, UINT64_MAX - 5), picks(many);
	std::deque<int> scattered(many);
	generator g(v3, 42);
	twin c;

	std::iota(means.begin(), means.end(), 0.5);
	std::iota(trials.begin(), trials.end(), 0);
	w::poisson_distribution<>::fill_each(g, counts, means);
	EXPECT(counts == c.next<int>(WALLACE_POISSON, WALLACE_S32, { each(means, WALLACE_F64) }));
	w::poisson_distribution<>::fill_each(g, scattered, std::list<float>(means.begin(), means.end()), 2);
	counts = c.next<int>(WALLACE_POISSON, WALLACE_S32, { each(means, WALLACE_F64) });
	EXPECT(std::equal(counts.begin(), counts.end(), scattered.begin()));
	w::binomial_distribution<>::fill_each(g, counts, trials, 0.3);
	EXPECT(counts == c.next<int>(WALLACE_BINOMIAL, WALLACE_S32, { each(trials, WALLACE_S32), one(0.3) }));
	w::uniform_int_distribution<std::uint64_t>::fill_each(g, picks, 7, highs);
	EXPECT(picks == c.next<std::uint64_t>(WALLACE_INTEGERS, WALLACE_U64, { one(7), each(highs, WALLACE_U64) }));
	reals = means;
	w::gamma_distribution<>::fill_each(g, reals, 2, reals);
	EXPECT(reals == c.next<double>(WALLACE_GAMMA, WALLACE_F64, { one(2), each(means, WALLACE_F64) }));
	w::chi_squared_distribution<>::fill_each(g, none, none);

	means.back() = -1;
	EXPECT_THROW(invalid_argument, "negative", w::poisson_distribution<>::fill_each(g, scattered, means));
	means.pop_back();
	EXPECT_THROW(invalid_argument, "each sample", w::poisson_distribution<>::fill_each(g, counts, means));
	EXPECT(c.is_with(g));
}

TEST(a_shuffle_of_any_type_and_a_permutation_have_the_order_of_c)
{
	for (std::size_t n : { 0U, 1U, 2U, 512U, 513U, 5000U }) {
		std::vector<int> order(n), numbers(n);
		std::deque<std::unique_ptr<int>> owners;
		std::list<int> scattered(n);
		std::vector<bool> odd;
		generator g(v3, 42), copies[] = { g, g, g, g };
		twin c;

		std::iota(order.begin(), order.end(), 0);
		for (int i : order) {
			owners.emplace_back(new int(i));
			odd.push_back(i % 2);
		}
		EXPECT(!wallace_generator_shuffle(&c.c, nullptr, order.data(), n, sizeof(int)));
		w::shuffle(owners.begin(), owners.end(), g);
		w::shuffle(odd.begin(), odd.end(), copies[0]);
		w::permutation<>().fill(copies[1], numbers);
		w::permutation<>().fill(copies[2], scattered);
		w::permutation<>().skip(copies[3], n);
		for (std::size_t i = 0; i < n; i++)
			EXPECT(*owners[i] == order[i] && odd[i] == (order[i] % 2 == 1));
		EXPECT(numbers == order && std::equal(order.begin(), order.end(), scattered.begin()));
		EXPECT(c.is_with(g) && std::count(copies, copies + 4, g) == 4);
	}
}

TEST(a_shuffle_without_a_namespace_is_still_the_standards)
{
	using namespace wallace_rng;
	std::vector<int> bare(100), standard;
	generator g(42), h(42);

	std::iota(bare.begin(), bare.end(), 0);
	standard = bare;
	shuffle(bare.begin(), bare.end(), g);
	std::shuffle(standard.begin(), standard.end(), h);
	EXPECT(bare == standard && g == h);
}

/* Ours has the standard's defaults, constructors and accessors. */
#define LIKE_THE_STANDARDS(name, first, last, ...) do {						\
	using Ours = w::name##_distribution<>;							\
	using Theirs = std::name##_distribution<>;						\
	static_assert(std::is_same<Ours::result_type, Theirs::result_type>::value &&		\
		      std::is_same<Ours::param_type::distribution_type, Ours>::value, #name);	\
	const Ours::param_type p(__VA_ARGS__);							\
	const Theirs theirs(__VA_ARGS__);							\
	Ours d = {};										\
												\
	EXPECT(d.first() == Theirs().first() && d.last() == Theirs().last());			\
	EXPECT(Ours(1).last() == Theirs(1).last());						\
	EXPECT(d.param() == Ours::param_type() && d.param() != p && d != Ours(p));		\
	d.param(p);										\
	d.reset();										\
	EXPECT(d == Ours(__VA_ARGS__) && d == Ours(p) && d.param() == p);			\
	EXPECT(d.first() == theirs.first() && d.last() == theirs.last());			\
	EXPECT(p.first() == theirs.first() && p.last() == theirs.last());			\
	EXPECT(d.min() == theirs.min() && d.max() == theirs.max());				\
} while (0)

TEST(porting_a_draw_is_a_change_of_namespace)
{
	const w::truncated_normal_distribution<> cut(1, 2, 3, 4);
	const w::noncentral_chi_squared_distribution<> chi(2, 3);
	const w::beta_distribution<> beta(2, 3);

	LIKE_THE_STANDARDS(uniform_int, a, b, -2, 5);
	LIKE_THE_STANDARDS(lognormal, m, s, -2, 5);
	LIKE_THE_STANDARDS(gamma, alpha, beta, 2, 5);
	LIKE_THE_STANDARDS(chi_squared, n, n, 5);
	LIKE_THE_STANDARDS(student_t, n, n, 5);
	LIKE_THE_STANDARDS(poisson, mean, mean, 5);
	LIKE_THE_STANDARDS(binomial, t, p, 5, 0.25);
	LIKE_THE_STANDARDS(uniform_real, a, b, -2, 5);
	EXPECT(cut.loc() == 1 && cut.scale() == 2 && cut.low() == 3 && cut.high() == 4);
	EXPECT(chi.n() == 2 && chi.lambda() == 3 && beta.alpha() == 2 && beta.beta() == 3);
}

TEST(a_draws_bad_argument_throws_and_takes_no_samples)
{
	const w::gamma_distribution<> gamma;
	std::vector<signed char> bytes(129);
	generator g(v3, 42), old(w::stream_version::v1, 42);
	double x;

	for (double bad : { -1.0, HUGE_VAL, std::nan("") }) {
		EXPECT_THROW(invalid_argument, "shape", gamma(g, decltype(gamma)::param_type(bad)));
		EXPECT_THROW(invalid_argument, "high", w::uniform_real_distribution<>(0, bad));
		EXPECT_THROW(invalid_argument, "sigma", w::lognormal_distribution<>(0, bad));
		EXPECT_THROW(invalid_argument, "df", w::chi_squared_distribution<>{ bad });
		EXPECT_THROW(invalid_argument, "noncentrality", w::noncentral_chi_squared_distribution<>(1, bad));
		EXPECT_THROW(invalid_argument, "df", w::student_t_distribution<>{ bad });
		EXPECT_THROW(invalid_argument, "beta's b", w::beta_distribution<>(1, bad));
		EXPECT_THROW(invalid_argument, "mean", w::poisson_distribution<>{ bad });
		EXPECT_THROW(invalid_argument, "probability", w::binomial_distribution<>(1, bad));
		EXPECT_THROW(invalid_argument, "scale", w::truncated_normal_distribution<>(0, bad));
	}
	EXPECT_THROW(invalid_argument, "alpha", w::dirichlet_distribution<>{ 1, 2, -1 });
	EXPECT_THROW(invalid_argument, "alpha", w::dirichlet_distribution<>{ std::vector<double>() });
	EXPECT_THROW(invalid_argument, "below", w::uniform_int_distribution<>(2, 1));
	EXPECT_THROW(invalid_argument, "greatest integer", w::poisson_distribution<short>(32000));
	EXPECT_THROW(invalid_argument, "trials", w::binomial_distribution<std::uint64_t>(UINT64_MAX));
	EXPECT_THROW(invalid_argument, "permutation", w::permutation<signed char>().fill(g, bytes));
	EXPECT_THROW(invalid_argument, "somewhere", gamma.fill(g, nullptr, 1));
	EXPECT_THROW(std::length_error, "memory", gamma.fill(g, &x, SIZE_MAX));
	EXPECT_THROW(std::system_error, "", gamma.skip(g, UINT64_MAX));
	EXPECT_THROW(invalid_argument, "version 2", gamma(old));
	EXPECT(twin().is_with(g));
}

template <class Distribution> static void check_refused(const std::string &text, const char *words)
{
	std::istringstream in(text);
	Distribution d;

	EXPECT_THROW(failure, words, in >> d);
	EXPECT(in.fail() && d == Distribution());
}

TEST(a_draws_state_has_a_fixed_form_and_one_that_does_not_fit_is_refused)
{
	using w::detail::with_checksum;
	const std::string wide = text_of(w::uniform_int_distribution<>(-1, 300));

	EXPECT(wide == with_checksum("wallace-uniform-int/1 a=-1 b=300"));
	EXPECT(text_of(w::truncated_normal_distribution<>(0.5, 2, 0)) ==
	       with_checksum("wallace-truncated-normal/1 loc=0.5 scale=2 low=0 high=inf"));
	EXPECT(text_of(w::dirichlet_distribution<>{ 1, 0.5 }) == with_checksum("wallace-dirichlet/1 alpha=1,0.5"));
	check_refused<w::uniform_int_distribution<signed char>>(wide, "no valid b");
	check_refused<w::uniform_int_distribution<std::uint64_t>>(wide, "no valid a");
	check_refused<w::uniform_int_distribution<>>(wide.substr(0, 30), "cut short");
	check_refused<w::beta_distribution<>>(text_of(w::gamma_distribution<>(2)), "does not start");
	check_refused<w::gamma_distribution<float>>(text_of(w::gamma_distribution<>(1e100)), "no valid alpha");
	check_refused<w::gamma_distribution<>>(with_checksum("wallace-gamma/1 alpha=2 beta=-1"), "scale");
	check_refused<w::gamma_distribution<>>(with_checksum("wallace-gamma/1 alpha=2x beta=1"), "no valid alpha");
	check_refused<w::dirichlet_distribution<>>(with_checksum("wallace-dirichlet/1 alpha=1,-1"), "must be 0");
	check_refused<w::dirichlet_distribution<>>(with_checksum("wallace-dirichlet/1 alpha=1,"), "no valid alpha");
}

TEST(every_kind_of_seed_takes_a_version_and_means_2_without_one)
{
	char path[] = "/tmp/wallace-seed-XXXXXX";
	std::seed_seq sequence{ 1, 2, 3 };
	const generator g(v3, 42, 7), a(v3, sequence, 7), b(sequence, 7);

	dprintf(mkstemp(path), "%064x\n", 42);
	EXPECT(generator::from_seed_file(v3, path, 7) == g && !unlink(path));
	EXPECT(twin().is_with(generator(v3, 42)) && generator(v3, "42", 7) == g && g.native()->stream == 7);
	EXPECT(a.version() == v3 && a.native()->stream == 7 &&
	       !std::memcmp(a.native()->seed, b.native()->seed, WALLACE_SEED_BYTES));
	EXPECT(generator(v3).version() == v3 && !generator(v3).seeded() && generator(v3, 0).seeded());
	for (const generator &plain : { b, generator(), generator(3), generator("3") })
		EXPECT(plain.version() == w::stream_version::v2);
	EXPECT_THROW(invalid_argument, "version", generator(static_cast<w::stream_version>(99), 1));
}

TEST(a_new_seed_keeps_the_version_unless_that_is_1)
{
	std::istringstream old(text_of(generator(w::stream_version::v1, 1)));
	std::seed_seq sequence{ 1, 2, 3 };
	generator g(v3);

	g.seed(42, 7);
	EXPECT(g == generator(v3, 42, 7));
	g.seed("43");
	EXPECT(g == generator(v3, 43));
	g.seed(sequence);
	EXPECT(g == generator(v3, sequence));
	EXPECT(generator(std::move(g)).version() == v3 && g.version() == v3);
	g.seed();
	EXPECT(g.version() == v3 && !g.seeded());
	EXPECT(old >> g && g.version() == w::stream_version::v1);
	g.seed(42);
	EXPECT(g == generator(42));
}
