#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# Usage, in the guest: guest.sh PREFIX TENANT
# shellcheck disable=SC2317 # check calls the functions

. selftests/tap.sh
. selftests/install/quote.sh
. selftests/containers/oci.sh
. selftests/containers/podman.sh

[[ $WALLACE_KERNEL ]] || exit 2
cp -r "$1" /tmp/prefix && cp "$2" /tmp/tenant || exit
PATH=/tmp/prefix/bin:$PATH
wallace seed /tmp/master

# derived NAME
derived() {
	wallace seed --master /tmp/master --name "$1" -
}

# distinct COUNT SEED...
distinct() {
	equal "$1" "$(printf '%s\n' "${@:2}" | grep -xE '[0-9a-f]{64}' | sort -u | wc -l)"
}

oci_tests crun
oci_tests runc
podman_tests
finish
