# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash
# What the checks of a release share, natively and in the guest. Their argument is its number.

. selftests/tap.sh

release=${1:?name a release}
released=$(realpath "$BUILD/released/$release")
today=$(realpath "$BUILD")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# The stream versions that the release has.
case $release in
1.0) versions=(1) ;;
1.1) versions=(1 2) ;;
esac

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
	local kind version settings

	for version in "${versions[@]}"; do
		settings=("${@:3}")
		((version == 1)) || settings=("${settings[@]/#/--stream-version $version }")
		for kind in uniform/{u32,f32,f64} {normal,exponential}/{f32,f64,s32,s16}; do
			check "$1 command, from the $2: version $version of $kind is $release's" \
				is_unchanged "$1" "$2" "${kind%/*}" "${kind#*/}" "${settings[@]}"
		done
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

# cxx_passes COMMAND...: but for a test that denies new mappings, and expects an open to fail for
# that, and those that $also_left_out matches.
cxx_passes() {
	"$@" >"$scratch/said"
	grep -c ^ok "$scratch/said" &&
		! grep -Ev "^ok|a_stream_that_cannot_open${also_left_out:+|$also_left_out}" "$scratch/said"
}

# check_users SOURCE: where the release's programs should get their samples.
check_users() {
	check "$release's golden vectors, on today's library" on_todays_library golden
	# The tests that are left out reach into the handle, whose insides are no promise.
	check "$release's library tests, on today's library" on_todays_library library \
		-T a_change_in_the_count_of_clones_drops_the_whole_ring
	check "$release's option-price, on today's library" prices_from "$1"
	check "$release's noise, on today's library" noise_is_whole
	[[ $release != 1.0 ]] || return 0
	check "$release's tests of fills, on today's library" on_todays_library library-fills \
		-T a_stream_makes_little_more_than_is_taken_and_seeks_make_nothing_twice \
		-T a_large_fill_in_the_process_goes_straight_to_the_caller_after_any_draw \
		-T a_closed_handle_holds_nothing_of_its_stream_and_is_used_again
	check "$release's tests of daemons, on today's library" on_todays_library library-daemons
	check "$release's C++ tests, on today's library" cxx_passes on_todays_library cxx
}
