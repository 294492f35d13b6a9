#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# The reader of "wallace plot" and "wallace test", on files as people and their programs save them.
# shellcheck disable=SC2016,SC2317 # programs for awk; check calls the functions
. selftests/tap.sh

PATH=$(realpath "$BUILD"):$PATH
scratch=$(mktemp -d) && trap 'rm -rf "$scratch"' EXIT && cd "$scratch" || exit
export LC_ALL=C.UTF-8

# More rows than the reader surveys, with both signs and with thousands.
wallace gen normal --source process --seed 1 --sigma 3000 --count 400 --text |
	awk '{ printf "%.2f\n", $1 }' >plain
awk 'BEGIN { print "id,größe,weight,name,date" }
     { printf "%d,%s,%.1f,Zoë %d,2024-01-%02d\n", NR, $1, NR * 37 % 101 / 3, NR, NR % 28 + 1 }' plain >table
/usr/bin/python3 - <<-'EOF'
	import numpy as np
	x = np.loadtxt("plain")
	pair = np.column_stack([np.cos(x), x])
	np.savetxt("savetxt", x)
	np.savetxt("savetxt-pair", pair, header="cosine x", footer="the end")
	np.savetxt("savetxt-csv", pair, header="cosine,x", delimiter=",")
	for version in 1, 2, 3:
	    with open(f"version-{version}", "wb") as file:
	        np.lib.format.write_array(file, x, (version, 0))
	np.save("swapped", x.astype(x.dtype.newbyteorder()))
	np.save("long", x.astype(np.longdouble))
	np.save("cube", x.reshape(4, 10, 10))
	np.save("rows", pair)
	np.save("columns", np.asfortranarray(pair))
	np.save("wide", np.tile(x[:, None], 9000) + (np.arange(9000) != 8999))
	np.save("complex", x + 1j)
	np.save("fields", np.zeros(3, "f4,i4"))
	np.save("objects", np.array([1, None]))
	np.savez("archive", x)
	for kind in "f2 f4 i1 i2 i4 i8 u1 u2 u4 u8".split():
	    small = np.round(x / 100) + (120 if kind[0] == "u" else 0)
	    np.savetxt(kind, small, "%d")
	    for name, order in ("little", "<"), ("big", ">"):
	        np.save(f"{kind}-{name}", small.astype(order + kind))
EOF

plot() {
	wallace plot --sigma 3000 "$@"
}
plot plain >expected

# reads FILE OPTION...
reads() {
	plot "$@" >got && diff expected got
}

# spelt PROMISE FILE FILTER OPTION...: the file through the filter gives the clean file's result.
spelt() {
	bash -c "$3" <"$2" >saved
	check "$1" reads saved "${@:4}"
}

# spoilt PROMISE FILE FILTER PATTERN OPTION...
spoilt() {
	bash -c "$3" <"$2" >saved
	check "$1" fails 2 "$4" plot saved "${@:5}"
}

is_the_files() {
	grep '^400 given' expected && equal "$(sort -g plain | sed -n '1p; $p' | xargs printf '%g ')" \
		"$(awk '/^(least|greatest)/ { printf "%s ", $2 }' expected)"
}

# Pieces of 7 bytes cut through headers, line ends and UTF-16 characters.
reads_from_a_pipe() {
	dd if="$1" bs=7 status=none | reads - "${@:2}"
}

same_as_text() {
	plot "$1" >text && plot "$1-little.npy" | diff text - && plot "$1-big.npy" | diff text -
}

# endless TEXT PATTERN: the limit is met at once, or this would never return.
endless() {
	yes -- "$1" | tr -d "${3:-}" | fails 2 "$2" plot -
}

in_constant_memory() {
	yes 1234.5678901234567 | (ulimit -d 32768 && plot --count 3e6 -) | grep '^3000000 given'
}

prints_no_nan() {
	printf '%s\n' "$@" | wallace plot --svg plot.svg - >got && ! grep -iwE 'nan|inf' got plot.svg
}

# counts SAMPLES LINE...
counts() {
	printf '%s\n' "${@:2}" | plot --column all - | grep "^$1 given"
}

# keeps FILE COMMAND...
keeps() {
	cp "$1" before && fails 2 'no SVG file' "${@:2}" && cmp before "$1"
}

plots_uniform_text() {
	wallace gen uniform --source process --seed 1 --count 1e4 --text "$@" |
		wallace plot --distribution uniform 2>&1 | awk '/^mean/ { good = ($2 / $3 - 1)^2 < 1e-3 }
			/miss/ { exit 1 } END { exit !good }'
}

# With the mean at the number, plot prints all of its digits. Most of these lie near a tie.
rounds_correctly() {
	local number

	for number in 9007199254740993 9007199254740993.001 1.000000000000000111 1.000000000000000112 \
		0.500000000000000166533453693773481063544750213623046875 1e23 8.41e21 \
		1234567890123456789e-27 0.0000000000000000000000123 123456789012345678901234567890; do
		equal "$(/usr/bin/python3 -c "print('%.17g' % float('$number'))")" "$(printf '%s\n' "$number" 1.5e99 |
			wallace plot --mean "$number" --sigma 1e-99 2>&1 | awk '/^least/ { print $2 }')" || return
	done
}

point_to_comma='sed -E "s/,/;/g; s/\./,/g"'
thousands='s/([0-9])([0-9]{3}[.,][0-9]{2}\b)/\1'

check "one number a line is read, and all of it" is_the_files
check "each number is the double that was printed" rounds_correctly
check "numpy's savetxt" reads savetxt
check "with its header, which is a comment" reads savetxt-pair --column x
check "and with commas" reads savetxt-csv --column X
for file in plain table; do
	column=()
	[[ $file == plain ]] || column=(--column größe)
	while IFS='|' read -r promise filter; do
		spelt "$file: $promise" $file "$filter" "${column[@]}"
	done <<-'EOF'
		CRLF|sed 's/$/\r/'
		CR|tr '\n' '\r'
		mixed line ends|sed '1~2s/$/\r/'
		no last line end|head -c -1
		empty rows|sed '3s/^/\n  \n/; 300s/^/,,,\n""\n/; $s/$/\n\n;;/'
		a byte-order mark|sed '1s/^/\xef\xbb\xbf/'
		UTF-16|sed 's/$/\r/' | iconv -t UTF-16
		UTF-16, big-endian and unmarked|iconv -t UTF-16BE
		comments|sed '1s/^/# a "remark, 1\n%% 2\n/; 9s/^/ ! 3\n/; 300s/$/ # 4, 5/'
		a code fence|sed '1s/^/```csv\n/; $s/$/\n```/'
		a title|sed '1s/^/Report of 24.12.2026, run 3\nseed = 42\n\nSamples,,,,\n/'
		Excel's line for the separator|sed '1s/^/sep=,\n/'
		quotes|sed -E 's/[^,]+/"&"/g'
		blanks around fields|sed -E 's/[^,]+/ & /g'
		a separator after each row|sed 's/$/,/'
		semicolons|tr , ';'
		tabs|tr , '\t'
		bars|sed 's/,/ | /g; s/.*/| & |/'
		decimal commas|sed 's/,/;/g; s/\./,/g'
		decimal commas and tabs|sed 's/,/\t/g; s/\./,/g'
		decimal commas in quotes|sed -E 's/(-?[0-9]+)\.([0-9]+)/"\1,\2"/g'
		a typeset minus|sed -E 's/(^|,)-/\1−/'
		an accountant's minus|sed -E 's/(^|,)-([0-9.]+)/\1(\2)/'
		a minus behind|sed -E 's/(^|,)-([0-9.]+)/\1\2-/'
		full-width digits|sed '2y/0123456789./０１２３４５６７８９．/'
	EOF
done

spelt "a header" plain 'sed 1ix'
spelt "a header over decimal commas" plain "$point_to_comma | sed '1iHeight, cm'"
spelt "a count above the numbers" savetxt 'sed 1i400'
check "which is mentioned" fails 0 "line 1, '400', is taken for a header" plot saved
spelt "pandas' name for a lone column" savetxt 'sed 1i0'
spelt "the shape above a table" savetxt-pair "sed '1i400 2'" --column 2
spelt "an integer that is far from the others" plain 'sed 1i1000000'
spelt "such as a column's name" table "sed '1s/.*/0,202412,202501,name,date/'" --column 202412
check "a count above a few rounded numbers" counts 3 3 0.5 1.2 -0.3
check "an integer among its like is a sample" counts 4 170 165.5 181.2 174.9
check "and so is one beside other samples" counts 6 0,0.5 0.1234567,1.5 0.7654321,2.5
spelt "a plus sign" plain 'sed "s/^[0-9]/+&/"'
spelt "row numbers" plain 'nl -s,'
spelt "row numbers and decimal commas, between blanks" plain 'tr . , | nl -s" "'
spelt "R's write.csv" plain "awk 'BEGIN { print \"\\\"\\\",\\\"x\\\"\" } { print \"\\\"\" NR \"\\\",\" \$1 }'"
spelt "R's write.table, of some rows" plain "awk 'BEGIN { print \"x\" } { print 2 * NR, \$1 }'"
spelt "its columns have their own names" table "tr -d ' ' | tr , ' ' | sed '1s/id //'" --column größe
spelt "R's write, seven to a line" plain 'xargs -n 7' --column all
spelt "R's print" plain "xargs -n 7 | awk '{ print \"[\" 7 * NR - 6 \"]\", \$0 }'" --column all
spelt "pandas' default names" plain "awk 'BEGIN { print \",0\" } { print NR - 1 \",\" \$1 }'"
printf '%s\n' ,0,1 0,0.5,1.5 1,1.2,2.5 >numbered
check "a number that is another column's name gets a warning" \
	fails 0 "named '1' is --column 3" plot numbered --column 1
spelt "Fortran's D" plain "awk '{ printf \"%24.15E\\n\", \$1 }' | tr E D"
spelt "its exponent without a letter" plain "awk '{ printf \" %.8E\\n\", \$1 }' | sed -E 's/E(.)/\\10/'"
spelt "all on one line" plain 'paste -sd,' --column all
spelt "a printed list" plain "paste -sd, | sed 's/.*/[&]/'" --column all
spelt "commas between thousands" table "sed -E '$thousands,\\2/; s/-?[0-9],[0-9]{3}\\.../\"&\"/' |
	sed -E 's/^([0-9]*)\"([0-9]),([0-9.]*)\",/\\1\\2,\\3,/'" --column 2
spelt "points between thousands" table "$point_to_comma | sed -E '$thousands.\\2/'" --column 2
spelt "no-break spaces between thousands" table "$point_to_comma | sed -E '$thousands\\xc2\\xa0\\2/'" --column 2
spelt "a name in another case" table cat --column GRÖßE
spelt "a name as it is typed goes first" table 'sed 1s/weight/Größe/' --column größe
spelt "a row of units" table "sed '1a,mm,kg,,'" --column größe
spelt "a row of groups" table "sed '1iDetails,Values,,,'" --column größe
spelt "a row of totals" table "sed '\$aTotal,1234.5,678.9,,'" --column größe
spelt "in another language" table "sed '\$aSumme,1234.5,678.9,,'" --column größe
spelt "Latin-1" table 'iconv -t latin1' --column 2
spelt "separators and line ends within quotes" table "sed -E '2~9s/Zoë [0-9]+/\"a, \"\"b\"\"\\n3,4\"/'" --column 2
spelt "inches and a NUL in another column" table "sed '2s/Zoë/5\" disk\\x00/'" --column 2
spelt "a gap in another column" table "sed -E '2s/,[0-9.]*,Z/,NA,Z/'" --column 2
spelt "the only column of samples needs no choice" table 'cut -d, -f1,2,4,5'
iconv -t UTF-16 table >utf-16
check "text comes through a pipe" reads_from_a_pipe utf-16 --column 2

spoilt "several columns need a choice" table cat 'line 2: .*--column one of 2 \(.*3 \(weight\)'
spoilt "a title is no excuse" plain "awk 'BEGIN { print \"Results\" } { print \$1, \$1 }'" '2 columns'
spoilt "an unknown column is refused" table cat "no column 'height'" --column height
spoilt "one beyond the last too" table cat "no column '6'" --column 6
spoilt "and a name that two have" table 'sed 1s/größe/weight/' '2 columns are named' --column weight
spoilt "row numbers are no samples" table 'cut -d, -f1,4' 'count the rows'
spoilt "170,5 may be one number or two" plain "awk '{ print 170 + NR * 7 % 9 \",5\" }'" 'line 1: .*one number or two'
spoilt "1,234 may have thousands" plain "awk '{ print NR % 2 ? \"\\\"1,234\\\"\" : 987 }'" 'line 1: .*thousands'
for word in NaN -inf NA '#DIV\/0!' '#N\/A' 1.2.3 1e999; do
	spoilt "$word in the first line is no header" plain "sed '1s/.*/$word/'" 'line 1: .*not a finite number'
done
for line in 2 100 400; do
	spoilt "a word in line $line is placed" plain "sed ${line}s/.*/oops/" "line $line: 'oops' is not"
	spoilt "also in a table" table "sed ${line}s/,/,about/" "line $line: 'about" --column 2
	spoilt "as is an empty cell" table "sed '${line}s/,[^,]*/,/'" "line $line: column 2 is empty" --column 2
	spoilt "and a short row" table "sed '${line}s/,Z.*//'" "line $line: the row is cut short" --column 2
done
spoilt "a long row is refused" table "sed '300s/\./,/'" 'line 300: the row is too long' --column 2
spoilt "a change of decimal mark" plain "sed '300s/\./,/'" 'line 300: .*another decimal mark'
spoilt "totals among the rows" table "sed '300iTotal,1.5,2.5,,'" 'line 300: .*totals' --column 2
spoilt "a short row before the last" plain 'xargs -n 7 | sed "9s/ [^ ]*$//"' 'line 9: .*cut short' --column all
spoilt "a file cut within a row" table 'head -c -20' 'line 401: .*cut short' --column 2
spoilt "within an exponent" savetxt 'head -c -3' 'line 400: '
spoilt "within quotes" plain "sed 's/.*/\"&\"/' | head -c -3" 'line 400: .*cut short'
spoilt "within a UTF-16 character" utf-16 'head -c -1' 'cut short' --column 2
spoilt "a header alone" table 'head -n 1' 'no row of numbers'
spoilt "a terminal's codes are not passed on" plain "sed '9s/^/\x1b[2J/'" "line 9: '\?\[2J"
check "an endless line is refused" endless 1 'line 1: .*longer than 1048576' '\n'
check "an endless header" endless title "header's limits"
check "endless comments above the rows" endless '# 1' "header's limits"
check "57 MB of text are read in 32 MiB" in_constant_memory

for file in version-{1,2,3} {swapped,long,cube}.npy; do
	check ".npy: $file" reads "$file"
done
for kind in f2 f4 i1 i2 i4 i8 u1 u2 u4 u8; do
	check ".npy: $kind, in either byte order" same_as_text $kind
done
check ".npy: a column" reads rows.npy --column 2
check ".npy: a column in Fortran's order" reads columns.npy --column 2
check ".npy: a column of long rows" reads wide.npy --column 9000
check ".npy: through a pipe" reads_from_a_pipe version-2
check ".npy: its header overrules --format" reads version-1 --format f32
check ".npy: reading every column is mentioned" fails 0 'all 2 columns' plot rows.npy
check ".npy: a column beyond the last is refused" fails 2 'from 1 to 2' plot rows.npy --column 3
check ".npy: complex numbers are refused" fails 2 "type is '.c16'" plot complex.npy
check ".npy: and named fields" fails 2 'named fields' plot fields.npy
check ".npy: and objects" fails 2 'floats and integers' plot objects.npy
spoilt ".npy: cut short" version-1 'head -c -8' 'cut short: it has 399 of its 400'
spoilt ".npy: even after the column" columns.npy 'head -c -8' 'cut short' --column 1
spoilt ".npy: or in its header" version-1 'head -c 50' 'header is cut short'
spoilt ".npy: a vast header" plain "printf '\x93NUMPY\2\0\xff\xff\xff\x7f'" 'longer than 1048576'
spoilt ".npy: a later version" plain "printf '\x93NUMPY\4\0\0\0\0\0'" 'version 4'

sox -n -r 8000 sound.wav synth 0.1 whitenoise
check "WAV is refused by name, with a pipeline" fails 2 'WAV file; try: sox' plot sound.wav
check "which works" sh -c 'sox sound.wav -t s16 - remix 1 | wallace plot --sigma 1e4 - --format s16 |
	grep "^800 given"'
check ".npz too" fails 2 'zip archive.*unzip -p' plot archive.npz
spoilt "gzip" plain gzip 'gzip file; try: gzip -dc'
spoilt "tar" plain 'tar -c plain' 'tar archive; try: tar'
spoilt "the wrong width, of any mean and sigma" plain \
	'wallace gen normal --source process --seed 1 --count 1000 --sigma 3000 --mean 1e6 --format f64' \
	'wrong width; use --format f64' --mean 1e6
check "but doubles far from their mean are not taken for floats" sh -c \
	'wallace gen normal --source process --seed 1 --count 1000 --mean 1.7e9 --format f64 |
		wallace plot --format f64'
check "raw samples have no columns" fails 2 'no columns' plot --column 1 /dev/zero

check "plot warns when the samples miss its range" fails 0 'miss.*--mean and --sigma' wallace plot plain
check "and not otherwise" equal "" "$(plot plain 2>&1 >/dev/null)"
check "it prints no nan for equal samples" prints_no_nan 1.5 1.5 1.5
check "nor for vast ones" prints_no_nan 1e308 -1e308 5
check "nor for tiny ones" prints_no_nan 1e-300 2e-300 5e-300
check "its moments hold far from the mean" \
	sh -c "printf '1700000001\n1699999999\n' | wallace plot | grep -E '^kurtosis +1 '"
check "uniform text may be words" plots_uniform_text
check "or fractions" plots_uniform_text --format f64
wallace seed seed
check "the samples are not drawn over" fails 2 'elsewhere' plot plain --svg plain
check "nor when they are standard input" keeps plain sh -c 'wallace plot --svg plain <plain'
check "nor when --svg has swallowed their name" keeps plain wallace plot normal --svg plain
check "nor is a seed file" keeps seed wallace plot normal --seed-file seed --svg seed
check "a plot is, whatever its name" sh -c \
	'touch picture && wallace plot - --svg picture <plain && wallace plot - --svg picture <plain'
finish
