#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
#
# Usage, in the guest: kubernetes-guest.sh PROGRAMS
#
# Runs the pods that kubernetes.sh saved, as static pods of a real kubelet and containerd.
#
# shellcheck disable=SC2317 # check calls the functions

. selftests/containers/kubernetes-common.sh

[[ $WALLACE_KERNEL ]] || exit 2
readonly NODE=/tmp/cluster
PATH=$NODE/bin:$PATH:/usr/local/sbin

# prepare_node PROGRAMS
prepare_node() {
	mkdir -p $NODE/{bin,pods,upper,work,build/static} && cp "$1"/{containerd*,ctr,kubelet} $NODE/bin &&
		cp build/static/wallace $NODE/build/static && cd $NODE && ln -s "$TOP/packaging" . &&
		modprobe -a overlay veth && ip link set lo up && mount --make-rshared / &&
		mount -t overlay -o lowerdir=/etc,upperdir=$NODE/upper,workdir=$NODE/work etc /etc &&
		mount -t tmpfs lib /var/lib && mount -t tmpfs log /var/log && mount -t tmpfs tmp /var/tmp &&
		mount -t tmpfs sbin /usr/local/sbin && rm -rf /etc/{cni,containerd,containers,hosts,resolv.conf} &&
		mkdir -p /etc/{cni/net.d,containerd,containers} && touch /etc/resolv.conf &&
		echo 127.0.0.1 localhost >/etc/hosts || return

	cat >/etc/cni/net.d/pods.conflist <<-END
		{"cniVersion": "1.0.0", "name": "pods", "plugins": [
			{"type": "ptp", "ipam": {"type": "host-local", "subnet": "192.0.2.0/24"}}]}
	END
	cat >/etc/containerd/config.toml <<-END
		version = 2
		[timeouts]
		"io.containerd.timeout.shim.cleanup" = "1h"
		"io.containerd.timeout.shim.load" = "1h"
		"io.containerd.timeout.task.state" = "1h"
		[plugins."io.containerd.internal.v1.opt"]
		path = "$NODE/opt"
		[plugins."io.containerd.grpc.v1.cri"]
		sandbox_image = "localhost/pause:latest"
		cni.bin_dir = "/usr/lib/cni"
		[plugins."io.containerd.grpc.v1.cri".containerd]
		default_runtime_name = "runc"
		runtimes.runc.runtime_type = "io.containerd.runc.v2"
	END
	cat >kubelet.yaml <<-END
		apiVersion: kubelet.config.k8s.io/v1beta1
		kind: KubeletConfiguration
		staticPodPath: $NODE/pods
		enableServer: false
		address: 127.0.0.1
		readOnlyPort: 10255
		healthzPort: 0
		authentication: {webhook: {enabled: false}}
		authorization: {mode: AlwaysAllow}
		runtimeRequestTimeout: 1h
		makeIPTablesUtilChains: false
		localStorageCapacityIsolation: false
		imageGCHighThresholdPercent: 100
		evictionHard: {memory.available: 1Mi}
		volumePluginDir: $NODE/volume-plugins
	END
	echo '{"default": [{"type": "insecureAcceptAnything"}]}' >/etc/containers/policy.json
	cat >/etc/containers/containers.conf <<-END
		[engine]
		cgroup_manager = "cgroupfs"
		events_logger = "none"
		[network]
		network_backend = "cni"
		network_config_dir = "$NODE/networks"
	END
}

# daemon COMMAND...: restarts it, as systemd would. The kubelet gives up on a slow containerd.
daemon() {
	while :; do
		"$@"
		sleep 5
	done &>>"$1.log" &
}

run_containerd() {
	sh -ec "$(manual ini ExecStartPre | sed -n 's/^ExecStartPre=//p')" &&
		sh -c 'echo $$ >containerd.pid && exec containerd'
}

start_containerd() {
	prepare_node "$1" && follow '^install' &&
		manual toml base_runtime_spec >>/etc/containerd/config.toml || return
	daemon run_containerd
	eventually ctr --namespace k8s.io images import "$OUT/pause.tar" &&
		eventually ctr --namespace k8s.io images import "$OUT/simulation.tar"
}

# ctr waits only ten seconds for a connection.
builds_image() {
	follow 'podman build' && eventually follow 'podman save'
}

# final_phase POD
final_phase() {
	curl --silent --noproxy '*' http://127.0.0.1:10255/pods | jq -r --arg name "$1-localhost" '
		.items[]? | select(.metadata.name == $name).status.phase' | grep -xE 'Succeeded|Failed'
}

# start POD...
start() {
	local pod

	for pod; do
		# The kubelet ignores a name with a dot in front, and so never reads half a file.
		cp "$OUT/pods/$pod.json" pods/.new && mv pods/.new "pods/$pod.json" || return
	done
}

# end_as PHASE POD...: waits for them. POD.out gets all that a pod's containers printed.
end_as() {
	local pod phase status=0

	for pod in "${@:2}"; do
		phase=$(eventually final_phase "$pod")
		cut -d ' ' -f 4- /var/log/pods/*_"$pod"-localhost_*/*/*.log | tee "$pod.out"
		equal "$1" "$phase" || status=1
	done
	return $status
}

four_results_differ() {
	end_as Succeeded first-{0..3} &&
		equal 4 "$(cat first-?.out | grep -xE '[0-9]+\.[0-9]+' | sort -u | wc -l)"
}

replay_gives_the_same() {
	end_as Succeeded second-{0..3} && equal "$(cat first-?.out)" "$(cat second-?.out)"
}

retry_gives_the_same() {
	end_as Succeeded retried && cmp first-2.out retried.out
}

one_pod_replays_outside() {
	cp "$OUT/master.seed" . && follow 'name simulation-2' >pod.seed &&
		PYTHONPATH=$OUT/../python/site /usr/bin/python3 "$TOP/userspace/examples/seeded-walk.py" pod.seed |
		cmp first-2.out
}

seed_is_private_and_in_memory() {
	# The size tells the volume's own tmpfs from the guest's, on which every volume lies.
	grep -E '^tmpfs /run/wallace tmpfs ro,.*size=1024k' probe.out && grep -x 'mode 600 of 1000' probe.out
}

# The probe prints every file that it can read in the places where volumes are mounted.
finds_only_its_own_seed() {
	grep -x "/run/wallace/seed:$(wallace seed --master "$OUT/master.seed" --name simulation-0 -)" probe.out &&
		! grep -E "$(<"$OUT/master.seed")|/run/master|serviceaccount" probe.out
}

bad_master_stops_the_pod() {
	end_as Failed damaged && equal 1 "$(wc -l <damaged.out)" && grep '4 hex digits' damaged.out
}

spec_needs_no_module() {
	rmmod wallace && wallace-containerd-spec && jq -e '.linux.devices == []' /run/wallace-containerd.json
}

# Another driver takes the first number, as it might at a boot. A kubelet with no API server cannot
# look up a RuntimeClass, so the class's handler becomes containerd's default.
handler_gives_the_devices() {
	modprobe nvme-fabrics && equal "$first_number" "$(stat -c %Lr /dev/nvme-fabrics)" &&
		insmod "$WALLACE_MODULES/wallace.ko" &&
		sed -i "/^default_runtime_name/s/runc/$(<"$OUT/handler")/" /etc/containerd/config.toml &&
		kill "$(<containerd.pid)" && eventually grep -q wallace_ /run/wallace-containerd.json &&
		eventually ctr version && start class && end_as Succeeded class && cmp first-0.out class.out
}

first_number=$(stat -c %Lr /dev/wallace_uniform)
# Not through check, which would wait for the daemons to close its pipe.
start_containerd "$1" &>$NODE.log || { tail $NODE.log $NODE/*.log && exit 1; }

check "the Containerfile builds with no network, and containerd loads the image" builds_image
daemon kubelet --config kubelet.yaml --hostname-override localhost --housekeeping-interval 1m
start first-{0..3} probe
check "the Job's four pods give four different results" four_results_differ
check "an init container that runs again neither fails nor asks" end_as Succeeded probe
check "the seed is the user's alone, read-only and in memory" seed_is_private_and_in_memory
check "the application finds its seed, but neither the master nor a token" finds_only_its_own_seed
check "a pod that does not ask has no devices" grep 'wallace_uniform: No such file' probe.out
start second-{0..3} retried damaged
check "the manual's command reproduces a pod's result outside the cluster" one_pod_replays_outside
check "the pods of the Job's second run give the same four results" replay_gives_the_same
check "a retried pod gives the result of its index" retry_gives_the_same
check "a damaged master stops the pod before the application starts" bad_master_stops_the_pod
check "containerd's specification is written without the module too" spec_needs_no_module
check "the RuntimeClass's handler gives the devices at their new numbers, and the same result" \
	handler_gives_the_devices
finish
