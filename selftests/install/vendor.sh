#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# The library built without our Makefile, from what is committed, in each way that the manual gives.
# shellcheck disable=SC2317 # check calls the functions

. selftests/tap.sh
. selftests/install/quote.sh
scripts/need git g++ cmake || exit
unset MAKEFLAGS MAKELEVEL MFLAGS

top=$PWD
scratch=$(mktemp -d) && trap 'rm -rf "$scratch"' EXIT && cd "$scratch" || exit
git clone -q "file://$top" wallace || exit
readonly LIBRARY=$top/docs/library.md
CMAKE_BUILD_PARALLEL_LEVEL=${JOBS:-$(nproc)}
export CMAKE_BUILD_PARALLEL_LEVEL

# Seed 42's first height, as "wallace gen" gives it and the library page's C++ prints it.
height=$(cd "$top" && "$BUILD/wallace" gen normal --seed 42 --stream-version 2 --format f64 \
	--mean 170 --sigma 8 --count 1 --text | xargs printf %.3f)

one_line_builds_it() {
	local line

	line=$(quoted "$top/docs/install.md" sh | grep '^cc .*userspace/lib/\*') &&
		(cd wallace && sh -c "$line" && mv libwallace.so ..) &&
		quoted "$LIBRARY" cpp | c++ -Iwallace/userspace/{lib,cxx} -x c++ - -L. -lwallace &&
		equal "$height" "$(LD_LIBRARY_PATH=. ./a.out)"
}

# project NAME LINES [OPTION...]: the library page's, with LINES in place of find_package().
project() {
	local lists

	lists=$(quoted "$LIBRARY" cmake) && mkdir "$1" && quoted "$LIBRARY" cpp >"$1/main.cc" &&
		echo "${lists/find_package(wallace REQUIRED)/"$2"}" >"$1/CMakeLists.txt" &&
		cmake -S "$1" -B "$1/build" "${@:3}" && cmake --build "$1/build" &&
		equal "$height" "$("$1/build/main")"
}

# The parent's settings are not for the library, and its install is its own.
is_a_subdirectory() {
	project parent "add_subdirectory($scratch/wallace wallace)" \
		-DCMAKE_C_FLAGS='-Wall -Wextra -Wpedantic -Werror' \
		-DCMAKE_C_STANDARD=90 -DCMAKE_C_EXTENSIONS=OFF -DCMAKE_UNITY_BUILD=ON &&
		equal libwallace.a \
			"$(find parent/build/wallace -maxdepth 1 -name '*wallace*.*' -printf %f)" &&
		cmake --install parent/build --prefix "$scratch/parents" && [[ ! -e parents ]]
}

is_fetched() {
	project fetcher "$(quoted "$top/docs/install.md" cmake |
		sed "s|URL-OF-WALLACE|file://$top|; s|COMMIT|$(git -C wallace rev-parse HEAD)|")"
}

symbols() {
	nm -D --defined-only --format=just-symbols "$1"
}

installs_itself() {
	local odd='ż [1], (a) & b'

	cp -a wallace "$odd" &&
		cmake -S "$odd" -B "$odd/build" -DBUILD_SHARED_LIBS=ON -DCMAKE_INSTALL_LIBDIR=lib &&
		cmake --build "$odd/build" && cmake --install "$odd/build" --prefix "$scratch/prefix" &&
		equal "$(cd "$top" && symbols "$BUILD/libwallace.so")" \
			"$(symbols prefix/lib/libwallace.so.1)" &&
		project finder 'find_package(wallace 1.1 REQUIRED)' \
			-DCMAKE_PREFIX_PATH="$scratch/prefix"
}

keeps_the_makefile() {
	fails 1 'overwrite the Makefile' cmake -S wallace -B wallace &&
		git -C wallace diff --exit-code
}

check "the manual's one cc line builds the library" one_line_builds_it
check "add_subdirectory() builds the library alone" is_a_subdirectory
check "so does FetchContent" is_fetched
check "from any folder, CMake installs a shared library with the same symbols, and finds it" \
	installs_itself
check "CMake refuses to build over the Makefile" keeps_the_makefile
finish
