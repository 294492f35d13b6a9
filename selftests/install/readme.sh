#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# The README's make commands, in a clone of what is committed and with an empty cache.
# "make test" runs its code samples. What needs sudo is for guest.sh, as it loads the module.
# shellcheck disable=SC2317 # check calls the functions

. selftests/tap.sh
. selftests/install/quote.sh
scripts/need git || exit
unset MAKEFLAGS MAKELEVEL MFLAGS BUILD

scratch=$(mktemp -d) && trap 'rm -rf "$scratch"' EXIT || exit
git clone -q "file://$PWD" "$scratch/clone" && cd "$scratch/clone" || exit
export WALLACE_CACHE=$scratch/cache

runs() {
	set -o pipefail
	sh -c "$1" </dev/null 2>&1 | tee -a "$scratch/said"
}

# says PATTERN...
says() {
	for pattern; do
		grep -E "$pattern" "$scratch/said" || return
	done
}

while read -r command; do
	check "$command" runs "$command"
done < <(quoted README.md sh | sed -n 's/ *#.*//; /^make /p')
check "the demo showed the hwrng, the back end, words, a histogram and moments" \
	says '^hwrng_device +virtio_rng' '^backend +avx' '^( [0-9a-f]{8}){4}$' '#\|' '^kurtosis'
check "the tests passed" says '^[0-9]+ passed, 0 failed'
check "neither changed a tracked file or left another" equal '' "$(git status --porcelain)"
finish
