#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# The Debian packages: lintian here, and the rest in a guest. Arguments go to qemu-test/run.

BUILD=${BUILD:-build}
kernel=$(qemu-test/kernel 6.12) || exit

lintian --fail-on error "$BUILD"/deb/*.changes >&2
lintian=$?
exec qemu-test/run --no-load --hwrng none --memory 2048 --timeout 7200 "$@" -- \
	selftests/install/guest.sh "$BUILD" "$kernel" "$lintian"
