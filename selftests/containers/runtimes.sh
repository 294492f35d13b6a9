#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# Real containers, in a guest, against what make install puts in a prefix.

set -e
BUILD=${BUILD:-build}
scripts/need crun runc podman uidmap jq >&2
make -s BUILD="$BUILD" "$BUILD/containers/tenant" stage >&2
exec qemu-test/run --timeout 1800 "$@" -- selftests/containers/guest.sh \
	"$BUILD/stage/tmp/prefix" "$BUILD/containers/tenant"
