/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The truncated normal distribution, by Robert's three proposals. The interval is mirrored
 * so that its nearer bound is the lower, a. A uniform or exponential proposal is an offset
 * from that bound, so that a far tail or a narrow interval keeps its digits.
 */

/* The points at which one proposal comes to be rejected less often than another. */
#define NORMAL_FROM	-0.4
#define NORMAL_WIDTH	2.5
#define UNIFORM_SLACK	0.65

/**
 * struct truncated_law - what follows from the parameters
 * @origin: a sample is this, plus @step times what is proposed
 * @step: see above
 * @lower: the standard interval
 * @upper: likewise
 * @a: its nearer bound, after mirroring
 * @width: its width
 * @gap: one over the exponential proposal's rate, which is a plus this
 * @peak: how far the density's logarithm at a is below its greatest
 * @bottom: the least sample
 * @top: and the greatest
 * @normal: where the proposal is normal
 * @exponential: and where exponential
 */
struct truncated_law {
	reals origin, step, lower, upper, a, width, gap, peak, bottom, top;
	mask normal, exponential;
};

WALLACE_INLINE struct truncated_law truncated_law(u32 format, reals loc, reals scale, reals low, reals high)
{
	struct truncated_law law = {
		.lower = divide(sub(low, loc), scale),
		.upper = divide(sub(high, loc), scale),
		.width = divide(sub(high, low), scale),
		.bottom = bottom_in(format, low),
		.top = top_in(format, high),
	};
	const mask mirrored = less(law.upper, negated(law.lower));
	reals tame, rate;
	mask central;

	law.a = lesser(choose(mirrored, negated(law.upper), law.lower), splat(1e300));
	central = less(law.a, splat(NORMAL_FROM));
	law.normal = central & at_most(splat(NORMAL_WIDTH), law.width);
	tame = lesser(greater(law.a, splat(NORMAL_FROM)), splat(1e150));
	rate = greater(mul(add(tame, square_root(add(mul(tame, tame), 4.))), 0.5), law.a);
	law.gap = divide(splat(1), rate);
	law.exponential = ~central & at_most(add(mul(mul(law.gap, law.gap), UNIFORM_SLACK), 1.),
					     mul(law.width, rate));
	law.peak = choose(less(law.a, splat(0)), mul(mul(law.a, law.a), 0.5), splat(0));
	law.origin = choose(law.normal, loc, choose(mirrored, high, low));
	/* The standard width may have underflowed, so a uniform proposal is a fraction of the true one. */
	law.step = choose(law.normal | law.exponential, scale, sub(high, low));
	law.step = choose(mirrored & ~law.normal, negated(law.step), law.step);
	return law;
}

WALLACE_INLINE mask attempt_truncated(const struct truncated_law *law, reals z, reals u, reals e, reals *sample)
{
	mask accepted = law->normal & at_most(law->lower, z) & at_most(z, law->upper);
	reals x = z;

	if (any(~law->normal & ~law->exponential)) {
		const reals offset = mul(u, law->width);
		const reals h = add(mul(offset, add(mul(offset, 0.5), law->a)), law->peak);

		x = choose(law->normal, x, u);
		accepted |= ~law->normal & ~law->exponential & less(h, e);
	}
	if (any(law->exponential)) {
		const reals offset = mul(magnitude(log_of_complement(u)), law->gap), away = sub(offset, law->gap);

		x = choose(law->exponential, offset, x);
		accepted |= law->exponential & at_most(offset, law->width) & less(mul(mul(away, away), 0.5), e);
	}
	*sample = greater(lesser(add(mul(x, law->step), law->origin), law->top), law->bottom);
	return accepted;
}

struct truncated {
	struct truncated_law law;
	const struct wallace_batch *batch;
	bool varies;
	void *out;
};

static unsigned int try_truncated(const void *argument, const u16 *list, const struct spare *spare)
{
	const struct truncated *draw = argument;
	const struct wallace_column *p = draw->batch->parameters;
	const struct truncated_law law = !draw->varies ? draw->law :
		truncated_law(draw->batch->format, column_pick(p, list), column_pick(p + 1, list),
			      column_pick(p + 2, list), column_pick(p + 3, list));
	reals sample;
	const mask accepted = attempt_truncated(&law, any(law.normal) ? spare_normal(spare) : splat(0),
						fraction(spare->bits[1]),
						all(law.normal) ? splat(0) : spare_exponential(spare->bits[2]), &sample);

	place(draw->out, list, sample);
	return mask_bits(~accepted);
}

static void draw_truncated_normal(struct wallace_batch *batch, void *out)
{
	const struct wallace_column *p = batch->parameters;
	const bool varies = p[0].varies || p[1].varies || p[2].varies || p[3].varies;
	struct doubts doubts = { batch, 0, WALLACE_NORMAL, 0, 1 };
	struct truncated_law law = {};
	const size_t count = batch->count;
	struct truncated draw;
	reals sample;

	for_each_vector(i, count) {
		if (!i || varies)
			law = truncated_law(batch->format, column_at(p, i), column_at(p + 1, i), column_at(p + 2, i),
					    column_at(p + 3, i));
		doubt(&doubts, i, ~attempt_truncated(&law, load(batch->normals + i),
						     fraction(joined(load(batch->words + i))),
						     load(batch->exponentials + i), &sample));
		store(out + 8 * i, sample);
	}
	draw = (struct truncated){ law, batch, varies, out };
	settle(doubts, 1, try_truncated, &draw);
}
