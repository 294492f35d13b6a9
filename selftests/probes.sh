#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
#
# Builds the module on Debian's headers, altered as vendors alter theirs. It leaves
# $BUILD/probes/KERNEL/wallace.ko, for guest/vendor-kernel.sh.
# shellcheck disable=SC2317 # check calls the functions
set -o pipefail
. selftests/tap.sh

# use KERNEL: a copy of the sources, and a directory of headers that hide the kernel's own.
use() {
	kdir=$(qemu-test/kernel "$1") && tree=$(realpath -m "$BUILD/probes/$1") || exit
	headers=$tree/headers/linux
	rm -rf "$tree" && mkdir -p "$headers" && cp -r Kbuild module "$tree" || exit
}

kbuild() {
	make -j"$(nproc)" -C "$kdir" M="$tree" NOSTDINC_FLAGS="-nostdinc -I$tree/headers" \
		CONFIG_DEBUG_INFO_BTF_MODULES= KCFLAGS=-Werror "$@"
}

# alter HEADER SED-SCRIPT: fails unless that changes something.
alter() {
	local original=${kdir%-amd64}-common/include/linux/$1

	sed -E "$2" "$original" >"$headers/$1" && ! cmp -s "$original" "$headers/$1"
}

# remove HEADER FUNCTION
remove() {
	alter "$1" "s/$2/removed_&/g"
}

# claim MAJOR MINOR
claim() {
	sed -E "s/(_CODE) .*/\1 $(($1 << 16 | $2 << 8))/; s/(_MAJOR) .*/\1 $1/; s/(_PATCHLEVEL) .*/\1 $2/" \
		"$kdir/include/generated/uapi/linux/version.h" >"$headers/version.h"
}

# found FEATURE=VALUE...
found() {
	local feature

	for feature; do
		grep -x "#define HAVE_${feature/=/ }" "$tree/probed/features.h" || return
	done
}

new_kernel_with_an_old_number() {
	claim 5 14 && kbuild modules && found VM_FLAGS_MOD=1 COPY_SPLICE_READ=1 VMFORK_NOTIFIER=1
}

probes_nothing_twice() {
	kbuild modules >"$tree/log" && ! grep PROBE "$tree/log"
}

clang_agrees() {
	local by_gcc

	by_gcc=$(<"$tree/probed/features.h")
	# These headers are configured for GCC, and ask for options that Clang 14 lacks.
	kbuild CC=clang CONFIG_CC_IS_CLANG=y CONFIG_{CC_IS_GCC,MITIGATION_{RETHUNK,SLS}}= \
		CONFIG_{FTRACE_MCOUNT_USE_CC,INIT_STACK_ALL_ZERO}= KCFLAGS=-Wno-unknown-warning-option \
		module/health.o | grep PROBE && equal "$by_gcc" "$(<"$tree/probed/features.h")"
}

old_kernel_with_a_new_number() {
	claim 7 3 && remove sched/signal.h task_sigpending && kbuild module/{file,ring,entropy}.o &&
		found VM_FLAGS_MOD=0 COPY_SPLICE_READ=0 BLAKE2S_CTX=0 TASK_SIGPENDING=0
}

# stops PROBE PATTERN: the build fails, names the probe, and passes on the compiler's reason.
stops() {
	fails 2 "probe $1 fits .* neither way" kbuild -k module/file.o && grep "$2" <<<"$tap_said" &&
		[[ ! -e $tree/probed/$1.h ]]
}

# A header that appears ahead of another is no change that make could see, so start afresh.
afresh() {
	rm -f "$headers"/{*,*/*}.h && kbuild clean && [[ ! -e $tree/probed ]]
}

broken_header_stops_the_build() {
	afresh && alter random.h '$ a #error damaged' && stops VMFORK_NOTIFIER damaged
}

changed_helper_stops_the_build() {
	afresh && alter fs.h '$ a ssize_t copy_splice_read(struct file *in);' &&
		stops COPY_SPLICE_READ 'too many arguments'
}

# The new name links to the old function, so that the module runs on this kernel.
helper_replaced_as_by_suse() {
	local old=generic_file_splice_read

	afresh && claim 6 4 && remove math64.h mul_u64_u64_shr && remove random.h vmfork_notifier &&
		alter fs.h "/ $old\(/ { N; s/$old(.*);/copy_splice_read\1 asm(\"$old\");/ }" &&
		kbuild modules && found COPY_SPLICE_READ=1 MUL_U64_U64_SHR=0 VMFORK_NOTIFIER=0
}

changed_header_is_probed_again() {
	alter random.h '$ a /* edited */' && kbuild module/health.o && found VMFORK_NOTIFIER=1
}

use 6.12
check "6.12 that calls itself 5.14, like RHEL 9, gets the new helpers" new_kernel_with_an_old_number
check "a second build probes nothing" probes_nothing_twice
check "another compiler probes again, and Clang finds what GCC does" clang_agrees

use 6.1
mkdir "$headers/sched"
check "6.1 that calls itself 7.3 gets the stand-ins" old_kernel_with_a_new_number
check "a broken header stops the build, and is not taken for a missing helper" \
	broken_header_stops_the_build
check "so does a helper with other arguments" changed_helper_stops_the_build
check "a 6.4 without generic_file_splice_read(), like SLES 15 SP6, builds" helper_replaced_as_by_suse
check "a header that changes is probed again" changed_header_is_probed_again
finish
