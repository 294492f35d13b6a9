# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=sh
# What the shell tests in the guest share. They keep to what busybox can do, unless they say not.

. selftests/tap.sh

# state NAME: a line of the module's status.
state() {
	cat "/sys/kernel/wallace/$1"
}

load() {
	insmod "$WALLACE_MODULES/wallace.ko" "$@"
}

load_test_module() {
	tap_module=$1
	shift
	insmod "$WALLACE_MODULES/selftests/modules/$tap_module.ko" "$@"
}

# beside_readers COMMAND...: it succeeds while each CPU has a task inside the vector back end.
beside_readers() {
	readers=
	for cpus in 1 2; do
		taskset $cpus dd if=/dev/wallace_normal of=/dev/null bs=1M &
		readers="$readers $!"
	done
	"$@"
	tap_status=$?
	for reader in $readers; do
		kill "$reader"
		wait "$reader"
		# Killed by that signal, and so reading until now.
		equal 143 $? || tap_status=1
	done
	return $tap_status
}

# reports_clone_detection ANSWER
reports_clone_detection() {
	wallace status | grep -x "clone_detection  *$1" &&
		wallace status --json | grep "\"clone_detection\": \"$1\""
}

hears_of_a_clone_in_an_interrupt() {
	load_test_module test_rigged clone=1 && rmmod test_rigged
}

# Each device gives as much as is asked, and not the same twice.
devices_work() {
	for device in uniform normal exponential; do
		head -c 40000 "/dev/wallace_$device" >/tmp/first &&
			equal 40000 "$(wc -c </tmp/first)" &&
			! head -c 40000 "/dev/wallace_$device" | cmp -s - /tmp/first || return
	done
}

# rekeys COMMAND...: it succeeds, and the root key has changed.
rekeys() {
	generation=$(state generation)
	"$@" && [ "$(state generation)" -gt "$generation" ]
}

# reseeds_as STATE: a reseed succeeds only if STATE is ok, the status says so, and life goes on.
reseeds_as() {
	if wallace reseed; then equal "$1" ok; else [ "$1" != ok ]; fi &&
		equal "$1" "$(state hwrng)" && devices_work
}
