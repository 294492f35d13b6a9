#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# What is built and what is refused: wallace_bpf.ko by make and by DKMS's rules, and the example.
# shellcheck disable=SC2317 # check calls the functions

. selftests/tap.sh
. selftests/install/quote.sh

kernel=$(qemu-test/kernel 6.12) && work=$(mktemp -d) || exit
trap 'rm -rf "$work"' EXIT
export VMLINUX=${kernel%/root/*}/vmlinuz
cp -r Makefile Kbuild dkms.conf module packaging scripts userspace "$work" || exit

# dkms_lists [KERNEL-BUILD-DIRECTORY]: the modules that dkms.conf names.
dkms_lists() {
	# shellcheck disable=SC2016 # for the new shell
	dkms_tree=$work/dkms kernelver=any arch=any kernel_source_dir=${1:-$kernel} \
		bash -c '. "$0" && echo "${BUILT_MODULE_NAME[*]}"' "$work/dkms.conf"
}

# left_out REASON [KERNEL-BUILD-DIRECTORY]
left_out() {
	equal wallace "$(dkms_lists "${@:2}" 2>"$work/said")" && grep "left out wallace_bpf.ko, as .*$1" "$work/said"
}

without_module_btf() {
	cp -rs "$kernel" "$work/plain" && sed -i /BTF_MODULES/d "$work/plain/.config" &&
		left_out CONFIG_DEBUG_INFO_BTF_MODULES "$work/plain"
}

without_pahole() {
	mkdir "$work/bin" && ln -s /bin/false "$work/bin/pahole" && PATH=$work/bin:$PATH left_out pahole
}

without_the_kernels_btf() {
	cp -rs "$kernel" "$work/absent" && sed -i 's/"$/-absent"/' "$work/absent/include/generated/utsrelease.h" &&
		VMLINUX='' left_out 'its BTF is not to be had' "$work/absent"
}

made() {
	make -s -C "$work" module KDIR="$kernel" BUILD=build && equal "$1" "$(cd "$work/build/module" && echo *.ko)"
}

survives_a_broken_source() {
	echo '#error planted' >>"$work/module/bpf/wallace_bpf.c" && left_out 'did not build' &&
		made wallace.ko
}

# Or DKMS would lose track of a build when pahole came or went.
lists_what_was_built() {
	local built

	built=$work/dkms/wallace/$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)/any/any/module
	mkdir -p "$built" && equal wallace "$(dkms_lists)" && touch "$built/wallace_bpf.ko.xz" &&
		equal 'wallace wallace_bpf' "$(dkms_lists)"
}

admits() {
	local pattern release

	pattern=$(sed -n 's/^BUILD_EXCLUSIVE_KERNEL="\(.*\)"/\1/p' dkms.conf)
	for release in 5.10.0-9 5.14.0-427.el9 6.0.0 6.12.1 7.3 10.0; do
		[[ $release =~ $pattern ]] || return
	done
	! [[ 4.19.0 =~ $pattern || 5.4.0 =~ $pattern || 5.9.16 =~ $pattern ]]
}

refuses_a_wide_sigma() {
	fails 1 'three times' bash -c "$(quoted docs/bpf.md sh |
		sed -n "1,/-o delay.o/{s/SIGMA_US=10000/SIGMA_US=20000/; s|delay.o|$work/&|; p}")"
}

check "make module builds wallace_bpf.ko beside wallace.ko" made 'wallace.ko wallace_bpf.ko'
check "DKMS is told of both" equal 'wallace wallace_bpf' "$(dkms_lists)"
check "it is left out of a kernel without modules' BTF, with the reason" without_module_btf
check "it is left out without pahole, with the reason" without_pahole
check "it is left out where the kernel's BTF cannot be found, with the reason" without_the_kernels_btf
check "wallace.ko is built though wallace_bpf.ko does not compile" survives_a_broken_source
check "after a build, DKMS is told of what was built" lists_what_was_built
check "DKMS builds for Linux 5.10 and later, and no other" admits
check "the example refuses a sigma that zero would cut into" refuses_a_wide_sigma
finish
