/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The lognormal distribution, the gamma, and those that are made of gammas. */

/* Gammas keep their excesses in the scratch columns before these. */
#define SCRATCH_SHAPES	2
#define SCRATCH_VALUES	3

static void draw_lognormal(struct wallace_batch *batch, void *out)
{
	const struct wallace_column *means = &batch->parameters[0], *sigmas = means + 1;
	const size_t count = batch->count;

	for_each_vector(i, count)
		store(out + 8 * i, exponential(add(mul(load(batch->normals + i), column_at(sigmas, i)),
						   column_at(means, i))));
}

static void draw_gamma(struct wallace_batch *batch, void *out)
{
	const struct wallace_column *scales = &batch->parameters[1];
	struct gammas g;

	make_gammas(&g, batch, &batch->parameters[0], 0, out);
	if (!g.has_small && !scales->varies && scales->values[0] == ((ints)splat(1))[0])
		return;
	for_each_vector(i, batch->count)
		store(out + 8 * i, mul(gamma_at(&g, i), column_at(scales, i)));
}

/* Of half the degrees of freedom, which are the first parameter. */
WALLACE_INLINE void make_half_chi_squares(struct gammas *g, struct wallace_batch *batch, void *out)
{
	const struct wallace_column *degrees = &batch->parameters[0];
	struct wallace_column *shapes = &batch->scratch[SCRATCH_SHAPES];

	shapes->varies = degrees->varies;
	for_each_vector(i, column_length(degrees, batch->count))
		store(shapes->values + i, mul(column_at(degrees, i), 0.5));
	make_gammas(g, batch, shapes, 0, out);
}

static void draw_chi_squared(struct wallace_batch *batch, void *out)
{
	struct gammas g;

	make_half_chi_squares(&g, batch, out);
	for_each_vector(i, batch->count)
		store(out + 8 * i, mul(gamma_at(&g, i), 2.));
}

/*
 * Above one degree of freedom, one of them has all the noncentrality. Otherwise a Poisson
 * sample says how many pairs of degrees to add.
 */
static void draw_noncentral_chi_squared(struct wallace_batch *batch, void *out)
{
	const struct wallace_column *degrees = &batch->parameters[0], *shifts = degrees + 1;
	struct wallace_column *shapes = &batch->scratch[SCRATCH_SHAPES], *means = &batch->scratch[SCRATCH_VALUES];
	unsigned int few = 0;
	struct gammas g;

	means->varies = degrees->varies || shifts->varies;
	for_each_vector(i, column_length(means, batch->count)) {
		const mask mixed = at_most(column_at(degrees, i), splat(1));

		store(means->values + i, choose(mixed, mul(column_at(shifts, i), 0.5), splat(0)));
		few |= mask_bits(mixed);
	}
	if (few)
		make_poissons(batch, means, shapes->values);
	shapes->varies = few || degrees->varies;
	for_each_vector(i, column_length(shapes, batch->count)) {
		const reals df = column_at(degrees, i);

		store(shapes->values + i, choose(at_most(df, splat(1)),
						 add(mul(df, 0.5), to_real((ints)load(shapes->values + i))),
						 mul(sub(df, 1.), 0.5)));
	}
	make_gammas(&g, batch, shapes, 0, out);
	for_each_vector(i, batch->count) {
		const reals z = add(load_every(batch->normals + 1, 2, i), square_root(column_at(shifts, i)));

		store(out + 8 * i, add(mul(gamma_at(&g, i), 2.),
				       choose(at_most(column_at(degrees, i), splat(1)), splat(0), mul(z, z))));
	}
}

static void draw_student_t(struct wallace_batch *batch, void *out)
{
	struct gammas g;

	make_half_chi_squares(&g, batch, out);
	for_each_vector(i, batch->count) {
		reals x = mul(load_every(batch->normals + 1, 2, i),
			      square_root(divide(column_at(g.shapes, i), magnitude(load(out + 8 * i)))));

		if (g.has_small) {
			/* In two finite steps, so that nothing overflows before the sample does. */
			const reals root = exponential(lesser(mul(boost_at(&g, i), -0.25), splat(700)));

			x = mul(mul(x, root), root);
		}
		store(out + 8 * i, x);
	}
}

/* x / (x + y), for two gammas. Both factors may underflow, so only their quotient is formed. */
static void draw_beta(struct wallace_batch *batch, void *out)
{
	struct gammas first, second;

	make_gammas(&first, batch, &batch->parameters[0], 0, out);
	make_gammas(&second, batch, &batch->parameters[1], 1, batch->scratch[SCRATCH_VALUES].values);
	for_each_vector(i, batch->count) {
		reals x = load(out + 8 * i), y = load(second.values + 8 * i);

		if (first.has_small || second.has_small) {
			const reals a = column_at(first.shapes, i), b = column_at(second.shapes, i);
			const reals least = lesser(a, b), ratio = divide(least, greater(a, b));
			const mask in_order = less(a, b);
			/* The logarithm of x's factor over y's, times the lesser shape. */
			const reals lead = sub(mul(excess_at(&second, i), choose(in_order, ratio, splat(1))),
					       mul(excess_at(&first, i), choose(in_order, splat(1), ratio)));
			const reals weight = exponential(negated(divide(magnitude(lead), least)));
			const mask trails = less(lead, splat(0));

			x = choose(trails, mul(x, weight), x);
			y = choose(trails, y, mul(y, weight));
		}
		store(out + 8 * i, divide(x, add(x, y)));
	}
}

static void draw_log_gamma(struct wallace_batch *batch, void *out)
{
	struct gammas g;

	make_gammas(&g, batch, &batch->parameters[0], 0, out);
	for_each_vector(i, batch->count) {
		const reals x = logarithm(load(out + 8 * i));

		store(out + 8 * i, g.has_small ? add(x, boost_at(&g, i)) : x);
	}
}

/*
 * Dirichlet's samples: each row's gammas over their sum, once the greatest is scaled to 1.
 * Where every alpha is 0, so is every sample. Rows may be short, so they take single lanes.
 */
WALLACE_INLINE void normalise_rows(u64 *logs, u64 *shared, size_t count, size_t row)
{
	typedef double lane __attribute__((__vector_size__(16)));
	typedef u64 lane_bits __attribute__((__vector_size__(16)));

	for (size_t first = 0; first < count; first += row) {
		/* As integers with these bits flipped, doubles are in their order. */
		s64 most = (s64)((ints)splat(-DBL_MAX))[0] ^ ~SIGN_BIT;

		for (size_t i = first; i < first + row; i++) {
			const s64 x = logs[i] ^ (u64)((s64)logs[i] >> 63) >> 1;

			most = x > most ? x : most;
		}
		for (size_t i = first; i < first + row; i += WIDTH)
			store(shared + i, splat_int(most ^ (u64)(most >> 63) >> 1));
	}
	for_each_vector(i, count)
		store(logs + i, exponential(sub(load(logs + i), load(shared + i))));
	for (size_t first = 0; first < count; first += row) {
		lane sum = {};

		for (size_t i = first; i < first + row; i++)
			sum = add(sum, (lane)(lane_bits) { logs[i] });
		for (size_t i = first; i < first + row; i += WIDTH)
			store(shared + i, splat_int(((lane_bits)sum)[0]));
	}
	for_each_vector(i, count)
		store(logs + i, divide(load(logs + i), greater(load(shared + i), splat(1))));
}
