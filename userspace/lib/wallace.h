/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * libwallace: uniform, normal and exponential samples, from a ring that the
 * wallace kernel module fills, or from the same engine within the process.
 *
 * A handle belongs to one thread at a time. Calls that can fail return a
 * negative errno, and leave a sentence for wallace_error(). See libwallace(3).
 */
#ifndef WALLACE_H
#define WALLACE_H

#include <linux/wallace.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The release that this header is from. wallace_version() gives the library's. */
#define WALLACE_VERSION		"1.2.0"
#define WALLACE_VERSION_NUMBER	10200	/* 10000 major + 100 minor + patch */

struct wallace;

enum wallace_source {
	WALLACE_SOURCE_AUTO,	/* the device if it can be used, else the process */
	WALLACE_SOURCE_DEVICE,
	WALLACE_SOURCE_PROCESS
};

/*
 * A thread keeps the ring full, so that taking samples needs no system call.
 * Options' flags start at bit 16, so a configuration's are never taken for them.
 */
#define WALLACE_PRODUCER (1U << 16)

/**
 * struct wallace_options - how samples are delivered; zero is each field's default
 * @source: an &enum wallace_source
 * @flags: %WALLACE_PRODUCER or 0
 * @ring_bytes: a power of two from %WALLACE_RING_MIN to %WALLACE_RING_MAX
 * @poll_us: how long the producer sleeps at a full ring, up to 10^6; default 1000
 * @backend: "generic", "avx2", "avx512" or "neon"; naming one selects the process
 * @reserved: zero
 *
 * None of these changes the samples.
 */
struct wallace_options {
	uint32_t source;
	uint32_t flags;
	uint32_t ring_bytes;
	uint32_t poll_us;
	const char *backend;
	uint64_t reserved[4];
};

/**
 * wallace_config_init() - describe an unseeded stream of words, N(0, 1) or Exp(1) floats
 * @config: filled in; change its fields as you need
 * @distribution: which of the three
 */
void wallace_config_init(struct wallace_config *config, enum wallace_distribution distribution);

/**
 * wallace_seed() - make a stream reproducible
 * @config: gets the seed and %WALLACE_SEEDED
 * @seed: a number
 */
void wallace_seed(struct wallace_config *config, uint64_t seed);

/**
 * wallace_seed_text() - the same, from a decimal number, or 64 digits, which are hex
 * @config: unchanged on failure
 * @text: the seed
 *
 * Return: 0 or -EINVAL.
 */
int wallace_seed_text(struct wallace_config *config, const char *text);

/**
 * wallace_seed_file() - the same, from a file of 64 hex digits
 * @config: unchanged on failure
 * @path: a file of at most 4096 bytes
 *
 * Return: 0, -EINVAL, -EFBIG, or the error of opening or reading it.
 */
int wallace_seed_file(struct wallace_config *config, const char *path);

/**
 * wallace_open() - start a stream
 * @handle: set on success
 * @config: what the samples are
 * @options: how they are delivered, or NULL
 *
 * Return: 0 or a negative errno.
 */
int wallace_open(struct wallace **handle, const struct wallace_config *config,
		 const struct wallace_options *options);

/**
 * wallace_close() - end a stream, and wipe what it held
 * @handle: may be NULL
 */
void wallace_close(struct wallace *handle);

/**
 * wallace_fill() - write the next samples to memory of your own
 * @handle: a stream
 * @samples: room for them
 * @count: how many
 *
 * Return: 0 or a negative errno.
 */
int wallace_fill(struct wallace *handle, void *samples, size_t count);

/**
 * wallace_fill_scaled() - the same, with each sample x made into @mean + @sigma * x
 * @handle: a %WALLACE_F32 or %WALLACE_F64 stream
 * @samples: room for them
 * @count: how many
 * @mean: finite in the stream's format
 * @sigma: likewise, and not negative
 *
 * @mean, @sigma, the product and the sum are each rounded to the stream's format.
 * A configuration's sigma is applied inside the engine, which rounds otherwise.
 *
 * Return: 0 or a negative errno. After -EINVAL the stream is where it was.
 */
int wallace_fill_scaled(struct wallace *handle, void *samples, size_t count, double mean,
			double sigma);

/**
 * wallace_fill_threads() - wallace_fill(), with the work shared among threads
 * @handle: a stream
 * @samples: room for them
 * @count: how many
 * @threads: the most to use, the caller's included; 0 for one for each CPU
 *
 * The samples, and those that follow, are the same for any number of threads.
 *
 * Return: 0 or a negative errno.
 */
int wallace_fill_threads(struct wallace *handle, void *samples, size_t count,
			 unsigned int threads);

/**
 * wallace_acquire() - look at the next samples where they lie
 * @handle: a stream
 * @span: set to the first; valid until the next call on @handle, or fork()
 * @most: the most that you want
 *
 * Return: how many lie there, from 1 to @most (0 if that is 0); -EAGAIN if a
 * producer thread has fallen behind; or another negative errno.
 */
ssize_t wallace_acquire(struct wallace *handle, const void **span, size_t most);

/**
 * wallace_release() - move past samples that wallace_acquire() showed
 * @handle: a stream
 * @count: how many were used, no more than it showed; the rest come again
 *
 * Return: 0 or -EINVAL.
 */
int wallace_release(struct wallace *handle, size_t count);

/**
 * wallace_seek() - move within a seeded stream
 * @handle: a stream
 * @sample: the number of the next sample; its offset is 2^62 bytes at most
 *
 * Return: 0, -ESPIPE if the stream has no seed, or another negative errno.
 */
int wallace_seek(struct wallace *handle, uint64_t sample);

/**
 * wallace_tell() - where a seeded stream is
 * @handle: a stream
 * @sample: set to the number of the next sample
 *
 * Return: 0, or -ESPIPE if the stream has no seed.
 */
int wallace_tell(struct wallace *handle, uint64_t *sample);

/**
 * wallace_source_of() - where the samples are made
 * @handle: a stream
 *
 * Return: %WALLACE_SOURCE_DEVICE or %WALLACE_SOURCE_PROCESS.
 */
enum wallace_source wallace_source_of(const struct wallace *handle);

/**
 * wallace_process_backend() - the fastest back end that this CPU can run
 *
 * Return: its name.
 */
const char *wallace_process_backend(void);

/**
 * wallace_process_cipher() - what unseeded uniform samples are made with in the process
 *
 * Return: its name, such as "aes256-aesni" or "chacha20".
 */
const char *wallace_process_cipher(void);

/**
 * wallace_version() - the release that the library is from
 *
 * Return: its %WALLACE_VERSION.
 */
const char *wallace_version(void);

/**
 * wallace_error() - the cause and cure of this thread's last failure
 *
 * After wallace_open() has fallen back to the process, it says why.
 *
 * Return: a sentence, valid until the thread's next call into the library.
 */
const char *wallace_error(void);

/* The start of every handle. It is here for the inline calls alone. */
struct wallace_cursor {
	/* By format, with room for more. Only the stream's own is ever set; fork() clears it. */
	char *end[8];
	const volatile uint32_t *clones;
	uintptr_t clones_seen;
	char *next;
};

/* Returns @next once a sample lies there. Aborts rather than fail. */
char *wallace_cursor_wait(struct wallace *handle, enum wallace_format format);

/* The library also has the one-value calls as symbols, for other languages. */
#ifndef WALLACE_ONE_VALUE
#define WALLACE_ONE_VALUE static __inline__
#endif

static __inline__ void *wallace_cursor_take(struct wallace *handle, enum wallace_format format,
					    size_t bytes)
{
	struct wallace_cursor *cursor = (struct wallace_cursor *)(void *)handle;
	char *next = cursor->next;

	if (__builtin_expect((uintptr_t)next >= (uintptr_t)cursor->end[format] ||
			     *cursor->clones != (uint32_t)cursor->clones_seen, 0))
		next = wallace_cursor_wait(handle, format);
	cursor->next = next + bytes;
	return next;
}

/**
 * wallace_word() - the next sample of a %WALLACE_U32 stream
 * @handle: a stream of that format; any other aborts the program
 *
 * Return: the word, which is wiped from where it lay.
 */
WALLACE_ONE_VALUE uint32_t wallace_word(struct wallace *handle)
{
	uint32_t *place = (uint32_t *)wallace_cursor_take(handle, WALLACE_U32, sizeof(*place));
	uint32_t word = *place;

	*place = 0;
	return word;
}

/**
 * wallace_float() - the next sample of a %WALLACE_F32 stream
 * @handle: a stream of that format; any other aborts the program
 *
 * Return: the sample.
 */
WALLACE_ONE_VALUE float wallace_float(struct wallace *handle)
{
	return *(float *)wallace_cursor_take(handle, WALLACE_F32, sizeof(float));
}

/**
 * wallace_double() - the next sample of a %WALLACE_F64 stream
 * @handle: a stream of that format; any other aborts the program
 *
 * Return: the sample.
 */
WALLACE_ONE_VALUE double wallace_double(struct wallace *handle)
{
	return *(double *)wallace_cursor_take(handle, WALLACE_F64, sizeof(double));
}

#ifdef __cplusplus
}
#endif

#endif /* WALLACE_H */
