#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# Usage, in the guest: guest.sh BUILD KERNEL-BUILD-DIRECTORY LINTIAN-STATUS
# shellcheck disable=SC2317 # check calls the functions

. selftests/tap.sh
. selftests/install/quote.sh
. selftests/install/system.sh

[[ $WALLACE_KERNEL ]] || exit 2
BUILD=$1
readonly PACKAGES=(wallace wallace-dkms libwallace1 libwallace-dev)
readonly STATE=/sys/kernel/wallace
INITRAMFS=/boot/initrd.img-$(uname -r)

as_nobody() {
	inside setpriv --reuid nobody --regid nogroup --clear-groups "$@"
}

start_system() {
	make_system "$1" && boot
}

is_built_and_loaded() {
	inside dkms status wallace | grep "$(uname -r).*: installed" &&
		inside modinfo -n wallace | grep /updates/dkms/ && [[ -d /sys/module/wallace ]]
}

are_signed() {
	inside modinfo -F signer wallace | grep DKMS && inside modinfo -F signer wallace_bpf | grep DKMS
}

# It stays loaded, for a removal to deal with.
bpf_module_has_btf() {
	inside modprobe wallace_bpf && grep -a bpf_wallace_normal /sys/kernel/btf/wallace_bpf >/dev/null
}

# initramfs_has PATTERN
initramfs_has() {
	inside lsinitrd "$INITRAMFS" >/tmp/listing && grep -e "$1" /tmp/listing
}

# As a release did that had no word with dracut. A small image is made much sooner.
old_module_gets_into_initramfs() {
	local module list=$ROOT/usr/lib/modules-load.d/wallace.conf

	module=$ROOT/lib/modules/$(uname -r)/kernel/wallace.ko
	echo 'dracutmodules+=" systemd " compress=cat do_strip=no' >$ROOT/etc/dracut.conf.d/small.conf &&
		cp "$WALLACE_MODULES/wallace.ko" "$module" && cp packaging/systemd/modules-load.conf "$list" &&
		inside depmod && inside dracut "$INITRAMFS" && rm "$module" "$list" && inside depmod &&
		initramfs_has wallace.ko
}

# It still names the module, so dracut has looked for that and passed it over.
initramfs_has_no_module() {
	initramfs_has modules-load.d/wallace.conf && ! initramfs_has 'wallace.*\.ko' && rm "$ROOT$INITRAMFS"
}

nobody_reads() {
	local name

	for name in uniform normal exponential; do
		equal 4096 "$(as_nobody head -c 4096 "/dev/wallace_$name" | wc -c)" || return
	done
	equal "$(wallace gen normal --seed 1 --count 4 --text --source process)" \
		"$(as_nobody wallace gen normal --seed 1 --count 4 --text --source device)"
}

udev_sets_modes() {
	chmod 600 /dev/wallace_* && inside udevadm trigger --settle --sysname-match 'wallace_*' &&
		equal 666 "$(stat -c %a /dev/wallace_* | sort -u)"
}

service_result() {
	inside systemctl start wallace-reseed.service
	inside systemctl show --value -p ActiveState wallace-reseed.service
}

# The timer is stopped, or it could start the service again before its state is read.
no_source_is_no_failure() {
	inside systemctl stop wallace-reseed.timer &&
		equal inactive "$(service_result)" && equal never "$(<$STATE/hwrng_age)"
}

# The timer is stopped, so that only udev can have done it.
udev_reseeds() {
	inside systemctl stop wallace-reseed.timer && equal absent "$(<$STATE/hwrng)" &&
		host plug-hwrng && eventually grep -x ok $STATE/hwrng
}

seeded_within() {
	(($(<$STATE/hwrng_age) < $1))
}

starts_at_boot() {
	rmmod wallace_bpf wallace && boot && [[ -d /sys/module/wallace ]] &&
		inside systemctl is-active wallace-reseed.timer
}

# The load has read the source, and nothing but the timer will read it again.
timer_reseeds() {
	sleep 10
	eventually seeded_within 5 &&
		inside systemctl show --value -p LastTriggerUSec wallace-reseed.timer | grep '[0-9]'
}

other_module_works() {
	local value

	mkdir $ROOT/opt/dice && quoted docs/install.md c >$ROOT/opt/dice/dice.c &&
		quoted docs/install.md make >$ROOT/opt/dice/Kbuild &&
		inside env -C /opt/dice sh -ec "$(quoted docs/install.md console | sed 's/^# //')" ||
		return
	value=$(dmesg | sed -n 's/.*] dice: \([0-9]*\)$/\1/p')
	[[ -e /sys/module/wallace/holders/dice ]] && rmmod dice && ((value > 930 && value < 1070))
}

# Emulated, a build takes many minutes. Later ones get the files of the first.
reuse_build() {
	mkdir $ROOT/opt/built &&
		inside sh -c 'cp /var/lib/dkms/wallace/kernel-*/module/* /opt/built' &&
		printf '%s\n' 'MAKE[0]="cp /opt/built/* . && (unxz -f *.xz || true)"' CLEAN=true \
			>$ROOT/etc/dkms/wallace.conf
}

# It has no pahole, either.
follows_kernel() {
	reuse_build && inside modprobe wallace_bpf &&
		inside dkms unbuild "wallace/$(wallace --version | cut -d' ' -f2)" &&
		! inside modinfo wallace && mv $ROOT/usr/bin/pahole{,.away} &&
		inside /etc/kernel/postinst.d/dkms "$(uname -r)" &>/tmp/said &&
		mv $ROOT/usr/bin/pahole{.away,} && is_built_and_loaded
}

did_without_bpf() {
	grep 'left out wallace_bpf.ko, as pahole' /tmp/said && ! inside modinfo wallace_bpf
}

# leaves_nothing COMMAND...
leaves_nothing() {
	inside "$@" && [[ ! -d /sys/module/wallace ]] &&
		! inside systemctl is-active wallace-reseed.timer &&
		equal '' "$(find /tmp/upper/{etc,usr,var/lib/dkms} -name '*wallace*' \
			! -path '*/etc/dkms/wallace.conf')"
}

system_install() {
	inside env BUILD="$BUILD" sh -ec "$(quoted README.md sh | sed -n 's/^sudo //p')" &&
		is_built_and_loaded && nobody_reads && bpf_module_has_btf &&
		inside systemctl is-active wallace-reseed.timer &&
		inside ldconfig -p | grep /usr/local/lib/libwallace.so.1
}

check "lintian finds no error" equal 0 "$3"
check "a system with systemd and udev boots" start_system "$2"
check "dracut copies an old module into the initramfs" old_module_gets_into_initramfs
check "the four packages install" inside dpkg -i "$BUILD"/deb/*.deb
check "DKMS has built the module, and it is loaded" is_built_and_loaded
check "DKMS has signed it and wallace_bpf" are_signed
check "wallace_bpf loads, with its BTF" bpf_module_has_btf
check "the initramfs has been made again, without the module" initramfs_has_no_module
check "an unprivileged user reads the devices" nobody_reads
check "udev gives them mode 0666" udev_sets_modes
check "without an hwrng, the reseed service does not fail" no_source_is_no_failure
check "udev reseeds when an hwrng appears" udev_reseeds
check "a boot loads the module and starts the timer" starts_at_boot
check "the timer reseeds" timer_reseeds
check "another module builds as docs/install.md says, loads, and gets a value" other_module_works
check "a kernel's installation has DKMS install the module for it" follows_kernel
check "without pahole it leaves wallace_bpf out, and says why" did_without_bpf
check "purging the packages leaves nothing" leaves_nothing dpkg --purge "${PACKAGES[@]}"
check "the README's make install registers, loads and starts everything" system_install
check "make uninstall leaves nothing" leaves_nothing make uninstall
finish
