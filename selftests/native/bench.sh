#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# The benchmark's arithmetic, on subjects that only claim their times. Nothing here judges a speed.

# shellcheck disable=SC2317 # check calls the functions
. selftests/tap.sh

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export PYTHONDONTWRITEBYTECODE=1

# Each argument is a subject: "JOBS:NAME:NANOSECONDS A SAMPLE".
cat >"$work/claim" <<'END'
#!/bin/bash
subjects=("$@")
printf '%s\n' "$@" | cut -d: -f1,2 | tr : '\t'
printf '\nmade up\n'
while read -r index _ samples calls _; do
	echo $((${subjects[index]##*:} * samples * calls))
done
END

# report [MEASURE-OPTION...]
report() {
	userspace/bench/measure.py --seconds 0 "$@" "bash $work/claim 'f32 f32-array:wallace avx2:10' \
		'f32:wallace generic:90' 'f32:yardstick avx2:19' 'f32:wallace avx2, version 1:11' \
		'f32 f32-array:MKL (slow):50' 'f32 f32-array:MKL (quick):30' 'f32:Julia:40' \
		'f32-array:Julia:20' 'words:wallace avx2:10' 'f32-array:wallace, 2 threads:7' \
		'f32-array:memset:4' 'f32-array:memset, 2 threads:3'" >"$work/run.json" &&
		userspace/bench/report.py "$work/run.json"
}

has_row() {
	grep -F "| $1 |" "$work/report" || { cat "$work/report" && false; }
}

only_selects() {
	equal '| wallace generic | 90.0 |' "$(report --only '^f32 .*generic' | grep '^| [^|]* | [0-9]')"
}

rewrites_only_its_own_sections() {
	local old

	report >/dev/null && old=$(sed -n '/report: devices/,/end -->/p' docs/speed.md) &&
		cp docs/speed.md "$work/page.md" &&
		userspace/bench/report.py --page "$work/page.md" "$work/run.json" &&
		grep -F '| MKL | 30.0 |' "$work/page.md" && grep -F '| 1.90× (' "$work/page.md" &&
		equal "$old" "$(sed -n '/report: devices/,/end -->/p' "$work/page.md")" &&
		equal "$(sed '/<!-- report/,/end -->/d' docs/speed.md)" \
			"$(sed '/<!-- report/,/end -->/d' "$work/page.md")"
}

leaves_out_system_calls() {
	userspace/bench/measure.py --seconds 0 "bash $work/claim 'take-16M:ring:14' \
		'take-16M:ring, system calls alone (64):4' 'take-16M:in place, in the process:8'" >"$work/run.json" &&
		userspace/bench/report.py "$work/run.json" >"$work/report" &&
		has_row 'ring | 14.0 (64)' && has_row 'ring | 10.0' &&
		has_row '0.800× (0.800–0.800) | 0.9× |  | **below the floor**'
}

times_the_library() {
	make -s BUILD="$BUILD" BENCH="$work" bench PROGRAMS=ours BENCH_SECONDS=0 ONLY=generic |
		grep -E '^\| wallace generic( \| [0-9.,]+){6} \|$'
}

report >"$work/report"
check "a ratio stands beside its floor and goal" \
	has_row 'yardstick avx2 | 1.90× (1.90–1.90) | 1.8× | 2× | floor met'
check "a ratio below its floor is marked" has_row '1.10× (1.10–1.10) | 1.15× |  | **below the floor**'
check "the best peer counts, at its best variant, for the buffer and the array apart" \
	has_row 'best of MKL, Julia | 3.00× (3.00–3.00) | 1.8× | 2.5× | goal met | 2.00×'
check "memset's ratio lowers the floor of two threads" \
	has_row '1.43× (1.43–1.43) | 1.33× |  | floor met'
check "a missing peer is no pass" has_row 'OpenSSL AES-256-CTR |  | 0.9× | 1.2× | not measured'
check "subjects can be selected by job and name" only_selects
check "a selection of nothing is an error" fails 1 'no subject' report --only nobody
check "a program that dies is named" \
	fails 1 'false ended with status 1' userspace/bench/measure.py --seconds 0 false
check "a run rewrites its own tables of the manual, and no more" rewrites_only_its_own_sections
check "the module's system calls are counted, and left out of its ratios" leaves_out_system_calls
check "make bench builds and times the library's subjects" times_the_library
finish
