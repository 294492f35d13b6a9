/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Gamma samples, by Marsaglia and Tsang's method, with an exponential sample e for their
 * uniform one. With d = shape - 1/3 and t = z / (3 sqrt d), they propose d (1 + t)^3 and accept
 * if e > h, where h = 3 d (t - log(1 + t) - t^2/2 + t^3/3) <= z^4 / (108 d min(1, 1 + t)).
 * That bound is so tight that nearly every sample which it does not pass is truly rejected.
 *
 * A shape below 1 takes a sample of shape + 1 times exp(-x / shape), for an exponential x.
 * The excess e - h is one, at no cost. That factor often underflows, so it is handed on apart.
 */

struct gamma_law {
	reals d, c, bound;
	mask small;
};

WALLACE_INLINE struct gamma_law gamma_law(reals shape)
{
	struct gamma_law law = { .small = less(shape, splat(1)) };

	law.d = add(shape, choose(law.small, splat(2. / 3), splat(-1. / 3)));
	law.c = divide(splat(1. / 3), square_root(law.d));
	law.bound = mul(law.d, 108.);
	return law;
}

/* Marks where the sample is accepted. Without the @full test, others are in doubt, and have no excess. */
WALLACE_INLINE mask attempt_gamma(const struct gamma_law *law, bool full, reals z, reals e, reals *value,
				  reals *excess)
{
	const reals t = mul(z, law->c), s = add(t, 1.), square = mul(z, z);
	const mask squeezed = less(mul(square, square), mul(mul(e, law->bound), lesser(s, splat(1))));
	reals h;

	*value = mul(mul(law->d, s), mul(s, s));
	*excess = splat(0);
	if (!full)
		return squeezed;
	h = add(deviance(splat(1), s, negated(t)), mul(mul(t, t), sub(mul(t, 1. / 3), 0.5)));
	h = mul(mul(law->d, 3.), h);
	*excess = choose(law->small, sub(e, h), splat(0));
	return (squeezed & ~law->small) | (less(splat(0), s) & less(h, e));
}

/**
 * struct gammas - one for each sample of a batch: values[i] * exp(-excesses[i] / shapes[i])
 * @batch: the batch
 * @shapes: theirs
 * @offset: which of a sample's normal samples is taken
 * @normal_stride: and how many it has
 * @exponential_stride: likewise. Its exponential one has the same offset, if there are two.
 * @values: see above
 * @excesses: zero for a shape of 1 or more
 * @has_small: set if there is any shape below that. Otherwise @excesses are not written.
 * @law: of all, if the shapes do not vary
 */
struct gammas {
	struct wallace_batch *batch;
	const struct wallace_column *shapes;
	u32 offset, normal_stride, exponential_stride;
	void *values;
	u64 *excesses;
	bool has_small;
	struct gamma_law law;
};

static unsigned int try_gammas(const void *argument, const u16 *list, const struct spare *spare)
{
	const struct gammas *g = argument;
	const struct gamma_law law = g->shapes->varies ? gamma_law(column_pick(g->shapes, list)) : g->law;
	reals z, e, value, excess;
	mask accepted;

	if (spare) {
		z = spare_normal(spare);
		e = spare_exponential(spare->bits[2]);
	} else {
		z = pick(g->batch->normals + g->offset, g->normal_stride, list);
		e = pick(g->batch->exponentials + g->offset, g->exponential_stride, list);
	}
	accepted = attempt_gamma(&law, true, z, e, &value, &excess);
	place(g->values, list, value);
	if (g->has_small)
		place(g->excesses, list, excess);
	return mask_bits(~accepted);
}

WALLACE_INLINE void first_gammas(struct gammas *g, bool full)
{
	const u64 *normals = g->batch->normals + g->offset, *exponentials = g->batch->exponentials + g->offset;
	struct doubts doubts = { g->batch, 0, WALLACE_NORMAL, g->offset, g->normal_stride };
	const size_t count = g->batch->count, exponential_stride = g->exponential_stride;
	const bool varies = g->shapes->varies;
	void *values = g->values;
	struct gamma_law law = {};
	reals value, excess;

	for_each_vector(i, count) {
		if (!i || varies)
			law = gamma_law(column_at(g->shapes, i));
		doubt(&doubts, i, ~attempt_gamma(&law, full, load_every(normals, doubts.stride, i),
						 load_every(exponentials, exponential_stride, i), &value, &excess));
		store(values + 8 * i, value);
		if (full)
			store(g->excesses + i, excess);
	}
	g->law = law;
	settle(doubts, full, try_gammas, g);
}

/* Makes gamma number @offset of each sample. Its excesses go to the scratch column of that number. */
WALLACE_OUTLINE void make_gammas(struct gammas *g, struct wallace_batch *batch,
				 const struct wallace_column *shapes, u32 offset, void *values)
{
	const u8 *takes = wallace_draws[batch->draw - WALLACE_INTERVAL].takes;
	unsigned int small = 0;

	for_each_vector(i, column_length(shapes, batch->count))
		small |= mask_bits(less(column_at(shapes, i), splat(1)));
	g->batch = batch;
	g->shapes = shapes;
	g->offset = offset;
	g->normal_stride = takes[WALLACE_NORMAL - WALLACE_UNIFORM];
	g->exponential_stride = takes[WALLACE_EXPONENTIAL - WALLACE_UNIFORM];
	g->values = values;
	g->excesses = batch->scratch[offset].values;
	g->has_small = small;
	if (small)
		first_gammas(g, true);
	else
		first_gammas(g, false);
}

WALLACE_INLINE reals excess_at(const struct gammas *g, size_t i)
{
	return g->has_small ? load(g->excesses + i) : splat(0);
}

/* The logarithm of the factor. */
WALLACE_INLINE reals boost_at(const struct gammas *g, size_t i)
{
	return negated(divide(excess_at(g, i), magnitude(column_at(g->shapes, i))));
}

WALLACE_INLINE reals gamma_at(const struct gammas *g, size_t i)
{
	const reals value = load(g->values + 8 * i);

	return g->has_small ? mul(value, exponential(boost_at(g, i))) : value;
}
