/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A back end is the engine's two inner loops, keystream.h and transform.h,
 * compiled for one instruction set. All back ends give the same bytes, so a
 * stream may change from one to another at any step.
 */
#ifndef _WALLACE_ENGINE_BACKEND_H
#define _WALLACE_ENGINE_BACKEND_H

#include "../uapi/wallace.h"
#include "base.h"

#define WALLACE_KEY_WORDS	8
#define WALLACE_CHACHA_WORDS	16
#define WALLACE_CHACHA_BYTES	64
/* Sixteen ChaCha blocks: one for each lane of the widest vector. */
#define WALLACE_BATCH_BYTES	1024

/* The pool is a cube: slabs of rows of lanes. */
#define WALLACE_SIDE		16
#define WALLACE_SLAB_VALUES	(WALLACE_SIDE * WALLACE_SIDE)
#define WALLACE_POOL_VALUES	(WALLACE_SIDE * WALLACE_SLAB_VALUES)
/* A spare row keeps the slabs from crowding into the same cache sets. */
#define WALLACE_PADDED_ROWS	(WALLACE_SIDE + 1)
/* A transform multiplies sigma by the square root of 4096. */
#define WALLACE_GAIN_BITS	6
/* The pool's sigma, which leaves room for 16 sigma after the gain. */
#define WALLACE_SIGMA_BITS	21
/* In a pair, the second value fills the digits below the first. */
#define WALLACE_PAIR_BITS	22

/**
 * struct wallace_pool - what a round works on
 * @value: by slab, row and lane.
 * @signs: the round's scratch. Bit r of signs[s][l] negates the input at slab s,
 *	row r, lane l, and bit 16 + s of signs[r][l] negates the output there.
 */
struct wallace_pool {
	u32 value[WALLACE_SIDE][WALLACE_PADDED_ROWS][WALLACE_SIDE];
	u32 signs[WALLACE_SIDE][WALLACE_SIDE];
};

/* How a round turns its pool into samples. */
enum wallace_emit {
	WALLACE_EMIT_NOTHING,
	WALLACE_EMIT_CENTRED_F32,	/* normal, and need not add a mean */
	WALLACE_EMIT_CENTRED_F64,
	WALLACE_EMIT_NORMAL_F32,
	WALLACE_EMIT_NORMAL_F64,
	WALLACE_EMIT_NORMAL_S32,
	WALLACE_EMIT_NORMAL_S16,
	WALLACE_EMIT_EXPONENTIAL_F32,
	WALLACE_EMIT_EXPONENTIAL_F64,
	WALLACE_EMIT_EXPONENTIAL_S32,
	WALLACE_EMIT_EXPONENTIAL_S16,
};

/* @scale and @mean are the bits of floats for the F32 kinds, else of doubles. */
struct wallace_output {
	enum wallace_emit emit;
	u64 scale;
	u64 mean;
	void *samples;
};

/**
 * struct wallace_backend - the inner loops for one instruction set
 * @name: as in the module's parameter and the command's option
 * @keystream: writes ChaCha20 batches from number @batch on, in @format
 * @transform: turns the pool into the next with the signs of round number
 *	@round, and emits that
 *
 * Output is only ever written, and needs no alignment.
 */
struct wallace_backend {
	const char *name;
	void (*keystream)(const u32 *key, u64 batch, size_t batches, enum wallace_format format,
			  void *out);
	void (*transform)(const u32 *key, u64 round, struct wallace_pool *pool,
			  const struct wallace_output *output);
};

/* Only the first is free of the FPU, and exists on every architecture. */
extern const struct wallace_backend wallace_backend_generic;
extern const struct wallace_backend wallace_backend_avx2;
extern const struct wallace_backend wallace_backend_avx512;
extern const struct wallace_backend wallace_backend_neon;

/* One ChaCha20 block, without the FPU. @block may overlap @key. */
void wallace_chacha20(const u32 *key, u64 counter, u64 nonce, u32 *block);

#endif /* _WALLACE_ENGINE_BACKEND_H */
