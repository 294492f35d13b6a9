#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# Usage: native.sh RELEASE
# The release's programs, seeds and streams, against today's library and command.
# shellcheck disable=SC2317 # check calls the functions
. selftests/released/common.sh

binds_to_todays_library() {
	LD_DEBUG=bindings on_todays_library golden 2>&1 | grep -F "to $today/libwallace.so.1" |
		grep wallace_fill
}

symbols() {
	nm -D --defined-only "$1/libwallace.so" | cut -d' ' -f2- | sed 's/@@/@/' | sort
}

keeps_its_symbols() {
	[[ $(symbols "$released/build") ]] &&
		equal "" "$(comm -23 <(symbols "$released/build") <(symbols "$today"))"
}

# reads_alike FORMAT [ENCODING]: a seed file of the release's, saved in that way.
reads_alike() {
	# shellcheck disable=SC2059 # the format is what varies
	printf "$1" "$(<"$scratch/master")" | iconv -f latin1 -t "${2:-latin1}" >"$scratch/saved" &&
		gives_the_releases_samples new process normal --seed-file "$scratch/saved" --count 100
}

the_release_reads_todays() {
	new seed "$scratch/new" &&
		gives_the_releases_samples new process normal --seed-file "$scratch/new" --count 100
}

derives_alike() {
	local name

	for name in a worker-17 'with a space' 'żółw' "$(printf 'n%.0s' {1..4096})"; do
		old seed --master "$scratch/master" --name "$name" "$scratch/derived" &&
			new seed --master "$scratch/master" --name "$name" - | cmp - "$scratch/derived" ||
			return
	done
}

another_stream_shows() {
	new() { "$today/wallace" "$@" --stream 1; }
	! is_unchanged new process normal f32 "--count 100"
}

check "the release's programs call today's library" binds_to_todays_library
check "every symbol is still there, in its version" keeps_its_symbols
check_users "$([[ -e /dev/wallace_normal ]] && echo device || echo process)"

# A segment has 2^20 samples at most, so the first setting passes the end of one.
settings=("--count 1.1e6" "--count 5000 --skip 2^59 --stream 18446744073709551615")
for rounds in {2..8}; do
	settings+=("--count 150000 --skip 12345 --stream $rounds --rounds $rounds")
done
check_streams new process "${settings[@]}"
check "the comparison tells another stream apart" another_stream_shows
check "the defaults are the release's, and so is text" \
	gives_the_releases_samples new process normal --seed 42 --count 1000 --text

old seed "$scratch/master"
check "the release's seed file gives the same samples" reads_alike '%s\n'
check "also from Notepad" reads_alike '\xef\xbb\xbf\r\n  0x%s \r\n'
check "also from PowerShell" reads_alike '%s\r\n' UTF-16
check "the release reads today's seed file" the_release_reads_todays
check "a master and a name derive the same seed" derives_alike
finish
