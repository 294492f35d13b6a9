/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A generator: every distribution from one seed, in a plain value that may be copied,
 * and needs no closing. It belongs to one thread at a time.
 *
 * Calls that can fail return a negative errno, and leave a sentence for wallace_error().
 * A call that is refused changes nothing. See wallace_generator(3).
 */
#ifndef WALLACE_GENERATOR_H
#define WALLACE_GENERATOR_H

#include <wallace.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Holds the engines that generators borrow. Each call takes one, or NULL for the thread's own. */
struct wallace_cache;

/* How many of its next samples a seeded generator holds, and how many words. */
#define WALLACE_RUN		128
#define WALLACE_RUN_WORDS	256

/* The library's own: where a base stream is. Its arrays are for 32 bits, and for 64. */
struct wallace_run {
	uint64_t first;		/* the number in the stream of the run's first sample */
	uint64_t next;		/* and in the run, of the next */
	uint64_t end[2];	/* the run's length if it is held in that width, else 0 */
	uint64_t ticket[2];	/* a hint, by which a cache finds the engine that was last used */
};

/**
 * struct wallace_generator - a seed, and a position in each of its three base streams
 * @version: the stream version
 * @flags: %WALLACE_SEEDED or 0
 * @source: an &enum wallace_source
 * @spawned: how many children Python has spawned; it is only saved and restored
 * @stream: which of the seed's independent sets of streams
 * @seed: the seed, with its most significant byte first
 * @normal_format: in version 1, the format in which the normal samples are counted, or 0
 *
 * The caller may read these, and may set @spawned.
 */
struct wallace_generator {
	uint32_t version;
	uint32_t flags;
	uint32_t source;
	uint32_t spawned;
	uint64_t stream;
	uint8_t seed[WALLACE_SEED_BYTES];
	uint32_t normal_format;
	/* private: */
	uint32_t column;	/* in wallace_thread_handles[] */
	uint32_t reserved[12];
	struct wallace_run runs[3];
	uint32_t words[WALLACE_RUN_WORDS];
	float floats[2][WALLACE_RUN];
	double doubles[2][WALLACE_RUN];
};

/**
 * wallace_generator_init() - set up a generator whose samples never come again
 * @generator: all of it is set
 * @version: a stream version, such as %WALLACE_STREAM_V3
 *
 * Return: 0 or -EINVAL.
 */
int wallace_generator_init(struct wallace_generator *generator, uint32_t version);

/**
 * wallace_generator_seed() - set up a reproducible one
 * @generator: all of it is set
 * @version: a stream version
 * @seed: a number
 * @stream: which of the seed's independent sets of streams
 *
 * Return: 0 or -EINVAL.
 */
int wallace_generator_seed(struct wallace_generator *generator, uint32_t version, uint64_t seed,
			   uint64_t stream);

/* The same from %WALLACE_SEED_BYTES bytes, or as wallace_seed_text() and wallace_seed_file(). */
int wallace_generator_seed_bytes(struct wallace_generator *generator, uint32_t version,
				 const uint8_t *seed, uint64_t stream);
int wallace_generator_seed_text(struct wallace_generator *generator, uint32_t version,
				const char *text, uint64_t stream);
int wallace_generator_seed_file(struct wallace_generator *generator, uint32_t version,
				const char *path, uint64_t stream);

/**
 * enum wallace_draw - the distributions beyond those of &enum wallace_distribution
 * @WALLACE_INTERVAL: uniform from low up to high, which never comes unless it equals low
 * @WALLACE_INTEGERS: from low to high, both included
 * @WALLACE_PERMUTATION: the integers from 0 up to the count, shuffled
 * @WALLACE_LOGNORMAL: the mean and sigma of its logarithm
 * @WALLACE_GAMMA: shape and scale
 * @WALLACE_CHI_SQUARED: degrees of freedom
 * @WALLACE_NONCENTRAL_CHI_SQUARED: degrees of freedom and noncentrality
 * @WALLACE_STUDENT_T: degrees of freedom
 * @WALLACE_BETA: a and b
 * @WALLACE_DIRICHLET: alpha, and one value that is the length of a row. Each row adds up to 1.
 * @WALLACE_POISSON: the mean
 * @WALLACE_BINOMIAL: trials and probability
 * @WALLACE_TRUNCATED_NORMAL: loc, scale, low and high. The bounds may be infinite.
 *
 * Each has those parameters, in that order, and needs stream version 2 or later.
 */
enum wallace_draw {
	WALLACE_INTERVAL = 16,
	WALLACE_INTEGERS,
	WALLACE_PERMUTATION,
	WALLACE_LOGNORMAL,
	WALLACE_GAMMA,
	WALLACE_CHI_SQUARED,
	WALLACE_NONCENTRAL_CHI_SQUARED,
	WALLACE_STUDENT_T,
	WALLACE_BETA,
	WALLACE_DIRICHLET,
	WALLACE_POISSON,
	WALLACE_BINOMIAL,
	WALLACE_TRUNCATED_NORMAL
};

/* The formats of integers that a draw may have, beside %WALLACE_U32, %WALLACE_S32 and %WALLACE_S16. */
enum wallace_integer_format {
	WALLACE_S64 = 16,
	WALLACE_U64,
	WALLACE_U16,
	WALLACE_S8,
	WALLACE_U8
};

/**
 * struct wallace_parameter - one value for all samples, or an array of them
 * @value: the one, if there is no array
 * @values: the array, or NULL. Sample i takes element i / @repeat % @count.
 * @count: its length, or 0 if it is as long as the samples need
 * @repeat: how many samples in a row take each element; 0 means 1
 * @format: %WALLACE_F32 or %WALLACE_F64, for the array
 *
 * The bounds of integers and the binomial's trials are integers. As a @value, one is at most
 * 2^53 in magnitude. An array of them, which may have a @count of 1, is in %WALLACE_S32 or
 * %WALLACE_S64; but the bounds of %WALLACE_U64 samples are in that format.
 */
struct wallace_parameter {
	double value;
	const void *values;
	size_t count;
	size_t repeat;
	size_t format;
};

#define WALLACE_PARAMETERS_MAX 4

/* A base stream's mean and sigma go into the arithmetic as they are, even NaN. */
#define WALLACE_UNCHECKED (1U << 17)

/**
 * struct wallace_request - what to draw
 * @draw: an &enum wallace_distribution, which is a base stream, or an &enum wallace_draw
 * @format: %WALLACE_F32 or %WALLACE_F64; %WALLACE_U32 for uniform words; and any format of
 *	integers for a draw that gives those
 * @flags: %WALLACE_UNCHECKED or 0
 * @threads: the most to use, the caller's included; 0 for one for each CPU
 * @parameters: those of the draw. A base stream's are a mean and a sigma, which make each
 *	standard sample x into mean + sigma * x.
 * @pause: NULL, or is called when a fill has claimed its samples and will touch the
 *	generator no more, and then every few hundredths of a second. If it returns
 *	nonzero, the fill ends with -EINTR, and all of its samples are used up.
 * @context: its argument
 */
struct wallace_request {
	uint32_t draw;
	uint32_t format;
	uint32_t flags;
	uint32_t threads;
	struct wallace_parameter parameters[WALLACE_PARAMETERS_MAX];
	int (*pause)(void *context);
	void *context;
};

/**
 * wallace_request_init() - ask for samples that the caller's thread makes
 * @request: filled in, with the parameters 0, 1, 0 and 0; change its fields as you need
 * @draw: which distribution
 * @format: the type of the samples
 */
WALLACE_ONE_VALUE void wallace_request_init(struct wallace_request *request, uint32_t draw,
					    uint32_t format)
{
	const struct wallace_parameter zero = { 0, NULL, 0, 0, 0 };

	/* Field by field, as compilers clear this much by an instruction that is slow to start. */
	request->draw = draw;
	request->format = format;
	request->flags = 0;
	request->threads = 1;
	request->parameters[0] = zero;
	request->parameters[1] = zero;
	request->parameters[2] = zero;
	request->parameters[3] = zero;
	request->parameters[1].value = 1;
	request->pause = NULL;
	request->context = NULL;
}

/**
 * wallace_generator_fill() - write the next samples to an array
 * @generator: moves past them
 * @cache: NULL for the thread's
 * @request: what they are
 * @samples: room for them, which may be the array of a parameter
 * @count: how many
 *
 * The samples are the same for any sizes of call, and on any number of threads.
 *
 * Return: 0 or a negative errno.
 */
int wallace_generator_fill(struct wallace_generator *generator, struct wallace_cache *cache,
			   const struct wallace_request *request, void *samples, size_t count);

/**
 * wallace_generator_shuffle() - put the elements of an array in a random order
 * @generator: moves as for a permutation of @count
 * @cache: NULL for the thread's
 * @array: its element i ends up where that permutation has i
 * @count: how many it has
 * @size: the bytes of each
 *
 * Return: 0 or a negative errno. The array has all of its elements even then.
 */
int wallace_generator_shuffle(struct wallace_generator *generator, struct wallace_cache *cache,
			      void *array, size_t count, size_t size);

/**
 * wallace_generator_skip() - move each base stream as a fill would, in constant time
 * @generator: one without a seed stays as it is
 * @request: its parameters make no difference
 * @count: how many samples to pass over
 *
 * Return: 0, -EINVAL or -EOVERFLOW.
 */
int wallace_generator_skip(struct wallace_generator *generator,
			   const struct wallace_request *request, uint64_t count);

/**
 * wallace_generator_seek() - move one base stream of a seeded generator
 * @generator: the generator
 * @distribution: which stream
 * @position: the number of its next sample, up to 2^58. The uniform stream counts words.
 *
 * Return: 0, -EINVAL, or -ESPIPE if there is no seed.
 */
int wallace_generator_seek(struct wallace_generator *generator,
			   enum wallace_distribution distribution, uint64_t position);

/* Sets *@position to that number. It fails as wallace_generator_seek() does. */
int wallace_generator_tell(const struct wallace_generator *generator,
			   enum wallace_distribution distribution, uint64_t *position);

/* Will they give the same samples? An unseeded generator equals only itself. */
int wallace_generator_equal(const struct wallace_generator *a, const struct wallace_generator *b);

/**
 * wallace_generator_set_source() - insist on the device or the process, which changes no sample
 * @generator: the generator. With a seed it runs in the process, unless told otherwise.
 * @source: where its next samples are to come from
 */
void wallace_generator_set_source(struct wallace_generator *generator, enum wallace_source source);

/**
 * wallace_generator_source() - find out where a generator's samples are made
 * @generator: the generator
 * @cache: NULL for the thread's
 *
 * Return: %WALLACE_SOURCE_DEVICE, %WALLACE_SOURCE_PROCESS, or the error of opening that.
 */
int wallace_generator_source(const struct wallace_generator *generator,
			     struct wallace_cache *cache);

/* Room for any saved state, with its NUL. */
#define WALLACE_STATE_CHARS 320

/**
 * wallace_generator_save() - write one line that every language and later release resumes from
 * @generator: the generator, whose seed the line shows
 * @text: room for %WALLACE_STATE_CHARS; it gets no newline
 *
 * Return: 0, -EINVAL, or -EOVERFLOW if a stream is past sample 2^59.
 */
int wallace_generator_save(const struct wallace_generator *generator, char *text);

/**
 * wallace_generator_restore() - set up a generator from that line
 * @generator: all of it is set, and its source becomes %WALLACE_SOURCE_AUTO
 * @text: the line, whose white space may have changed
 *
 * Return: 0 or -EINVAL.
 */
int wallace_generator_restore(struct wallace_generator *generator, const char *text);

/**
 * wallace_cache_create() - make a cache of your own, for one thread at a time
 * @cache: set on success
 * @engines: the most that it keeps, from 16 to 65536; 0 for as many as a thread's, 2048
 * @backend: as in &struct wallace_options, or NULL
 *
 * Return: 0 or a negative errno.
 */
int wallace_cache_create(struct wallace_cache **cache, size_t engines, const char *backend);

/**
 * wallace_cache_free() - wipe and free a cache, and close its handles
 * @cache: NULL for the thread's, which is made again when it is next needed
 */
void wallace_cache_free(struct wallace_cache *cache);

/* For the bindings, which save other things in the same form. See state.c. */
uint32_t wallace_state_checksum(const char *text, size_t length);
int wallace_state_check(const char *text, const char *format);

/* The rest, up to the one-value calls themselves, is here for those alone. */

#define WALLACE_ALWAYS_INLINE static __inline__ __attribute__((__always_inline__))

/* The library also has them as symbols, for other languages. */
#ifndef WALLACE_NEXT
#define WALLACE_NEXT WALLACE_ALWAYS_INLINE
#endif

/* What they do when they have no sample at hand. It gives uniform samples as words. */
int wallace_generator_next(struct wallace_generator *generator, struct wallace_cache *cache,
			   enum wallace_distribution distribution, enum wallace_format format,
			   void *samples, size_t count);

/*
 * The unseeded handles of the thread's cache, or NULL: by distribution less one, width, and
 * source plus one. Seeded generators look in the first column, which is empty.
 */
extern __thread struct wallace *wallace_thread_handles[3][2][4];

/* Moves past @bytes of an unseeded generator's samples, and returns them; or NULL. */
WALLACE_ALWAYS_INLINE void *wallace_unseeded_take(const struct wallace_generator *generator,
					      const struct wallace_cache *cache,
					      enum wallace_distribution distribution,
					      enum wallace_format format, size_t bytes)
{
	struct wallace_cursor *cursor;
	char *next;

	if (cache)
		return NULL;
	cursor = (struct wallace_cursor *)(void *)
		wallace_thread_handles[distribution - 1][format == WALLACE_F64][generator->column];
	if (__builtin_expect(!cursor, 0))
		return NULL;
	next = cursor->next;
	if (__builtin_expect((uintptr_t)next + (bytes - (format == WALLACE_F64 ? 8 : 4)) >=
			     (uintptr_t)cursor->end[format] ||
			     *cursor->clones != (uint32_t)cursor->clones_seen, 0))
		return NULL;
	cursor->next = next + bytes;
	if (!next)
		__builtin_unreachable();
	return next;
}

/*
 * Sets *@first and *@last to the ends of the next @count samples, one or two, or sets error. The
 * run's index is masked, so that no race can take it out of bounds. It is stored on every path,
 * so that a caller's loop can keep it in a register. Unseeded words are wiped from where they lay.
 */
#define WALLACE_TAKE(type, distribution, format, samples, count, first, last) do {		\
	struct wallace_run *run = &generator->runs[(distribution) - 1];				\
	const size_t mask = sizeof(samples) / sizeof(type) - 1;					\
	uint64_t next = run->next;								\
	type slow[2], *place;									\
												\
	if (__builtin_expect(next + ((count) - 1) < run->end[(format) == WALLACE_F64], 1)) {	\
		*(first) = (samples)[next & mask];						\
		*(last) = (samples)[(next + ((count) - 1)) & mask];				\
		next += (count);								\
	} else {										\
		place = (type *)wallace_unseeded_take(generator, cache, distribution, format,	\
						      (count) * sizeof(type));			\
		if (__builtin_expect(!place, 0)) {						\
			error = wallace_generator_next(generator, cache, distribution, format,	\
						       slow, count);				\
			if (error)								\
				break;								\
			place = slow;								\
			next = run->next;							\
		}										\
		*(first) = place[0];								\
		*(last) = place[(count) - 1];							\
		if ((format) == WALLACE_U32) {							\
			place[0] = 0;								\
			place[(count) - 1] = 0;							\
		}										\
	}											\
	run->next = next;									\
} while (0)

/**
 * wallace_next_u32() - the next uniform word
 * @generator: moves past it
 * @cache: NULL for the thread's
 * @sample: set on success
 *
 * The one-value calls are inline, and give the samples that a fill would.
 *
 * Return: 0 or a negative errno.
 */
WALLACE_NEXT int wallace_next_u32(struct wallace_generator *generator,
				  struct wallace_cache *cache, uint32_t *sample)
{
	int error = 0;

	WALLACE_TAKE(uint32_t, WALLACE_UNIFORM, WALLACE_U32, generator->words, 1, sample, sample);
	return error;
}

/* The next two words, of which the first is the low half. */
WALLACE_NEXT int wallace_next_u64(struct wallace_generator *generator,
				  struct wallace_cache *cache, uint64_t *sample)
{
	uint32_t low = 0, high = 0;
	int error = 0;

	WALLACE_TAKE(uint32_t, WALLACE_UNIFORM, WALLACE_U32, generator->words, 2, &low, &high);
	if (!error)
		*sample = (uint64_t)high << 32 | low;
	return error;
}

/* The next sample of U[0, 1), N(0, 1) or Exp(1). A uniform one takes a word. */
WALLACE_NEXT int wallace_next_float(struct wallace_generator *generator,
				    struct wallace_cache *cache,
				    enum wallace_distribution distribution, float *sample)
{
	uint32_t word = 0;
	int error = 0;

	if (distribution == WALLACE_NORMAL || distribution == WALLACE_EXPONENTIAL) {
		WALLACE_TAKE(float, distribution, WALLACE_F32, generator->floats[distribution - 2], 1,
			     sample, sample);
		return error;
	}
	if (distribution != WALLACE_UNIFORM)
		return wallace_generator_next(generator, cache, distribution, WALLACE_F32, sample, 1);
	error = wallace_next_u32(generator, cache, &word);
	if (!error)
		*sample = (float)(int32_t)(word >> 8) / 16777216.0f;
	return error;
}

/* Likewise. A uniform one takes two words. */
WALLACE_NEXT int wallace_next_double(struct wallace_generator *generator,
				     struct wallace_cache *cache,
				     enum wallace_distribution distribution, double *sample)
{
	uint64_t bits = 0;
	int error = 0;

	if (distribution == WALLACE_NORMAL || distribution == WALLACE_EXPONENTIAL) {
		WALLACE_TAKE(double, distribution, WALLACE_F64, generator->doubles[distribution - 2], 1,
			     sample, sample);
		return error;
	}
	if (distribution != WALLACE_UNIFORM)
		return wallace_generator_next(generator, cache, distribution, WALLACE_F64, sample, 1);
	error = wallace_next_u64(generator, cache, &bits);
	if (!error)
		*sample = (double)(int64_t)(bits >> 11) / 9007199254740992.0;
	return error;
}

#undef WALLACE_TAKE

#ifdef __cplusplus
}
#endif

#endif /* WALLACE_GENERATOR_H */
