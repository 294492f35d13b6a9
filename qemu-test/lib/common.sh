# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash
#
# What every script of the harness starts with: paths, messages and the cache.

set -euo pipefail
shopt -s inherit_errexit

# As for env(1) and timeout(1): statuses that a command is unlikely to return.
readonly EXIT_FAILED=125

top=$(realpath "${BASH_SOURCE[0]%/*}/../..")
harness=$top/qemu-test
cache=${XDG_CACHE_HOME:-~/.cache}
cache=$(realpath -m "${WALLACE_CACHE:-$cache/wallace}")

# depmod and modprobe are not on an ordinary user's path.
PATH=$PATH:/usr/sbin:/sbin

# A calling make's variables and job server are not meant for the kernel's.
unset MAKEFLAGS MAKELEVEL MFLAGS

say() {
	echo "qemu-test: $*" >&2
}

die() {
	say "$*"
	exit "$EXIT_FAILED"
}

# Print the calling script's opening comment.
help_text() {
	sed -n '4,/^$/s/^# \?//p' "$0"
}

usage_error() {
	say "$*"
	help_text | sed '/^$/,$d' >&2
	exit 2
}

need() {
	"$top/scripts/need" "$@" || exit "$EXIT_FAILED"
}

# cached DIR FUNCTION [ARGUMENT...]
#
# Unless DIR exists, have FUNCTION fill it. FUNCTION runs in an empty directory
# that gets its name only when complete, so an interrupted download is never
# mistaken for a finished one. It may leave scratch files in ./work.
cached() {
	local dir=$1

	shift
	[[ ! -d $dir ]] || return 0
	mkdir -p "${dir%/*}"
	(
		flock 9
		[[ ! -d $dir ]] || exit 0
		rm -rf "$dir.part"
		mkdir -p "$dir.part/work"
		cd "$dir.part"
		"$@" >&2 9>&-
		rm -rf "$dir.part/work"
		mv "$dir.part" "$dir"
	) 9>"$dir.lock"
}

# select_kernel NAME
#
# Set $kernel, its $arch, and $kernel_dir, which once fetched holds:
#   vmlinuz   its image
#   vmlinux   the same as an ELF file, on x86
#   release   its uname -r
#   build     what external modules are built against
#   root/     its own modules, in lib/modules
# shellcheck disable=SC2034 # for the callers
select_kernel() {
	local digest

	kernel=$1
	arch=x86_64
	case $kernel in
	5.10 | 6.1 | 6.12 | 6.12-rt | backports | debug) ;;
	7.3) kernel=backports ;;
	arm64 | arm64-backports) arch=aarch64 ;;
	*) usage_error "unknown kernel '$kernel': qemu-test/kernel --help lists them" ;;
	esac

	kernel_dir=$cache/kernel/$kernel
	if [[ $kernel == debug ]]; then
		digest=$(grep ^CONFIG_ "$harness/debug.config" | LC_ALL=C sort | sha256sum)
		kernel_dir+=-${digest:0:12}
	fi
}
