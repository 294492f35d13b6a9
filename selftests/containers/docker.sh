#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# Usage, in the guest: docker.sh PREFIX TENANT DOCKER-DIRECTORY
# The manual's commands for Docker, with its defaults and then with user namespaces.
# shellcheck disable=SC2317 # check calls the functions

. selftests/containers/common.sh

readonly IMAGE=tenant

# Our CDI file goes where a system install puts it. The guest's own files are read-only.
prepare_host() {
	cp -r "$1" /tmp/docker && modprobe overlay && make_writable /etc &&
		rm -rf /etc/{cdi,docker,wallace.seed} && cp -r /tmp/prefix/etc/cdi /etc && mkdir /etc/docker &&
		mount -t tmpfs lib /var/lib && mount -t tmpfs opt /opt &&
		mkdir /tmp/image && cp /tmp/tenant /tmp/image &&
		printf 'FROM scratch\nCOPY tenant /\nUSER 1000:1001\n' >/tmp/image/Dockerfile
}

# start_daemon LAST-WORDS COMMAND...: as Docker's packages do, with systemd.
start_daemon() {
	: >"/tmp/$2.log"
	"${@:2}" &>"/tmp/$2.log" &
	until grep -q "$1" "/tmp/$2.log"; do
		kill -0 $! || { tail "/tmp/$2.log" && return 1; }
		sleep 1
	done
}

# start_docker HEADING: with the manual's daemon.json from under that heading.
start_docker() {
	[[ ! -e /run/docker.pid ]] || kill "$(</run/docker.pid)" || return
	while [[ -e /run/docker.pid ]]; do
		sleep 1
	done
	recipe "$1" json >/etc/docker/daemon.json
	start_daemon 'API listen on' dockerd --containerd /run/containerd/containerd.sock &&
		docker build --quiet --tag $IMAGE /tmp/image
}

# as_the_manual PATTERN CHECK...: runs the manual's one command that matches.
as_the_manual() {
	local line

	line=$(recipe Docker | grep -e "$1") && eval "${line%% IMAGE *} $IMAGE /tenant ${*:2}"
}

seeds_differ() {
	distinct 2 "$(as_the_manual '=seed IMAGE' seed)" "$(as_the_manual '=seed IMAGE' seed)"
}

derive_needs_the_master() {
	rm -f /etc/wallace.seed
	fails 125 'no /etc/wallace.seed' as_the_manual derive seed
}

seeds_replay() {
	eval "$(recipe 'Replaying a run')" &&
		equal "$(wallace seed --master /etc/wallace.seed --name worker-7 -)" "$(as_the_manual derive seed)"
}

root_is_remapped() {
	[[ $(docker info --format '{{.SecurityOptions}}') == *userns* ]]
}

docker_tests() {
	check "$1: a container that asks for nothing has no devices" \
		fails 1 'wallace_uniform: No such file' docker run $IMAGE /tenant devices
	check "$1: an unprivileged user reads and maps the devices" as_the_manual =all devices
	check "$1: wallace_uniform stands in for /dev/urandom" as_the_manual =urandom urandom
	check "$1: each container gets a new seed" seeds_differ
	check "$1: a derived seed without the master stops the container" derive_needs_the_master
	check "$1: so does a misspelt annotation" fails 125 'needs the annotation' \
		docker run --device wallace.local/random=derived --annotation wallace.seed.derived=w7 $IMAGE /tenant seed
	check "$1: with the master, it is the command's" seeds_replay
}

PATH=/tmp/docker:$PATH
prepare_host "$3" && start_daemon 'successfully booted' containerd || exit
check "Docker starts, and builds an image" start_docker Docker
[[ -e /run/docker.pid ]] || exit
docker_tests Docker
check "it does so with user namespaces" start_docker 'With user namespaces'
check "those are in force" root_is_remapped
docker_tests "Docker with user namespaces"
finish
