#!/bin/sh
# SPDX-License-Identifier: GPL-2.0 OR MIT
# Sources that take a minute or more. Limits are what is tested here, not speed.
. selftests/guest/scripted.sh

# paced MILLISECONDS COMMAND...
paced() {
	echo "$1" >$scripted/delay_ms
	shift
	"$@"
}

# It would finish, in 128 s, and is never silent for long.
is_cut_off() {
	script "$(noise 1024)" 8 && reseeds_as timeout && [ "$(cat $scripted/served)" -gt 256 ]
}

check "a TPM that takes 2 s for 32 bytes is waited for" paced 2000 is_accepted "$(noise 1024)" 32
check "a source that only trickles is cut off" paced 1000 is_cut_off
finish
