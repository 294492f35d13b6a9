#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# Usage: guest.sh RELEASE
# The release's command on today's module, and then today's library on the release's module.
# shellcheck disable=SC2317 # check calls the functions
. selftests/guest/common.sh
. selftests/released/common.sh

setting="--count 30000 --skip 1040000 --stream 3 --rounds 2"

# What the module that is loaded offers by name.
names() {
	{
		ls -d /dev/wallace_* /sys/kernel/wallace/* /sys/module/wallace/parameters/*
		grep -o '__ksymtab_wallace[a-z0-9_]*' /proc/kallsyms
	} | sort
}

keeps_its_names() {
	names | tee "$scratch/old-names" | grep -q __ksymtab &&
		equal "" "$(comm -23 "$scratch"/{old,new}-names)"
}

# unseeded_streams_work old|new
unseeded_streams_work() {
	local distribution

	for distribution in uniform normal exponential; do
		"$1" gen $distribution --source device --count 1e4 >"$scratch/first" &&
			"$1" gen $distribution --source device --count 1e4 >"$scratch/second" &&
			equal 40000 "$(wc -c <"$scratch/second")" && ! cmp "$scratch"/{first,second} || return
	done
}

# reseeds_and_reports old|new
reseeds_and_reports() {
	rekeys "$1" reseed && "$1" status --json | grep '"hwrng": "ok"'
}

# check_command old|new
check_command() {
	check_streams "$1" device "$setting"
	check "$1 command: unseeded streams come from the device" unseeded_streams_work "$1"
	check "$1 command: reseed and status" reseeds_and_reports "$1"
}

newest() {
	new gen uniform --seed 1 --stream-version 3 --count 1000 "$@"
}

makes_the_newest_itself() {
	newest >"$scratch/got" && newest --source process | cmp - "$scratch/got"
}

echo "# today's module"
check_command old
check "the release's library tests, on its library" \
	env LD_LIBRARY_PATH="$released/build" "$released/users/library"
names >"$scratch/new-names"

echo "# the release's module"
rmmod wallace
check "the release's module loads" insmod "$released/build/module/wallace.ko"
check "its devices, files, parameters and symbols are all in today's" keeps_its_names
check_users device
check_command new
check "a stream version that it lacks is made in the process" makes_the_newest_itself
check "or refused, with the cure" fails 1 upgrade newest --source device
finish
