# SPDX-License-Identifier: GPL-2.0 OR MIT
# The engine's files and their flags, for Kbuild and for user space alike.

engine-common := config engine generic segment selftest
engine-x86_64 := avx2 avx512
engine-aarch64 := neon

# A fused multiply-add would round differently from the portable code.
engine-flags := -ffp-contract=off -fno-strict-aliasing
engine-flags-avx2 := -mavx2
engine-flags-avx512 := -mavx512f -mavx512dq
# The order of the source is faster than that of GCC's last scheduler. Clang lacks the flag.
engine-flags-avx512 += $(shell $(CC) -Werror -fno-schedule-insns2 -fsyntax-only -x c /dev/null \
	2>/dev/null && echo -fno-schedule-insns2)
