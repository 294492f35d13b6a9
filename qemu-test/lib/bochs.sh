# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash disable=SC2034,SC2154 # the variables are shared with qemu-test/run
#
# The same guest in Bochs, which has AVX-512 and VAES on any host. It boots from a
# CD, and its only channels are serial ports that end in files: console, stdout
# and stderr, as in machine.sh.

readonly BOCHS_PACKAGES=(bochs bochs-term bochsbios vgabios isolinux syslinux-common xorriso bsdutils)

readonly BOCHS_ARGUMENTS=(
	# Bochs misreports its compact XSAVE layout, which would cost us AVX, and its topology.
	"clearcpuid=xsaves,xsavec,pku,ht"
	# The dynamic linker's lazy binding uses that layout too. This reaches every program.
	LD_BIND_NOW=1
	# Moving the kernel only costs time.
	nokaslr
)

make_cd() {
	mkdir cd
	cp /usr/lib/ISOLINUX/isolinux.bin /usr/lib/syslinux/modules/bios/ldlinux.c32 \
		"$kernel_dir/vmlinuz" cd
	mv initramfs.cpio cd/initrd
	echo "default vmlinuz initrd=initrd console=ttyS0,115200" \
		"${KERNEL_ARGUMENTS[*]} ${BOCHS_ARGUMENTS[*]}" >cd/isolinux.cfg
	xorriso -report_about sorry -as mkisofs -o cd.iso -b isolinux.bin -no-emul-boot \
		-boot-load-size 4 -boot-info-table cd &>emulator.log || die "$(<emulator.log)"
}

describe_bochs() {
	cat <<-END
		megs: $memory
		cpu: model=tigerlake, count=1, ips=200000000, ignore_bad_msrs=1, reset_on_triple_fault=0
		romimage: file=/usr/share/bochs/BIOS-bochs-latest, options=fastboot
		vgaromimage: file=/usr/share/bochs/VGABIOS-lgpl-latest
		ata0-master: type=cdrom, path=cd.iso, status=inserted
		boot: cdrom
		com1: enabled=1, mode=file, dev=console
		com2: enabled=1, mode=file, dev=stdout
		com3: enabled=1, mode=file, dev=stderr
		display_library: term
		sound: driver=dummy
		speaker: enabled=0
		log: emulator.log
		info: action=ignore
		panic: action=fatal
	END
}

boot_bochs() {
	local screen

	make_cd
	describe_bochs >bochsrc
	touch console stdout stderr debugger.out
	# Debian's Bochs starts in its debugger, and wants a terminal for that.
	printf '%s\n' continue quit >debugger.in
	TERM=xterm spawn script -qfc 'exec setpriv --pdeathsig KILL bochs -q -f bochsrc -rc debugger.in' \
		debugger.out &>/dev/null
	machine_pid=$!
	# It makes another for its screen, and stops when that is full.
	until screen=$(grep -aoP 'connected to screen "\K[^"]+(?=")' debugger.out); do
		pause
	done
	spawn cat "$screen" &>/dev/null
}

# Sets $status, and prints the command's output once it has all come.
run_in_bochs() {
	boot_bochs
	until status=$(grep -aoP '\] guest finished with \K\d+(?=\s)' console); do
		check_console
		pause
	done
	kill_machine
	cat stdout
	cat stderr >&2
	check_console
}
