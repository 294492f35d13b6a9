// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The portable back end. It uses no FPU, so the kernel may run it in any context. */
#include "backend.h"
#include "scalar.h"
#include "loops.h"

DEFINE_BACKEND(generic, 0);

void wallace_chacha20(const u32 *key, u64 counter, u64 nonce, u32 *block)
{
	u32 input[WALLACE_CHACHA_WORDS];

	chacha_init(input, key, counter, nonce);
	chacha(block, 1, input, SECRET_ROUNDS);
	wallace_wipe(input, sizeof(input));
}
