# SPDX-License-Identifier: GPL-2.0 OR MIT
# shellcheck shell=bash

# quoted PAGE LANGUAGE: the code blocks of that language in a page of the manual.
quoted() {
	sed -n "/^\`\`\`$2\$/,/^\`\`\`\$/{/^\`\`\`/!p}" "$1"
}
