#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# Stream version 2 passes the battery. "make quality-long" takes many more samples.

. selftests/quality/common.sh

# judge DISTRIBUTION FORMAT SAMPLES OPTION...
judge() {
	gen "$1" --format "$2" "${@:4}" | "$wallace" test --distribution "$1" --format "$2" --count "$3"
}

# interleaved OPTION RUN SAMPLES: four streams that differ only in OPTION, RUN samples of each in turn.
interleaved() {
	local option=$1

	one() {
		if [[ $option == --seed ]]; then
			"$wallace" gen normal --source process --seed "$1" --stream-version 2
		else
			gen normal "$option" "$1"
		fi
	}
	"$BUILD/quality/interleave" "$2" <(one 0) <(one 1) <(one 2) <(one 3) |
		"$wallace" test --count "$3"
}

# What is measured in one process must be what a user of the command would see.
survey_agrees() {
	local p

	p=$("$BUILD/quality/survey" wallace normal f32 2 1 21 | tail -n 1 | cut -f 3)
	ends 0 "^PASS: p = $p," judge normal f32 2^21 --rounds 2
}

check "normal float32 passes" ends 0 ^PASS judge normal f32 2^30
check "two rounds pass" ends 0 ^PASS judge normal f32 2^24 --rounds 2
check "three rounds pass" ends 0 ^PASS judge normal f32 2^23 --rounds 3
check "normal float64 passes" ends 0 ^PASS judge normal f64 2^27
check "exponential float32 passes" ends 0 ^PASS judge exponential f32 2^27
check "exponential float64 passes" ends 0 ^PASS judge exponential f64 2^27
for run in 1 4096; do
	check "neighbouring streams pass, interleaved by $run" \
		ends 0 ^PASS interleaved --stream $run 2^24
	check "neighbouring seeds pass, interleaved by $run" \
		ends 0 ^PASS interleaved --seed $run 2^24
done
check "one stream interleaved with itself fails" ends 1 '^E\(xy\) .*FAIL' interleaved --skip 1 2^20
check "the survey gives the command's verdict" survey_agrees
finish
