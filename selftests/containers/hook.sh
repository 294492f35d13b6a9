#!/bin/bash
# SPDX-License-Identifier: GPL-2.0 OR MIT
# wallace hook on bad input, natively. Nothing here gets as far as a mount.
# shellcheck disable=SC2317 # check calls the functions

. selftests/tap.sh
PATH=$(realpath "$BUILD"):$PATH
bundle=$(mktemp -d) && trap 'rm -rf "$bundle"' EXIT || exit

# state [ID [PID [BUNDLE]]], each as JSON
state() {
	echo "{\"id\": ${1:-\"c\"}, \"pid\": ${2:-$$}, \"bundle\": ${3:-\"$bundle\"}}"
}

# hook STATE [OPTION...]
hook() {
	wallace hook "${@:2}" <<<"$1"
}

# with_config CONFIG [STATE [OPTION...]]
with_config() {
	echo "$1" >"$bundle/config.json"
	hook "${2:-$(state)}" "${@:3}"
}

with_uid() {
	with_config "{\"root\": {\"path\": \".\"}, \"process\": {\"user\": {\"uid\": $1}}}"
}

annotated() {
	hook "{\"annotations\": {$1}, $(state | cut -c2-)"
}

endless() {
	yes ' ' | wallace hook
}

sound='{"root": {"path": "."}, "process": {"rlimits": [{"hard": 18446744073709551615}]}}'
long=$(printf 'n%.0s' {1..5000})

check "no input is refused" fails 2 'not JSON' hook ''
check "truncated JSON is refused" fails 2 'not JSON' hook '{"id": "c", "pi'
check "deep nesting is refused" fails 2 'not JSON' hook "${long//n/[}"
check "endless input is refused" fails 2 'longer than 16 MiB' endless
check "an array is refused" fails 2 'needs an id' hook '[]'
check "a state without a pid is refused" fails 2 pid hook '{"id": "c", "bundle": "/"}'
check "an id that is no string is refused" fails 2 'needs an id' hook "$(state 7)"
check "an id with a NUL is refused" fails 2 'not JSON' hook "$(state '"a\u0000b"')"
check "a long id is refused" fails 2 'longer than 4096' hook "$(state "\"$long\"")"
for pid in 0 -1 1.5 4294967297 1e300; do
	check "pid $pid is refused" fails 2 'pid is out of range' hook "$(state '' $pid)"
done
for value in '""' 7; do
	check "wallace.seed.derive=$value is refused" fails 2 "seed's name" annotated "\"wallace.seed.derive\": $value"
done
check "two different names are refused" fails 2 'different names' \
	annotated '"wallace.seed.derive": "true", "wallace.seed.name": "w7"'
check "--urandom takes no master" fails 2 'no seed' hook '' --urandom --master x
check "a relative bundle is refused" fails 2 absolute hook "$(state '' '' '"."')"
check "a bundle without config.json is refused" fails 2 'config.json: No such' hook "$(state)"
check "a config.json that is not JSON is refused" fails 2 'config.json is not JSON' with_config '{'
check "one without a root is refused" fails 2 root.path with_config '{}'
check "a long root is refused" fails 2 'too long' with_config "{\"root\": {\"path\": \"$long\"}}"
check "a long label is refused" fails 2 'too long' \
	with_config "{\"root\": {\"path\": \".\"}, \"linux\": {\"mountLabel\": \"$long\"}}"
for uid in -1 4294967295 '"root"'; do
	check "uid $uid is refused" fails 2 'uid|user' with_uid "$uid"
done
check "a missing master is refused" fails 2 'missing: No such' \
	with_config "$sound" '' --master "$bundle/missing"
check "a process that is not there is refused" fails 1 "container's process" \
	with_config "$sound" "$(state '' 2147483647)"
check "a process in our own mount namespace is refused" fails 1 'no mount namespace' \
	with_config "$sound"
check "none of them has made a file" equal config.json "$(ls -A "$bundle")"
finish
