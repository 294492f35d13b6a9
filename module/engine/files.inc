# SPDX-License-Identifier: GPL-2.0 OR MIT
# The engine's files, for Kbuild and for user space alike. In user space none needs a flag.

engine-common := choice config engine generic selftest uniform version wipe \
	v1/version1 v2/version2 v3/version3
engine-x86_64 := avx2 avx512 aesni vaes256 vaes512
engine-aarch64 := neon armv8
