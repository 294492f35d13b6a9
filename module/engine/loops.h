/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Every inner loop, each written once. A back end includes this after it has
 * defined the primitives that scalar.h describes.
 */
#include "keystream.h"
#include "hadamard.h"
#include "samples.h"
#include "v1/round.h"
#include "v2/round.h"
#include "v3/rows.h"

#define DEFINE_BACKEND(isa, features)				\
	const struct wallace_backend wallace_backend_##isa = {	\
		.name = #isa,					\
		.needs = features,				\
		.cipher = {					\
			.name = "chacha20",			\
			.needs = features,			\
			.known_answer = CHACHA_KNOWN_ANSWER,	\
			.generate = secret_keystream,		\
		},						\
		.keystream = keystream,				\
		.v1_round = v1_round,				\
		.v2_round = v2_round,				\
		.v3_rows = v3_rows,				\
	}
