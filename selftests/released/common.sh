# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash
# What the checks of the release share, natively and in the guest.

. selftests/tap.sh

released=$(realpath "$BUILD/released")
today=$(realpath "$BUILD")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

old() {
	"$released/build/wallace" "$@"
}

new() {
	"$today/wallace" "$@"
}

# on_todays_library PROGRAM ARGUMENT...: one that was built against the release's.
on_todays_library() {
	LD_LIBRARY_PATH=$today "$released/users/$1" "${@:2}"
}

# gives_the_releases_samples old|new SOURCE GEN-ARGUMENT...
gives_the_releases_samples() {
	old gen "${@:3}" --source process >"$scratch/expected" && [[ -s $scratch/expected ]] &&
		"$1" gen "${@:3}" --source "$2" >"$scratch/got" && cmp "$scratch"/{expected,got}
}

# is_unchanged old|new SOURCE DISTRIBUTION FORMAT SETTING...
is_unchanged() {
	local setting

	for setting in "${@:5}"; do
		# Wide enough that integer samples differ.
		case $3 in
		uniform) setting=${setting% --rounds*} ;;
		normal) setting+=" --mean -0.1 --sigma 9876.5" ;;
		exponential) setting+=" --mean 4321.5" ;;
		esac
		# shellcheck disable=SC2086 # a list of options
		gives_the_releases_samples "$1" "$2" "$3" --format "$4" --seed 1990 $setting ||
			{ echo "with $setting" && return 1; }
	done
}

# check_streams old|new SOURCE SETTING...: a setting is a list of options, with --rounds last.
check_streams() {
	local kind

	for kind in uniform/{u32,f32,f64} {normal,exponential}/{f32,f64,s32,s16}; do
		check "$1 command, from the $2: seeded $kind is the release's" \
			is_unchanged "$1" "$2" "${kind%/*}" "${kind#*/}" "${@:3}"
	done
}

noise_is_whole() {
	on_todays_library noise >"$scratch/noise" && equal 480000 "$(wc -c <"$scratch/noise")" &&
		od -An -v -w2 -td2 "$scratch/noise" |
		awk '{ squares += $1^2 } END { exit (sqrt(squares / NR) / 32768 - 0.1)^2 > 1e-6 }'
}

# prices_from SOURCE
prices_from() {
	on_todays_library option-price >"$scratch/price" && grep "($1)" "$scratch/price"
}

# check_users SOURCE: where the release's programs should get their samples.
check_users() {
	check "the release's golden vectors, on today's library" on_todays_library golden
	# That one reaches into the handle, whose insides are no promise.
	check "the release's library tests, on today's library" on_todays_library library \
		-T a_change_in_the_count_of_clones_drops_the_whole_ring
	check "the release's option-price, on today's library" prices_from "$1"
	check "the release's noise, on today's library" noise_is_whole
}
