#!/bin/sh
# SPDX-License-Identifier: GPL-2.0 OR MIT
# A guest that boots with a missing, stuck, stalled or slow hwrng, and without the module.
. selftests/guest/common.sh

if [ "$WALLACE_HWRNG" = slow ]; then
	check "slow: the module loads with require_hwrng=1" load require_hwrng=1
	check "slow: the status is ok" equal ok "$(state hwrng)"
	check "slow: a reseed works" rekeys reseeds_as ok
	finish
	exit
fi

case $WALLACE_HWRNG in
none) expected=absent ;;
stuck) expected=failed ;;
*) expected=timeout ;;
esac

names_the_cause() {
	wallace status --json | grep "\"hwrng\": \"$expected\"" && equal never "$(state hwrng_age)"
}

logs_once() {
	reseeds_as "$expected" && equal 1 "$(dmesg | grep -c "wallace: hwrng $expected")"
}

# Nothing stays behind to retry.
is_idle() {
	! grep -sx wallace-hwrng /proc/[0-9]*/comm
}

refuses_to_load() {
	! load require_hwrng=1 && [ ! -e /dev/wallace_uniform ]
}

# The deadline is what is tested here, not speed: without one, this would never return.
start=$(cut -d' ' -f1 /proc/uptime)
check "$WALLACE_HWRNG: the module loads" timeout 30 insmod "$WALLACE_MODULES/wallace.ko"
awk -v start="$start" '{ print "# loading took", $1 - start, "s" }' /proc/uptime
check "$WALLACE_HWRNG: the status names the cause" names_the_cause
check "$WALLACE_HWRNG: the devices work" devices_work
check "$WALLACE_HWRNG: it is logged once" logs_once
check "$WALLACE_HWRNG: no thread goes on reading" is_idle
check "$WALLACE_HWRNG: rmmod returns" rmmod wallace
check "$WALLACE_HWRNG: with require_hwrng=1 it does not load" refuses_to_load
finish
