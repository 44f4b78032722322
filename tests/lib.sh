# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# For the suites that tests/run starts in the toolchain root. A suite prints a
# line that begins with "ok" or "not ok" for each of its tests.

# shellcheck source=scripts/guest/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../scripts/guest/lib.sh"
# shellcheck source=tests/selftests/lib-assert.sh
. "$TOP/tests/selftests/lib-assert.sh"

# Mainline's boards that have one of these chips, under arch/ in its source.
# shellcheck disable=SC2034 # the suites use it
MAINLINE_BOARDS=(arm/boot/dts/aspeed/aspeed-bmc-facebook-fuji-data64.dts
	arm64/boot/dts/freescale/imx8mm-tx8m-1610-moduline-{iv-306-d,mini-111}.dts)

# check DESCRIPTION COMMAND...: passes if COMMAND, which may be a function and
# stops at its first failure, succeeds. Its output is shown only if it fails.
check() {
	local description=$1 output
	shift
	output=$(mktemp)
	("$@") >"$output" 2>&1 </dev/null &
	if wait $!; then
		echo "ok - $description"
	else
		tail -n 40 "$output" | sed 's/^/# /'
		echo "not ok - $description"
	fi
	rm -f "$output"
}

# skip DESCRIPTION REASON
skip() {
	echo "ok - $1 # SKIP $2"
}

# recipe PAGE NAME: prints the block that follows the comment ".. recipe: NAME" in the manual.
recipe() {
	awk -v marker=".. recipe: $2" '$0 == marker { found = 1 }
		found && /^   / { print substr($0, 4); seen = 1 }
		seen && /^[^ ]/ { exit }' "$TOP/Documentation/$1.rst" | grep .
}
