# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash disable=SC2154 # the paths are common.sh's
#
# Build debug.config into a kernel directory (see select_kernel).

# compile_kernel CONFIG ARCH=NAME TARGET...
compile_kernel() {
	local config=$1

	make -s -C work/linux "$2" KCONFIG_ALLCONFIG="$config" allnoconfig
	# Kconfig silently drops an option whose dependencies are not met.
	if grep ^CONFIG_ "$config" | grep -vxFf work/linux/.config; then
		die "the options above did not take effect"
	fi
	make -s -C work/linux -j"$(nproc)" "${@:2}"
}

# Keep 70 MB of a tree that has grown to 2 GB.
install_debug_kernel() {
	local here=$PWD

	make -s -C work/linux kernelrelease >release
	cp work/linux/arch/x86/boot/bzImage vmlinuz
	strip -o vmlinux work/linux/vmlinux
	make -s -C work/linux INSTALL_MOD_PATH="$here/root" modules_install
	rm "root/lib/modules/$(<release)/build"
	(
		cd work/linux || exit
		srctree=. SRCARCH=x86 CC=gcc HOSTCC=gcc scripts/package/install-extmod-build "$here/build"
	)
	cp work/linux/.config build/
}

build_debug_kernel() {
	need bc binutils bison flex gcc libc6-dev libelf-dev make perl
	say "building the debug kernel, once: this takes about 40 CPU-minutes"
	unpack_linux_source work/linux
	compile_kernel "$harness/debug.config" ARCH=x86 bzImage modules
	install_debug_kernel
}
