// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Our engine, by each way that a program can reach it without the module. */
#include <err.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench.h"
#include "kbuild/kbuild.h"
#include "lib/internal.h"
#include "paper/paper.h"

/* Enough that starting the command is at most about a twentieth of its time. */
#define COMMAND_BYTES (1 << 30)

static struct wallace_config config_for(enum group group)
{
	struct wallace_config config;

	wallace_config_init(&config, group == WORDS ? WALLACE_UNIFORM : WALLACE_NORMAL);
	if (group == NORMAL_F64)
		config.format = WALLACE_F64;
	return config;
}

static struct wallace *open_process(enum group group, const char *backend, unsigned int rounds)
{
	struct wallace_options options = { .source = WALLACE_SOURCE_PROCESS, .backend = backend };
	struct wallace_config config = config_for(group);
	struct wallace *handle;

	config.rounds *= rounds;
	if (wallace_open(&handle, &config, &options))
		errx(1, "%s", wallace_error());
	return handle;
}

static void fill_4_bytes(void *handle, void *out, size_t bytes)
{
	wallace_fill(handle, out, bytes / 4);
}

static void fill_8_bytes(void *handle, void *out, size_t bytes)
{
	wallace_fill(handle, out, bytes / 8);
}

static size_t acquire(struct wallace *handle, const void **span, size_t most)
{
	ssize_t count = wallace_acquire(handle, span, most);

	if (count < 0)
		errx(1, "%s", wallace_error());
	return count;
}

/* span_*() is the same loop with no check in it: the least that a one-value call could cost. */
#define ONE_BY_ONE(call, type)								\
static void each_##call(void *handle, void *out, size_t bytes)				\
{											\
	for (size_t i = 0; i < bytes / sizeof(type); i++)				\
		((type *)out)[i] = wallace_##call(handle);				\
}											\
											\
static void span_##call(void *handle, void *out, size_t bytes)				\
{											\
	for (size_t left = bytes / sizeof(type); left;) {				\
		const void *span;							\
		size_t count = acquire(handle, &span, left);				\
		const volatile type *values = span;					\
											\
		for (size_t i = 0; i < count; i++)					\
			((type *)out)[i] = values[i];					\
		wallace_release(handle, count);						\
		out += count * sizeof(type);						\
		left -= count;								\
	}										\
}

ONE_BY_ONE(float, float)
ONE_BY_ONE(double, double)
ONE_BY_ONE(word, uint32_t)

static void run_command(void *argv, void *out, size_t bytes)
{
	posix_spawn_file_actions_t to_null;
	int status = -1;
	pid_t child;

	posix_spawn_file_actions_init(&to_null);
	posix_spawn_file_actions_addopen(&to_null, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
	if (!posix_spawn(&child, *(char **)argv, &to_null, NULL, argv, environ))
		waitpid(child, &status, 0);
	if (status)
		errx(1, "%s failed", *(char **)argv);
	posix_spawn_file_actions_destroy(&to_null);
}

static void add_command(enum group group, const char *command)
{
	static const char *arguments[DEVICES][7];
	static char counts[DEVICES][32];
	const char **argv = arguments[group];

	sprintf(counts[group], "--count=%d", COMMAND_BYTES / (group == NORMAL_F64 ? 8 : 4));
	argv[0] = command;
	argv[1] = "gen";
	argv[2] = group == WORDS ? "uniform" : "normal";
	argv[3] = "--source=process";
	argv[4] = counts[group];
	argv[5] = group == NORMAL_F64 ? "--format=f64" : NULL;
	add((struct subject){ group, run_command, argv, COMMAND_BYTES }, "wallace gen >/dev/null");
}

#ifdef __x86_64__
struct kbuild_stream {
	struct wallace_segment segment;
	_Alignas(64) u8 buffer[WALLACE_BUFFER_BYTES];
	struct wallace_engine engine;
	const struct wallace_backend *backend;
};

static void fill_kbuild(void *state, void *out, size_t bytes)
{
	struct kbuild_stream *stream = state;

	for (size_t done = 0; done < bytes;)
		done += kbuild_wallace_engine_advance(&stream->engine, stream->backend, out + done,
						      bytes - done);
}

static void add_kbuild(enum group group, const char *backend)
{
	struct kbuild_stream *stream = aligned_alloc(64, sizeof(*stream));
	struct wallace_config config = config_for(group);

	stream->backend = kbuild_backend(backend);
	kbuild_wallace_engine_init(&stream->engine, &config, stream->buffer, &stream->segment);
	add((struct subject){ group, fill_kbuild, stream }, "wallace %s, Kbuild objects", backend);
}
#else
#define add_kbuild(group, backend)
#endif

static void fill_paper_4(void *generator, void *out, size_t bytes)
{
	paper_fill(generator, out, bytes / 4);
}

static void fill_paper_8(void *generator, void *out, size_t bytes)
{
	paper_fill(generator, out, bytes / 8);
}

static void add_paper(enum group group)
{
	struct wallace_config config = config_for(group);
	const char *name, *why;

	for (unsigned int i = 0; (name = paper_name(i)); i++) {
		void *generator = paper_open(name, &config, &why);

		if (generator)
			add((struct subject){ group, group == NORMAL_F64 ? fill_paper_8 : fill_paper_4,
					      generator }, "%s", name);
	}
}

/* To the last sample of ever new segments, which is the most work that a seek can be. */
static void seek_far(void *handle, void *out, size_t bytes)
{
	static uint64_t segment;

	if (wallace_seek(handle, ++segment * WALLACE_SEGMENT_ROUNDS * WALLACE_POOL_VALUES - 1) ||
	    wallace_fill(handle, out, 1))
		errx(1, "%s", wallace_error());
}

static void add_seeks(const char *backend)
{
	struct wallace_options options = { .backend = backend };
	struct wallace_config config = config_for(NORMAL_F32);
	struct wallace *handle;

	wallace_seed(&config, 1);
	if (wallace_open(&handle, &config, &options))
		errx(1, "%s", wallace_error());
	add((struct subject){ SEEKS, seek_far, handle, sizeof(float) }, "wallace %s", backend);
}

void add_ours(const char *command)
{
	static const char *const backends[] = { "avx512", "avx2", "neon", "generic" };
	static fill_fn *const one_by_one[] = { each_float, each_double, each_word };
	static fill_fn *const by_span[] = { span_float, span_double, span_word };

	for (enum group group = NORMAL_F32; group < DEVICES; group++) {
		fill_fn *fill = group == NORMAL_F64 ? fill_8_bytes : fill_4_bytes;

		for (size_t i = 0; i < ARRAY_SIZE(backends); i++) {
			if (!wallace_backend_find(backends[i]))
				continue;
			add((struct subject){ group, fill, open_process(group, backends[i], 1) },
			    "wallace %s", backends[i]);
			add_kbuild(group, backends[i]);
			if (group == NORMAL_F32)
				add_seeks(backends[i]);
		}
		if (group != WORDS)
			add((struct subject){ group, fill, open_process(group, NULL, 2) },
			    "wallace, 2 rounds");
		add((struct subject){ group, one_by_one[group], open_process(group, NULL, 1) },
		    "wallace, one value a call");
		add((struct subject){ group, by_span[group], open_process(group, NULL, 1) },
		    "wallace, spans read value by value");
		add_command(group, command);
		add_paper(group);
	}
}
