# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash disable=SC2154 # $prefix and $top are prefix.sh's
# The installed man pages and completion, against the code that they describe.

# mentions PAGE WORD...
mentions() {
	local text word

	text=$(sed 's/\\-/-/g' "$prefix/share/man/$1")
	(($# > 1)) || return
	for word in "${@:2}"; do
		grep -qwF -e "$word" <<<"$text" || { echo "$1 lacks $word" && return 1; }
	done
}

has_every_option() {
	local commands command words

	commands=$("$prefix/bin/wallace" --help | sed -n 's/^  \([a-z]*\) .*/\1/p')
	mapfile -t words < <(for command in $commands; do
		echo ".SS $command"
		"$prefix/bin/wallace" "$command" --help | grep -oE -e '--[a-z-]+'
	done)
	mentions man1/wallace.1 "${words[@]}"
}

has_every_call() {
	local for_the_bindings='_(cursor|state|thread|unit)_|_generator_next'

	equal "$(nm -D --defined-only --format=just-symbols "$prefix/lib/libwallace.so" |
		sed -n 's/^\(wallace_.*\)@@.*/\1.3/p' | grep -Ev "$for_the_bindings" | sort)" \
		"$(find -L "$prefix/share/man/man3" -xtype l -name 'wallace_*' -printf '%f\n' | sort)"
}

has_the_interface() {
	local words

	mapfile -t words < <(cd "$top/module" &&
		grep -ohP '^(#define |\t)\KWALLACE_(?!IOC_TYPE)\w+' uapi/wallace.h &&
		grep -ohP '(module_param(_named)?|__ATTR_RO)\(\K\w+' ./*.c &&
		grep -ohP '[ (]-\KE[A-Z]+' {file,ioctl,ring,quota,stream,entropy,hwrng,simd}.c |
		grep -vx -e E2BIG -e EACCES -e ESPIPE)
	((${#words[@]} > 40)) && mentions man4/wallace.4 "${words[@]}"
}

# completes EXPECTED WORD...
completes() {
	local COMP_WORDS=("$prefix/bin/wallace" "${@:2}") COMP_CWORD=$(($# - 1)) COMPREPLY

	_wallace "${COMP_WORDS[0]}" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
	equal "$1" "${COMPREPLY[*]}"
}

completion_works() {
	# shellcheck source=packaging/completion.bash
	. "$prefix/share/bash-completion/completions/wallace"
	completes 'status seed' s && completes normal gen n && completes '' gen normal '' &&
		completes '--seed --seed-file' plot --see && completes 'f32 f64 s32 s16' test --format '' &&
		completes 'f32 f64 u32' gen uniform --format '' && completes '' gen normal --format u &&
		completes '' gen normal --source h && completes gen help g &&
		completes device gen --source = d && completes clone gen --seed-file cl &&
		completes '' gen --count ''
}

manual_tests() {
	check "the man pages are sound" mandoc -Tlint -Wwarning \
		"$prefix"/share/man/{man1/wallace.1,man3/{libwallace,wallace_generator}.3,man4/wallace.4}
	check "wallace(1) has every command and option" has_every_option
	check "the library's pages have a link for every call" has_every_call
	check "wallace(4) has every constant, error, parameter and sysfs file" has_the_interface
	check "bash completes commands, options, values and files" completion_works
}
