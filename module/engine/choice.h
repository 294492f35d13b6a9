/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Choosing a back end and a cipher (choice.c), by their known answers (selftest.c). */
#ifndef _WALLACE_ENGINE_CHOICE_H
#define _WALLACE_ENGINE_CHOICE_H

#include "engine.h"

#define WALLACE_SCRATCH_BYTES (WALLACE_BUFFER_BYTES + WALLACE_STATE_BYTES_MAX)

/**
 * struct wallace_choice - what a choice is made from
 * @cpu: of &enum wallace_cpu
 * @chosen: holds each candidate in turn, and at last the choice
 * @called: how that is called: itself, or one that lends it the vector unit
 * @scratch: %WALLACE_SCRATCH_BYTES bytes
 * @complain: is told of each candidate that fails
 */
struct wallace_choice {
	unsigned int cpu;
	struct wallace_backend *chosen;
	const struct wallace_backend *called;
	void *scratch;
	void (*complain)(const char *kind, const char *name);
};

/* What is left of @cpu for one who asks for the back end @name, or "auto"; -1 if it cannot run. */
int wallace_cpu_narrow(unsigned int cpu, const char *name);
bool wallace_backend_choose(const struct wallace_choice *choice);

bool wallace_backend_selftest(const struct wallace_backend *backend, void *scratch);
bool wallace_cipher_selftest(const struct wallace_cipher *cipher, void *scratch);

#endif /* _WALLACE_ENGINE_CHOICE_H */
