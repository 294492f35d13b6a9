#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# "wallace test" names what is wrong with bad input, and does not depend on how good input arrives.

. selftests/quality/common.sh

work=$(mktemp -d) || exit
trap 'rm -rf "$work"' EXIT

gen normal --count 300000 >"$work/f32"
gen normal --count 300000 --format f64 >"$work/f64"
gen normal --count 300000 --text >"$work/text"
for encoding in UTF-8 UTF-16LE UTF-16BE; do
	printf '\xef\xbb\xbf' | cat - "$work/text" | iconv -f UTF-8 -t $encoding >"$work/$encoding"
done
gen uniform --count 300000 >"$work/words"
head -c 1199999 "$work/f32" >"$work/truncated"
head -c 4000 "$work/f32" >"$work/short"
head -c 2M /dev/zero >"$work/zeros"

# edit NEW TYPE STATEMENT: a copy of the good samples, changed by a statement on the array x.
edit() {
	/usr/bin/python3 -c "
import sys
import numpy as np
x = np.fromfile(sys.argv[1], np.float${2#f})
$3
x.tofile(sys.argv[2])" "$work/$2" "$work/$1"
}
edit swapped32 f32 'x = x.byteswap()'
edit swapped64 f64 'x = x.byteswap()'
edit nan f32 'x[70001] = np.nan'
edit last-nan f32 'x[-1] = -np.nan'
edit infinite f64 'x[12345] = -np.inf'
edit vast f64 'x[5000] = 1e300'
edit huge f32 'x[5000] = 1e38'
edit scaled f32 'x *= 1000'
edit saved f32 'np.save(sys.argv[2], x)'

refuses() {
	check "$1" ends 2 "$2" "$wallace" test "${@:3}"
}

# Pieces of 1001 bytes cut through samples.
same_from_a_pipe() {
	cmp <("$wallace" test --verbose "$work/f32") \
		<(dd if="$work/f32" bs=1001 status=none | "$wallace" test --verbose -)
}

examines() {
	gen normal | "$wallace" test --count $((17 << 20)) "$@"
}

within_64_mib() {
	gen normal | (ulimit -d 65536 && "$wallace" test --count 2^26)
}

to_a_closed_pipe() {
	env --ignore-signal=PIPE "$wallace" test "$work/f32" > >(:)
}

full_disk() {
	"$wallace" test "$work/f32" >/dev/full
}

refuses "text is named" 'looks like text' "$work/text"
for encoding in UTF-8 UTF-16LE UTF-16BE; do
	refuses "also $encoding with a byte-order mark" 'looks like text' "$work/$encoding"
done
refuses "a .npy file is named" 'npy file' "$work/saved.npy"
refuses "a distribution in the file's place gets its option" 'write --distribution normal' normal -
refuses "float64 read as float32 is named" 'wrong width; use --format f64' "$work/f64"
refuses "float32 read as float64 is named" 'wrong width; use --format f32' --format f64 "$work/f32"
refuses "swapped float32 is named" 'wrong byte order' "$work/swapped32"
refuses "swapped float64 is named" 'wrong byte order' --format f64 "$work/swapped64"
refuses "the wrong width and order at once are named" 'byte order.*f64' "$work/swapped64"
refuses "a NaN is placed" 'sample 70001 is NaN' "$work/nan"
refuses "a NaN after the last whole block is placed" 'sample 299999 is NaN' "$work/last-nan"
refuses "an infinity is placed" 'sample 12345 is infinite' --format f64 "$work/infinite"
refuses "a double beyond all floats is placed" 'sample 5000 is beyond' --format f64 "$work/vast"
refuses "uniform words are not taken for floats" 'floating-point samples' "$work/words"
refuses "a negative exponential is placed" 'is negative' --distribution exponential "$work/f32"
refuses "a truncated sample is named" 'truncated sample: 3 of its 4 bytes' "$work/truncated"
refuses "too few samples are counted" 'too few samples: 1000, .* 262144' "$work/short"
refuses "an empty file is too few samples" 'too few samples: 0' /dev/null
refuses "input shorter than --count is refused" 'asks for 300001' --count 300001 "$work/f32"
refuses "a --count below the least is refused" 'too few samples' --count 1000 "$work/f32"
refuses "a --count above the most is refused" 'too many samples' --count 2^45 "$work/f32"
refuses "a missing file is named" 'cannot open .*/absent' "$work/absent"
refuses "a directory is refused" 'cannot read' "$work"
refuses "a second file is refused" 'one file' "$work/f32" "$work/f32"
refuses "an unknown format is refused" 'choose from f32, f64$' --format s16 "$work/f32"
refuses "an unknown option is refused" "bad option '--fast'" --fast
refuses "an option without its value is refused" 'needs a value' --count
check "a closed pipe leaves the verdict" to_a_closed_pipe
check "a full disk is an error" ends 2 'cannot write' full_disk

check "zeros fail" ends 1 ^FAIL "$wallace" test "$work/zeros"
check "one huge sample fails" ends 1 '^largest .*FAIL' "$wallace" test "$work/huge"
check "the wrong sigma fails" ends 1 '^moments .*FAIL' "$wallace" test "$work/scaled"
check "whole blocks of a file are tested" ends 0 '^299776 normal' "$wallace" test "$work/f32"
check "--count stops short of a bad end" \
	ends 0 '^262144 normal' "$wallace" test --count 2^18 "$work/truncated"
check "a pipe gives the same report as a file" same_from_a_pipe
check "the costly tests examine a share" ends 0 "examined $((16 << 20))$" examines
check "--thorough has them examine all" ends 0 "examined $((17 << 20))$" examines --thorough
check "256 MiB of samples are tested in 64 MiB of memory" ends 0 ^PASS within_64_mib
check "--help explains the exit status" ends 0 '^Exit status' "$wallace" test --help
finish
