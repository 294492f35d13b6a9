/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The streams of one generator, and how far each distribution has been used.
 *
 * A draw claims its samples and borrows a handle in one step, under Python's
 * interpreter lock, and may then fill without that lock. Whoever finds the
 * handle lent opens another. So no draw waits for any other, which a signal
 * handler or a forked child could do for ever.
 */
#ifndef WALLACE_PYTHON_STREAMS_H
#define WALLACE_PYTHON_STREAMS_H

#include <stdbool.h>
#include <wallace.h>

/* The lengths of arrays by <wallace.h>'s numbers, which start from one. */
#define DISTRIBUTIONS	(WALLACE_EXPONENTIAL + 1)
#define FORMATS		(WALLACE_F64 + 1)

/**
 * struct place - how far a distribution has been used
 * @sample: the number of the next sample
 * @format: the one that @sample is counted in, or 0 if that makes no difference
 */
struct place {
	uint64_t sample;
	uint32_t format;
};

/**
 * struct streams - all zeros until it is configured
 * @origin: the seed, stream number and version that the streams share
 * @options: their source
 * @places: by distribution
 * @idle: by distribution and format, the handles that are open and not lent
 * @words: the uniform stream, or NULL. It is never lent, and keeps its own place.
 * @epoch: counts the changes of @origin, each of which outdates the lent handles
 */
struct streams {
	struct wallace_config origin;
	struct wallace_options options;
	struct place places[DISTRIBUTIONS];
	struct wallace *idle[DISTRIBUTIONS][FORMATS];
	struct wallace *words;
	uint64_t epoch;
};

struct loan {
	struct wallace *handle;
	struct wallace **home;
	uint64_t epoch;
};

/* Claims @count samples and lends a handle that stands at the first. A failure claims none. */
int streams_borrow(struct streams *streams, enum wallace_distribution distribution,
		   enum wallace_format format, size_t count, struct loan *loan);

void streams_return(struct streams *streams, const struct loan *loan);

/* Makes sure of @streams->words. */
int streams_open_words(struct streams *streams);

struct place streams_tell(const struct streams *streams, enum wallace_distribution distribution);
void streams_seek(struct streams *streams, enum wallace_distribution distribution,
		  struct place place);

/* Closes the handles, now or as they are returned, and wipes the seed and the places. */
void streams_clear(struct streams *streams);

#endif
