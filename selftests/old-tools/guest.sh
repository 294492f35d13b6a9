#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# Usage, in the guest: guest.sh TENANT
# Loads the module in $WALLACE_MODULES, and tries the hook in $BUILD. Old headers do not define
# its system calls, and the oldest kernel lacks the newest of their family.
# shellcheck disable=SC2317 # check calls the functions
. selftests/guest/common.sh
. selftests/containers/oci.sh

[[ $WALLACE_KERNEL ]] || exit 2
install -D -t /tmp/prefix/bin "$BUILD/wallace" && cp "$1" /tmp/tenant || exit
runtime=crun

chooses_vectors() {
	load backend=auto && [[ $(state backend) == avx* && $(state cipher) == aes256-* ]] && devices_work
}

# The kernel that answers so is simulated by strace.
without_openat2() {
	run a '.hooks.createRuntime[0] |= (.args = ["strace", "-o/dev/null", "-einject=openat2:error=ENOSYS",
		.path] + .args[1:] | .path = "/usr/bin/strace")' seed
}

in_a_user_namespace() {
	bundle a "$(with_user_namespace 0 65536)" seed
	chown 100000:100000 "$root" && start a
}

check "the module loads, and takes a vector back end and AES" chooses_vectors
check "a container gets a read-only seed" run a . seed
check "so does one in a user namespace" in_a_user_namespace
check "a link out of its root is refused" link_is_refused /run /tmp/outside
check "on a kernel without openat2(), the hook says what it needs" fails 1 'Linux 5\.6' without_openat2
finish
