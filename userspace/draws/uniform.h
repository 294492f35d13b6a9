/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Uniform reals in an interval, uniform integers, and the swaps of a shuffle. */
#include <float.h>

/* Taking away a little over half a unit of the last place rounds to the number before. */
WALLACE_INLINE reals double_below(reals x)
{
	return sub(x, greater(mul(magnitude(x), 0x1.0000000000001p-53), splat(0x1p-1074)));
}

/* The greatest number of @format that is at most @x, or its least. */
WALLACE_INLINE reals top_in(u32 format, reals x)
{
	reals y;

	if (format != WALLACE_F32)
		return x;
	x = lesser(greater(x, splat(-FLT_MAX)), splat(FLT_MAX));
	y = round_to_single(x);
	return choose(less(x, y),
		      round_to_single(sub(y, greater(mul(magnitude(y), 0x1.00001p-24), splat(0x1p-149)))), y);
}

#define bottom_in(format, x) negated(top_in(format, negated(x)))

static void draw_interval(struct wallace_batch *batch, void *out)
{
	const struct wallace_column *lows = &batch->parameters[0], *highs = lows + 1;
	const bool varies = lows->varies || highs->varies;
	const size_t count = batch->count;
	reals low = {}, width = {}, bottom = {}, top = {};

	for_each_vector(i, count) {
		reals x;

		if (!i || varies) {
			low = column_at(lows, i);
			width = sub(column_at(highs, i), low);
			bottom = bottom_in(batch->format, low);
			top = top_in(batch->format, double_below(column_at(highs, i)));
		}
		x = add(low, mul(width, fraction(joined(load(batch->words + i)))));
		store(out + 8 * i, greater(lesser(x, top), bottom));
	}
}

/*
 * Lemire's method: the high half of @bits times @range, whose low half says whether to reject.
 * A range of 0 stands for 2^64.
 */
WALLACE_INLINE ints scale_bits(ints bits, ints range, bool narrow, ints *low)
{
	const ints least = low_product(bits, range);
	const ints middle = low_product(bits >> 32, range) + (least >> 32);
	ints other;

	if (narrow) {
		*low = middle << 32;	/* without its last 32 bits, which only adds doubts */
		return middle >> 32;
	}
	other = low_product(bits, range >> 32) + (middle & LOW_HALF);
	*low = other << 32 | (least & LOW_HALF);
	return choose_int(is_zero(range), bits,
			  low_product(bits >> 32, range >> 32) + (middle >> 32) + (other >> 32));
}

/* A low half under this is rejected. It is under the range, and most often far under. */
WALLACE_INLINE u64 least_accepted(u64 range)
{
	return range ? -range % range : 0;
}

struct integers {
	const struct wallace_batch *batch;
	const struct wallace_column *lows, *highs;
	void *out;
};

static unsigned int try_integers(const void *argument, const u16 *list, const struct spare *spare)
{
	const struct integers *draw = argument;
	const ints low = (ints)column_pick(draw->lows, list);
	const ints range = (ints)column_pick(draw->highs, list) - low + 1;
	const ints bits = spare ? spare->bits[0] : joined(pick(draw->batch->words, 1, list));
	unsigned int rejected = 0;
	u64 least = 0;
	ints rest;

	place(draw->out, list, (reals)(low + scale_bits(bits, range, false, &rest)));
	for (int lane = 0; lane < WIDTH; lane++) {
		if (!lane || range[lane] != range[lane - 1])
			least = least_accepted(range[lane]);
		rejected |= (rest[lane] < least) << lane;
	}
	return rejected;
}

static void draw_integers(struct wallace_batch *batch, void *out)
{
	const struct integers draw = { batch, &batch->parameters[0], &batch->parameters[1], out };
	const bool varies = draw.lows->varies || draw.highs->varies;
	struct doubts doubts = { batch, 0, WALLACE_UNIFORM, 0, 2 };
	const size_t count = batch->count;
	ints low = {}, range = {}, safe = {}, rest;
	bool narrow = false;

	for_each_vector(i, count) {
		if (!i || varies) {
			low = (ints)column_at(draw.lows, i);
			range = (ints)column_at(draw.highs, i) - low + 1;
			narrow = all(below(range - 1, splat_int(LOW_HALF)));
			safe = narrow || varies ? range : splat_int(least_accepted(range[0]));
		}
		store(out + 8 * i, low + scale_bits(joined(load(batch->words + i)), range, narrow, &rest));
		if (!narrow || any(is_zero(rest)))
			doubt(&doubts, i, below(rest, safe));
	}
	settle(doubts, 0, try_integers, &draw);
}

/* Fisher and Yates: element i is swapped with any of those from 0 to i. */
static void draw_partners(struct wallace_batch *batch, void *out)
{
	struct wallace_column *lows = &batch->parameters[0], *highs = lows + 1;

	lows->values[0] = 0;
	lows->varies = false;
	highs->varies = true;
	for_each_vector(i, batch->count)
		store(highs->values + i, lane_indices() + (batch->index + i));
	draw_integers(batch, out);
}
