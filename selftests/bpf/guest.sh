#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# Usage, in a guest with no module loaded: guest.sh BUILD
# Loading wallace_bpf, and the example as docs/bpf.md gives it. It leaves both modules loaded.
# shellcheck disable=SC2317 # check calls the functions

. selftests/guest/common.sh
. selftests/install/quote.sh

tests=$(realpath "$1/selftests/bpf") manual=$PWD/docs/bpf.md
mkdir /tmp/work && ln -s "$PWD/samples" /tmp/work && cd /tmp/work || exit

# Debian's 6.1 builds other people's modules with no BTF, and fentry cannot attach without it.
loads_alone() {
	objcopy -R .BTF "$WALLACE_MODULES/wallace.ko" wallace.ko &&
		pahole -J --btf_base /sys/kernel/btf/vmlinux wallace.ko && insmod wallace.ko
}

refuses_without_btf() {
	objcopy -R .BTF -R .BTF.base "$WALLACE_MODULES/wallace_bpf.ko" stripped.ko &&
		! insmod stripped.ko && dmesg | grep 'stripped of its BTF'
}

make_link() {
	ip netns add peer && ip link add eth0 type veth peer name eth0 netns peer &&
		ip address add 192.0.2.1/24 dev eth0 && ip link set eth0 up &&
		ip -n peer address add 192.0.2.2/24 dev eth0 && ip -n peer link set eth0 up
}

# as_the_manual LANGUAGE. The guest is root already, and its modules are not installed.
as_the_manual() (
	sudo() { "$@"; }
	modprobe() { insmod "$WALLACE_MODULES/$1.ko"; }
	export -f sudo modprobe
	bash -ec "$(quoted "$manual" "$1")"
)

# round_trips CONDITION, on the least and the mean of 100, in milliseconds.
round_trips() {
	ping -q -c 100 -i 0.02 -w 600 192.0.2.2 | tee /dev/stderr |
		awk -F '[ /]' "/^rtt/ { least = \$7; mean = \$8; ok = $1 } END { exit !ok }"
}

# The mean of 100 of the manual's delays has a standard error of 1.73 ms. A slow host only adds.
delays_packets() {
	make_link && as_the_manual sh && round_trips 'mean > 50 - 6.5 * 1.73'
}

# With a mean of 3 s and a sigma of 1 s, which no slow host blurs much. A correlation
# of -0.5 leaves the mean of 200 a standard error of 41 ms, and their sigma one of 65.
delays_each_of_a_burst() {
	tc filter del dev eth0 egress &&
		tc filter add dev eth0 egress bpf direct-action object-file "$tests/widest-0.5.o" section tc &&
		ping -q -c 200 -l 200 -W 600 192.0.2.2 | tee /dev/stderr |
		awk -F '[ /]' '/^rtt/ { ok = $7 < 2000 && $8 > 2700 && $10 > 570 } END { exit !ok }'
}

# That count is what would hold TCP back. SIOCOUTQ gives it for UDP.
frees_the_socket() {
	python3 -c 'import fcntl, socket, sys, termios
client = socket.socket(type=socket.SOCK_DGRAM)
client.connect(("192.0.2.2", 7))
client.send(bytes(1000))
sys.exit(any(fcntl.ioctl(client, termios.TIOCOUTQ, bytes(4))))'
}

stops_delaying() {
	as_the_manual bash && round_trips 'least < 10'
}

# finds PATTERN OBJECT MEAN-US SIGMA-US CORRELATION
finds() {
	"$tests/delays" "${@:2}" | tee /dev/stderr | grep -q "^$1"
}

has_no_hooks_where_programs_could_nest() {
	local hooks

	hooks=$(grep -F '[wallace' /sys/kernel/debug/tracing/available_filter_functions) &&
		grep '^wallace_engine_step ' <<<"$hooks" &&
		! grep -E 'wallace_bpf|reentrant|_try_|draw_block|chacha20|^(take_bytes|take_value|next_word|normal|exponential)' \
			<<<"$hooks"
}

check "wallace loads without wallace_bpf" loads_alone
check "wallace_bpf refuses to load without its BTF" refuses_without_btf
check "the manual's commands delay packets on a veth pair" delays_packets
check "each packet of a burst has its own delay" delays_each_of_a_burst
check "a packet that waits does not count against its socket" frees_the_socket
check "the manual's last commands end the delay" stops_delaying
check "its delays have the mean, sigma and correlation that it asks for" \
	finds sound delay.o 50000 10000 0.5
for rho in 0.9 -0.5; do
	check "so do the widest that are allowed, never negative, at a correlation of $rho" \
		finds sound "$tests/widest$rho.o" 3000000 1000000 $rho
done
for flaw in mean sigma correlation; do
	check "a generator that spoils their $flaw is caught" \
		finds $flaw "$tests/flawed-$flaw.o" 50000 10000 0.5
done
check "no ftrace hook is on the path that probes fall back on" has_no_hooks_where_programs_could_nest
finish
