# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=sh
# TAP for the shell tests, which source this from the checkout's root.

BUILD=${BUILD:-build}
tap_count=0
tap_failures=0

# check PROMISE COMMAND...: one test. The command's output is shown if it fails.
check() {
	tap_promise=$1
	tap_count=$((tap_count + 1))
	shift
	if tap_output=$("$@" 2>&1); then
		echo "ok $tap_count - $tap_promise"
	else
		printf '%s\n' "$tap_output" | tail -n 30 | sed 's/^/# /'
		echo "not ok $tap_count - $tap_promise"
		tap_failures=$((tap_failures + 1))
	fi
}

# equal EXPECTED ACTUAL
equal() {
	[ "$1" = "$2" ] || { echo "expected '$1', got '$2'" && return 1; }
}

# fails STATUS PATTERN COMMAND...: it exits with STATUS, and says something that matches PATTERN.
fails() {
	tap_status=$1
	tap_pattern=$2
	shift 2
	tap_said=$("$@" 2>&1 >/dev/null)
	equal "$tap_status" $? && echo "$tap_said" | grep -Eq -e "$tap_pattern" && return
	echo "it said: $tap_said"
	return 1
}

finish() {
	echo "1..$tap_count"
	[ "$tap_failures" = 0 ]
}
