/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The engine's objects exactly as Kbuild made them for x86-64, with kbuild_ put
 * before each symbol. The kernel's flags differ from ours, and QEMU cannot run
 * AVX-512, so this is where those bytes are tested and timed.
 */
#ifndef WALLACE_KBUILD_H
#define WALLACE_KBUILD_H

#include "engine/choice.h"

typeof(wallace_engine_init) kbuild_wallace_engine_init;
typeof(wallace_engine_advance) kbuild_wallace_engine_advance;
typeof(wallace_backend_selftest) kbuild_wallace_backend_selftest;
typeof(wallace_cipher_selftest) kbuild_wallace_cipher_selftest;

/* In the same order as ours. */
extern typeof(wallace_backends) kbuild_wallace_backends;
extern typeof(wallace_ciphers) kbuild_wallace_ciphers;

#endif
