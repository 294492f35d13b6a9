#!/bin/sh
# SPDX-License-Identifier: GPL-2.0 OR MIT
# What the command says of the module, in a guest that starts without it.
# shellcheck disable=SC2119,SC2120,SC2317 # check calls the functions, and passes their arguments
. selftests/guest/common.sh

list=/lib/modules/$(uname -r)/modules.dep

gen() {
	wallace gen normal --count 1 "$@"
}

# each_says PATTERN: the commands that need the module.
each_says() {
	fails 1 "$1" gen --source device && fails 1 "$1" wallace status && fails 1 "$1" wallace reseed
}

mkdir /tmp/lib-upper /tmp/lib-work && modprobe overlay &&
	mount -t overlay -o lowerdir=/lib/,upperdir=/tmp/lib-upper,workdir=/tmp/lib-work none /lib/ &&
	mkdir -p "${list%/*}" && echo kernel/other.ko: >"$list" || exit
check "gen is silent where no module is installed" equal "" "$(gen 2>&1 >/dev/null)"
check "and nothing advises modprobe there" each_says 'not loaded, nor installed'
echo updates/dkms/wallace.ko.xz: >>"$list"
check "gen advises modprobe where one is" fails 0 'in this process.*modprobe' gen
check "and so do the others" each_says modprobe
umount -l /lib/

load
check "with the module, status names its cipher" \
	equal "cipher $(state cipher)" "$(wallace status | grep ^cipher | xargs)"
rmmod wallace
finish
