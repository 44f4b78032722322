# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# What the demo's two tours share.

set -euo pipefail
shopt -s nullglob

say() {
	printf '\e[90m# %s\e[m\n' "$*"
}

prompt() {
	printf '\e[1m$ %s\e[m\n' "$1"
}

# run COMMAND_LINE: shows it and runs it.
run() {
	prompt "$1"
	eval "$1"
	[ -z "${DEMO_TERMINAL:-}" ] || sleep 0.1
}

# A write to an LED does not wait for the bus, but reading the registers does.
WAIT_FOR_BUS='cat /sys/kernel/debug/lp5xxx/*/registers </dev/null >/dev/null'

# animate COMMAND_LINE: the same, and draws the light meanwhile.
animate() {
	prompt "$1"
	draw sh -ec "$1; $WAIT_FOR_BUS"
}

show_light() {
	eval "$WAIT_FOR_BUS"
	draw
}

load_board() {
	dmesg -c >/dev/null
	modprobe leds-lp5xxx
}
