# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# What every script that builds or installs the driver starts with.

# shellcheck source=scripts/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../lib.sh"

# Under "set -e", a command such as grep can end a script without a word, and make would say
# only "Error 1". A failure in a subshell is left to the shell that started it.
report_failure() {
	local status=$?
	((BASH_SUBSHELL > 0)) ||
		say "leds-lp5xxx: ${BASH_SOURCE[1]##*/}, line ${BASH_LINENO[0]}, failed with status $status:" \
			"$(head -n 1 <<<"${BASH_COMMAND:0:80}")"
}

set -E
trap report_failure ERR
