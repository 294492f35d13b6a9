#!/bin/sh
# SPDX-License-Identifier: GPL-2.0 OR MIT
# Needs a --standalone guest, which can sleep.
. selftests/guest/common.sh

exec 3</dev/wallace_normal
check "a resume changes the root key" rekeys host suspend
check "a file that was open goes on" equal 50000 "$(head -c 50000 <&3 | wc -c)"
check "the hwrng can be read after a resume" reseeds_as ok
finish
