/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Are a batch's parameters within their limits? Beyond them a draw might never accept a sample.
 * They are compared as integers, since a compiler may be told that there is no NaN.
 */

/* An integer that is in the order of the doubles, with the NaNs at both ends. */
WALLACE_INLINE ints rank(reals x)
{
	return (ints)x ^ (-((ints)x >> 63) | SIGN_BIT);
}

WALLACE_INLINE bool is_within(const struct wallace_column *column, size_t count, bool real, ints least, ints most)
{
	unsigned int beyond = 0;

	for_each_vector(i, column_length(column, count)) {
		const reals x = column_at(column, i);

		beyond |= mask_bits(below(most - least, (real ? rank(x) : (ints)x) - least));
	}
	return !beyond;
}

WALLACE_INLINE bool is_within_limit(const struct wallace_batch *batch, const struct wallace_draw_info *info,
				    int parameter)
{
	const struct wallace_limit *limit = &info->limits[parameter];
	const struct wallace_column *column = &batch->parameters[parameter];
	ints least, most;

	if (parameter < info->whole_parameters) {
		most = splat_int(wallace_format_max(batch->format));
		least = batch->draw == WALLACE_INTEGERS && wallace_is_signed(batch->format) ? ~most : splat_int(0);
		if (batch->draw == WALLACE_BINOMIAL)
			most &= ~SIGN_BIT;
		return is_within(column, batch->count, false, least, most);
	}
	most = rank(splat(limit->most));
	if (batch->draw == WALLACE_POISSON) {
		const reals top = to_real(splat_int(wallace_format_max(batch->format) & ~SIGN_BIT));

		most = rank(sub(top, mul(square_root(top), 10.)));
	}
	return is_within(column, batch->count, true, rank(splat(limit->least)), most);
}

WALLACE_INLINE mask is_huge(reals x)
{
	return below(splat(1e300), magnitude(x)) & ~below(splat(DBL_MAX), magnitude(x));
}

/* Does a condition hold of any value x of column p, and y of q? */
#define ANYWHERE(condition) ({				\
	unsigned int found = 0;				\
							\
	for_each_vector(i, count) {			\
		const reals x = column_at(p, i), y = column_at(q, i);	\
							\
		(void)y;				\
		found |= mask_bits(condition);		\
	}						\
	found;						\
})

/* The limits that join two parameters, or have a gap. */
WALLACE_INLINE const char *check_pairs(const struct wallace_batch *batch)
{
	const struct wallace_column *p = &batch->parameters[batch->draw == WALLACE_TRUNCATED_NORMAL ? 2 : 0];
	const struct wallace_column *q = batch->draw == WALLACE_DIRICHLET ? p : p + 1;
	const size_t count = p->varies || q->varies ? batch->count : 1;
	const reals largest = batch->format == WALLACE_F32 ? splat(FLT_MAX) : splat(DBL_MAX);
	const u64 bias = wallace_is_signed(batch->format) ? SIGN_BIT : 0;

	switch (batch->draw) {
	case WALLACE_INTERVAL:
		if (ANYWHERE(less(y, x) | below(splat(DBL_MAX), magnitude(sub(y, x)))))
			return "an interval's high less its low must be finite, and not negative";
		return ANYWHERE(less(largest, greater(magnitude(x), magnitude(y)))) ?
		       "an interval's bounds must be finite in the samples' format" : NULL;
	case WALLACE_INTEGERS:
		return ANYWHERE(below((ints)y ^ bias, (ints)x ^ bias)) ?
		       "the integers' high cannot be below their low" : NULL;
	case WALLACE_DIRICHLET:
		return ANYWHERE(less(splat(0), x) & less(x, splat(1e-300))) ?
		       wallace_draws[WALLACE_DIRICHLET - WALLACE_INTERVAL].limits[0].rule : NULL;
	case WALLACE_TRUNCATED_NORMAL:
		if (ANYWHERE(at_most(y, x)))
			return "the truncated normal's low must be below its high";
		/* Otherwise a distance could overflow that is only a few scales. */
		if (ANYWHERE(is_huge(x) | is_huge(y)))
			return "the truncated normal's bounds must be infinite, or from -1e300 to 1e300";
		return ANYWHERE(less(largest, x) | less(y, negated(largest))) ?
		       "the truncated normal's interval must reach into the range of the samples' format" : NULL;
	}
	return NULL;
}

static const char *check(struct wallace_batch *batch)
{
	const struct wallace_draw_info *info = &wallace_draws[batch->draw - WALLACE_INTERVAL];

	for (int i = 0; i < info->parameters; i++) {
		struct wallace_column *column = &batch->parameters[i];

		/* The lanes beyond the last sample get parameters that do no harm. */
		if (column->varies)
			store(column->values + batch->count, splat_int(column->values[batch->count - 1]));
		if (!is_within_limit(batch, info, i))
			return info->limits[i].rule;
	}
	return check_pairs(batch);
}
