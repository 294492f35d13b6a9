#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# Under "with": that the old tools were used, and the other ways to build with them.
# shellcheck disable=SC2317 # check calls the functions
. selftests/tap.sh

PATH=$(realpath "$BUILD"):$PATH
scratch=$(mktemp -d) && trap 'rm -rf "$scratch"' EXIT || exit
version=${OLD_TOOLS##*/}

# made_by_it FILE...: the C library's own objects name another compiler as well.
made_by_it() {
	local file

	for file; do
		readelf -p .comment "$file" | grep -E "GCC: .* $version\.[0-9]+\.[0-9]+$" || return
	done
}

runs_on_the_old_glibc() {
	local libc

	libc=$(LD_TRACE_LOADED_OBJECTS=1 wallace | awk '$1 == "libc.so.6" { print $3 }') &&
		equal libc-2.28.so "$(basename "$(realpath "$libc")")"
}

# has_back_ends FILE
has_back_ends() {
	local ciphers=aesni

	((version < 8)) || ciphers+=" vaes256 vaes512"
	equal "avx2 avx512 generic $ciphers" \
		"$(nm "$1" | sed -En 's/.* [dDrR] wallace_(backend|cipher)_//p' | xargs)"
}

header_is_strict() {
	local standard

	for standard in c89 c99 c11 c++98 c++17; do
		"$CC" -x "${standard%??}" -std="$standard" -pedantic-errors -Wall -Wextra -Werror \
			-Iuserspace/lib -fsyntax-only - <<<'#include <wallace_generator.h>' || return
	done
}

installs_everything() {
	make -s install PREFIX=/usr DESTDIR="$scratch/stage" && "$scratch/stage/usr/bin/wallace" --version &&
		ls "$scratch"/stage/usr/src/wallace-*/module/engine/flags.inc
}

cmake_builds_it() {
	cmake -B "$scratch/cmake" && cmake --build "$scratch/cmake" &&
		"$CC" "$BUILD/obj/selftests/native/golden.o" "$scratch/cmake/libwallace.a" -pthread -lm \
			-o "$scratch/golden" && "$scratch/golden"
}

python_builds_it() {
	git clone -q "file://$PWD" "$scratch/source" &&
		"$OLD_TOOLS/bin/python" -m pip install --quiet --no-deps --target "$scratch/site" "$scratch/source" &&
		made_by_it "$scratch"/site/wallace/_core*.so && cd "$scratch/source/selftests/python" &&
		PYTHONPATH=$scratch/site "$OLD_TOOLS/bin/python" -m pytest -q -p no:cacheprovider --noconftest \
			test_{samples,state}.py
}

check "GCC $version made the module, the library and the command" \
	made_by_it "$BUILD"/{module/wallace.ko,libwallace.so,wallace}
check "the command runs on glibc 2.28" runs_on_the_old_glibc
check "the library has every back end and cipher that the compiler can make" has_back_ends "$BUILD/libwallace.so"
check "so has the module" has_back_ends "$BUILD/module/wallace.ko"
check "the header is strict C and C++" header_is_strict
check "an install has the command and the module's sources" installs_everything
check "CMake's library gives the known answers" cmake_builds_it
check "the Python extension gives the command's samples" python_builds_it
finish
