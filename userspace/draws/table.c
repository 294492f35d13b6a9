// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What each draw takes, and its parameters' limits. check.h has those that join two parameters. */
#include "draws.h"

#include <float.h>

/* These leave room for the products and quotients that the methods form. */
#define LARGE	1e300
#define SMALL	1e-300
/* The Poisson sample that it needs has 63 bits. */
#define NONCENTRALITY_MAX 1e19

#define TINIEST	0x1p-1074
#define ENDLESS	__builtin_inf()

#define FINITE(name)		{ -DBL_MAX, DBL_MAX, name " must be finite" }
#define NOT_NEGATIVE(name)	{ 0, DBL_MAX, name " must be finite, and not negative" }
#define POSITIVE(name)		{ TINIEST, LARGE, name " must be above 0, and at most 1e300" }
#define NUMBER(name)		{ -ENDLESS, ENDLESS, name " cannot be NaN" }
#define WHOLE(sentence)		{ .rule = sentence }

#define DRAW(name) (WALLACE_##name - WALLACE_INTERVAL)

const struct wallace_draw_info wallace_draws[WALLACE_DRAWS] = {
	[DRAW(INTERVAL)] = {
		{ 2, 0, 0 }, 2, .limits = { FINITE("an interval's low"), FINITE("an interval's high") },
	},
	[DRAW(INTEGERS)] = {
		{ 2, 0, 0 }, 2, 2, true, {
			WHOLE("the integers' low must be an integer that the samples' format holds"),
			WHOLE("the integers' high must be an integer that the samples' format holds"),
		},
	},
	[DRAW(PERMUTATION)] = { { 2, 0, 0 }, .whole = true },
	[DRAW(LOGNORMAL)] = {
		{ 0, 1, 0 }, 2, .limits = { FINITE("lognormal's mean"), NOT_NEGATIVE("lognormal's sigma") },
	},
	[DRAW(GAMMA)] = {
		{ 0, 1, 1 }, 2, .limits = {
			{ 0, LARGE, "gamma's shape must be from 0 to 1e300" },
			NOT_NEGATIVE("gamma's scale"),
		},
	},
	[DRAW(CHI_SQUARED)] = { { 0, 1, 1 }, 1, .limits = { POSITIVE("chi-squared's df") } },
	[DRAW(NONCENTRAL_CHI_SQUARED)] = {
		{ 4, 2, 1 }, 2, .limits = {
			POSITIVE("chi-squared's df"),
			{ 0, NONCENTRALITY_MAX, "the noncentrality must be from 0 to 1e19" },
		},
	},
	[DRAW(STUDENT_T)] = {
		{ 0, 2, 1 }, 1, .limits = { { SMALL, LARGE, "t's df must be from 1e-300 to 1e300" } },
	},
	[DRAW(BETA)] = { { 0, 2, 2 }, 2, .limits = { POSITIVE("beta's a"), POSITIVE("beta's b") } },
	[DRAW(DIRICHLET)] = {
		{ 0, 1, 1 }, 1, .limits = { { -0.0, LARGE, "Dirichlet's alpha must be 0, or from 1e-300 to 1e300" } },
	},
	[DRAW(POISSON)] = {
		{ 4, 0, 0 }, 1, 0, true, {
			{ -0.0, LARGE, "Poisson's mean cannot be negative, and must be ten standard deviations below the greatest integer of the samples' format" },
		},
	},
	[DRAW(BINOMIAL)] = {
		{ 4, 0, 0 }, 2, 1, true, {
			WHOLE("the binomial's trials must be an integer from 0 to 2^63 - 1 that the samples' format holds"),
			{ -0.0, 1, "the binomial's probability must be from 0 to 1" },
		},
	},
	[DRAW(TRUNCATED_NORMAL)] = {
		{ 2, 1, 1 }, 4, .limits = {
			{ -LARGE, LARGE, "the truncated normal's loc must be from -1e300 to 1e300" },
			POSITIVE("the truncated normal's scale"),
			NUMBER("the truncated normal's low"),
			NUMBER("the truncated normal's high"),
		},
	},
};
