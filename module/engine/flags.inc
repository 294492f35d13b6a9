# SPDX-License-Identifier: GPL-2.0 OR MIT
# The engine's files, for Kbuild and for user space alike. None needs a flag to be right.

engine-common := choice config engine generic selftest uniform version wipe \
	v1/version1 v2/version2
engine-x86_64 := avx2 avx512 aesni vaes256 vaes512
engine-aarch64 := neon armv8

# The order of the source is faster than that of GCC's last scheduler. Clang lacks the flag.
engine-flags-avx512 := $(shell $(CC) -Werror -fno-schedule-insns2 -fsyntax-only -x c /dev/null \
	2>/dev/null && echo -fno-schedule-insns2)
engine-flags-avx2 := $(engine-flags-avx512)
