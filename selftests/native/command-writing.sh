#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# The files that "wallace gen --output" writes, and those that it must not lose.
# shellcheck disable=SC2317 # check calls the functions
. selftests/tap.sh

PATH=$(realpath "$BUILD"):$PATH
manual=$PWD/man/wallace.1
scratch=$(mktemp -d) && trap 'rm -rf "$scratch"' EXIT && cd "$scratch" || exit

gen() {
	wallace gen "$@" --source process --seed 1
}

# numpy_reads TYPE SHAPE OPTION...: both kinds of file hold the raw samples.
numpy_reads() {
	gen "${@:3}" --count 3000 >raw && gen "${@:3}" --count 3000 --output a.npy &&
		gen "${@:3}" --count 3000 --output a.CSV && /usr/bin/python3 -c "
import numpy as np
raw = np.fromfile('raw', '$1').reshape($2)
for saved in np.load('a.npy'), np.loadtxt('a.CSV', '$1', delimiter=','):
    assert saved.dtype == raw.dtype and np.array_equal(saved, raw)"
}

plot_reads_them_back() {
	gen normal --count 3000 | wallace plot >expected &&
		gen normal --count 3000 --columns 3 --output "$@" &&
		wallace plot --column all "$1" | diff expected -
}

other_names_are_raw() {
	gen normal --count 100 --output "$1" >out && gen normal --count 100 | cmp - "${2:-$1}"
}

# keeps_the_old COMMAND...: it fails to write kept/a.npy, and leaves nothing else.
keeps_the_old() {
	rm -rf kept && mkdir kept && echo precious >kept/a.npy && "$@" &&
		equal precious "$(<kept/a.npy)" && equal a.npy "$(ls -A kept)"
}

without_room() (
	ulimit -f 8 && gen normal --count 1e5 --output kept/a.npy
)

is_killed() {
	wallace gen normal --source process --count 1e9 --text --output kept/a.csv &
	until compgen -G 'kept/.wallace-*'; do kill -0 $! || return; done
	sleep 0.1 && kill $! && wait $!
	equal 143 $?
}

has_the_modes() {
	rm -f new && (umask 027 && gen normal --count 1 --output new) && equal 640 "$(stat -c %a new)" &&
		chmod 600 new && gen normal --count 1 --output new && equal 600 "$(stat -c %a new)"
}

follows_a_link() {
	echo old >target && ln -s target link && other_names_are_raw link target && [[ -L link ]]
}

writes_into_a_fifo() {
	mkfifo fifo && { gen normal --output fifo & } &&
		head -c 400 fifo | cmp - <(gen normal --count 100) && wait $! && [[ -p fifo ]]
}

appends_through_stdout() {
	echo old >log && gen normal --count 1 --text --output /dev/stdout >>log && equal 2 "$(wc -l <log)"
}

keeps_warnings_out() {
	gen normal --count 100 --format s16 --output a.raw 2>&- && equal 200 "$(wc -c <a.raw)"
}

# -20 dBFS, within seven standard errors.
the_manuals_sound_plays() {
	sed -n '/^wallace gen.*|$/,/sox/ { s/\\-/-/g; p; }' "$manual" | sh -e && equal 5.000000 "$(soxi -D noise.wav)" &&
		sox noise.wav -n stat 2>&1 |
		awk '/^RMS +amplitude/ { good = ($3 - 0.1)^2 < 1e-6 } END { exit !good }'
}

check "numpy reads float32" numpy_reads f4 3000 normal
check "float64 in columns" numpy_reads f8 '1000, 3' exponential --format f64 --columns 3
check "words" numpy_reads u4 '2, 1500' uniform --columns 1500
check "s32" numpy_reads i4 3000 normal --format s32 --sigma 1e6
check "s16" numpy_reads i2 '1500, 2' normal --format s16 --sigma 1000 --columns 2
check "plot reads .npy back" plot_reads_them_back b.npy
check "and .csv" plot_reads_them_back b.csv
check "and columns of text" plot_reads_them_back b.txt --text
check "any other name gets raw samples" other_names_are_raw a.f32
check "with a warning, if it promises more" fails 0 'gets raw samples' gen normal --count 1 --output a.wav
check "- is standard output" other_names_are_raw - out
check "a full disk leaves the old file" keeps_the_old fails 1 'cannot write' without_room
check "so does a wrong option" keeps_the_old fails 2 'back end' \
	gen normal --count 1 --backend mmx --output kept/a.npy
check "a signal leaves no part of a file" keeps_the_old is_killed
check "a new file has the umask's mode, and a replaced one its own" has_the_modes
check "a link is followed" follows_a_link
check "a FIFO is written, and needs no count" writes_into_a_fifo
check "/dev/stdout is not replaced" appends_through_stdout
check "with stderr closed, no warning lands in the file" keeps_warnings_out
check "a file needs a count" fails 2 'needs --count' gen normal --output a.npy
check "that fills its rows" fails 2 'multiple of --columns' gen normal --count 10 --columns 3 --output a.csv
check "text is no wider than can be read" fails 2 32768 gen normal --count 1e5 --columns 1e5 --output a.csv
check ".npy is not text" fails 2 'leave out --text' gen normal --count 1 --text --output a.npy
check "a missing directory is named" fails 1 'absent/a.npy: No such' gen normal --count 1 --output absent/a.npy
wallace seed seed
check "the seed file is not written over" fails 2 'is the seed file' \
	wallace gen normal --seed-file seed --count 1 --output seed
check "the manual's line for sound gives five seconds of noise" the_manuals_sound_plays
finish
