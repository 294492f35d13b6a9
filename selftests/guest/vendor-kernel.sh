#!/bin/sh
# SPDX-License-Identifier: GPL-2.0 OR MIT
# vendor-kernel.sh MODULE CLONE-DETECTION: a wallace.ko that ../probes.sh built on altered headers.
. selftests/guest/common.sh

check "a module from altered headers loads" insmod "$1"
check "its devices work" devices_work
check "its kernel API gives sound values" load_test_module test_api
check "its status says that clone detection is $2" reports_clone_detection "$2"
finish
