# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash
#
# A writable system in the guest: the host's files under an overlay, booted by
# systemd in namespaces of its own. It shares the guest's kernel and devices.

readonly ROOT=/tmp/system

# make_system KERNEL-BUILD-DIRECTORY
make_system() {
	local modules unit

	modules=$ROOT/lib/modules/$(uname -r)
	mkdir $ROOT /tmp/upper /tmp/work /sys/fs/cgroup/system && modprobe overlay &&
		mount -t overlay -o lowerdir=/run/host,upperdir=/tmp/upper,workdir=/tmp/work \
			system $ROOT || return

	# Only our own services, and only the guest's kernel. With none of its modules,
	# depmod is quick.
	rm -rf $ROOT/{etc/systemd/system,etc/modules-load.d,lib/modules,var/lib/dkms}/* \
		$ROOT/{etc/fstab,usr/sbin/policy-rc.d,var/lib/man-db/auto-update} \
		$ROOT/lib/systemd/system/{sysinit,timers,sockets}.target.wants/* &&
		mkdir -p "$modules/kernel" && ln -s "$1" "$modules/build" &&
		touch "$modules"/modules.{order,builtin,builtin.modinfo} || return
	for unit in systemd-{udevd,modules-load}.service; do
		ln -s "../$unit" $ROOT/lib/systemd/system/sysinit.target.wants/ || return
	done
	# Otherwise dpkg skips the man pages of a host that was installed without them.
	rm -f $ROOT/etc/dpkg/dpkg.cfg.d/*
}

# inside COMMAND...
inside() {
	nsenter --target "$(</tmp/init.pid)" --all --wdns="$PWD" \
		env -i PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin "$@"
}

# eventually COMMAND...
eventually() {
	local deadline=$((SECONDS + 180))

	until "$@" &>/dev/null; do
		((SECONDS < deadline)) || { "$@"; return; }
		sleep 1
	done
}

# Stops the system if it is running, as a loss of power would, and starts it.
boot() {
	if [[ -e /tmp/init.pid ]]; then
		echo 1 >/sys/fs/cgroup/system/cgroup.kill
		eventually grep 'populated 0' /sys/fs/cgroup/system/cgroup.events || return
		find /sys/fs/cgroup/system -mindepth 1 -depth -type d -delete
		sed 's/\</-/g' /sys/fs/cgroup/system/cgroup.subtree_control >/tmp/controllers
		cat /tmp/controllers >/sys/fs/cgroup/system/cgroup.subtree_control
		rm /tmp/init.pid
	fi
	(
		echo $BASHPID >/sys/fs/cgroup/system/cgroup.procs
		# shellcheck disable=SC2016 # for the new shell
		exec unshare --mount --pid --cgroup --fork sh -ec '
			read -r pid _ </proc/self/stat
			echo "$pid" >/tmp/init.pid
			cd "$0"
			mount --rbind /dev dev
			mount -t sysfs sysfs sys
			mount -t cgroup2 cgroup2 sys/fs/cgroup
			mount -t proc proc proc
			pivot_root . mnt
			umount -l mnt
			exec env -i container=other /lib/systemd/systemd --unit=basic.target' $ROOT
	) &>/tmp/boot.log &
	eventually inside systemctl is-active basic.target timers.target || ! cat /tmp/boot.log
}
