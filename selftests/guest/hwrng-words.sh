#!/bin/sh
# SPDX-License-Identifier: GPL-2.0 OR MIT
# "wallace gen --source hwrng", on a sound, a stuck or a missing source. It needs no module.
# shellcheck disable=SC2317 # check calls the functions
. selftests/guest/common.sh

words() {
	wallace gen uniform --source hwrng "$@"
}

# stops PATTERN: it fails, and gives no word, neither to a pipe nor to a file.
stops() {
	echo precious >/tmp/pad
	fails 1 "$1" words --count 1000 --output /tmp/pad && equal precious "$(cat /tmp/pad)" &&
		equal 0 "$(words | wc -c)"
}

gives_fresh_words() {
	words --count 1001 >/tmp/first && equal 4004 "$(wc -c </tmp/first)" &&
		! words --count 1001 | cmp -s - /tmp/first
}

# Seven standard errors.
are_uniform() {
	words --count 2e4 --text |
		awk '{ sum += $1 / 4294967296 - 0.5 } END { exit NR != 20000 || sum * sum * 12 / NR > 49 }'
}

# The command is held still while the source is swapped, or it would find none.
stops_when_the_source_sticks() {
	: >/tmp/words
	wallace gen uniform --source hwrng >/tmp/words 2>/tmp/said &
	until [ -s /tmp/words ]; do kill -0 $! || return; done
	kill -STOP $! && host unplug-hwrng && host plug-hwrng stuck
	kill -CONT $! && wait $!
	status=$?
	cat /tmp/said
	host unplug-hwrng && host plug-hwrng virtio && equal 1 $status &&
		grep -q 'source is stuck' /tmp/said &&
		! od -An -v -tx4 /tmp/words | grep '00000000 00000000 00000000 00000000'
}

refuses_a_stand_in() {
	mount --bind /dev/urandom /dev/hwrng || return
	stops "not the kernel's hardware generator"
	status=$?
	umount /dev/hwrng && return $status
}

as_a_user() {
	setpriv --reuid 1234 /proc/self/fd/3 gen uniform --source hwrng --count 1 3<"$BUILD/wallace"
}

case $WALLACE_HWRNG in
none)
	check "hwrng words: a missing source is named" stops 'no hardware generator'
	;;
stuck)
	check "hwrng words: a stuck source gives none" stops 'repetition count test'
	;;
*)
	check "hwrng words: as many come as are asked, and never the same" gives_fresh_words
	check "hwrng words: they are uniform" are_uniform
	check "hwrng words: they need root" fails 1 'needs root' as_a_user
	check "hwrng words: /dev/urandom under that name is refused" refuses_a_stand_in
	check "hwrng words: they have no seed" fails 2 'no seed' words --seed 1
	check "hwrng words: nor another format" fails 2 'only uniform words' words --format f32
	check "hwrng words: they stop when the source sticks" stops_when_the_source_sticks
	;;
esac
finish
