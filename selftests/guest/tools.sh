#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# Other people's programs, and our own, on the real devices.
# shellcheck source=selftests/guest/common.sh
. selftests/guest/common.sh

od_works() {
	equal 16 "$(od -An -v -j 40 -N 64 -tf4 /dev/wallace_normal | wc -w)"
}

dd_works() {
	equal 3145728 "$(dd if=/dev/wallace_exponential bs=1M skip=1 count=3 status=none | wc -c)"
}

shuf_works() {
	seq 1000 | shuf --random-source=/dev/wallace_uniform >/tmp/shuffled
	! seq 1000 | cmp -s - /tmp/shuffled && sort -n /tmp/shuffled | cmp - <(seq 1000)
}

# FIPS 140-2 fails one sound block in 1250, so over 6 of 100 has a chance below 10^-11.
passes_rngtest() {
	(($(rngtest -c 100 <"$1" 2>&1 | sed -n 's/.*FIPS 140-2 successes: //p') >= 94))
}

rngtest_works() {
	passes_rngtest /dev/wallace_uniform && ! passes_rngtest /dev/wallace_normal
}

fio_works() {
	fio --name=read --filename=/dev/wallace_normal --rw=read --bs=64k --size=4m --ioengine="$1" |
		grep 'READ:.*io=4096KiB'
}

numpy_works() {
	userspace/examples/read-device.py |
		awk '{ print; good = $2^2 < 1e-4 && ($4 - 1)^2 < 1e-4 && $6^2 < 1e-4 } END { exit !good }'
}

# Six standard errors of the mean are 0.006, and those of sigma are less.
numpy_maps_samples() {
	local line

	line=$(grep -m1 '^[a-z]* = np.memmap' README.md) && /usr/bin/python3 -c "import numpy as np
x = ${line#*= }
assert len(x) == 10**6 and abs(x.mean()) < 0.006 and abs(x.std() - 1) < 0.006"
}

# counts_prefills COMMAND...: prints how many pieces of mappings got samples before any refill.
counts_prefills() {
	local tracing=/sys/kernel/debug/tracing

	echo 'p:prefill wallace_stream_read' >$tracing/kprobe_events &&
		echo 1 >$tracing/events/kprobes/prefill/enable && "$@" >/dev/null &&
		awk '{ print $2 }' $tracing/kprobe_profile
	echo 0 >$tracing/events/kprobes/prefill/enable
	: >$tracing/kprobe_events
}

makes_its_first_ring_once() {
	equal 0 "$(counts_prefills "$BUILD/examples/option-price")" &&
		(($(counts_prefills numpy_maps_samples) > 0))
}

kcapi_works() {
	modprobe algif_rng && modprobe crypto_user &&
		kcapi-rng -n wallace -b 250004 </dev/null >/tmp/kcapi && passes_rngtest /tmp/kcapi
}

prices_over_the_ring() {
	price=$("$BUILD/examples/option-price") && [[ $price == *device* ]]
}

uses_the_device_quietly() {
	equal "" "$(wallace gen normal --count 10 2>&1 >/dev/null)"
}

names_a_lack_of_permission() {
	chmod 600 /dev/wallace_normal
	fails 1 'no permission.*0666' setpriv --reuid 1234 /proc/self/fd/3 gen normal --source device \
		3<"$BUILD/wallace"
	status=$?
	chmod 666 /dev/wallace_normal
	return $status
}

ring_passes() {
	wallace gen normal --source device | wallace test --count 2^23
}

rekeys_by_itself() {
	for _ in {1..70}; do
		(($(state generation) > first_generation)) && return
		sleep 1
	done
	return 1
}

first_generation=$(state generation)
check "the devices have mode 0666" equal "666 666 666" "$(stat -c %a /dev/wallace_* | xargs)"
check "head -c" devices_work
check "od" od_works
check "dd" dd_works
check "shuf --random-source" shuf_works
check "rngtest passes the words, and not the floats" rngtest_works
check "fio" fio_works psync
check "fio with io_uring" fio_works io_uring
check "numpy" numpy_works
check "the README's mapping in numpy holds samples" numpy_maps_samples
check "the library's first ring is made only once" makes_its_first_ring_once
check "kcapi-rng reads the crypto API's generator" kcapi_works
check "the option's price over the ring is Black and Scholes's" prices_over_the_ring
check "gen takes the device by default" uses_the_device_quietly
check "gen names a lack of permission" names_a_lack_of_permission
check "unseeded reads pass the battery" wallace test --count 2^23 /dev/wallace_normal
check "an unseeded ring passes the battery" ring_passes
check "the root key changes within a minute, unasked" rekeys_by_itself
finish
