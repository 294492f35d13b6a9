/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Poisson and binomial samples. Small means invert the distribution function. Large ones
 * take Hörmann's transformed rejection (BTRS), with a Poisson as the limit of small
 * probabilities. The constants of his hat and squeeze are widened to hold for both.
 */
#define INVERSION_BELOW	10
/* Below that mean, a count of this or more has a chance under 10^-29. */
#define INVERSION_TERMS	64
/* The terms between two tests of whether any lane still needs more. */
#define INVERSION_STRIDE 4

/**
 * struct count_law - what follows from the parameters
 * @mean: of the successes, or of the failures if those are fewer
 * @small: where it is below %INVERSION_BELOW
 * @trials: the binomial's
 * @flipped: where the failures are counted
 * @whole_trials: @trials, as they were given
 * @odds: of one trial
 * @chance_of_0: for inversion
 * @whole: the mean's whole part
 * @whole_int: the same
 * @part: and the rest
 * @a: of the hat
 * @b: likewise
 * @height: likewise
 * @squeeze: an ordinate up to this is accepted, away from the edges
 */
struct count_law {
	reals mean, trials, odds, chance_of_0, whole, part, a, b, height, squeeze;
	ints whole_trials, whole_int;
	mask small, flipped;
};

/* @first is Poisson's mean, or the binomial's trials. */
WALLACE_INLINE void set_count_law(struct count_law *law, bool binomial, reals first, reals probability)
{
	reals variance = first, p = splat(0), inverse;

	law->mean = first;
	if (binomial) {
		law->whole_trials = (ints)first;
		law->trials = to_real(law->whole_trials);
		law->flipped = less(splat(0.5), probability);
		p = choose(law->flipped, sub(1., probability), probability);
		law->mean = mul(law->trials, p);
		variance = mul(law->mean, sub(1., p));
	}
	law->small = less(law->mean, splat(INVERSION_BELOW));
	if (any(law->small) && binomial) {
		law->odds = divide(p, sub(1., p));
		law->chance_of_0 = exponential(mul(law->trials, log_of_complement(p)));
	} else if (any(law->small)) {
		law->chance_of_0 = exponential(negated(law->mean));
	}
	if (all(law->small))
		return;
	law->whole = round_down(law->mean);
	law->whole_int = to_int(law->whole);
	law->part = sub(law->mean, law->whole);
	law->b = add(mul(square_root(magnitude(variance)), 2.53), 1.15);
	law->a = add(sub(mul(law->b, 0.0248), 0.0873), mul(p, 0.01));
	inverse = divide(splat(1), law->b);
	law->height = add(mul(inverse, 1.8), 1.127);
	law->squeeze = sub(0.925, mul(inverse, 4.2));
}

#define FOUR_INVERSES(k) 1. / ((k) + 1), 1. / ((k) + 2), 1. / ((k) + 3), 1. / ((k) + 4)
#define SIXTEEN_INVERSES(k) FOUR_INVERSES(k), FOUR_INVERSES((k) + 4), FOUR_INVERSES((k) + 8), FOUR_INVERSES((k) + 12)

/* How many sums of the first chances are at most @u. It is %INVERSION_TERMS if all are. */
WALLACE_INLINE reals invert(const struct count_law *law, bool binomial, reals u)
{
	static const double inverses[INVERSION_TERMS] = {
		SIXTEEN_INVERSES(0), SIXTEEN_INVERSES(16), SIXTEEN_INVERSES(32), SIXTEEN_INVERSES(48),
	};
	reals chance = law->chance_of_0, sum = chance, count = {}, k = {};

	for (int i = 0; i < INVERSION_TERMS && any(law->small & at_most(sum, u)); i += INVERSION_STRIDE) {
		UNROLLED
		for (int j = i; j < i + INVERSION_STRIDE; j++) {
			const reals rate = binomial ? mul(sub(law->trials, k), law->odds) : law->mean;

			k = add(k, 1.);
			count = choose(at_most(sum, u), k, count);
			chance = mul(chance, mul(rate, inverses[j]));
			sum = add(sum, chance);
		}
	}
	return count;
}

/* log k! - log(sqrt(2 pi k) (k / e)^k), with 1 for the k under the root if k is 0. */
WALLACE_INLINE reals stirling_error(reals k)
{
	static const double terms[] = {
		1. / 12, -1. / 360, 1. / 1260, -1. / 1680, 1. / 1188, -691. / 360360,
	};
	static const double first[] = {
		-0.9189385332046728, 0.08106146679532726, 0.0413406959554093, 0.02767792568499834,
		0.020790672103765093, 0.016644691189821193, 0.013876128823070748, 0.01189670994589177,
		0.010411265261972096, 0.009255462182712733, 0.00833056343336287, 0.007573675487951841,
		0.00694284010720953, 0.006408994188004207, 0.0059513701127588475, 0.005554733551962801,
	};
	const mask listed = less(k, splat(16));
	const reals inverse = divide(splat(1), k);
	reals error = mul(inverse, polynomial(mul(inverse, inverse), terms)), entries = {};

	if (any(listed)) {
		const ints index = small_to_int(k) & 15;

		UNROLLED
		for (int lane = 0; lane < WIDTH; lane++)
			entries[lane] = first[index[lane]];
		error = choose(listed, entries, error);
	}
	return error;
}

/*
 * Is the point under the probability of the count that is @offset from the mean's whole part?
 * That probability is exp(-exponent) / sqrt(spread), in Loader's form. Both sides are squared.
 */
WALLACE_INLINE mask is_under(const struct count_law *law, bool binomial, reals offset, reals edge, reals v)
{
	const reals k = add(law->whole, offset), difference = sub(offset, law->part);
	const reals square = mul(edge, edge);
	const reals left = mul(mul(v, law->height), square), right = add(mul(law->b, square), law->a);
	reals exponent = add(deviance(k, law->mean, difference), stirling_error(k));
	reals spread = mul(greater(k, splat(1)), 2 * PI);
	mask possible = at_most(splat(0), k);

	if (binomial) {
		const reals others = sub(law->trials, k);

		exponent = add(exponent, add(deviance(others, sub(law->trials, law->mean), negated(difference)),
					     sub(stirling_error(others), stirling_error(law->trials))));
		spread = mul(spread, divide(greater(others, splat(1)), law->trials));
		possible &= at_most(splat(0), others);
	}
	return possible & at_most(mul(mul(left, left), spread),
				  mul(mul(right, right), exponential(mul(exponent, -2.))));
}

/* Sets *@sample, and marks where it is accepted. Without the @full test, others are in doubt. */
WALLACE_INLINE mask attempt_count(const struct count_law *law, bool binomial, bool full, ints first,
				  ints second, ints *sample)
{
	const reals u = fraction(first);
	mask accepted = law->small;
	ints count = {};

	if (!all(law->small)) {
		const reals centred = add(sub(u, 0.5), 0x1p-54), edge = sub(0.5, magnitude(centred));
		const reals slope = add(divide(add(law->a, law->a), edge), law->b);
		const reals offset = round_down(add(mul(slope, centred), add(law->part, 0.5)));
		const reals v = add(fraction(second), 0x1p-53);

		count = law->whole_int + small_to_int(offset);
		accepted = at_most(splat(0.07), edge) & at_most(v, law->squeeze);
		if (full)
			accepted |= is_under(law, binomial, offset, edge, v);
	}
	if (any(law->small)) {
		const reals inverted = invert(law, binomial, u);

		count = choose_int(law->small, small_to_int(inverted), count);
		accepted = (accepted & ~law->small) | (law->small & less(inverted, splat(INVERSION_TERMS)));
	}
	*sample = binomial ? choose_int(law->flipped, law->whole_trials - count, count) : count;
	return accepted;
}

struct counts {
	struct count_law law;
	const struct wallace_batch *batch;
	const struct wallace_column *first, *second;
	void *out;
};

WALLACE_INLINE unsigned int try_counts(const struct counts *draw, bool binomial, const u16 *list,
				       const struct spare *spare)
{
	const u64 *words = draw->batch->words;
	struct count_law law = draw->law;
	mask accepted;
	ints sample;

	if (draw->first->varies || draw->second->varies)
		set_count_law(&law, binomial, column_pick(draw->first, list), column_pick(draw->second, list));
	accepted = attempt_count(&law, binomial, true, spare ? spare->bits[0] : joined(pick(words, 2, list)),
				 spare ? spare->bits[1] : joined(pick(words + 1, 2, list)), &sample);
	place(draw->out, list, (reals)sample);
	return mask_bits(~accepted);
}

static unsigned int try_poisson(const void *draw, const u16 *list, const struct spare *spare)
{
	return try_counts(draw, false, list, spare);
}

static unsigned int try_binomial(const void *draw, const u16 *list, const struct spare *spare)
{
	return try_counts(draw, true, list, spare);
}

WALLACE_INLINE void draw_counts(struct wallace_batch *batch, bool binomial, const struct wallace_column *first,
				const struct wallace_column *second, void *out)
{
	const bool varies = first->varies || second->varies;
	struct doubts doubts = { batch, 0, WALLACE_UNIFORM, 0, 4 };
	const size_t count = batch->count;
	struct count_law law = {};
	struct counts draw;
	ints sample;

	for_each_vector(i, count) {
		if (!i || varies)
			set_count_law(&law, binomial, column_at(first, i), column_at(second, i));
		doubt(&doubts, i, ~attempt_count(&law, binomial, false, joined(load_every(batch->words, 2, i)),
						 joined(load_every(batch->words + 1, 2, i)), &sample));
		store(out + 8 * i, sample);
	}
	if (!doubts.count)
		return;
	draw = (struct counts){ law, batch, first, second, out };
	settle(doubts, 0, binomial ? try_binomial : try_poisson, &draw);
}

WALLACE_OUTLINE void make_poissons(struct wallace_batch *batch, const struct wallace_column *means, void *out)
{
	draw_counts(batch, false, means, means, out);
}

static void draw_poisson(struct wallace_batch *batch, void *out)
{
	make_poissons(batch, &batch->parameters[0], out);
}

static void draw_binomial(struct wallace_batch *batch, void *out)
{
	draw_counts(batch, true, &batch->parameters[0], &batch->parameters[1], out);
}
