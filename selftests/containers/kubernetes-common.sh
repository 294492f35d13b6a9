# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash
# What the host's and the guest's halves of the Kubernetes suite share.

. selftests/tap.sh

readonly TOP=$PWD
# The images, and the master seed and pods that the host's half leaves for the guest's.
# shellcheck disable=SC2034 # for both halves
OUT=$(realpath "$BUILD/kubernetes")

# manual LANGUAGE PATTERN: the one code block of the page that matches.
manual() {
	awk -v fence="\`\`\`$1" -v pattern="$2" '
		$0 == "```" && inside && block ~ pattern { printf "%s", block; found++ }
		/^```/ { inside = $0 == fence; block = ""; next }
		{ block = block $0 "\n" }
		END { exit found != 1 }' "$TOP/docs/kubernetes.md"
}

# follow PATTERN: runs the page's commands that match.
follow() {
	local commands

	commands=$(manual sh "$1") && bash -e -o pipefail -c "$commands"
}

# eventually COMMAND...: tries for an hour, ever more seldom, as each try slows a busy host further.
eventually() {
	local start=$SECONDS

	until "$@"; do
		((SECONDS - start < 3600)) && sleep $((2 + (SECONDS - start) / 10)) || return
	done
}
