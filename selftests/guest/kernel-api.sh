#!/bin/sh
# SPDX-License-Identifier: GPL-2.0 OR MIT
# The kernel API, by way of modules/test_api.c and the sample.
. selftests/guest/common.sh

passes_during_reseeds() {
	touch /tmp/testing
	while [ -e /tmp/testing ]; do
		wallace reseed
		sleep 0.3
	done &
	rekeys beside_readers load_test_module test_api
	status=$?
	rm /tmp/testing
	wait
	dmesg | grep test_api
	return $status
}

equals_the_librarys() {
	wallace gen normal --source process --format s32 --mean -5 --sigma 1000 --seed 42 --stream 7 \
		--skip 1e6 --count 25000 | cmp - /sys/kernel/debug/test_api
}

# Both timers have the same mean interval, and after 400 ticks the counts differ by 20 or so.
sample_keeps_its_rates() {
	counts=/sys/module/wallace_jitter/parameters
	insmod "$WALLACE_MODULES/samples/wallace_jitter.ko" period_ns=2000000 jitter_ns=200000 || return
	while [ "$(cat $counts/ticks)" -lt 400 ]; do
		sleep 0.2
	done
	before=$(cat $counts/ticks) arrivals=$(cat $counts/arrivals) after=$(cat $counts/ticks)
	rmmod wallace_jitter
	[ "$arrivals" -gt $((before * 2 / 3)) ] && [ "$arrivals" -lt $((after * 4 / 3)) ]
}

check "three contexts on both CPUs draw sound values, beside readers and reseeds; ranges are unbiased; ChaCha is the kernel's" \
	passes_during_reseeds
check "a seeded kernel stream equals the library's" equals_the_librarys
rmmod test_api
check "the sample's timers keep their rates" sample_keeps_its_rates
check "a clone rekeys at once, in an interrupt" hears_of_a_clone_in_an_interrupt
finish
