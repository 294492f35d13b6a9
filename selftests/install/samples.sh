#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# In the guest: the code samples of the README and the docs, as they are printed there.
# The suites "python" and "bindings" run those of the bindings.
# shellcheck disable=SC2317 # check calls the functions

. selftests/tap.sh
. selftests/install/quote.sh

# selftests/run has staged an install for this prefix.
cp -r "$BUILD/stage/tmp/prefix" /tmp/prefix || exit
export PKG_CONFIG_PATH=/tmp/prefix/lib/pkgconfig PATH=/tmp/prefix/bin:/usr/bin:/bin
first=$(wallace gen normal --seed 42 --stream-version 2 --count 1 --text)

shell_works() {
	quoted README.md bash | bash -e >/tmp/said && grep -E '^( [0-9a-f]{8}){4}$' /tmp/said &&
		equal 3 "$(grep -cE '^1[4-9][0-9]\.[0-9]+$' /tmp/said)" && grep '^kurtosis' /tmp/said
}

# c_prints PAGE EXPECTED
c_prints() {
	local compile

	compile=$(grep -o 'cc main.c [^`]*' README.md) && quoted "$1" c >/tmp/main.c && cd /tmp &&
		sh -c "$compile -Wall -Werror" && equal "$2" "$(./a.out)"
}

raw_ring_works() {
	equal "$(wallace gen normal --seed 42 --stream-version 2 --format f64 --count 1 --text |
		xargs printf %.12f)" \
		"$(quoted docs/abi.md python | python3 | sed -n 1p | xargs printf %.12f)"
}

check_values_hold() {
	equal "$(quoted docs/stream.md console | grep -v '^\$')" \
		"$(quoted docs/stream.md console | sed -n 's/^\$ //p' | sh -e)"
}

check "the README's shell commands" shell_works
check "the README's C" c_prints README.md "$first"
check "the library page's C" c_prints docs/library.md "variance 1.0"
check "the C++ tests, on the device" "$BUILD/selftests/bindings/cxx"
check "the ABI page's ring in Python" raw_ring_works
check "the stream page's check values" check_values_hold
finish
