#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# Usage, in the guest: guest.sh PREFIX TENANT

. selftests/containers/common.sh
. selftests/containers/oci.sh
. selftests/containers/podman.sh

oci_tests crun
oci_tests runc
podman_tests
finish
