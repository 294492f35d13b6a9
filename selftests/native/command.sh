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

versions_differ() {
	same_samples "--seed 5 --stream-version 2" "--seed 5 --stream-version 2 --backend generic" &&
		! same_samples "--seed 5" "--seed 5 --stream-version 2"
}

names_the_cipher() {
	wallace status --json | grep -Ei '"process_cipher": "(aes|chacha)'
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

# warns PATTERN ARGUMENT...
warns() {
	fails 0 "$1" gen "${@:2}" --count 10
}

is_quiet() {
	equal "" "$(gen "$@" --count 10 2>&1 >/dev/null)"
}

recommends_version_3() {
	on_a_terminal "wallace gen $1 --source process --count 1 >/dev/null" 'stream-version 3'
}

only_where_it_helps() {
	is_quiet normal --seed 1 && ! recommends_version_3 "normal --seed 1 --stream-version 1" &&
		! recommends_version_3 normal && ! recommends_version_3 "uniform --seed 1" &&
		! recommends_version_3 "normal --seed 1 --method polar"
}

# The warning is true: rounds change the samples of exactly the methods that are silent.
heeds_rounds_or_warns() {
	local one two

	one=$(gen "$1" --method "$2" --seed 1 --count 100 --text)
	two=$(gen "$1" --method "$2" --seed 1 --count 100 --text --rounds 2 2>"$scratch/said") &&
		if [[ $one == "$two" ]]; then grep ignored "$scratch/said"; else [[ ! -s $scratch/said ]]; fi
}

# installs_quietly STATUS: scripts/need, with stand-ins for Debian's tools. apt-get exits so.
installs_quietly() {
	local tools=$scratch/tools

	mkdir -p "$tools"
	printf '#!/bin/sh\n' >"$tools/dpkg-query"
	printf '#!/bin/sh\nexec "$@"\n' >"$tools/sudo"
	printf '#!/bin/sh\nseq 200\nexit %s\n' "$1" >"$tools/apt-get"
	chmod +x "$tools"/*
	PATH=$tools:$PATH TMPDIR=$scratch WALLACE_NEED='' scripts/need nonesuch 2>"$scratch/said"
	equal "$1" $? && grep 'installing nonesuch' "$scratch/said" &&
		grep -x 100 "$(grep -o '/.*log$' "$scratch/said")" && ! grep -x 100 "$scratch/said" &&
		equal "$1" "$(grep -cx 200 "$scratch/said")"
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

# -20 dBFS, within seven standard errors.
sox_hears_the_noise() {
	"$BUILD/examples/noise" | sox -t s16 -r 48000 -c 1 - -n stat 2>&1 |
		awk '/^RMS +amplitude/ { good = ($3 - 0.1)^2 < 1e-6 } END { exit !good }'
}

# Before 2.34, glibc has its threads in a file of their own.
exports_only_its_api() {
	equal "$(grep -o 'wallace_[a-z0-9_]*' userspace/lib/libwallace.map | sort)" \
		"$(nm -D --defined-only "$BUILD/libwallace.so" | sed -n 's/.* [TB] \(.*\)@@WALLACE_.*/\1/p' | sort)" &&
		! readelf -d "$BUILD/libwallace.so" | grep NEEDED | grep -v 'libc\.so\|libpthread\.so\|ld-linux'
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
	64 hex digits|gen normal --seed 0x
	64 hex digits|gen normal --seed 0x2g
	64 hex digits|gen normal --seed 0x1$hex
	cannot be negative|gen normal --method polar --sigma -1
	both normal and uniform|plot normal --distribution uniform
	no back end 'mmx'|gen normal --backend mmx
	--method nonesuch|gen normal --method nonesuch
	longer than 4096|gen normal --seed-file /dev/zero
	No such file|gen normal --seed-file $scratch/missing
	Is a directory|gen normal --seed-file $scratch
	too few|plot /dev/null
EOF
for command in "" gen plot test status reseed seed hook; do
	check "wallace $command --help" sh -c "wallace $command --help | grep -qi '^usage: wallace $command'"
	check "wallace help $command" equal "$(sh -c "wallace $command --help")" "$(sh -c "wallace help $command")"
done
check "--version" equal "wallace $(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)" \
	"$(wallace --version | cut -d' ' -f1,2)"

check "a seed may be decimal or hex" same_samples "--seed 258" "--seed $(printf %064x 258)"
check "or short hex, as C writes it" same_samples "--seed 42" "--seed 0x2a"
check "of any length" same_samples "--seed 00${hex:2}" "--seed 0X${hex:2}"
check "formats have numpy's names too" same_samples "--seed 1 --format f64" "--seed 1 --format float64"
check "options follow the distribution under POSIXLY_CORRECT" \
	equal 0.362884313 "$(POSIXLY_CORRECT=1 gen normal --seed 42 --count 1 --text)"
check "64 decimal digits are hex" same_samples "--seed 16" "--seed $(printf %064d 10)"
check "the back end does not matter" same_samples "--seed 5" "--seed 5 --backend generic"
check "a seed means version 1 by default" same_samples "--seed 5" "--seed 5 --stream-version 1"
check "version 2 is another stream" versions_differ
check "--skip is in samples" skips
check "also in version 2" skips --stream-version 2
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
check "status names the process's cipher" names_the_cipher
check "a terminal hears of stream version 3" recommends_version_3 "normal --seed 1"
check "but no script does, nor whoever chose a version or has none" only_where_it_helps
check "a sigma that float32 loses is warned of" warns 'use --format f64' normal --mean 1.7e9 --sigma 10
check "one that float64 loses" warns 'too coarse' normal --mean 1e20 --format f64
check "one that integers lose" warns 'too coarse for a sigma of 1' normal --format s16
check "an exponential's mean too" warns 'too coarse for a mean' exponential --format s32
check "and clipping" warns clipped normal --format s16 --mean -30000 --sigma 1000
check "formats that hold the samples are not" is_quiet normal --mean 1.7e9 --sigma 10 --format f64
check "nor integers that do" is_quiet normal --mean 170 --sigma 8 --format s16
for method in normal/{fastnorm{,2,3},rann4,polar,box-muller,leva,transformed-rejection} \
	uniform/{wallace89,pool} exponential/pool; do
	check "$method heeds --rounds, or warns" heeds_rounds_or_warns "${method%/*}" "${method#*/}"
done
check "a method warns of --stream-version" warns ignored normal --method polar --stream-version 1
check "installing packages keeps apt's output in a log" installs_quietly 0
check "and shows its end if that fails" installs_quietly 1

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
check "plot refuses the wrong width" fails 2 'wrong width' plot_wrong_width
check "the option's price agrees with Black and Scholes" "$BUILD/examples/option-price"
check "sox hears the noise" sox_hears_the_noise
check "the shared library exports its API alone, and needs only libc" exports_only_its_api
finish
