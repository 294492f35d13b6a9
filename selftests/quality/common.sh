# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash
# What the shell tests of this directory share.

. selftests/tap.sh
export BUILD
wallace=$BUILD/wallace

# ends STATUS PATTERN COMMAND...: the command exits with STATUS, and a line of its output matches.
ends() {
	local expected=$1 pattern=$2 output status
	shift 2

	output=$("$@" 2>&1)
	status=$?
	echo "$output"
	((status == expected)) && grep -Eq -- "$pattern" <<<"$output"
}

# gen DISTRIBUTION OPTION...: a fixed stream, made in the process.
gen() {
	"${generator:-$wallace}" gen "$1" --source process --seed 1 --stream-version 2 "${@:2}"
}
