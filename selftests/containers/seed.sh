#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# wallace seed, natively.
# shellcheck disable=SC2317 # check calls the functions

. selftests/tap.sh
PATH=$(realpath "$BUILD"):$PATH
scratch=$(mktemp -d) && trap 'rm -rf "$scratch"' EXIT && cd "$scratch" || exit
wallace seed master

is_fresh() {
	wallace seed a && wallace seed b && equal 65 "$(wc -c <a)" && grep -xE '[0-9a-f]{64}' a &&
		! cmp a b
}

is_private() {
	local mask

	for mask in 000 777; do
		touch a && chmod 644 a && (umask $mask && wallace seed a) &&
			equal 600 "$(stat -c %a a)" || return
	done
}

# A file that was rewritten in place would show through its other name.
is_replaced_whole() {
	wallace seed a && cp a before && ln -f a other && wallace seed a &&
		cmp before other && ! cmp a other
}

readers_see_whole_seeds() {
	local reads=0 writer text

	wallace seed a || return
	(for _ in {1..50}; do wallace seed a || exit; done) &
	writer=$!
	while kill -0 $writer 2>/dev/null; do
		read -r text <a && equal 64 ${#text} || return
		reads=$((reads + 1))
	done
	wait $writer && ((reads > 50))
}

without_room() (
	ulimit -f 0 && wallace seed "$1"
)

failure_keeps_the_old() {
	mkdir full && wallace seed full/a && cp full/a before &&
		fails 1 'cannot write' without_room full/a && cmp before full/a &&
		equal a "$(ls -A full)"
}

matches_hashlib() {
	local name

	for name in a worker-17 'with a space' 'żółw' "$(printf 'n%.0s' {1..4096})"; do
		equal "$(python3 -c 'import hashlib, os, sys
print(hashlib.blake2b(os.fsencode(sys.argv[1]), key=bytes.fromhex(open("master").read()),
                      person=b"wallace seed v1", digest_size=32).hexdigest())' "$name")" \
			"$(wallace seed --master master --name "$name" -)" || return
	done
}

samples() {
	wallace gen normal --source process --count 4 --text "$@"
}

is_read_as_saved() {
	local seed expected format

	seed=$(<master) && expected=$(samples --seed "$seed") || return
	for format in '%s' '0x%s\r\n' '\xef\xbb\xbf\n\n  %s \t\n\n'; do
		# shellcheck disable=SC2059 # the format is what varies
		printf "$format" "${seed^^}" >saved
		equal "$expected" "$(samples --seed-file saved)" || return
	done
}

refuses_link() {
	cp master before && ln -s before link && fails 2 'not a regular file' wallace seed link &&
		cmp master before
}

# keeps STATUS PATTERN FILE OPTION...
keeps() {
	cp "$3" before && fails "$1" "$2" wallace seed "${@:3}" && cmp before "$3"
}

# replaces FILE OPTION...
replaces() {
	cp "$1" before && wallace seed "$@" && grep -xE '[0-9a-f]{64}' "$1" && ! cmp before "$1"
}

# answers TEXT STATUS OPTION...: at a terminal, over a seed. It stays unless STATUS is 0.
answers() {
	cp master a && cp a before
	script -qec "wallace seed a ${*:3}" /dev/null <<<"$1" >said
	equal "$2" $? && if (($2)); then cmp before a; else ! cmp before a; fi
}

asks() {
	answers "$@" && grep 'Replace it' said
}

does_not_ask() {
	answers "$@" && ! grep 'Replace it' said
}

echo 1234 >short
echo 'Buy milk.' >notes.txt
seq 10000 >long
cp master old
: >empty
check "a file that is no seed is kept" keeps 2 'not a seed file.*--force' notes.txt
check "a long one too" keeps 2 'not a seed file' long
check "also from a derived seed" keeps 2 'not a seed file' notes.txt --master master --name a
check "--force replaces it" replaces notes.txt --force
check "an empty file is replaced" replaces empty
check "a script replaces a seed" replaces old
check "unless --no-clobber" keeps 1 exists old --no-clobber
check "which still writes a new file" wallace seed --no-clobber new
check "--force and --no-clobber exclude each other" keeps 2 'not both' old --force --no-clobber
check "a terminal is asked, and no keeps the seed" asks n 1
check "so does no answer" asks '' 1
check "yes replaces it" asks y 0
check "--force asks nothing" does_not_ask n 0 --force
check "a seed is 64 hex digits and a newline, and new each time" is_fresh
check "its mode is 0600, whatever the umask and the old file's mode" is_private
check "an old file is replaced, and never rewritten" is_replaced_whole
check "a reader never finds a missing or partial seed" readers_see_whole_seeds
check "a failed write keeps the old seed, and leaves no other file" failure_keeps_the_old
check "a derived seed is the BLAKE2b that Python's hashlib gives" matches_hashlib
check "a seed file is read as people save it" is_read_as_saved
check "a link is not replaced or followed" refuses_link
check "the master is not overwritten" \
	fails 2 'is the master' wallace seed --master master --name a master
check "a master needs a name" fails 2 'go together' wallace seed --master master a
check "an empty name is refused" fails 2 '1 to 4096' wallace seed --master master --name '' a
check "a short master is refused" fails 2 '4 hex digits' wallace seed --master short --name a a
check "an endless master is refused" fails 2 longer wallace seed --master /dev/zero --name a a
finish
