# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash
# The guest's tests of podman, with the installed CDI specification and hook configuration.

readonly HOOKS=/tmp/prefix/share/containers/oci/hooks.d CDI=wallace.local/random
readonly IMAGE=localhost/tenant

# pod PODMAN-ARGUMENT..., through the command in $as if there is one.
pod() {
	"${as[@]}" podman --cgroup-manager cgroupfs --events-backend none "$@"
}

# pod_run RUNTIME HOOKS-DIRECTORY RUN-ARGUMENT...
pod_run() {
	pod --runtime "$1" --hooks-dir "$2" run --network none --pull never --user 1000:1001 \
		--ulimit nofile=1024 --ulimit nproc=1024 "${@:3}"
}

prepare_podman() {
	mkdir -p /run/cdi /tmp/master-hooks && cp /tmp/prefix/etc/cdi/wallace.json /run/cdi &&
		jq '.hook.args += ["--master", "/tmp/master"]' "$HOOKS/wallace.json" \
			>/tmp/master-hooks/wallace.json &&
		mount -t tmpfs lib /var/lib && mount -t tmpfs tmp /var/tmp &&
		mount -t tmpfs containers /etc/containers && mkdir -p /etc/containers/networks &&
		echo '{"default": [{"type": "insecureAcceptAnything"}]}' >/etc/containers/policy.json &&
		printf '[network]\nnetwork_backend = "cni"\nnetwork_config_dir = "/tmp/networks"\n' \
			>/etc/containers/containers.conf &&
		mkdir -m 777 /tmp/networks && tar -C /tmp -c tenant | pod import -q - $IMAGE
}

podman_seeds_differ() {
	distinct 2 "$(pod_run crun "$HOOKS" --annotation wallace.seed=1 $IMAGE /tenant seed)" \
		"$(pod_run crun "$HOOKS" --annotation wallace.seed=1 $IMAGE /tenant seed)"
}

podman_seeds_replay() {
	local runtime

	for runtime in crun runc; do
		equal "$(derived w7)" "$(pod_run "$runtime" /tmp/master-hooks --read-only \
			--annotation wallace.seed.name=w7 $IMAGE /tenant seed)" || return
	done
}

podman_keeps_no_seed() {
	local seed

	seed=$(pod_run crun "$HOOKS" --name kept --log-driver none --device "$CDI=seed" $IMAGE \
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
		distinct 1 "$(pod_run crun "$HOOKS" --annotation wallace.seed=1 --device "$CDI=all" \
			$IMAGE /tenant devices seed)"
}

podman_tests() {
	local as=()

	check "podman: imports the test image" prepare_podman
	check "podman: a container that does not ask gets no seed" \
		fails 1 'seed: No such file' pod_run crun "$HOOKS" $IMAGE /tenant seed
	check "podman: those that ask get different seeds" podman_seeds_differ
	check "podman: a master and a name give the same seed under crun and runc" \
		podman_seeds_replay
	check "podman: CDI gives a seed, and it is in no layer of a committed image" \
		podman_keeps_no_seed
	check "podman: CDI lets an unprivileged user read and map the devices" \
		pod_run crun "$HOOKS" --device "$CDI=all" $IMAGE /tenant devices
	check "podman: CDI puts wallace_uniform over /dev/urandom" \
		pod_run runc "$HOOKS" --device "$CDI=urandom" $IMAGE /tenant urandom
	check "podman: without root, a container gets the devices and a seed" rootless
}
