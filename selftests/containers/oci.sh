# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash disable=SC2016 # $-names in quotes are jq's
# The guest's tests of a bare OCI runtime, on bundles made from config.json.

readonly MASTER='.hooks.createRuntime[0].args += ["--master", "/tmp/master"]'
readonly LIMIT_MIB=32

# bundle ID JQ-FILTER CHECK...: makes /tmp/ID, and sets $root.
bundle() {
	local id=$1 filter=$2

	shift 2
	root=/tmp/$id/rootfs
	rm -rf "/tmp/$id"
	mkdir -p "$root"/{dev,proc}
	ln /tmp/tenant "$root"
	jq ".process.args += \$ARGS.positional | $filter" selftests/containers/config.json \
		--args "$@" >"/tmp/$id/config.json"
}

# start ID: any failure is status 1. crun shows a hook's messages only in a file.
start() {
	local status=0

	: >/tmp/hook-errors
	"$runtime" run --bundle "/tmp/$1" "$1" || status=1
	cat /tmp/hook-errors >&2
	return $status
}

run() {
	bundle "$@" && start "$1"
}

# A filter that hands over the devices.
with_devices() {
	stat -c '.linux.devices += [{path: "%n", type: "c", major: %Hr, minor: %Lr, fileMode: 438}] |
		.linux.resources.devices += [{allow: true, type: "c", major: %Hr, minor: %Lr,
		access: "rw"}] |' /dev/wallace_*
	echo .
}

# with_user_namespace FIRST COUNT: maps that many ids, to the same plus 100000.
with_user_namespace() {
	echo ".linux.namespaces += [{type: \"user\"}] | .linux[\"uidMappings\", \"gidMappings\"] =
		[{containerID: $1, hostID: $((100000 + $1)), size: $2}]"
}

seeds_differ() {
	bundle a . seed && distinct 2 "$(start a)" "$(start a)"
}

seeds_replay() {
	equal "$(derived a)" "$(run a "$MASTER" seed)" &&
		equal "$(derived a)" "$(start a)" &&
		equal "$(derived w7)" "$(run b "$MASTER"' | .annotations."wallace.seed.name" = "w7"' seed)"
}

seed_leaves_no_trace() {
	distinct 1 "$(run a . seed)" &&
		equal /tmp/a/rootfs/tenant "$(find /tmp/a/rootfs -type f)" &&
		! grep /run/wallace /proc/self/mounts
}

read_only_root() {
	distinct 1 "$(run a '.root.readonly = true' seed)"
}

# The runtime's own tmpfs at /run must be there before the hook looks.
read_only_medium() {
	local seed

	bundle a '.mounts += [{destination: "/run", type: "tmpfs", source: "tmpfs"}]' seed
	mkdir "$root/run" && mount --bind -o ro "$root" "$root" || return
	seed=$(start a)
	umount "$root" && distinct 1 "$seed"
}

# user_namespace FIRST COUNT
user_namespace() {
	bundle a "$(with_devices) | $(with_user_namespace "$@")" devices seed
	chown $((100000 + $1)):$((100000 + $1)) "$root"
	distinct 1 "$(start a)"
}

# linked PATH TARGET: an image where PATH is a link, beside a directory that it must not reach.
linked() {
	rm -rf /tmp/outside && mkdir /tmp/outside
	bundle a . seed
	mkdir -p "$root${1%/*}" && ln -s "$2" "$root$1"
}

outside_is_untouched() {
	equal /tmp/outside "$(find /tmp/outside)" && ! grep /tmp/outside /proc/self/mounts
}

link_is_refused() {
	linked "$@" && fails 1 "$1 is no directory" start a && outside_is_untouched
}

link_stays_inside() {
	linked /run "$1" && mkdir -p "$root/tmp/outside" && distinct 1 "$(start a)" &&
		outside_is_untouched
}

needs_devices_granted() {
	fails 1 'wallace_uniform: No such file' run a . devices &&
		run a "$(with_devices)" devices
}

# over_urandom JQ-FILTER
over_urandom() {
	bundle a "$1"' | .hooks.createRuntime[0].args += ["--urandom"]' urandom
	chown 100000:100000 "$root" && start a
}

# Without --master, the hook looks in the host's /etc.
derive_needs_its_master() {
	local derive='.annotations."wallace.seed.derive" = "w7"'

	fails 1 'no /etc/wallace.seed' run a "$derive" seed &&
		equal "$(derived w7)" "$(run a "$MASTER | $derive" seed)"
}

# The container has the node, but not the right to open it.
cgroup_is_named() {
	fails 1 'device cgroup.*--device wallace.local' \
		run a "$(with_devices) | .linux.resources.devices |= .[:1]" library
}

oom_kills() {
	sed -n 's/^oom_kill //p' "$1"
}

# hoarder_is_stopped files|rings KIB-EACH: the least that one of them holds.
hoarder_is_stopped() {
	local group=/sys/fs/cgroup/hoard kills count neighbour input

	bundle n "$(with_devices)" neighbour
	bundle h "$(with_devices) | .linux.cgroupsPath = \"/hoard/h\" |
		.linux.resources.memory.limit = $((LIMIT_MIB << 20))" "$1"
	kills=$(oom_kills /proc/vmstat)
	mkdir "$group" && mkfifo /tmp/n/{in,out} || return
	start n </tmp/n/in >/tmp/n/out &
	neighbour=$!
	exec {input}>/tmp/n/in
	read -r </tmp/n/out || return

	count=$(start h | tail -n 1)
	exec {input}>&-
	echo "it held $count"
	wait "$neighbour" && equal 1 "$(oom_kills "$group/memory.events")" &&
		equal $((kills + 1)) "$(oom_kills /proc/vmstat)" &&
		((count * $2 <= LIMIT_MIB << 10 && count * $2 >= LIMIT_MIB << 8)) &&
		rmdir "$group" && equal 0 "$(</sys/module/wallace/refcnt)"
}

oci_tests() {
	runtime=$1
	check "$1: each start has a new seed, which only the container's user can read" seeds_differ
	check "$1: a master gives the same seed again, by id or by annotation" seeds_replay
	check "$1: wallace.seed.derive gives the derived seed, or stops the container" derive_needs_its_master
	check "$1: the seed is not in the image, and its mount is not on the host" \
		seed_leaves_no_trace
	check "$1: a read-only root gets a seed" read_only_root
	check "$1: a root on a read-only medium gets a seed, given a tmpfs at /run" read_only_medium
	check "$1: a user namespace gets a seed and the devices" user_namespace 0 65536
	# runc has no such containers.
	[[ $1 == runc ]] || check "$1: so does one with no root in it" user_namespace 1000 2
	check "$1: /run as a link out of the root is refused" link_is_refused /run /tmp/outside
	check "$1: /run/wallace as a link out of the root is refused" \
		link_is_refused /run/wallace ../../../../outside
	check "$1: /run/wallace as a link to the container's /proc is refused" \
		link_is_refused /run/wallace /proc
	check "$1: an absolute link at /run resolves within the root" link_stays_inside /tmp/outside
	check "$1: so does one that climbs" link_stays_inside ../../../../tmp/outside
	check "$1: an unprivileged user reads and maps the devices, once they are passed in" \
		needs_devices_granted
	check "$1: where the device cgroup denies them, the library names the cure" cgroup_is_named
	check "$1: wallace_uniform stands in for /dev/urandom" over_urandom "$(with_devices)"
	check "$1: it does so in a user namespace too" \
		over_urandom "$(with_devices) | $(with_user_namespace 0 65536)"
	check "$1: without the device, that stops the container" fails 1 'not been given' over_urandom .
	check "$1: so does another device under its name" fails 1 'not been given' \
		over_urandom '.linux.devices += [{path: "/dev/wallace_uniform", type: "c", major: 1, minor: 5}]'
	check "$1: endless files end at the container's memory limit, and spare a neighbour" \
		hoarder_is_stopped files 32
	check "$1: endless rings do the same" hoarder_is_stopped rings 1024
}
