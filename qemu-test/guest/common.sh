# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=dash
#
# Shared by the guest's scripts. They run in Debian's static busybox, whose shell
# prefers its own applets to anything on PATH, so they need none of the host's
# programs and work on any architecture.

# shellcheck source=/dev/null
. /run/guest/settings

# The host fails the run when it finds this on the console.
report() {
	echo "<2>guest failure: $*" >/dev/kmsg
}

abort() {
	report "$*"
	poweroff -f
}

# retry SECONDS COMMAND...
#
# Only the pauses count, since the clock goes on while a busy host holds the guest up.
retry() {
	local pauses="$(($1 * 20))"

	shift
	until "$@"; do
		[ $((pauses -= 1)) -gt 0 ] || return 1
		sleep 0.05
	done
}

# Print how many bytes have been written to the stdout port and the stderr port.
output_sent() {
	local port key value

	for port in stdout stderr; do
		port=$(readlink "/run/guest/ports/$port")
		while read -r key value; do
			[ "$key" != bytes_sent: ] || printf '%s ' "$value"
		done <"/sys/kernel/debug/virtio-ports/${port##*/}"
	done
}
