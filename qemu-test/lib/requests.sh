# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash disable=SC2154 # the settings are qemu-test/run's
#
# The host's side of guest/bin/host. A request is a line of words, and its answer
# is "ok" or the reason why not.

# How much output the guest had sent when it was cloned.
stdout_base=0
stderr_base=0

# While the guest is on its way to sleep: the seconds to leave it there.
wake_delay=

status=0

reply() {
	echo "$*" >&3
}

# flush_output STDOUT-BYTES STDERR-BYTES
flush_output() {
	await_output stdout $(($1 - stdout_base))
	await_output stderr $(($2 - stderr_base))
}

plug_hwrng() {
	if [[ $hwrng != none ]]; then
		reply "a hwrng is already plugged in"
		return
	fi
	hwrng=$1
	monitor device_add "$(hwrng_device)"
	reply ok
}

unplug_hwrng() {
	if [[ $hwrng == none ]]; then
		reply "no hwrng is plugged in"
		return
	fi
	hwrng=none
	monitor device_del '"id": "hwrng"'
	# The device stays until the guest's driver has let go of it.
	while monitor qom-list '"path": "/machine/peripheral"' && [[ $answer == *'"hwrng"'* ]]; do
		pause
	done
	reply ok
}

wake_if_suspended() {
	[[ $wake_delay ]] || return 0
	monitor query-status
	[[ $answer == *'"suspended"'* ]] || return 0
	sleep "$wake_delay"
	wake_delay=
	monitor system_wakeup
}

save_snapshot() {
	monitor stop
	monitor migrate-set-parameters '"max-bandwidth": 100000000000'
	# The name appears only once the file is whole.
	monitor migrate '"uri": "exec:cat >snapshot.part && mv snapshot.part snapshot"'
	monitor_until '"(completed|failed)"' query-migrate
	[[ $answer == *'"completed"'* ]] || die "cannot save the guest: $answer"
	until [[ -f snapshot ]]; do
		pause
	done
}

# Answer requests until the guest has finished or has been saved for cloning.
serve_guest() {
	local line request a b c

	while receive 4 wake_if_suspended; do
		read -r request a b c <<<"$line"
		case $request in
		plug-hwrng) plug_hwrng "$a" ;;
		unplug-hwrng) unplug_hwrng ;;
		suspend)
			flush_output "$a" "$b"
			wake_delay=$c
			reply ok
			;;
		clone)
			if ! $clone || [[ -f snapshot ]]; then
				reply "a guest can be cloned once, under qemu-test/run --clone"
				continue
			fi
			flush_output "$a" "$b"
			stdout_base=$a stderr_base=$b
			save_snapshot
			break
			;;
		exit)
			flush_output "$a" "$b"
			await_console
			((status)) || status=$c
			break
			;;
		*) reply "unknown request" ;;
		esac
	done
	kill_machine
	check_console
}

# Each new QEMU draws its own generation ID, which is how a guest learns that it
# is a clone.
run_clones() {
	local copy saved_hwrng=$hwrng

	if [[ ! -f snapshot ]]; then
		((status == 0)) || return 0
		die "the command never called 'host clone'"
	fi
	for copy in 1 2; do
		hwrng=$saved_hwrng
		boot_machine -incoming "exec:cat snapshot"
		monitor_until '"status": "(paused|running)"' query-status
		monitor cont
		reply "ok $copy"
		serve_guest
	done
}
