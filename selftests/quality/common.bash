# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash
# What the shell tests of this directory share.

export BUILD=${BUILD:-build}
wallace=$BUILD/wallace
count=0 failures=0

# check PROMISE COMMAND...: one line of TAP, with the command's output if it fails.
check() {
	local promise=$1 output
	shift

	if output=$("$@" 2>&1); then
		echo "ok $((++count)) - $promise"
	else
		echo "not ok $((++count)) - $promise"
		echo "# ${output//$'\n'/$'\n'# }"
		failures=$((failures + 1))
	fi
}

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
	"${generator:-$wallace}" gen "$1" --source process --seed 1 "${@:2}"
}

# The last command of a test, so that its status is the test's.
finish() {
	echo "1..$count"
	((count > 0 && failures == 0))
}
