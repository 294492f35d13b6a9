#!/bin/sh
# SPDX-License-Identifier: GPL-2.0 OR MIT
# Runs the parsers' fuzzer from one valid input of each kind. Arguments go to libFuzzer.
. selftests/tap.sh

corpus=$(mktemp -d)
trap 'rm -rf "$corpus"' EXIT
printf '\357\273\277 0x%064x\r\n' 1 >"$corpus/seed"
printf '%064x' 1 | iconv -t UTF-16 >"$corpus/utf-16"
printf 'wallace-generator/1 stream-version=1 seed=%064x %s' 1 \
	'stream=1 uniform=2 normal=3 exponential=4 normal-bits=32 spawned=5' >"$corpus/generator"
printf 1.5e3 >"$corpus/count"
printf '2^30' >"$corpus/power"
echo '{"id":"a","pid":7,"bundle":"/b","annotations":{"wallace.seed.name":"n"}}' >"$corpus/state"
echo '{"root":{"path":"r"},"process":{"user":{"uid":1,"gid":2}}}' >"$corpus/config"
printf -- -1.234567890123456789e-05 >"$corpus/number"
printf '# a\nTitle\n"",x,y\r\n1,"1,234.5",a\n2,-1D+2,"b\nc"\n\nTotal,3,\n' >"$corpus/table"
printf 'x y\n1 0,5 1.234,5\n2 (1,5) 7\n' | iconv -t UTF-16 >"$corpus/decimal-commas"
printf "\223NUMPY\1\0\067\0{'descr': '>f2', 'fortran_order': True, 'shape': (2,2)}12345678" >"$corpus/npy"

check "the parsers survive libFuzzer" "$BUILD/selftests/native/fuzz-parsers" -seed=1 -runs=20000 \
	-artifact_prefix="$BUILD/" "$@" "$corpus"
finish
