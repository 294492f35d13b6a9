#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# The MPI example, on this machine alone.
# shellcheck disable=SC2317 # check calls the functions

. selftests/tap.sh

# walk RANKS [SEED [STREAM]]. It fails unless the result agrees with the formula.
walk() {
	timeout 300 mpirun --allow-run-as-root --oversubscribe --bind-to none --mca plm isolated \
		--mca pml ob1 --mca btl self,vader --mca btl_vader_single_copy_mechanism none \
		--mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1 \
		-n "$1" "$BUILD/examples/mpi-walk" "${@:2}" </dev/null
}

# compare OPERATOR WALK-ARGUMENT...: with the result of one rank.
compare() {
	local result

	result=$(walk "${@:2}") && echo "$one; $result" && test "$one" "$1" "$result"
}

one=$(walk 1)
check "one rank agrees with Spitzer's formula" equal 0 $?
echo "# $one"
check "2 ranks give the same bits" compare = 2
check "5 ranks give the same bits" compare = 5
check "another seed gives other bits" compare != 1 2
check "another stream gives other bits" compare != 1 1 1
finish
