#!/bin/sh
# SPDX-License-Identifier: GPL-2.0 OR MIT
# Checks that AVX-512 is what the kselftests in this guest will run.
. selftests/guest/common.sh

echo "# the cipher is $(state cipher)"
check "the module's cipher is VAES on 512 bits" equal aes256-vaes512 "$(state cipher)"
check "its back end is AVX-512" equal avx512 "$(state backend)"
check "so is the library's" equal avx512 "$(wallace status | sed -n 's/^process_backend *//p')"
check "the devices work" devices_work
finish
