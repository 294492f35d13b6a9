#!/bin/sh
# SPDX-License-Identifier: GPL-2.0 OR MIT
# clone.sh KERNEL, on the host: clones a running guest, and compares what the two copies draw.
. selftests/tap.sh

lines=$(qemu-test/run --kernel "$1" --clone -- "$BUILD/selftests/guest/clone")
check "both copies run" equal 0 $?

# differ ROUTE COUNT: that route gave two lines, with COUNT different values.
differ() {
	equal 2 "$(echo "$lines" | grep -c "^$1 ")" &&
		equal "$2" "$(echo "$lines" | grep "^$1 " | sort -u | wc -l)"
}

for route in read-uniform read-normal inline ring producer; do
	check "the copies diverge: $route" differ $route 2
done
for route in seeded-read seeded-ring; do
	check "the copies agree: $route" differ $route 1
done
finish
