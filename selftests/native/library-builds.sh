#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# The library in other people's builds: their languages, their libc and their flags.
# shellcheck disable=SC2317 # check calls the functions
. selftests/tap.sh

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# header_is_strict LANGUAGE STANDARD...
header_is_strict() {
	local compiler standard

	for compiler in gcc clang; do
		for standard in "${@:2}"; do
			$compiler -x "$1" -std="$standard" -pedantic-errors -Wall -Wextra -Werror \
				-Iuserspace/lib -fsyntax-only - <<<'#include <wallace_generator.h>' || return
		done
	done
}

first_samples() {
	local stream

	for stream in uniform normal "normal --format f64"; do
		# shellcheck disable=SC2086 # several words
		"$BUILD/wallace" gen $stream --seed 42 --stream-version 2 --count 1 --text 2>/dev/null
	done
}

# serves_as_a_plugin LIBRARY COMPILER...
serves_as_a_plugin() {
	local said

	"${@:2}" -Iuserspace/lib selftests/native/library-plugin.c -ldl -o "$scratch/host" &&
		said=$("$scratch/host" "$1") && equal "$(first_samples)" "$said"
}

works_on_musl() {
	# Debian's musl-gcc sees no kernel headers.
	local headers=(-idirafter "$scratch/include")

	mkdir "$scratch/include" &&
		ln -s /usr/include/{linux,asm-generic,"$(cc -dumpmachine)"/asm} "$scratch/include" &&
		make -s library BUILD="$scratch/musl" CC=musl-gcc CFLAGS=-O0 WERROR=-Werror \
			CPPFLAGS="${headers[*]}" &&
		serves_as_a_plugin "$scratch/musl/libwallace.so" musl-gcc "${headers[@]}"
}

# A plug-in with the static library inside it is really unloaded, under a thread that has a cache.
leaves_no_destructor() {
	cc -shared -Wl,--whole-archive "$BUILD/libwallace.a" -Wl,--no-whole-archive -o "$scratch/plugin.so" &&
		cc -Iuserspace/lib selftests/native/generator-plugin.c -ldl -pthread -o "$scratch/unloader" &&
		"$scratch/unloader" "$scratch/plugin.so"
}

# What is left when the C library's calls for memory, text and threads are taken away.
calls_the_system_in_few_files() {
	local portable='mem|str|stp|explicit_bzero|[mc]alloc|aligned_alloc|free|pthread_|sem_|errno'

	equal "descriptor.o device.o system.o" "$(cd "$BUILD/obj/userspace/lib" && nm -uA ./*.o |
		grep -Ev " U (_*($portable)|.*printf|wallace_|_GLOBAL|__(tls|cpu|stack)|abort|stderr|getauxval|clock_gettime)" |
		sed 's|^\./||; s/:.*//' | sort -u | xargs)"
}

has_one_version() {
	local major minor patch

	IFS=. read -r major minor patch < <(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)
	cc -Iuserspace/lib -x c - -x none "$BUILD/libwallace.a" -o "$scratch/version" <<-END &&
		#include <stdio.h>
		#include <wallace.h>
		int main(void) { printf("%s %s %d", wallace_version(), WALLACE_VERSION, WALLACE_VERSION_NUMBER); }
	END
		equal "$major.$minor.$patch $major.$minor.$patch $((major * 10000 + minor * 100 + patch))" \
			"$("$scratch/version")"
}

# scales_alike COMPILER: with every licence to fuse, and none of our flags.
scales_alike() {
	"$1" -O3 -march=native -ffast-math -ffp-contract=fast -Imodule -Iuserspace/lib \
		-c userspace/lib/scale.c -o "$scratch/scaled.o" &&
		cc -pthread "$BUILD/obj/selftests/native/library-fills.o" "$scratch/scaled.o" \
			"$BUILD/libwallace.a" -lm -o "$scratch/fills" && "$scratch/fills"
}

check "the header is strict C" header_is_strict c c89 c99 c11
check "the header is strict C++" header_is_strict c++ c++98 c++17
check "the one-value calls are symbols, and dlclose() spares a producer" \
	serves_as_a_plugin "$BUILD/libwallace.so" cc
check "unloading a plug-in leaves no thread's destructor behind" leaves_no_destructor
check "only system.c and the device's files make system calls" calls_the_system_in_few_files
check "the header, the library and the packages have one version" has_one_version
check "the library builds and works on musl" works_on_musl
check "GCC's -ffast-math changes no scaled sample" scales_alike gcc
check "nor does Clang's" scales_alike clang
finish
