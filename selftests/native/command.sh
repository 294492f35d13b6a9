#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# The wallace command and the examples, as their users meet them, without the module.
. selftests/tap.sh

PATH=$(realpath "$BUILD"):$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
hex=00112233445566778899aabbccddeeff0123456789abcdef0f1e2d3c4b5a6978

gen() {
	wallace gen "$@" --source process
}

counts_as() {
	equal $(($2 * 4)) "$(gen uniform --count "$1" | wc -c)"
}

same_samples() {
	read -ra first <<<"$1"
	read -ra second <<<"$2"
	gen normal --count 5000 "${first[@]}" >"$scratch/first" && [[ -s $scratch/first ]] &&
		gen normal --count 5000 "${second[@]}" | cmp - "$scratch/first"
}

skips() {
	gen normal --seed 1 --count 30000 "$@" | tail -c 40000 |
		cmp - <(gen normal --seed 1 --skip 20000 --count 1e4 "$@")
}

unseeded_runs_differ() {
	! same_samples "" ""
}

# text_is_exact TYPE OPTION..., in a locale that has a decimal comma.
text_is_exact() {
	gen "${@:2}" --seed 3 --count 20000 >"$scratch/raw"
	LOCPATH=$scratch LC_ALL=comma gen "${@:2}" --seed 3 --count 20000 --text | /usr/bin/python3 -c "
import array, sys
read = float if '$1' in 'fd' else int
sys.stdout.buffer.write(array.array('$1', map(read, sys.stdin)))" | cmp - "$scratch/raw"
}

ends_quietly_on_a_closed_pipe() {
	equal "0 " "$( (gen normal 2>&3; echo -n "$? " >&3) 3>"$scratch/said" | head -c 1 >/dev/null
		cat "$scratch/said")"
}

on_a_full_disk() {
	"$@" >/dev/full
}

on_a_terminal() {
	script -qec "$1" /dev/null </dev/null | grep -Ea "$2"
}

says_once_where_it_runs() {
	wallace gen normal --count 1 2>"$scratch/said" >/dev/null
	[[ -e /dev/wallace_normal ]] || equal 1 "$(grep -c 'in this process.*not loaded' "$scratch/said")"
}

# seed_file FORMAT [ENCODING]
seed_file() {
	# shellcheck disable=SC2059
	printf "$1" | iconv -f latin1 -t "${2:-latin1}" >"$scratch/seed"
}

reads_seed_file() {
	seed_file "$@" && same_samples "--seed $hex" "--seed-file $scratch/seed"
}

refuses_seed_file() {
	seed_file "$2" && fails 2 "$1" gen normal --count 1 --seed-file "$scratch/seed"
}

plots() {
	gen "$1" --seed 1 --count 1e6 | wallace plot "$1" --svg "$scratch/plot.svg" - |
		awk '/^kurtosis/ { good = ($2 / $3 - 1)^2 < 1e-3 } /#\|/ { bars++ }
		     END { exit !(good && bars >= 8) }' &&
		/usr/bin/python3 -c "
import sys, xml.dom.minidom as svg
sys.exit(len(svg.parse('$scratch/plot.svg').getElementsByTagName('circle')) < 100)"
}

plots_a_pipe() {
	gen normal --seed 1 --count 1e5 --sigma 2 | wallace plot |
		awk '/^(sigma|deviation)/ { good = ($2 - 2)^2 < 1e-3 } END { exit !good }'
}

leaves_a_scripts_input_alone() {
	printf 'wallace plot normal --count 100\necho went on\n' | bash | grep -x 'went on'
}

labels_differ() {
	equal 20 "$(wallace plot normal --mean 1e5 --count 1e4 | awk '/\|/ && NR > 1 { print $1 }' |
		sort -u | wc -l)"
}

plot_wrong_width() {
	gen normal --seed 1 --count 1000 | wallace plot --format f64
}

plot_text() {
	gen normal --count 100 --text | wallace plot
}

# -20 dBFS, within seven standard errors.
sox_hears_the_noise() {
	"$BUILD/examples/noise" | sox -t s16 -r 48000 -c 1 - -n stat 2>&1 |
		awk '/^RMS +amplitude/ { good = ($3 - 0.1)^2 < 1e-6 } END { exit !good }'
}

exports_only_its_api() {
	equal "$(grep -o 'wallace_[a-z_]*' userspace/lib/libwallace.map)" \
		"$(nm -D --defined-only "$BUILD/libwallace.so" | sed -n 's/.* T \(.*\)@@WALLACE_1/\1/p')" &&
		! readelf -d "$BUILD/libwallace.so" | grep NEEDED | grep -v 'libc\.so\|ld-linux'
}

localedef -i de_DE -f UTF-8 "$scratch/comma"
check "the test's locale has a decimal comma" \
	equal 0,5 "$(LOCPATH=$scratch LC_ALL=comma env printf %.1f 0,5)"

for pair in 0=0 1000=1000 1e6=1000000 2.5E+3=2500 3k=3072 1.5M=1572864 2^20=1048576; do
	check "--count ${pair%=*}" counts_as "${pair%=*}" "${pair#*=}"
done
for count in "" -1 1.5 1e-3 1e20 2^64 18446744073709551616 16E 12x 1,000 0x10; do
	check "--count '$count' is refused" fails 2 'whole number' gen normal --count "$count"
done
while IFS='|' read -r cause options; do
	read -ra words <<<"$options"
	check "'$options' is a usage error" fails 2 "$cause" wallace "${words[@]}"
done <<-EOF
	usage|
	unknown command|frobnicate
	one distribution|gen
	choose from uniform, normal|gen cauchy
	bad option '--sed'|gen normal --sed=1
	write --sigma in full|gen normal --sig 2
	write --text in full|gen normal --count=1 --tex
	needs a value|gen normal --sigma
	finite number|gen normal --sigma nan
	finite number|gen normal --mean 1,5
	cannot be negative|gen normal --sigma -1
	f64 allows more|gen normal --sigma 1e30
	no sigma|gen exponential --sigma 2
	no mean, sigma or rounds|gen uniform --rounds 2
	u32, f32 or f64|gen uniform --format s16
	from 1 to 8|gen normal --rounds 9
	need --seed|gen normal --skip 5
	2\^62|gen normal --seed 1 --skip 2^61
	64 hex digits|gen normal --seed ${hex:1}
	64 hex digits|gen normal --seed -1
	no back end 'mmx'|gen normal --backend mmx
	--method nonesuch|gen normal --method nonesuch
	longer than 4096|gen normal --seed-file /dev/zero
	No such file|gen normal --seed-file $scratch/missing
	Is a directory|gen normal --seed-file $scratch
	too few|plot /dev/null
EOF
for command in "" gen plot test status reseed seed hook; do
	check "wallace $command --help" sh -c "wallace $command --help | grep -qi '^usage: wallace $command'"
done
check "--version" equal "wallace $(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)" \
	"$(wallace --version | cut -d' ' -f1,2)"

check "a seed may be decimal or hex" same_samples "--seed 258" "--seed $(printf %064x 258)"
check "64 decimal digits are hex" same_samples "--seed 16" "--seed $(printf %064d 10)"
check "the back end does not matter" same_samples "--seed 5" "--seed 5 --backend generic"
check "--skip is in samples" skips
check "also for the paper's generators" skips --method rann4
check "unseeded runs differ" unseeded_runs_differ
check "float32 text reads back exactly" text_is_exact f normal --sigma 1e-9
check "float64 text reads back exactly" text_is_exact d exponential --format f64
check "words as text" text_is_exact I uniform
check "16-bit integers as text" text_is_exact h normal --format s16 --sigma 2e4
check "a closed pipe is a quiet end" ends_quietly_on_a_closed_pipe
check "a full disk is an error" fails 1 'No space' on_a_full_disk gen normal --count 1
check "also for text" fails 1 'No space' on_a_full_disk gen normal --count 1 --text
check "and for a plot" fails 1 'No space' on_a_full_disk wallace plot --seed 1 --source process
check "a terminal gets text" on_a_terminal "wallace gen uniform --count 1" '^[0-9]+.?$'
check "a terminal sees the progress of a long run" on_a_terminal \
	"wallace gen normal --source process --count 1e6 | (head -c1; sleep 2; cat) >/dev/null" '%'
check "--source auto says once where it runs" says_once_where_it_runs

check "a plain seed file" reads_seed_file "$hex\n"
check "one from Notepad" reads_seed_file "\xef\xbb\xbf\r\n  0X${hex^^} \r\n\r\n"
check "one from PowerShell" reads_seed_file "$hex\r\n" UTF-16
check "an empty one is refused" refuses_seed_file 'no seed|empty' '\n'
check "63 digits are refused" refuses_seed_file '63' "${hex:1}\n"
check "65 digits are refused" refuses_seed_file '65' "${hex}0\n"
check "two seeds are refused" refuses_seed_file 'after|more' "$hex\n$hex\n"
check "a NUL is refused" refuses_seed_file 'hex digit|after' "$hex\0"

for distribution in normal uniform exponential; do
	check "plot draws $distribution samples" plots $distribution
done
check "plot reads a pipe" plots_a_pipe
check "but not when it is told what to generate" leaves_a_scripts_input_alone
check "plot tells bars apart beside a large mean" labels_differ
check "plot refuses text" fails 2 'is text' plot_text
check "and the wrong width" fails 2 'wrong width' plot_wrong_width
check "the option's price agrees with Black and Scholes" "$BUILD/examples/option-price"
check "sox hears the noise" sox_hears_the_noise
check "the shared library exports its API alone, and needs only libc" exports_only_its_api
finish
