# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash
# How a guest's tests of an engine begin. Their first two arguments are the prefix and the tenant.

. selftests/tap.sh
. selftests/install/quote.sh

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

# make_writable DIRECTORY
make_writable() {
	local layer=/tmp/layers$1

	mkdir -p "$layer"/{upper,work} &&
		mount -t overlay -o "lowerdir=$1,upperdir=$layer/upper,workdir=$layer/work" layer "$1"
}

# recipe HEADING [LANGUAGE]: the manual's code under that heading, up to the next.
recipe() {
	sed -n "/^#* $1\$/,/^##/p" docs/containers.md | quoted - "${2:-sh}"
}
