#!/bin/sh
# SPDX-License-Identifier: GPL-2.0 OR MIT
# The hardware source, scripted to be good and bad in every way. Needs the host's openssl.
. selftests/guest/scripted.sh

# is_rejected TEST HEX [MOST]
is_rejected() {
	script "$2" "$3" && rekeys reseeds_as failed && state hwrng_detail | grep "$1"
}

stalls() {
	script 00 0 && rekeys reseeds_as timeout
}

# In the rigged module, the first root key is BLAKE2s of 32 zeros, the script and 32 zeros.
root_key_is_the_hash() {
	script "$(noise 1024 "$1")" && load_test_module test_rigged || return
	key=$(tr , '\n' </sys/module/test_rigged/parameters/root_key | xargs printf '%08x')
	choice=$(cat /sys/module/test_rigged/parameters/choice)
	rmmod test_rigged
	equal 1024 "$(cat $scripted/served)" && equal generic "$choice" && equal "$key" "$({
		head -c 32 /dev/zero
		wallace gen uniform --source process --seed "$1" --count 256
		head -c 32 /dev/zero
	} | openssl dgst -blake2s256 -binary | od -An -v -tx4 | tr -d ' \n')"
}

says_it_fell_back() {
	dmesg | grep 'the avx2 back end failed its self-test'
}

# Root is denied by a file's mode once it lacks these, as it would be by SELinux.
names_a_denial() {
	mode=$(stat -c %a /dev/hwrng)
	chmod 0 /dev/hwrng
	rekeys fails 1 'denied.*allow' setpriv --bounding-set -dac_override,-dac_read_search wallace reseed
	status=$?
	chmod "$mode" /dev/hwrng
	dmesg | grep 'hwrng absent: .*denied' && return $status
}

names_a_missing_device() {
	fails 1 missing unshare --mount sh -c 'mount --bind /dev/null /dev/hwrng && wallace reseed'
}

check "scripted bytes are consumed, and the root key is their hash" root_key_is_the_hash 1
check "other bytes give the other root key" root_key_is_the_hash 2
check "a back end that fails its self-test is passed over, with a message" says_it_fell_back
check "a healthy source is read and rekeys" is_accepted "$(noise 1024 3)"
check "the same bytes again are refused" is_rejected 'repeated block' "$(noise 1024 3)"
check "a source stuck at all ones is refused" is_rejected 'repetition count' ff
check "a source with a short period is refused" is_rejected 'repeated block' "$(noise 333)"
check "a biased source is refused" is_rejected 'adaptive proportion' \
	"$(noise 512 | sed 's/../aa&/g')"
check "a run of 11 equal bytes is refused" is_rejected 'repetition count' \
	"$(noise 500)$(repeat 11 42)$(noise 513 4)"
check "a zero word is no failure" is_accepted "$(noise 500)$(repeat 8 00)$(noise 516 5)"
check "a source that gives errors is refused" is_rejected 'an error' 00 -5
check "a source that stalls during a reseed times out" stalls
check "short reads add up" is_accepted "$(noise 1024)" 4

rmmod test_hwrng
check "a denied open is named, with its cure" names_a_denial
check "and is told from a missing device" names_a_missing_device
check "the old source serves again" reseeds_as ok
finish
