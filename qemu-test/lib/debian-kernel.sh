# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash disable=SC2154 # the paths are common.sh's
#
# Turn Debian's kernel packages into a kernel directory (see select_kernel).

readonly OLDEST_SUITE=bullseye
readonly BACKPORTS_BASE=trixie

# number_at FILE OFFSET BYTES
number_at() {
	od -An -j "$2" -N "$3" -t "u$3" "$1"
}

# QEMU can boot the ELF file inside a bzImage, which saves the seconds that an
# emulated CPU takes to decompress it. The offsets are the x86 boot protocol's.
extract_vmlinux() {
	local start length unpack

	start=$((($(number_at "$1" 0x1f1 1) + 1) * 512 + $(number_at "$1" 0x248 4)))
	# The payload's last word is the unpacked size.
	length=$(($(number_at "$1" 0x24c 4) - 4))
	case $(($(number_at "$1" "$start" 1))) in
	$((0xfd))) unpack=xz ;;
	$((0x28))) unpack=zstd ;;
	*) die "$1 is compressed with neither xz nor zstd" ;;
	esac
	dd if="$1" iflag=skip_bytes,count_bytes skip="$start" count="$length" bs=1M status=none |
		"$unpack" -dc
}

# newest_kernel SERIES-PATTERN FLAVOUR: the newest release that has both an image
# and headers, and then the packages of its image and modules.
#
# Exact versions leave the archive. The meta-packages are no guide either: until
# a new kernel is signed, they name the one before, whose headers may be gone.
newest_kernel() {
	local names release image

	names=$(archive cache pkgnames linux- | sort -rV)
	while read -r release; do
		# Newer kernels come in several packages.
		if grep -qFx "linux-binary-unsigned-$release" <<<"$names"; then
			echo "$release" linux-{base,binary-unsigned,modules}-"$release" && return
		fi
		for image in "linux-image-$release"{,-unsigned}; do
			grep -qFx "$image" <<<"$names" && echo "$release $image" && return
		done
	done < <(sed -En "s/^linux-headers-($1(\.[0-9]+)?(-[0-9]+|\+[^-]+)-$2)\$/\1/p" <<<"$names")
	die "the archive has no kernel $1 for $2 with both an image and headers"
}

# unpack_kernel SERIES-PATTERN FLAVOUR: the image, its modules and its headers, into ./root.
unpack_kernel() {
	local newest release headers

	newest=$(newest_kernel "$1" "$2")
	release=${newest%% *}
	headers=linux-headers-$release
	echo "$release" >release

	mkdir -p root/usr/{bin,sbin,lib,lib64}
	ln -s usr/{bin,sbin,lib,lib64} root
	# shellcheck disable=SC2046,SC2086 # package names have no spaces
	archive_unpack root ${newest#* } "$headers" \
		$(archive_depends "$headers" '^linux-headers-.*-common')
	ln -s "root/usr/src/$headers" build
	depmod -b root "$release"

	mv "root/boot/vmlinuz-$release" vmlinuz 2>/dev/null ||
		mv "root/lib/modules/$release/vmlinuz.unsigned" vmlinuz
	[[ $arch != x86_64 ]] || extract_vmlinux vmlinuz >vmlinux
}

# The headers expect to be in /usr/src. Their vmlinux would have every build ask
# for pahole.
relocate_headers() {
	sed -i --follow-symlinks "s| /usr/src/| $kernel_dir/root/usr/src/|" build/Makefile
	rm -f build/vmlinux
}

kbuild_package() {
	archive_depends "linux-headers-$(<release)" '^linux-kbuild-'
}

# fetch_debian_kernel SERIES-PATTERN FLAVOUR
fetch_debian_kernel() {
	archive_open amd64 "$BASE_SUITE"
	unpack_kernel "$1" "$2"
	archive_unpack root "$(kbuild_package)"
	relocate_headers
}

fetch_arm64_kernel() {
	local kbuild

	archive_open arm64 "$BASE_SUITE"
	unpack_kernel '6\.12' arm64
	kbuild=$(kbuild_package)

	# Kbuild's own programs run on the host.
	archive_open amd64 "$BASE_SUITE"
	archive_unpack root "$kbuild"
	relocate_headers
}

# open_backports ARCHITECTURE
open_backports() {
	archive_open "$1" "$BACKPORTS_BASE" "$BACKPORTS_BASE-backports"
	echo "APT::Default-Release \"$BACKPORTS_BASE-backports\";" >>"$APT_STATE/apt.conf"
}

# unpack_toolchain PACKAGE...
#
# Another suite's kernel wants a compiler and a C library that the host may not
# have, so ./root also gets enough of that suite to build modules in.
unpack_toolchain() {
	archive_unpack_closure root "$@" binutils libc6-dev make \
		bash coreutils dash diffutils findutils grep kmod mawk sed
	ln -s mawk root/usr/bin/awk
}

# fetch_backports_kernel ARCHITECTURE
fetch_backports_kernel() {
	local kbuild compiler

	open_backports "$1"
	unpack_kernel '[7-9]\.[0-9]+' "$1"
	kbuild=$(kbuild_package)
	compiler=$(archive_depends "linux-headers-$(<release)" '^gcc-[0-9]')
	if [[ $1 != amd64 ]]; then
		open_backports amd64
		compiler=${compiler%-for-host}-$arch-linux-gnu
	fi
	unpack_toolchain "$kbuild" "$compiler" pahole xz-utils zstd
}

fetch_oldest_kernel() {
	archive_open amd64 "$OLDEST_SUITE"
	unpack_kernel '5\.10' amd64
	unpack_toolchain "$(kbuild_package)" gcc-10
}
