#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# The Debian packages: lintian and CMake here, and the rest in a guest.
# Arguments go to qemu-test/run.
# shellcheck disable=SC2317 # check calls the functions

. selftests/tap.sh
. selftests/install/quote.sh
kernel=$(qemu-test/kernel 6.12) || exit

# The library page's project, with the unpacked packages in place of /usr.
cmake_finds_the_packages() (
	root=$(mktemp -d) && trap 'rm -rf "$root"' EXIT || exit
	for package in "$BUILD"/deb/libwallace*.deb; do
		dpkg -x "$package" "$root" || exit
	done
	quoted docs/library.md cmake >"$root/CMakeLists.txt" &&
		quoted docs/library.md cpp >"$root/main.cc" &&
		cmake -S "$root" -B "$root/build" -DCMAKE_PREFIX_PATH="$root/usr" &&
		cmake --build "$root/build" && "$root/build/main" && ls "$root/usr/include/wallace.f90"
)

check "find_package() works from the packages" cmake_finds_the_packages
lintian --fail-on error "$BUILD"/deb/*.changes >&2
lintian=$?
exec qemu-test/run --no-load --hwrng none --memory 2048 --timeout 7200 "$@" -- \
	selftests/install/guest.sh "$BUILD" "$kernel" "$lintian"
