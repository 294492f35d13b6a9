# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash disable=SC2154 # the settings are qemu-test/run's
#
# The ways in which a run fails whatever COMMAND returns.

readonly EXIT_TIMEOUT=124
readonly EXIT_SIGPIPE=141

# How the kernel's reports begin. A bare stack trace is not among them: injected
# faults and a cgroup's OOM killer print one when all is well.
readonly REPORTS=(
	'WARNING: ' 'BUG[: ]' 'kernel BUG' 'Oops' 'int3: ' 'Kernel panic' 'Internal error'
	'general protection fault' 'Unable to handle kernel' 'UBSAN: ' 'ODEBUG: '
	'INFO: task .* blocked' 'INFO: trying to register non-static key'
	'rcu: INFO: .* stall' 'watchdog: BUG' 'unreferenced object'
	# From the guest's own scripts.
	'guest failure: '
)

# fail STATUS MESSAGE
fail() {
	# Output that is on its way may tell how far COMMAND got.
	sleep 0.2
	kill_machine
	say "the guest's console follows"
	cat emulator.log console | tr -d '\r' >&2
	say "$2"
	exit "$1"
}

first_report() {
	local IFS='|'

	grep -aEm1 "^\[ *[0-9.]+\] (${REPORTS[*]})" console | tr -d '\r' || true
}

check_console() {
	local report

	report=$(first_report)
	# That is the emulator's fault (docs/testing.md), and nothing of ours has run yet.
	if [[ $report == *'int3: '* && ! ${WALLACE_BOOTED_AGAIN:-} ]] && ! grep -aq '] guest started' console; then
		say "the emulator tripped over a patch to the kernel; booting once more"
		kill_machine
		cd "$OLDPWD" && rm -rf "$scratch" && WALLACE_BOOTED_AGAIN=1 exec "$0" "${arguments[@]}"
	fi
	[[ -z $report ]] || fail "$EXIT_FAILED" "kernel $kernel: ${report#*] }"
}

fail_stopped() {
	check_console
	fail "$EXIT_FAILED" "the guest stopped before the command had finished"
}

# An NMI makes the kernel panic, and so show where its CPUs and blocked tasks are.
fail_timeout() {
	if [[ $arch == x86_64 && $accel != bochs ]]; then
		echo '{"execute": "inject-nmi"}' >&5
		timeout 10 tail -s 0.1 --pid="$machine_pid" -f /dev/null || true
	fi
	fail "$EXIT_TIMEOUT" "timed out after $timeout s"
}

# fail_output STATUS: a reader that has seen enough ends the run quietly, as it
# would end any other program in a pipeline.
fail_output() {
	check_console
	if (($1 == EXIT_SIGPIPE)) || grep -q 'Broken pipe' std{out,err}.count; then
		exit "$EXIT_SIGPIPE"
	fi
	die "cannot pass on the output: $(grep -h ^dd: std{out,err}.count)"
}
