#!/bin/sh
# SPDX-License-Identifier: GPL-2.0 OR MIT
# What the arm64 guest can check beyond the kselftests, as it has no wallace command.
. selftests/guest/common.sh

check "the back end is NEON" equal neon "$(state backend)"
check "the cipher is the crypto extension's AES" equal aes256-armv8 "$(state cipher)"
check "the hwrng seeded the module" equal ok "$(state hwrng)"
check "three contexts on both CPUs draw sound values, beside readers" \
	beside_readers load_test_module test_api
check "a clone rekeys at once, in an interrupt" hears_of_a_clone_in_an_interrupt
finish
