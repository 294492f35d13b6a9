# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash
# Completion for wallace(1). Commands and options come from its own help.

# _wallace_distributions COMMAND
_wallace_distributions() {
	[[ $1 == test ]] && echo normal exponential || echo normal uniform exponential
}

# _wallace_values COMMAND OPTION [DISTRIBUTION]: prints its choices, and fails if it takes no value.
_wallace_values() {
	case $2:$3 in
	--format:uniform) echo f32 f64 u32 ;;
	--format:) [[ $1 == gen ]] && echo f32 f64 u32 s32 s16 || echo f32 f64 s32 s16 ;;
	--format:*) echo f32 f64 s32 s16 ;;
	--distribution:*) _wallace_distributions "$1" ;;
	--source:uniform | --source:) echo auto device process hwrng ;;
	--source:*) echo auto device process ;;
	--method:uniform) echo wallace wallace89 pool ;;
	--method:exponential) echo wallace pool ;;
	--backend:*) echo auto generic avx2 avx512 neon ;;
	--rounds:*) echo {1..8} ;;
	--stream-version:*) echo 1 2 3 ;;
	--column:*) echo all ;;
	--method:*)
		echo wallace fastnorm fastnorm2 fastnorm3 rann4 polar box-muller leva \
			transformed-rejection
		[[ $3 ]] || echo wallace89 pool
		;;
	*) [[ $2 =~ ^--(count|columns|mean|sigma|seed|stream|skip|name|seed-file|master|svg|output)$ ]] ;;
	esac
}

# _wallace_options PROGRAM COMMAND
_wallace_options() {
	{
		echo --help
		"$1" "$2" --help
		[[ $2 != plot ]] || "$1" gen --help | grep -v -e --text -e --output -e --columns
	} 2>/dev/null | grep -oE -e '--[a-z][a-z-]*' | sort -u
}

_wallace() {
	local program=${1/#\~\//$HOME/} word=$2 previous=$3 command=${COMP_WORDS[1]}
	local words='' files=false distribution=''

	# Bash splits --option=value into three words.
	[[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
	[[ $word != = ]] || word=

	if [[ " ${COMP_WORDS[*]:0:COMP_CWORD} ${COMP_WORDS[*]:COMP_CWORD+1} " =~ \ (normal|uniform|exponential)\  ]]; then
		distribution=${BASH_REMATCH[1]}
	fi

	if ((COMP_CWORD == 1)) || [[ $command == help ]]; then
		words=$("$program" --help | sed -n 's/^  \([a-z]*\) .*/\1/p')
		((COMP_CWORD > 1)) || words+=' help --help --version'
	elif words=$(_wallace_values "$command" "$previous" "$distribution"); then
		[[ ! $previous =~ ^--(seed-file|master|svg|output)$ ]] || files=true
	elif [[ $word == -* ]]; then
		words=$(_wallace_options "$program" "$command")
	else
		[[ ! $command =~ ^(plot|test|seed)$ ]] || files=true
		if [[ $command =~ ^(gen|plot|test)$ && ! $distribution ]]; then
			words=$(_wallace_distributions "$command")
		fi
	fi

	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word"; ! $files || compgen -f -- "$word")
	! $files || compopt -o filenames 2>/dev/null
	return 0
}

complete -F _wallace wallace
