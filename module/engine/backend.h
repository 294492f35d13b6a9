/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A back end is the engine's inner loops (loops.h), compiled for one instruction
 * set. All back ends give the same bytes, so a stream may change from one to
 * another at any step. Only a secret stream, which has no format, may differ.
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
/* Under one key. At this size, AES's want of collisions shows with a chance below 2^-100. */
#define WALLACE_PIECE_BYTES	65536

/* What a CPU offers, with its kernel's consent. */
enum wallace_cpu {
	WALLACE_CPU_AVX2	= 1 << 0,	/* and FMA */
	WALLACE_CPU_AVX512	= 1 << 1,	/* F and DQ */
	WALLACE_CPU_NEON	= 1 << 2,
	WALLACE_CPU_AES		= 1 << 3,
	WALLACE_CPU_VAES	= 1 << 4,
	WALLACE_CPU_SETS	= 1 << 5,	/* how many sets of those there are */
};

struct wallace_v1_state;
struct wallace_v1_job;
struct wallace_v2_state;
struct wallace_v2_job;
struct wallace_v3_state;
struct wallace_v3_job;

/**
 * struct wallace_cipher - what secret streams are made with
 * @name: as in sysfs and the command's status
 * @needs: of &enum wallace_cpu
 * @known_answer: what wallace_cipher_selftest() must find
 * @generate: writes whole batches in @format, %WALLACE_PIECE_BYTES at most, and
 *	replaces @key with keystream that it held back. Nothing of the old key is left.
 */
struct wallace_cipher {
	const char *name;
	unsigned int needs;
	u32 known_answer;
	void (*generate)(u32 *key, size_t batches, enum wallace_format format, void *out);
};

/**
 * struct wallace_backend - the inner loops for one instruction set
 * @name: as in the module's parameter and the command's option
 * @needs: of &enum wallace_cpu
 * @cipher: ChaCha20, which the owner of a copy may replace with one of wallace_ciphers[]
 * @keystream: writes ChaCha20 batches from number @batch on, in @format
 * @v1_round: see v1/state.h
 * @v2_round: see v2/state.h
 * @v3_rows: see v3/state.h
 *
 * Output is only ever written, and needs no alignment.
 */
struct wallace_backend {
	const char *name;
	unsigned int needs;
	struct wallace_cipher cipher;
	void (*keystream)(const u32 *key, u64 batch, size_t batches, enum wallace_format format,
			  void *out);
	void (*v1_round)(struct wallace_v1_state *state, const struct wallace_v1_job *job);
	void (*v2_round)(struct wallace_v2_state *state, const struct wallace_v2_job *job);
	void (*v3_rows)(struct wallace_v3_state *state, const struct wallace_v3_job *job);
};

/* Only the first is free of the FPU, and exists on every architecture. */
extern const struct wallace_backend wallace_backend_generic;
extern const struct wallace_backend wallace_backend_avx2;
extern const struct wallace_backend wallace_backend_avx512;
extern const struct wallace_backend wallace_backend_neon;

/* AES-256 in counter mode, by the CPU's instructions. */
extern const struct wallace_cipher wallace_cipher_aesni;
extern const struct wallace_cipher wallace_cipher_vaes256;
extern const struct wallace_cipher wallace_cipher_vaes512;
extern const struct wallace_cipher wallace_cipher_armv8;

/* Those of this architecture, the fastest first, and then NULL. */
extern const struct wallace_backend *const wallace_backends[];
extern const struct wallace_cipher *const wallace_ciphers[];

/* One ChaCha20 block, without the FPU. @block may overlap @key. */
void wallace_chacha20(const u32 *key, u64 counter, u64 nonce, u32 *block);

#endif /* _WALLACE_ENGINE_BACKEND_H */
