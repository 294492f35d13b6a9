#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# make install from a clone of what is committed, by a user who is not root.
# shellcheck disable=SC2317 # check calls the functions

. selftests/tap.sh
. selftests/install/manual.sh
. selftests/install/quote.sh
scripts/need git g++ pkg-config libgsl-dev libjansson-dev libsodium-dev mandoc jq || exit
unset MAKEFLAGS MAKELEVEL MFLAGS BUILD PREFIX DESTDIR LD_LIBRARY_PATH

top=$PWD
scratch=$(mktemp -d) && trap 'rm -rf "$scratch"' EXIT && cd "$scratch" || exit
git clone -q "file://$top" clone && mkdir home tmp programs || exit
prefix=$scratch/prefix
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig

as_user=(env HOME="$scratch/home" TMPDIR="$scratch/tmp")
if ((EUID == 0)); then
	chown -R nobody .
	as_user+=(setpriv --reuid nobody --regid "$(id -g nobody)" --clear-groups)
fi

user_make() {
	"${as_user[@]}" make -s -C clone -j"$(nproc)" "$@"
}

files_in() {
	find "$@" ! -type d | sort
}

heights() {
	"$prefix/bin/wallace" gen normal --mean 170 --sigma 8 --seed 42 --stream-version 2 \
		--count 5 --text --source process
}

command_works() {
	equal 5 "$(heights | grep -c '^1[2-9][0-9]\.')"
}

touches_only_the_prefix() {
	equal '' "$(files_in . ! -path './prefix/*' ! -path './clone/*')" &&
		equal '' "$(git -c safe.directory="$scratch/clone" -C clone status --porcelain 2>&1)"
}

# builds PKG-CONFIG-OPTION COMPILER ARGUMENT...
builds() {
	local flags

	# shellcheck disable=SC2162 # pkg-config escapes spaces
	read -a flags < <(pkg-config --cflags --libs "$1" wallace) &&
		"${@:2}" -Wall -Wextra -Werror "${flags[@]}" -o programs/a &&
		equal "$(heights)" "$(programs/a)"
}

# c_builds PAGE
c_builds() {
	sed -n '/^\.SH EXAMPLES/,/^\.EE/{/^\./!s/\\e/\\/g;/^\./!p}' "$prefix/share/man/man3/$1.3" \
		>programs/a.c && builds --shared cc -std=c11 -pedantic programs/a.c &&
		ldd programs/a | grep -F "$prefix/lib/libwallace.so.1"
}

uapi_stands_alone() {
	echo 'int size[sizeof(struct wallace_config)];' |
		cc -I"$prefix/include" -include linux/wallace.h -fsyntax-only -xc -
}

hooks_name_the_command() {
	equal "$prefix/bin/wallace" "$(jq -r '.. | objects | select(.args).path' \
		"$prefix"/{etc/cdi,share/containers/oci/hooks.d}/wallace.json | uniq)" &&
		! grep -rIE '@[A-Z]+@' "$prefix"
}

uninstalls() {
	touch "$prefix/bin/other" && user_make uninstall PREFIX="$prefix" &&
		equal "$prefix/bin/other" "$(files_in "$prefix")" &&
		equal '' "$(find "$prefix" -name '*wallace*')"
}

# refuses_to_uninstall VARIABLE=VALUE...
refuses_to_uninstall() {
	local before

	before=$(files_in "$prefix")
	fails 2 'nothing was removed' user_make uninstall "$@" && equal "$before" "$(files_in "$prefix")"
}

leaves_out_the_system_files() {
	user_make install PREFIX="$prefix" | grep "left out the module's sources" &&
		equal '' "$(find "$prefix" -name Kbuild -o -name '*.rules' -o -name '*.service' \
			-o -name '*.timer' -o -name wallace.conf -o -name wallace_kernel.h)"
}

installs_the_library_alone() {
	local as_user=(env PKG_CONFIG_PATH= PKG_CONFIG_LIBDIR=/nonexistent "${as_user[@]}")

	rm clone/build/wallace && user_make install PREFIX="$scratch/bare" >programs/said &&
		grep 'left out the command, which needs GSL, Jansson, libsodium$' programs/said &&
		[[ ! -e bare/bin && ! -e clone/build/wallace ]] &&
		PKG_CONFIG_PATH=$scratch/bare/lib/pkgconfig builds --shared cc programs/a.c &&
		user_make uninstall PREFIX="$scratch/bare" && equal '' "$(files_in bare)"
}

stages() {
	user_make install DESTDIR="$scratch/stage" &&
		ls stage/{usr/local/bin/wallace,etc/cdi/wallace.json,usr/src/wallace-*/dkms.conf} \
			stage/usr/local/lib/{udev/rules.d/*,systemd/system/wallace-reseed.timer} &&
		diff -r clone/module stage/usr/src/wallace-*/module && ! grep -rI "$scratch" stage &&
		user_make uninstall DESTDIR="$scratch/stage" && equal '' "$(files_in stage)"
}

stages_a_package() {
	user_make install DESTDIR="$scratch/package" PREFIX=/usr &&
		equal package/usr/lib/pkgconfig/wallace.pc "$(find package -name '*.pc')" &&
		! grep rpath package/usr/lib/pkgconfig/wallace.pc
}

# Fedora's pkg-config has these two directories, and its loader does not search the prefix.
works_as_on_fedora() {
	local root=$scratch/fedora compile

	user_make install DESTDIR="$root" PREFIX="$scratch/local" SYSTEM=yes &&
		mv "$root$scratch/local" local && compile=$(grep -o 'cc main.c [^`]*' "$top/README.md") &&
		quoted "$top/README.md" c >programs/main.c && cd programs &&
		PKG_CONFIG_PATH='' PKG_CONFIG_LIBDIR=$root/usr/lib64/pkgconfig:$root/usr/share/pkgconfig \
			sh -c "$compile" && ./a.out
}

takes_a_space() {
	local prefix="$scratch/a b&c"

	user_make install PREFIX="$prefix" && PKG_CONFIG_PATH=$prefix/lib/pkgconfig c_builds libwallace &&
		hooks_name_the_command
}

check "an unprivileged user installs into an empty prefix" user_make install PREFIX="$prefix"
check "and can do it again" user_make install PREFIX="$prefix"
check "nothing outside the prefix and build/ has changed" touches_only_the_prefix
check "the installed command works" command_works
check "the C program in libwallace(3) builds with pkg-config alone, and runs" c_builds libwallace
check "so does that in wallace_generator(3)" c_builds wallace_generator
check "it links statically too" builds --static cc -static programs/a.c
check "a C++ program builds with pkg-config alone, and runs" \
	builds --shared c++ -std=c++17 "$top/selftests/install/user.cc"
check "<linux/wallace.h> stands alone" uapi_stands_alone
check "the container files are JSON, and name the installed command" hooks_name_the_command
manual_tests
check "the module's sources and the system's files are left out, and it says so" \
	leaves_out_the_system_files
check "without the command's libraries it installs the library, and says so" \
	installs_the_library_alone
check "make uninstall refuses a wrong prefix" refuses_to_uninstall PREFIX="$prefix/lib"
for directory in BINDIR LIBDIR INCLUDEDIR MANDIR; do
	check "and a wrong $directory" refuses_to_uninstall PREFIX="$prefix" "$directory=$prefix/other"
done
check "make uninstall removes its own files, and no others" uninstalls
check "DESTDIR stages a system install with all the module's sources, and unstages it" stages
check "a package for /usr has no run path" stages_a_package
check "the README's C works where, as on Fedora, nothing searches the prefix" works_as_on_fedora
check "a prefix may have a space" takes_a_space
check "a system install without root is refused" fails 2 'needs root' user_make install
finish
