#!/bin/sh
# SPDX-License-Identifier: GPL-2.0 OR MIT
# No compiler or flag changes a stream or a draw, and a back end that is wrong all the same is not used.
. selftests/tap.sh

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
backend=$("$BUILD/wallace" status 2>/dev/null | sed -n 's/^process_backend *//p')

# relink TEST OBJECT...: builds that test with these objects in place of the library's own.
relink() {
	name=$1
	shift
	cc "$BUILD/obj/selftests/native/$name.o" "$@" "$BUILD/libwallace.a" -pthread -lm -lcrypto \
		-o "$work/$name"
}

# The golden test names each back end, so one that its self-test refused would fail it too.
survives() {
	"$@" -c "module/engine/$backend.c" -o "$work/backend.o" &&
		relink golden "$work/backend.o" -ffast-math && "$work/golden"
}

# draws_survive COMPILER FLAG...: with none of our own flags.
draws_survive() {
	rm -rf "$work/draws.d" && mkdir "$work/draws.d" || return
	for file in userspace/draws/*.c userspace/lib/draw.c userspace/lib/batch.c \
		userspace/lib/gather.c userspace/lib/shuffle.c; do
		"$@" -Wall -Wextra -Wno-unused-parameter -Wno-psabi -Werror -D_GNU_SOURCE -Imodule \
			-Iuserspace/lib -c "$file" -o "$work/draws.d/${file##*/}.o" || return
	done
	for test in golden draws draws-limits; do
		relink $test "$work"/draws.d/*.o -ffast-math && "$work/$test" || return
	done
}

wipes_deep_frames() {
	clang -O0 -c module/engine/aesni.c -o "$work/aesni.o" &&
		relink keystream "$work/aesni.o" "$BUILD"/obj/kbuild-engine.o \
			"$BUILD"/obj/userspace/kbuild/shim.o -no-pie && "$work/keystream"
}

refuses_a_wrong_back_end() {
	cp -r module/engine module/uapi "$work" &&
		sed -i 's/0x3fa69f/0x3fa69e/' "$work/engine/v2/round.h" &&
		cc -Og -c "$work/engine/$backend.c" -o "$work/wrong.o" && relink golden "$work/wrong.o" || return
	"$work/golden" >"$work/log"
	grep '^ok.*the_source_under_test' "$work/log" && grep '^not ok.*every_back_end' "$work/log"
}

check "GCC's -Ofast changes no sample" survives cc -Ofast -march=native -ffp-contract=fast
check "nor does Clang's" survives clang -Ofast -march=native -ffp-contract=fast
check "GCC's -Ofast changes no draw and no limit" draws_survive cc -Ofast -march=native -ffp-contract=fast
check "nor does Clang's" draws_survive clang -Ofast -march=native -ffp-contract=fast
check "a debug build leaves no key on the stack either" wipes_deep_frames
check "the library passes over a back end that gives wrong answers" refuses_a_wrong_back_end
finish
