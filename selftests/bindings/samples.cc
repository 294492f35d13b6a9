// SPDX-License-Identifier: GPL-2.0 OR MIT
/* <wallace.hpp>: which samples come, natively and from the device. */
#include <algorithm>
#include <array>
#include <climits>
#include <cmath>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/syscall.h>

#include "check.hpp"

/* More than the device's ring holds. */
static const std::size_t many = 150000;

static_assert(generator::min() == 0 && generator::max() == UINT32_MAX, "words have 32 bits");
static_assert(std::is_nothrow_move_constructible<generator>::value, "a vector moves them");

template <class Distribution> static void check_stream(wallace_distribution kind)
{
	using Real = typename Distribution::result_type;
	std::vector<Real> samples(many);
	generator g(42);
	Distribution d;

	for (Real &x : samples)
		x = d(g);
	EXPECT(samples == expected<Real>(kind, many));
	d.fill(g, samples);
	EXPECT(samples == expected<Real>(kind, many, many));
}

TEST(each_distribution_and_type_gives_its_stream)
{
	generator g(42);

	for (std::uint32_t word : expected<std::uint32_t>(WALLACE_UNIFORM, many))
		EXPECT(g() == word);
	check_stream<normal_distribution<float>>(WALLACE_NORMAL);
	check_stream<normal_distribution<double>>(WALLACE_NORMAL);
	check_stream<exponential_distribution<float>>(WALLACE_EXPONENTIAL);
	check_stream<exponential_distribution<double>>(WALLACE_EXPONENTIAL);
}

/* Runs of one type are short and long, so that the other must seek near and far. */
template <template <class> class Distribution>
static void check_mix(generator &g, wallace_distribution kind)
{
	const std::vector<float> narrow = expected<float>(kind, many);
	const std::vector<double> wide = expected<double>(kind, many);
	std::size_t n = 0;

	for (std::size_t run : { 1U, 0U, 2U, 20000U, 1U, 70000U, 3U }) {
		std::vector<float> floats(run);
		std::array<long double, 2> longs;

		EXPECT(Distribution<double>()(g) == wide[n++]);
		Distribution<float>().fill(g, floats);
		for (float x : floats)
			EXPECT(x == narrow[n++]);
		EXPECT(Distribution<long double>()(g) == wide[n++]);
		EXPECT(Distribution<float>()(g) == narrow[n++]);
		Distribution<long double>().fill(g, longs);
		for (long double x : longs)
			EXPECT(x == wide[n++]);
		g();
	}
	EXPECT(g.tell(kind) == n);
}

TEST(no_mix_of_types_and_distributions_uses_a_sample_twice)
{
	generator g(42);

	check_mix<normal_distribution>(g, WALLACE_NORMAL);
	check_mix<exponential_distribution>(g, WALLACE_EXPONENTIAL);
}

TEST(parameters_scale_the_samples_and_may_change_at_each_call)
{
	const std::vector<double> z = expected<double>(WALLACE_NORMAL, 3);
	const std::vector<double> e = expected<double>(WALLACE_EXPONENTIAL, 2);
	normal_distribution<> d(170, 8);
	exponential_distribution<> wait(4);
	generator g(42);

	EXPECT(d(g) == 170 + 8 * z[0]);
	EXPECT(d(g, decltype(d)::param_type(-1, 0.5)) == -1 + z[1] / 2);
	EXPECT(d(g, decltype(d)::param_type(3, 0)) == 3 && g.tell(WALLACE_NORMAL) == 3);
	EXPECT(wait(g) == e[0] / 4 && wait(g, decltype(wait)::param_type(0.5)) == e[1] * 2);
}

/* It is run on the standard's classes too, which shows that it asks nothing else. */
template <class Normal, class Exponential, class Engine> static void check_interface()
{
	static_assert(std::is_same<typename Normal::param_type::distribution_type, Normal>::value,
		      "a param_type names its distribution");
	const typename Normal::param_type p(170, 8);
	std::seed_seq sequence{ 1, 2, 3 };
	Engine g(sequence), h(7);
	Normal d, e(p);
	Exponential wait, rate(4);
	double sum = 0, waits = 0;

	EXPECT(d.mean() == 0 && d.stddev() == 1 && d != e && e == Normal(170, 8) && e.param() == p);
	d.param(p);
	d.reset();
	EXPECT(d == e && p.mean() == 170 && p.stddev() == 8 && p != typename Normal::param_type());
	EXPECT(d.min() < -1e30 && d.max() > 1e30 && wait.min() == 0 && wait.max() > 1e30);
	EXPECT(wait.lambda() == 1 && wait != rate && Exponential(rate.param()).lambda() == 4);
	for (int i = 0; i < 10000; i++) {
		sum += d(g);
		waits += rate(g);
	}
	/* Five standard errors. Without the parameters they would be off by hundreds. */
	EXPECT(std::fabs(sum / 10000 - 170) < 0.4 && std::fabs(waits / 10000 - 0.25) < 0.0125);
	EXPECT(g != h);
	h.seed(sequence);
	EXPECT(h == Engine(sequence));
	h.seed(7);
	g.seed();
	g.seed(7);
	g();
	h.discard(1);
	EXPECT(g == h && g() == h());
}

TEST(porting_is_a_change_of_namespace)
{
	using namespace std;

	check_interface<std::normal_distribution<>, std::exponential_distribution<>, mt19937>();
	check_interface<::normal_distribution<>, ::exponential_distribution<>, generator>();
	check_interface<::normal_distribution<>, ::exponential_distribution<>, mt19937>();
	check_interface<std::normal_distribution<>, std::exponential_distribution<>, generator>();
}

TEST(each_kind_of_seed_names_its_stream)
{
	const char *const wide = "11579208923731619542357098500868790785326998466564056403945758400"
				 "7913129639935";
	struct {
		void generate(std::uint32_t *first, std::uint32_t *last)
		{
			std::fill(first, last, 0);
			last[-1] = 42;
		}
	} sequence;
	char path[] = "/tmp/wallace-seed-XXXXXX";

	EXPECT(generator(42, 7)() == expected<std::uint32_t>(WALLACE_UNIFORM, 1, 0, "42", 7)[0]);
	EXPECT(generator(wide)() == expected<std::uint32_t>(WALLACE_UNIFORM, 1, 0, wide)[0]);
	EXPECT(generator("42", 7) == generator(42, 7) && generator(sequence, 7) == generator(42, 7));
	EXPECT(generator(0).seeded() && generator(42) != generator(43) &&
	       generator(42) != generator(42, 1));
	dprintf(mkstemp(path), "%064x\n", 42);
	EXPECT(generator::from_seed_file(path, 7) == generator(42, 7) && !unlink(path));
	EXPECT_THROW(std::system_error, path, generator::from_seed_file(path));
	EXPECT_THROW(std::invalid_argument, "decimal", generator("-1"));
	EXPECT_THROW(std::invalid_argument, "NUL", generator(std::string("4\0002", 3)));
}

TEST(seeking_and_discarding_are_exact)
{
	const std::uint64_t far = 1000000000001;
	generator g(42);

	some_of_each(g);
	g.discard(far);
	g.seek(WALLACE_NORMAL, far);
	g.seek(WALLACE_EXPONENTIAL, 1);
	EXPECT(g() == expected<std::uint32_t>(WALLACE_UNIFORM, 1, far + 1)[0]);
	EXPECT(normal_distribution<>()(g) == expected<double>(WALLACE_NORMAL, 1, far)[0]);
	EXPECT(exponential_distribution<float>()(g) == expected<float>(WALLACE_EXPONENTIAL, 2)[1]);
}

TEST(a_seeded_copy_or_child_goes_on_alike)
{
	generator g(42), assigned(1);

	some_of_each(g);
	some_of_each(assigned);
	assigned = g;

	generator copy(g);

	EXPECT(copy == g && assigned == g);

	const std::vector<double> next = some_of_each(copy);

	EXPECT(copy != g && passes([&] { EXPECT(some_of_each(g) == next); }));
	EXPECT(some_of_each(assigned) == next);

	generator moved(std::move(g));

	EXPECT(some_of_each(moved) == next && moved == copy && !g.seeded());
}

/* Two of these floats are equal by chance in fewer than one run in 10^6. */
static bool all_differ(const std::vector<double> &a, const double *b)
{
	return std::equal(a.begin(), a.end(), b, [](double x, double y) { return x != y; });
}

TEST(an_unseeded_copy_or_child_never_repeats)
{
	void *shared = mmap(nullptr, 4096, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	generator g;

	some_of_each(g);

	generator copy(g);

	EXPECT(g == g && copy != g && passes([&] {
		std::copy_n(some_of_each(g).begin(), 5, static_cast<double *>(shared));
	}));

	const std::vector<double> next = some_of_each(g);

	EXPECT(all_differ(next, static_cast<double *>(shared)));
	EXPECT(all_differ(next, some_of_each(copy).data()));
}

TEST(a_bad_argument_throws_and_moves_nothing)
{
	using std::invalid_argument;
	generator g(42);
	normal_distribution<> d;
	double x = d(g);
	const generator before(g);

	for (double bad : { -1.0, HUGE_VAL, std::nan("") }) {
		EXPECT_THROW(invalid_argument, "sigma", d(g, decltype(d)::param_type(0, bad)));
		EXPECT_THROW(invalid_argument, "lambda", exponential_distribution<>{ bad });
	}
	EXPECT_THROW(invalid_argument, "mean", normal_distribution<float>(-HUGE_VALF));
	EXPECT_THROW(invalid_argument, "lambda", exponential_distribution<>(0));
	EXPECT_THROW(invalid_argument, "somewhere", d.fill(g, nullptr, 1));
	EXPECT_THROW(std::length_error, "memory", d.fill(g, &x, SIZE_MAX));
	EXPECT_THROW(std::out_of_range, "2^58", g.seek(WALLACE_NORMAL, (1ULL << 58) + 1));
	EXPECT_THROW(std::out_of_range, "2^58", g.discard(ULLONG_MAX));
	EXPECT_THROW(invalid_argument, "distribution", g.tell(wallace_distribution()));
	EXPECT_THROW(invalid_argument, "decimal", g.seed("forty-two"));
	EXPECT_THROW(std::logic_error, "seeded", generator().seek(WALLACE_NORMAL, 0));
	EXPECT(g == before && d(g) == expected<double>(WALLACE_NORMAL, 2)[1]);
}

TEST(a_stream_that_cannot_open_throws_and_moves_nothing)
{
	rlimit limit, none = {};
	generator g(42);

	normal_distribution<double>()(g);
	EXPECT(!getrlimit(RLIMIT_AS, &limit));
	none.rlim_max = limit.rlim_max;
	EXPECT(!setrlimit(RLIMIT_AS, &none));
	for (void *volatile block = &g; block;)
		block = std::malloc(4096);
	EXPECT_THROW(std::system_error, "memory", normal_distribution<float>()(g));
	EXPECT(!setrlimit(RLIMIT_AS, &limit));
	EXPECT(normal_distribution<float>()(g) == expected<float>(WALLACE_NORMAL, 2)[1]);
}

static bool keys_fail;

/* In place of libc's. */
extern "C" ssize_t getrandom(void *key, size_t bytes, unsigned int flags)
{
	errno = ENOSYS;
	return keys_fail ? -1 : syscall(SYS_getrandom, key, bytes, flags);
}

/* A child needs a new key for the streams that it inherits. */
TEST(a_failed_refill_throws_where_the_inline_c_would_abort)
{
	generator g;

	g.source(WALLACE_SOURCE_PROCESS);
	some_of_each(g);
	keys_fail = true;
	EXPECT(passes([&] {
		EXPECT_THROW(std::system_error, "getrandom", g());
		EXPECT_THROW(std::system_error, "getrandom", normal_distribution<>()(g));
		keys_fail = false;
		EXPECT(some_of_each(g) != some_of_each(g));
	}));
}

static int open_descriptors()
{
	int count = 0;

	for (int fd = 0; fd < 100; fd++)
		count += fcntl(fd, F_GETFD) >= 0;
	return count;
}

TEST(a_seeded_generator_uses_the_device_only_on_demand_and_that_changes_no_sample)
{
	generator g(42), process(42);
	const int before = open_descriptors();

	EXPECT(some_of_each(process) == some_of_each(g) && open_descriptors() == before);
	g.source(WALLACE_SOURCE_DEVICE);
	if (access("/dev/wallace_normal", R_OK))
		EXPECT_THROW(std::system_error, "/dev/wallace_uniform", g());
	else
		EXPECT(some_of_each(process) == some_of_each(g) && open_descriptors() > before);
}

TEST(four_hundred_generators_leave_the_program_its_descriptors)
{
	std::vector<generator> crowd(400);
	const int before = open_descriptors();

	for (std::size_t i = 0; i < crowd.size(); i += 2)
		crowd[i].seed(42, i);
	for (generator &g : crowd)
		some_of_each(g);
	EXPECT(open_descriptors() <= before + 5);
}

int main()
{
	return run_tests();
}
