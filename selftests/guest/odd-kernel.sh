#!/bin/sh
# SPDX-License-Identifier: GPL-2.0 OR MIT
# odd-kernel.sh MODULE: a wallace.ko that was built with modules/odd-kernel.h.
. selftests/guest/common.sh

refuses_a_ring() {
	"$BUILD/selftests/guest/hold" true
	equal 2 $?
}

library_does_without() {
	"$BUILD/examples/option-price" | grep '(process)'
}

check "the module loads" insmod "$1"
check "with caches that alias, a ring is refused" refuses_a_ring
check "so is the clone page" fails 1 'No such device' wallace gen normal --count 1 --source device
check "the library then makes its own samples" library_does_without
check "reads still work" devices_work
check "with the hotplug core of 6.1.96, every CPU has its pools" load_test_module test_api
finish
