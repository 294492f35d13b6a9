# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=sh
# Makes modules/test_hwrng.c the machine's hardware source, and scripts it.
. selftests/guest/common.sh

scripted=/sys/module/test_hwrng/parameters

hex() {
	od -An -v -tx1 | tr -d ' \n'
}

# noise BYTES [SEED], in hex.
noise() {
	wallace gen uniform --source process --seed "${2:-$tap_count}" --count "$1" | head -c "$1" | hex
}

# repeat COUNT TEXT
repeat() {
	yes "$2" | head -n "$1" | tr -d '\n'
}

# script HEX [MOST]
script() {
	echo "$1" >/tmp/script
	dd if=/tmp/script of=$scripted/script bs=4096 status=none
	echo "${2:-1000}" >$scripted/most
}

is_accepted() {
	script "$@" && rekeys reseeds_as ok && [ "$(cat $scripted/served)" -ge 1024 ]
}

load_test_module test_hwrng
echo scripted >/sys/class/misc/hw_random/rng_current
