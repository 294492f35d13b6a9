#!/bin/sh
# SPDX-License-Identifier: GPL-2.0 OR MIT
# The module comes and goes, and so do its hwrng and a CPU. WALLACE_LOADS is how often.
. selftests/guest/common.sh

held_by_a_file() {
	exec 3</dev/wallace_normal
	! rmmod wallace
}

held_by_a_mapping() {
	"$BUILD/selftests/guest/hold" sh -c '! rmmod wallace'
}

reloads() {
	for _ in $(seq "$1"); do
		rmmod wallace && load || return
	done
	devices_work
}

can_force_a_back_end() {
	best=$(state backend)
	rmmod wallace && ! load backend=mmx && load backend=generic require_hwrng=1 &&
		equal generic "$(state backend)" && "$BUILD/selftests/native/golden" &&
		reloads 1 && equal "$best" "$(state backend)"
}

survives_unplugging() {
	host unplug-hwrng && reseeds_as absent && [ "$(state hwrng_age)" != never ] &&
		host plug-hwrng && reseeds_as ok
}

# The sample's timers draw values all the while, and move to the CPU that stays.
survives_cpu_hotplug() {
	taskset 2 insmod "$WALLACE_MODULES/samples/wallace_jitter.ko" || return
	for online in 0 1 0 1; do
		echo $online >/sys/devices/system/cpu/cpu1/online && sleep 0.2 || return
	done
	ticks=$(cat /sys/module/wallace_jitter/parameters/ticks)
	rmmod wallace_jitter && [ "$ticks" -gt 50 ] &&
		taskset 2 insmod "$WALLACE_MODULES/samples/wallace_jitter.ko" && rmmod wallace_jitter
}

[ -d /sys/bus/acpi/drivers/vmgenid ] || [ -d /sys/bus/platform/drivers/vmgenid ] || not=un
check "the status says whether the kernel can report a clone" \
	reports_clone_detection "${not:-}supported"
check "the vector back end is the best that the CPU has" \
	equal "$(wallace status | sed -n 's/^process_backend *//p')" "$(state backend)"
check "rmmod is refused while a file is open" held_by_a_file
check "rmmod is refused while only a mapping is held" held_by_a_mapping
check "${WALLACE_LOADS:=3} loads and unloads" reloads "$WALLACE_LOADS"
check "a back end can be forced, and gives the same samples" can_force_a_back_end
check "the hwrng can be unplugged and plugged in again" survives_unplugging
check "a CPU can go and come back" survives_cpu_hotplug
finish
