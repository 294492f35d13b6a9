/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the C++ tests share. The kselftest harness is C alone. */
#ifndef WALLACE_CHECK_HPP
#define WALLACE_CHECK_HPP

#include <cstdio>
#include <cstdlib>
#include <sys/wait.h>
#include <unistd.h>
#include <vector>
#include <wallace.hpp>

using wallace_rng::exponential_distribution;
using wallace_rng::generator;
using wallace_rng::normal_distribution;

struct test {
	const char *promise;
	void (*body)();
};

inline std::vector<test> &tests()
{
	static std::vector<test> all;

	return all;
}

#define TEST(promise)									\
	static void promise();								\
	static const bool has_##promise = (tests().push_back({ #promise, promise }), true);	\
	static void promise()

/* Runs @body in a forked child. */
template <class Body> bool passes(Body body)
{
	const pid_t child = fork();
	int status;

	if (!child) {
		body();
		_exit(0);
	}
	return child > 0 && waitpid(child, &status, 0) == child && !status;
}

/* Prints TAP, and returns the exit status. */
inline int run_tests()
{
	int status = 0;

	for (const test &each : tests()) {
		const bool passed = passes(each.body);

		dprintf(STDOUT_FILENO, "%s - C++: %s\n", passed ? "ok" : "not ok", each.promise);
		status |= !passed;
	}
	return status;
}

[[noreturn]] inline void fail(const char *file, int line, const char *what)
{
	std::fprintf(stderr, "# %s:%d: %s\n", file, line, what);
	_exit(1);
}

#define EXPECT(...) ((__VA_ARGS__) ? void() : fail(__FILE__, __LINE__, #__VA_ARGS__))

/* The statement throws a @type whose message has @words in it. */
#define EXPECT_THROW(type, words, ...) do {			\
	try {							\
		__VA_ARGS__;					\
	} catch (const type &error) {				\
		EXPECT(std::strstr(error.what(), words));	\
		break;						\
	}							\
	fail(__FILE__, __LINE__, "no " #type);			\
} while (0)

/* Samples from the C library, with a seed as wallace_seed_text() takes it. */
template <class Sample>
std::vector<Sample> expected(wallace_distribution distribution, std::size_t count,
			     std::uint64_t first = 0, const char *seed = "42",
			     std::uint64_t stream = 0)
{
	std::vector<Sample> samples(count);
	wallace_config config;
	wallace *handle;

	wallace_config_init(&config, distribution);
	config.stream_version = WALLACE_STREAM_V2;
	config.stream = stream;
	config.format = std::is_integral<Sample>::value ? WALLACE_U32 :
			sizeof(Sample) == sizeof(float) ? WALLACE_F32 : WALLACE_F64;
	EXPECT(!wallace_seed_text(&config, seed) && !wallace_open(&handle, &config, nullptr) &&
	       !wallace_seek(handle, first) && !wallace_fill(handle, samples.data(), count));
	wallace_close(handle);
	return samples;
}

/* Takes something from each stream, in each format. */
inline std::vector<double> some_of_each(generator &g)
{
	return { static_cast<double>(g()), normal_distribution<float>()(g),
		 normal_distribution<double>()(g), exponential_distribution<double>()(g),
		 exponential_distribution<float>()(g) };
}

#endif
