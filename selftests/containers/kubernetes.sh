#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
#
# Usage: kubernetes.sh PROGRAMS
#
# Follows docs/kubernetes.md against a real API server and Job controller on the loopback interface,
# and saves the pods that they make for kubernetes-guest.sh to run. Under emulation on a busy host,
# an API server misses its own deadlines, and the guest has no network to reach this one.
#
# shellcheck disable=SC2317 # check calls the functions

. selftests/containers/kubernetes-common.sh

readonly JOB=packaging/containers/job.yaml INDEX=batch.kubernetes.io/job-completion-index
PATH=$1:$(realpath "$BUILD"):$PATH
scratch=$(mktemp -d) || exit
# shellcheck disable=SC2046 # one word for each daemon
trap 'kill -KILL $(jobs -p) 2>/dev/null; wait 2>/dev/null; rm -rf "$scratch"' EXIT
export KUBECONFIG=$scratch/kubeconfig KUBECACHEDIR=$scratch/cache

free_ports() {
	python3 -c 'import socket
print(*(s.getsockname()[1] for s in [socket.create_server(("127.0.0.1", 0)) for _ in range(3)]))'
}

ready_or_dead() {
	kubectl get --raw /readyz || ! kill -0 "$1"
}

start_control_plane() {
	local api etcd peer token

	read -r api etcd peer < <(free_ports) && token=$(wallace seed -) &&
		openssl ecparam -name prime256v1 -genkey -noout -out accounts.key || return
	echo "$token,admin,admin,system:masters" >tokens
	cat >"$KUBECONFIG" <<-END
		apiVersion: v1
		kind: Config
		clusters:
		- name: test
		  cluster: {server: "https://127.0.0.1:$api", certificate-authority: apiserver.crt}
		users: [{name: admin, user: {token: "$token"}}]
		contexts: [{name: test, context: {cluster: test, user: admin}}]
		current-context: test
	END

	etcd --{listen,advertise}-client-urls="http://127.0.0.1:$etcd" \
		--listen-peer-urls "http://127.0.0.1:$peer" &
	kube-apiserver --etcd-servers "http://127.0.0.1:$etcd" --cert-dir . --secure-port "$api" \
		--{bind,advertise}-address=127.0.0.1 --endpoint-reconciler-type none \
		--token-auth-file tokens --service-account-{signing-,}key-file=accounts.key \
		--service-account-issuer https://localhost --service-cluster-ip-range 198.51.100.0/24 &
	eventually ready_or_dead $! &&
		kubectl label namespace default pod-security.kubernetes.io/enforce=restricted || return
	kube-controller-manager --kubeconfig "$KUBECONFIG" --leader-elect=false --secure-port 0 \
		--controllers job,garbagecollector,serviceaccount &
	eventually kubectl get serviceaccount default
}

# pending JOB INDEX: prints that pod, if it is waiting for a node.
pending() {
	kubectl get pods -l "job-name=$1,$INDEX=$2" --field-selector status.phase=Pending -o json |
		jq '.items[0] // empty' | grep .
}

# save JOB INDEX NAME
#
# A kubelet with no API server cannot run a pod that refers to other objects. So the Secret becomes
# a downwardAPI volume, which the kubelet writes in the same way, with the same links and modes.
save() {
	eventually pending "$1" "$2" >pod.json && kubectl get secrets -o json >secrets.json &&
		jq --arg name "$3" --slurpfile secrets secrets.json '
		(.spec.volumes[].secret.secretName // empty) as $secret
		| ($secrets[0].items[] | select(.metadata.name == $secret).data) as $data
		| .metadata |= {name: $name, labels,
			annotations: (.annotations + ($data | map_values(@base64d)))}
		| (.spec.volumes[] | select(.secret)) |= {name, downwardAPI: {
			defaultMode: .secret.defaultMode,
			items: ($data | keys | map({path: .,
				fieldRef: {fieldPath: "metadata.annotations[\u0027\(.)\u0027]"}}))}}
		| del(.status, (.spec | .serviceAccount, .serviceAccountName, .runtimeClassName))
		' pod.json >"$OUT/pods/$3.json"
}

# report PHASE POD: as a kubelet would.
report() {
	kubectl patch "$2" --subresource status -p "{\"status\": {\"phase\": \"$1\"}}"
}

# start_job NAME
start_job() {
	local index

	kubectl apply --dry-run=server --warnings-as-errors -f $JOB && follow "apply -f $JOB" || return
	for index in 0 1 2 3; do
		save simulation $index "$1-$index" || return
	done
}

first_run() {
	follow 'create secret' && cp master.seed "$OUT" && start_job first
}

# With no kubelet the logs are empty, but kubectl complains if it finds no such pod or container.
job_completes() {
	local pod said

	for pod in $(kubectl get pods -o name); do
		report Succeeded "$pod" || return
	done
	said=$(follow 'kubectl wait' 2>&1) && equal "job.batch/simulation condition met" "$said"
}

second_run() {
	follow 'kubectl delete' && equal "" "$(kubectl get pods -o name)" && start_job second
}

failed_pod_is_replaced() {
	report Failed "$(kubectl get pods -l $INDEX=2 -o name)" && save simulation 2 retried
}

# variant NAME PATCH FILTER: saves a pod of the manual's Job, changed by kubectl and then by jq.
variant() {
	kubectl patch --local -f $JOB -p "$2" -o json |
		jq ".metadata.name = \"$1\" | .spec.template.spec |= ($3)" |
		kubectl create --warnings-as-errors -f - && save "$1" 0 "$1"
}

# A terminal is what would make the second init container ask.
probes() {
	variant probe {} '
		.initContainers += [.initContainers[0] + {name: "again", stdin: true, tty: true}]
		| .containers[0].command = ["sh", "-c", "cat /proc/mounts
			stat -c \"mode %a of %u\" /run/wallace/seed
			grep -rs ^ /run /etc /dev/shm; /tenant devices; true"]' &&
		kubectl create secret generic damaged --from-literal=seed=1234 &&
		variant damaged {} '(.volumes[].secret // empty).secretName = "damaged"'
}

# with_devices NAME PATTERN
with_devices() {
	variant "$1" "$(manual yaml "$2")" \
		'.containers[0].command = ["sh", "-c", "/tenant devices && python3 /seeded-walk.py"]'
}

runtime_class() {
	follow 'kind: RuntimeClass' && with_devices class runtimeClassName &&
		kubectl get runtimeclass "$(jq -r .spec.runtimeClassName pod.json)" -o 'jsonpath={.handler}' \
			>"$OUT/handler"
}

device_plugin() {
	follow 'apply -f packaging/containers/device-plugin' && with_devices plugin wallace.local/random &&
		jq -e '.spec.containers[0].resources.limits["wallace.local/random"]' pod.json
}

rm -rf "$OUT/pods" && mkdir "$OUT/pods" && cd "$scratch" && ln -s "$TOP/packaging" . || exit
# Not through check, which would wait for the daemons to close its pipe.
start_control_plane &>log || { tail -n 30 log && exit 1; }

check "the namespace refuses a pod that is not restricted" \
	fails 1 'violates PodSecurity "restricted' kubectl run root --image localhost/simulation
check "it admits the manual's Job, and a pod for each index" first_run
check "the manual's commands wait for the Job, and find each index's pod" job_completes
check "deleting the Job leaves no pod, and it starts again" second_run
check "a failed pod is replaced by one of the same index" failed_pod_is_replaced
check "pods that probe the seed and damage the master are admitted" probes
check "a pod with the RuntimeClass is still restricted" runtime_class
check "the device plugin's manifest is valid, and a pod that uses it is still restricted" device_plugin
finish
