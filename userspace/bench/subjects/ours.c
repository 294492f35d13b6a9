// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Today's library, in the process. */
#include "streams.h"

#ifdef __clang__
#define COMPILER __VERSION__
#else
#define COMPILER "GCC " __VERSION__
#endif

#define DEFINE_ONE_BY_ONE(call, type)					\
static void each_##call(void *handle, void *out, size_t count)		\
{									\
	for (size_t i = 0; i < count; i++)				\
		((type *)out)[i] = wallace_##call(handle);		\
}

DEFINE_ONE_BY_ONE(float, float)
DEFINE_ONE_BY_ONE(double, double)
DEFINE_ONE_BY_ONE(word, uint32_t)

static void fill_in_two_threads(void *handle, void *out, size_t count)
{
	check(wallace_fill_threads(handle, out, count, 2));
}

static void offer_normal(const char *job, const char *array_job, enum wallace_format format,
			 run_fn *one_by_one)
{
	struct wallace_config config = seeded_normal(format, WALLACE_STREAM_VERSION_MAX);
	const char *backend;

	for (unsigned int i = 0; (backend = backend_name(i)); i++)
		offer(job, fill, open_stream(seeded_normal(format, WALLACE_STREAM_V1), backend),
		      "wallace %s, version 1", backend);
	offer(array_job, fill_in_two_threads, open_stream(config, NULL), "wallace, 2 threads");
	offer(job, one_by_one, open_stream(config, NULL), "wallace, one value a call");
	config.rounds = 2;
	offer(job, fill, open_stream(config, NULL), "wallace, 2 rounds");
}

static void offer_words(void)
{
	struct wallace_config config;

	wallace_config_init(&config, WALLACE_UNIFORM);
	offer("words", each_word, open_stream(config, NULL), "wallace, one value a call");
	wallace_seed(&config, 1);
	offer("words", fill, open_stream(config, NULL), "wallace, seeded words");
}

int main(void)
{
	const char *backend;

	for (unsigned int i = 0; (backend = backend_name(i)); i++) {
		offer_fills("wallace", backend, WALLACE_STREAM_VERSION_MAX);
		offer_small_jobs("wallace", backend, WALLACE_STREAM_VERSION_MAX);
	}
	offer_normal("f32", "f32-array", WALLACE_F32, each_float);
	offer_normal("f64", "f64-array", WALLACE_F64, each_double);
	offer_words();
	return serve("stream version %d and `%s`, built by " COMPILER, WALLACE_STREAM_VERSION_MAX,
		     wallace_process_cipher());
}
