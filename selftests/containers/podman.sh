# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash
# The guest's tests of podman. Our files are where a system install puts them, and podman is told
# nothing of them. Its options here only make up for the guest's want of systemd and a network.

readonly CDI=wallace.local/random IMAGE=localhost/tenant
readonly CONTAINER=(--network none --pull never --user 1000:1001
	--ulimit nofile=1024 --ulimit nproc=1024)

# pod PODMAN-ARGUMENT..., through the command in $as if there is one.
pod() {
	"${as[@]}" podman --cgroup-manager cgroupfs --events-backend none "$@"
}

# pod_run RUNTIME RUN-ARGUMENT...
pod_run() {
	pod --runtime "$1" run "${CONTAINER[@]}" "${@:2}"
}

prepare_podman() {
	modprobe overlay && make_writable /etc && make_writable /usr/share/containers &&
		rm -rf /etc/{cdi,wallace.seed} /usr/share/containers/oci &&
		cp -r /tmp/prefix/etc/cdi /etc && cp -r /tmp/prefix/share/containers /usr/share &&
		mount -t tmpfs lib /var/lib && mount -t tmpfs tmp /var/tmp &&
		mount -t tmpfs containers /etc/containers && mkdir -p /etc/containers/networks &&
		echo '{"default": [{"type": "insecureAcceptAnything"}]}' >/etc/containers/policy.json &&
		printf '[network]\nnetwork_backend = "cni"\nnetwork_config_dir = "/tmp/networks"\n' \
			>/etc/containers/containers.conf &&
		mkdir -m 777 /tmp/networks && tar -C /tmp -c tenant | pod import -q - $IMAGE
}

podman_seeds_differ() {
	distinct 2 "$(pod_run crun "$@" $IMAGE /tenant seed)" \
		"$(pod_run crun "$@" $IMAGE /tenant seed)"
}

# The manual's own lines.
# shellcheck disable=SC2034 # they use $runtime
podman_seeds_replay() {
	local recipe runtime seed

	recipe=$({ recipe 'Replaying a run' && recipe Podman | grep derive; } |
		sed "s|^podman run \(.*\) IMAGE ...|pod_run \$runtime --read-only \1 $IMAGE /tenant seed|")
	for runtime in crun runc; do
		seed=$(eval "$recipe") &&
			equal "$(wallace seed --master /etc/wallace.seed --name worker-7 -)" "$seed" ||
			return
	done
}

bad_master_stops_a_container() {
	echo 1234 >/etc/wallace.seed &&
		fails 126 '4 hex digits' pod_run runc --annotation wallace.seed.name=w $IMAGE /tenant seed
}

# As after a boot at which another driver came first. The second container is the control.
cdi_follows_new_numbers() {
	local before

	before=$(stat -c %Lr /dev/wallace_uniform) &&
		pod create "${CONTAINER[@]}" --name by-cdi --device "$CDI=all" $IMAGE /tenant devices &&
		pod create "${CONTAINER[@]}" --name by-path --device /dev/wallace_uniform:/dev/urandom \
			$IMAGE /tenant urandom &&
		rmmod wallace && modprobe nvme-fabrics && insmod "$WALLACE_MODULES/wallace.ko" &&
		equal "$before" "$(stat -c %Lr /dev/nvme-fabrics)" && pod start --attach by-cdi &&
		fails 1 'not wallace_uniform' pod start --attach by-path
}

podman_keeps_no_seed() {
	local seed

	seed=$(pod_run crun --name kept --log-driver none --device "$CDI=seed" $IMAGE \
		/tenant seed) && distinct 1 "$seed" && pod commit -q kept localhost/committed &&
		pod save -q --format docker-dir -o /tmp/saved localhost/committed || return
	grep -rq wallace_uniform /tmp/saved && ! grep -r "$seed" /tmp/saved /var/lib/containers
}

# A user with subordinate ids, as useradd would make.
rootless() {
	local as=(setpriv --reuid nobody --regid nogroup --clear-groups
		env -C /tmp HOME=/tmp/home XDG_RUNTIME_DIR=/tmp/home/run)

	echo nobody:100000:65536 >/tmp/subids
	mount --bind /tmp/subids /etc/subuid && mount --bind /tmp/subids /etc/subgid &&
		install -d -o nobody -m 700 /tmp/home /tmp/home/run && rm -rf /tmp/networks/* &&
		tar -C /tmp -c tenant | pod import -q - $IMAGE &&
		distinct 1 "$(pod_run crun --annotation wallace.seed=1 --device "$CDI=all" \
			--device "$CDI=urandom" $IMAGE /tenant devices urandom seed)"
}

podman_tests() {
	local as=()

	check "podman: imports the test image" prepare_podman
	check "podman: a container that does not ask gets no seed" \
		fails 1 'seed: No such file' pod_run crun $IMAGE /tenant seed
	check "podman: those that ask get different seeds" \
		podman_seeds_differ --annotation wallace.seed=1
	check "podman: so do named ones, on a host with no master" \
		podman_seeds_differ --annotation wallace.seed.name=worker-7
	check "podman: there wallace.seed.derive stops the container" fails 126 'no /etc/wallace.seed' \
		pod_run runc --annotation wallace.seed.derive=worker-7 $IMAGE /tenant seed
	check "podman: the manual's way to replay gives the derived seed, under crun and runc" \
		podman_seeds_replay
	check "podman: a damaged master stops a named container" bad_master_stops_a_container
	check "podman: one with no name does not use the master" \
		podman_seeds_differ --annotation wallace.seed=1
	check "podman: CDI gives a seed, and it is in no layer of a committed image" \
		podman_keeps_no_seed
	check "podman: CDI lets an unprivileged user read and map the devices" \
		pod_run crun --device "$CDI=all" $IMAGE /tenant devices
	check "podman: CDI puts wallace_uniform over /dev/urandom" \
		pod_run runc --device "$CDI=urandom" $IMAGE /tenant urandom
	check "podman: CDI follows the devices to new numbers, where a path gets another driver's" \
		cdi_follows_new_numbers
	check "podman: without root, a container gets the devices, our urandom and a seed" rootless
}
