#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# Usage: bindings.sh RELEASE
# The release's C++, Fortran and Python programs, and what they saved, with today's bindings.
# shellcheck disable=SC2317 # check calls the functions
. selftests/released/common.sh

top=$PWD
cd "$scratch" || exit
tests=$released/selftests
tools=$("$top/scripts/venv" numpy pytest scipy dask numba cffi) || exit

# A seeded generator no longer takes the device unasked.
# One test takes 3 for a stream version that does not exist, and gets another number.
cxx_tests_pass() {
	sed 's/"version=3"/"version=9"/' "$tests/bindings/states.cc" >states.cc &&
		c++ -std=c++11 -I"$top"/userspace/{cxx,lib} -I"$tests/bindings" "$tests/bindings/samples.cc" \
			states.cc "$today/libwallace.a" -pthread -o cxx && cd "$released" &&
		also_left_out=the_device_is_used cxx_passes "$scratch/cxx"
}

# fortran_prints CHECKOUT LIBRARY-DIRECTORY SOURCE ARGUMENT: with that checkout's module.
fortran_prints() {
	rm -f samples &&
		gfortran -O1 -fopenmp "$1/userspace/fortran/wallace.f90" "$3" -L"$2" -lwallace -o fortran &&
		LD_LIBRARY_PATH=$2 ./fortran "$4" && { [[ ! -e samples ]] || cat samples; }
}

# fortran_agrees SOURCE [ARGUMENT]
fortran_agrees() {
	fortran_prints "$released" "$released/build" "$1" "$2" >expected &&
		fortran_prints "$released" "$today" "$1" "$2" >got && cmp expected got &&
		fortran_prints "$top" "$today" "$1" "$2" >got && cmp expected got
}

# python_with SITE ARGUMENT...
python_with() {
	PYTHONPATH=$1 PATH=$today:$PATH "$tools/bin/python" -B "${@:2}"
}

# The first test that is left out needs a mapping for each generator, and the others test an installation.
# Two take 3 for a stream version that does not exist, and get another number.
python_tests_pass() {
	cp "$tests"/python/*.{py,pickle} "$released/userspace/examples/option-price-dask.py" . &&
		sed -i 's/version=3/version=9/; s/{key} 3/{key} 9/; s/key: 3/key: 9/' test_{arguments,state}.py &&
		python_with "$today/python/site" -m pytest -q -p no:cacheprovider -W error --noconftest \
			-k 'not (a_stream_that_cannot_open or is_installed or for_an_ordinary_user)'
}

# python_agrees SITE SITE: the second resumes what the first saved, and both draw alike.
python_agrees() {
	local script=$top/selftests/released/every-method.py

	python_with "$1" "$script" save saved >expected && python_with "$2" "$script" load saved >got &&
		grep -q ' zipf ' got && diff expected got
}

check "$release's C++ tests pass with today's headers" cxx_tests_pass
check "its Fortran gives the same samples on today's library, and with today's module" \
	fortran_agrees "$tests/bindings/fortran.f90" samples
check "and the same errors" fortran_agrees "$tests/bindings/fortran.f90" errors
check "and so does its example" fortran_agrees "$released/userspace/examples/langevin.f90"
check "copies of a stream, every rank and the furthest seek mean what they did" \
	fortran_agrees "$top/selftests/released/streams.f90"
check "its Python tests pass on today's package" python_tests_pass
check "every Python method keeps its samples, and the release's states resume" \
	python_agrees "$released/site" "$today/python/site"
finish
