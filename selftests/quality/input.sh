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
gen normal --count 300000 --format f64 --text >"$work/text64"
gen normal --count 300000 --mean 170 --sigma 8 >"$work/heights"
gen normal --count 300000 --mean 170 --sigma 8 --format f64 >"$work/heights64"
gen normal --count 300000 --sigma 3 --format f64 >"$work/scaled64"
gen normal --count 300000 --sigma 1000 --format s16 >"$work/s16"
gen exponential --count 300000 --mean 3 >"$work/waits"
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
edit bad f32 'x = 170 + 8 * (0.9992 * x + 0.04 * np.roll(x, 1))'
edit rounded-raw f32 'x = x.round(3)'
(cd "$work" && /usr/bin/python3 -c "
import numpy as np
x = np.fromfile('f64')
np.save('saved', np.fromfile('f32', np.float32))
np.savetxt('savetxt', np.load('saved.npy'))
np.savetxt('fixed', x, '%.4f')
np.savetxt('general', x, '%g')
np.savetxt('padded', x.round(3))
np.savetxt('bad-fixed', np.fromfile('bad', np.float32), '%.2f')
np.save('rounded', x.round(3))
np.save('rounded32', x.round(3).astype(np.float32))
np.save('half', x.astype(np.float16))
np.save('integers', (170 + 8 * x).round().astype(np.uint8))
np.save('coarse', (1000 * x).round(-1).astype(int))")

# tests FILE ARGUMENT...
tests() {
	"$wallace" test "${@:2}" "$work/$1"
}

# same_report RAW-FILE OTHER-FILE OPTION...
same_report() {
	tests "$1" --verbose "${@:3}" >"$work/report" && tests "$2" --verbose | diff "$work/report" -
}

passes_as_told() {
	local options

	read -ra options < <(tests "$@" | grep -o -e '--mean.*') && tests "$@" "${options[@]}"
}

is_not_excused() {
	ends 1 ^FAIL tests "$1" && ! tests "$1" | grep 'another mean'
}

passes_rounded() {
	ends 0 'rounded to.*left out.* repeats' tests "$@"
}

# json_says FILE EXPRESSION
json_says() {
	tests "$1" --json | /usr/bin/python3 -c "
import json, sys
r = json.load(sys.stdin, parse_constant=sys.exit)
sys.exit(not ($2))"
}

shows_progress() {
	script -qec "(head -c 200000 $work/f32; sleep 1.2; tail -c +200001 $work/f32) |
		$wallace test --count 2^18" /dev/null </dev/null | grep -a 'a second, [0-9]*%'
}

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

check "gen's text gives the raw samples' report" same_report f32 text
for encoding in UTF-8 UTF-16LE UTF-16BE; do
	check "also $encoding with a byte-order mark" same_report f32 $encoding
done
check "so does a .npy file" same_report f32 saved.npy
check "and numpy's text of float32" same_report f32 savetxt
check "float64 text gives its raw samples' report" same_report f64 text64 --format f64

check "--mean and --sigma say what samples should be" ends 0 ^PASS tests heights --mean 170 --sigma 8
check "also of float64" ends 0 ^PASS tests heights64 --format f64 --mean 170 --sigma 8
check "a sigma alone" ends 0 ^PASS tests scaled --sigma 1000
check "a sigma alone, of float64" ends 0 ^PASS tests scaled64 --format f64 --sigma 3
check "and an exponential's mean" ends 0 ^PASS tests waits exponential --mean 3
check "the distribution may be an option" ends 0 ^PASS tests waits --distribution exponential --mean 3
check "good samples of another mean and sigma are told so" \
	ends 1 'another mean or sigma.* --mean 1(69|70)\.[0-9]* --sigma [78]\.' tests heights
check "and pass with the options that they are given" passes_as_told heights
check "exponential ones too" passes_as_told waits exponential
check "bad samples of another mean are not excused" is_not_excused bad
check "scaling hides no defect" ends 1 ^FAIL tests bad --mean 170 --sigma 8
for file in fixed general padded rounded.npy rounded32.npy half.npy; do
	check "rounded numbers pass, without the tests that need more: $file" passes_rounded $file
done
check "so do integers" passes_rounded integers.npy --mean 170 --sigma 8
check "raw ones too" passes_rounded s16 --format s16 --sigma 1000
check "the rounding is named" ends 0 'rounded to steps of 0.001' tests padded
check "rounding hides no defect" ends 1 ^FAIL tests bad-fixed --mean 170 --sigma 8
check "raw samples must answer for their own rounding" ends 1 '^repeats .*FAIL' tests rounded-raw
check "numbers too coarse for any test get no verdict" ends 2 'too coarsely.*--sigma [0-9]' tests coarse.npy
check "--json has the verdict and the tests" json_says f32 \
	'r["verdict"] == "PASS" and r["samples"] == 299776 and r["tests"][0]["worst"]["p"] > 0'
check "and the fit" json_says heights 'r["verdict"] == "FAIL" and abs(r["fit"]["sigma"] - 8) < 0.1'
check "and what is left out" json_says fixed '"repeats" in r["left_out"] and r["fit"] is None'
check "and is valid where a statistic overflows" json_says huge 'any(t["failed"] for t in r["tests"])'
check "a terminal sees the progress" shows_progress
refuses "uniform samples are not for this battery" 'normal or exponential' uniform -
refuses "a sigma of zero is refused" 'above zero' --sigma 0 -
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
refuses "an unknown format is refused" 'choose from f32, f64' --format u32 "$work/f32"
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
