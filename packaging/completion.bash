# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash
# Completion for wallace(1). Commands and options come from its own help.

# _wallace_values COMMAND OPTION: prints its choices, and fails if it takes no value.
_wallace_values() {
	case $2 in
	--format) [[ $1 == test ]] && echo f32 f64 || echo f32 f64 u32 s32 s16 ;;
	--distribution) echo normal exponential ;;
	--source) echo auto device process ;;
	--backend) echo auto generic avx2 avx512 neon ;;
	--rounds) echo {1..8} ;;
	--method)
		echo wallace fastnorm fastnorm2 fastnorm3 rann4 polar box-muller leva \
			transformed-rejection wallace89 pool
		;;
	--count | --mean | --sigma | --seed | --stream | --stream-version | --skip | --name) ;;
	--seed-file | --master | --svg) ;;
	*) return 1 ;;
	esac
}

# _wallace_options PROGRAM COMMAND
_wallace_options() {
	{
		echo --help
		"$1" "$2" --help
		[[ $2 != plot ]] || "$1" gen --help | grep -v -e --text
	} 2>/dev/null | grep -oE -e '--[a-z][a-z-]*' | sort -u
}

_wallace() {
	local program=${1/#\~\//$HOME/} word=$2 previous=$3 command=${COMP_WORDS[1]}
	local words='' files=false

	# Bash splits --option=value into three words.
	[[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
	[[ $word != = ]] || word=

	if ((COMP_CWORD == 1)); then
		words="--help --version $("$program" --help | sed -n 's/^  \([a-z]*\) .*/\1/p')"
	elif words=$(_wallace_values "$command" "$previous"); then
		[[ ! $previous =~ ^--(seed-file|master|svg)$ ]] || files=true
	elif [[ $word == -* ]]; then
		words=$(_wallace_options "$program" "$command")
	else
		[[ ! $command =~ ^(plot|test|seed)$ ]] || files=true
		if [[ $command =~ ^(gen|plot)$ &&
			! " ${COMP_WORDS[*]:0:COMP_CWORD} " =~ \ (normal|uniform|exponential)\  ]]; then
			words='normal uniform exponential'
		fi
	fi

	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word"; ! $files || compgen -f -- "$word")
	! $files || compopt -o filenames 2>/dev/null
	return 0
}

complete -F _wallace wallace
