// SPDX-License-Identifier: GPL-2.0 OR MIT
// The released calls of C, C++ and Fortran. It is built with today's code, and with the last
// release's; WHO says which.
#include <functional>
#include <string>
#include <vector>
#include <wallace.hpp>

extern "C" {
#include "streams.h"

void fortran_open(int streams, int distribution);
void fortran_fill(int streams, double *out, int length, size_t calls);
void fortran_open_for_one(double *out, size_t calls);
void fortran_seek_for_one(double *out, size_t calls);
}

using wallace_rng::exponential_distribution;
using wallace_rng::generator;
using wallace_rng::normal_distribution;

using loop = std::function<void(double *out, size_t calls)>;

static const size_t doubles = 8192, crowd = 500;

static void offer_loop(const std::string &title, loop run)
{
	offer(("=release: " + title).c_str(), [](void *state, void *out, size_t calls) {
		(*static_cast<loop *>(state))(static_cast<double *>(out), calls);
	}, new loop([=, warm = false](double *out, size_t calls) mutable {
		// So that the length of a slice is not decided by the first use of each generator.
		for (size_t i = 0; !warm && title.find("in turn") != title.npos && i < 200; i++)
			run(out, crowd);
		warm = true;
		run(out, calls);
	}), WHO);
}

// @call(state, out, i) is inlined into a loop of its own.
template <class State, class Call> static void offer_call(const std::string &title, State state, Call call)
{
	offer_loop(title, [=](double *out, size_t calls) mutable {
		for (size_t i = 0; i < calls; i++)
			call(state, out, i);
	});
}

#define CALL(statement) [=](auto &g, [[maybe_unused]] double *out, [[maybe_unused]] size_t i) { statement; }
#define RESULT(type) reinterpret_cast<type *>(out)[i % doubles]

static void offer_handles()
{
	const wallace_config seeded = seeded_normal(WALLACE_F64, WALLACE_STREAM_V2);
	const auto handle = [&] { return open_stream(seeded, nullptr); };
	wallace_config words;

	wallace_config_init(&words, WALLACE_UNIFORM);
	offer_call("C, wallace_double()", handle(), CALL(RESULT(double) = wallace_double(g)));
	offer_call("C, wallace_word()", open_stream(words, nullptr), CALL(RESULT(uint32_t) = wallace_word(g)));
	for (size_t n : { size_t(4), doubles }) {
		const std::string of = " of " + std::to_string(n);

		offer_call("C, wallace_fill()" + of, handle(), CALL(wallace_fill(g, out, n)));
		offer_call("C, wallace_fill_scaled()" + of, handle(), CALL(wallace_fill_scaled(g, out, n, 1, 3)));
		offer_call("C, wallace_fill_threads()" + of, handle(), CALL(wallace_fill_threads(g, out, n, 2)));
	}
	for (const wallace_config &config : { seeded, words })
		offer_call(config.flags ? "C, open for one" : "C, open for one, unseeded", config, CALL(
			wallace *each = nullptr;

			wallace_open(&each, &g, nullptr);
			wallace_fill(each, out, 1);
			wallace_close(each)));
}

// @pick(state, i) is the generator whose turn it is.
template <class State, class Pick> static void offer_draws(const std::string &who, State state, Pick pick)
{
	const normal_distribution<double> wide(1, 3);
	const normal_distribution<float> narrow(1, 3);
	const exponential_distribution<double> wait(3);

	offer_call("C++, a word" + who, state(), CALL(RESULT(uint32_t) = pick(g, i)()));
	offer_call("C++, a double" + who, state(), CALL(RESULT(double) = wide(pick(g, i))));
	offer_call("C++, a float" + who, state(), CALL(RESULT(float) = narrow(pick(g, i))));
	offer_call("C++, a float and a double" + who, state(),
		   CALL(RESULT(double) = narrow(pick(g, i)) + wide(pick(g, i))));
	offer_call("C++, one of each stream" + who, state(),
		   CALL(RESULT(double) = wide(pick(g, i)) + wait(pick(g, i)) + pick(g, i)()));
	for (size_t n : { size_t(4), size_t(300), doubles })
		offer_call("C++, a fill of " + std::to_string(n) + who, state(),
			   CALL(wide.fill(pick(g, i), out, n)));
}

template <class Make> static generator *crowd_of(Make make)
{
	generator *all = new generator[crowd];

	for (size_t i = 0; i < crowd; i++)
		all[i] = make(i);
	return all;
}

static void offer_crowd()
{
	generator *all = crowd_of([](size_t i) { return generator(1, i); });

	offer_draws(", 500 in turn", [=] { return all; },
		    [](generator *each, size_t i) -> generator & { return each[i % crowd]; });
}

static void offer_cxx()
{
	const auto alone = [](generator &g, size_t) -> generator & { return g; };
	const normal_distribution<double> d;

	offer_draws("", [] { return generator(1); }, alone);
	offer_draws(", unseeded", [] { return generator(); }, alone);
	offer_call("C++, a double, 500 in turn at places in one stream", crowd_of([](size_t i) {
		generator g(1);

		g.seek(WALLACE_NORMAL, uint64_t(i) << 40);
		return g;
	}), CALL(RESULT(double) = d(g[i % crowd])));
	offer_call("C++, a new generator for one", uint64_t(0), CALL(generator h(1, g++); *out = d(h)));
	offer_call("C++, the same unseeded", 0, CALL(generator h; *out = d(h) + g));
	offer_call("C++, a near seek for one", generator(1),
		   CALL(g.seek(WALLACE_NORMAL, g.tell(WALLACE_NORMAL) + 253); *out = d(g)));
	offer_call("C++, a far seek for one", generator(1),
		   CALL(g.seek(WALLACE_NORMAL, g.tell(WALLACE_NORMAL) + 1074389879); *out = d(g)));
}

static void offer_fortran(const char *who, int distribution, int streams)
{
	for (int n : { 1, int(doubles) })
		offer_loop("Fortran, a fill of " + std::to_string(n) + who, [=](double *out, size_t calls) {
			fortran_open(streams, distribution);
			fortran_fill(streams, out, n, calls);
		});
}

// A thread's engines are shared, so the crowd that needs most of them has a process of its own.
int main(int argc, char **)
{
	if (argc > 1) {
		offer_crowd();
		return serve(NULL);
	}
	offer_handles();
	offer_cxx();
	offer_fortran("", WALLACE_NORMAL, 1);
	offer_fortran(", uniform", WALLACE_UNIFORM, 1);
	offer_fortran(", 500 in turn", WALLACE_NORMAL, crowd);
	offer_loop("Fortran, open for one", fortran_open_for_one);
	offer_loop("Fortran, a near seek for one", fortran_seek_for_one);
	return serve(NULL);
}
