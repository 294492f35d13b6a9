# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash disable=SC2154 # the settings are qemu-test/run's
#
# One QEMU process and the channels to it, which are files in the current
# directory:
#   stdout, stderr   COMMAND's output, through virtio ports
#   control.*        the guest's requests and their answers, through a third
#   monitor.*        QEMU's machine protocol
#   console          the kernel's log, where COMMAND's output cannot imitate it

readonly POLL_SECONDS=0.05
# For the rest of a line that has begun.
readonly LINE_SECONDS=600

readonly KERNEL_ARGUMENTS=(
	# Warnings and worse reach the console, and an oops ends the run at once.
	loglevel=5 printk.time=1 no_console_suspend oops=panic panic=-1
	# For fail_timeout.
	unknown_nmi_panic panic_print=0xc0
	# These take seconds to boot with under emulation, and test nothing of ours.
	mitigations=off cryptomgr.notests
	# Each container would patch the page allocator's code; see docs/testing.md on int3.
	cgroup_disable=cpuset
	# A busy host may leave a virtual CPU waiting for a long time.
	no_timer_check tsc=reliable watchdog_thresh=60 rcupdate.rcu_cpu_stall_timeout=300
	workqueue.watchdog_thresh=300 sysctl.kernel.hung_task_timeout_secs=600
)

machine_pid=
declare -A relay_pid=()

# /dev/kvm can exist and still refuse, so ask QEMU. On a CPU that cannot virtualise it may
# also be PVM's, which accepts an ordinary kernel and then takes for ever to boot it.
choose_accelerator() {
	if [[ ${WALLACE_ACCEL:-} != tcg && $arch == "$HOSTTYPE" && -w /dev/kvm ]] &&
		grep -qE '^flags.* (vmx|svm)( |$)' /proc/cpuinfo &&
		"qemu-system-$arch" -accel kvm -M none -nodefaults -display none \
			-monitor stdio <<<quit &>/dev/null; then
		echo kvm
	else
		echo tcg
	fi
}

# Print the JSON members that describe the device for $hwrng.
hwrng_device() {
	printf '"driver": "virtio-rng-pci", "id": "hwrng", "bus": "bay", "rng": "%s"' "$hwrng"
	[[ $hwrng != slow ]] || printf ', "max-bytes": 256, "period": 1000'
}

# Set $qemu to the command line.
describe_machine() {
	local console port image=vmlinux threads=multi

	# QEMU loads an ELF kernel again at every reset, and waking from sleep is one.
	if $standalone || [[ $arch != x86_64 ]]; then
		image=vmlinuz
	fi
	qemu=("qemu-system-$arch" -smp 2 -m "$memory" -nodefaults -no-user-config -nic none
		-display none -no-reboot -kernel "$kernel_dir/$image" -initrd initramfs.cpio)
	# On a wake SeaBIOS starts CPU 1 at 0x10000, and takes its code away without waiting.
	if $standalone && [[ $arch == x86_64 ]]; then
		# If CPU 1 is late it runs whatever lies there, so make that "cli; 1: hlt; jmp 1b".
		qemu+=(-device "loader,addr=0x10000,data=0xfdebf4fa,data-len=4")
		# If it is in time it spins on a lock in ROM. From a thread of its own each turn
		# would stop CPU 0, and QEMU 7.2 corrupts the flags if stopped around a cmpxchg16b.
		threads=single
	fi
	case $accel-$arch in
	kvm-*) qemu+=(-accel kvm -cpu max) ;;
	# Emulated, five-level paging and byte-wise string copies are both slow. QEMU 7.2 gets the
	# upper half of a VAES round wrong; the suite avx512 has those.
	tcg-x86_64) qemu+=(-accel "tcg,thread=$threads" -cpu "max,la57=off,erms=off,fsrm=off,vaes=off") ;;
	tcg-aarch64) qemu+=(-accel "tcg,thread=multi" -cpu cortex-a72) ;;
	esac
	if [[ $arch == x86_64 ]]; then
		qemu+=(-M "q35,sata=off,smbus=off,smm=off,i8042=off" -device "vmgenid,guid=auto")
		console=ttyS0
	else
		qemu+=(-M virt)
		console=ttyAMA0
	fi
	qemu+=(-append "console=$console ${KERNEL_ARGUMENTS[*]}"
		-chardev "file,id=console,path=console,append=on" -serial chardev:console
		-chardev "pipe,id=monitor,path=monitor" -mon "monitor,mode=control"
		-chardev "pipe,id=control,path=control"
		-chardev "file,id=stdout,path=stdout"
		-chardev "file,id=stderr,path=stderr"
		-device "virtio-serial-pci,max_ports=4")
	for port in control stdout stderr; do
		qemu+=(-device "virtserialport,chardev=$port,name=$port")
	done
	if ! $standalone; then
		qemu+=(-virtfs "local,path=/,mount_tag=host,security_model=none,readonly=on,multidevs=remap")
	fi

	# The stalled source asks an entropy daemon that never answers.
	qemu+=(-object "rng-builtin,id=virtio" -object "rng-builtin,id=slow"
		-object "rng-random,id=stuck,filename=/dev/zero"
		-chardev "null,id=silence" -object "rng-egd,id=stalled,chardev=silence")
	qemu+=(-device "pcie-root-port,id=bay,chassis=1")
	if [[ $hwrng != none ]]; then
		qemu+=(-device "{$(hwrng_device)}")
	fi
}

# Run in the background, and die with this script even if that is killed outright.
spawn() {
	setpriv --pdeathsig KILL "$@" </dev/null &
}

# boot_machine [QEMU-ARGUMENT...]
boot_machine() {
	local fifos=(stdout stderr control.{in,out} monitor.{in,out})

	rm -f "${fifos[@]}"
	mkfifo "${fifos[@]}"
	touch console
	console_start=$(stat -c %s console)
	# dd, because it can say how far it has got.
	LC_ALL=C spawn sh -c 'exec dd if=stdout bs=128K 2>stdout.count'
	relay_pid[stdout]=$!
	LC_ALL=C spawn sh -c 'exec dd if=stderr bs=128K >&2 2>stderr.count'
	relay_pid[stderr]=$!

	describe_machine
	spawn "${qemu[@]}" "$@" &>emulator.log
	machine_pid=$!
	exec 3<>control.in 4<>control.out 5<>monitor.in 6<>monitor.out
	monitor qmp_capabilities
}

kill_machine() {
	local pids=(${machine_pid:+"$machine_pid"} "${relay_pid[@]}")

	((${#pids[@]})) || return 0
	machine_pid=
	relay_pid=()
	{
		kill -KILL "${pids[@]}" || true
		wait "${pids[@]}" || true
	} 2>/dev/null
}

# The seconds for which the host's other jobs have kept QEMU's busiest thread from running.
seconds_held_up() {
	cat /proc/"$machine_pid"/task/*/schedstat 2>/dev/null |
		awk '$2 > most { most = $2 } END { print int(most / 1e9) }' || true
}

# Every wait for the guest passes through here, so that none can last for ever.
check_machine() {
	local pid

	kill -0 "$machine_pid" 2>/dev/null || fail_stopped
	for pid in "${relay_pid[@]}"; do
		if ! kill -0 "$pid" 2>/dev/null; then
			# A relay also ends when QEMU does, and may get there first.
			wait "$pid" && fail_stopped
			fail_output $?
		fi
	done
	((timeout == 0 || SECONDS <= deadline)) || ((SECONDS <= deadline + $(seconds_held_up))) ||
		fail_timeout
}

pause() {
	check_machine
	sleep "$POLL_SECONDS"
}

# receive FD [IDLE-FUNCTION]: read a line into $line.
#
# It looks before it reads, since a read that times out can swallow the newline.
receive() {
	until read -r -t 0 -u "$1"; do
		pause
		"${2:-true}"
	done
	IFS= read -r -t "$LINE_SECONDS" -u "$1" line || fail_stopped
}

# monitor COMMAND [JSON-MEMBERS]: leaves the answer in $answer.
monitor() {
	local line

	echo "{\"execute\": \"$1\", \"arguments\": {${2:-}}}" >&5
	while receive 6; do
		answer=$line
		case $line in
		'{"return"'*) return 0 ;;
		'{"error"'*) die "QEMU refused $1: $line" ;;
		esac
	done
}

# monitor_until PATTERN COMMAND [JSON-MEMBERS]
monitor_until() {
	while monitor "${@:2}" && [[ ! $answer =~ $1 ]]; do
		pause
	done
}

# await_output stdout|stderr BYTES
#
# The guest's writes return while their data is still queued, and a slow reader
# can keep it queued for any length of time. Stopping QEMU then would lose it.
await_output() {
	local copied=0

	while ((copied < $2)); do
		kill -USR1 "${relay_pid[$1]}" 2>/dev/null || true
		check_machine
		copied=$(awk '$2 ~ /^bytes?$/ { n = $1 } END { print n ? n : 0 }' "$1.count")
		((copied >= $2)) || pause
	done
}

# A real-time kernel prints from a thread, so a report may still be on its way when
# the guest has finished. The guest's last message pushes it out.
await_console() {
	until tail -c +$((console_start + 1)) console | grep -ac '] guest finished' >/dev/null; do
		pause
	done
}
