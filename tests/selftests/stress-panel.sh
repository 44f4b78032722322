#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2119 # the arguments of lib-panel.sh's functions are optional
#
# A panel under load. SCALE multiplies the rounds.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/selftests/lib-panel.sh
. "$HERE/lib-panel.sh"

# Every writer gives all dots of a chip one value, so unequal ones are a torn frame.
start_writers() {
	local n files=()
	for n in 0 1 2; do
		member $n
		files+=("$DEV/frame=#@@@@@@")
	done
	"$HERE/hammer" "${files[@]}" >"$TMP/users1" &
	"$HERE/hammer" "${files[@]}" "$@" >"$TMP/users2" &
	"$HERE/hammer" "/sys/bus/"{i2c/devices/1-0040,spi/devices/spi0.2}"/panel_"{layout,frame,"frame=#@@@@@@@@@@@@@"} >"$TMP/users3" &
	pause 1
}

stop_writers() {
	local bytes n
	sim fail off
	jobs -p | xargs kill
	wait
	! grep '^0 ' "$TMP"/users? || fail "a file was never used"
	for n in 0 1 2; do
		member $n
		eventually put "$DEV/global_brightness" 255 2>/dev/null
	done
	mapfile -t bytes < <(fill 7)
	eventually panel_frame 0 "${bytes[@]}" 2>/dev/null
	all_at 7
}

members_come_and_go() {
	local round
	panel
	sim clear
	start_writers
	RANDOM=$SEED
	for ((round = 0; round < 60 * ${SCALE:-1}; round++)); do
		member $((RANDOM % 3))
		unbind_chip
		lit ""
		board_has gpio0 1
		pause 0.00$((1 + round % 9))
		bind_chip
		pause 0.02
	done
	never_torn
	stop_writers
}

whole_panel_comes_and_goes() {
	local round
	panel
	start_writers
	for ((round = 0; round < 10 * ${SCALE:-1}; round++)); do
		sim remove
		board_has gpio0 0 gpios_requested 0
		apply_compiled
		pause 0.2
	done
	logged "cannot get" 0
	stop_writers
}

failing_bus() {
	local round
	need debugfs
	panel
	start_writers /sys/kernel/debug/lp5xxx/{1-0044,spi0.2}/{self_test=1,dots} /sys/bus/i2c/devices/1-0040/poll_interval_ms=1# \
		/sys/bus/{i2c/devices/1-0040,spi/devices/spi0.2}/{global_brightness={0,255},power/{control=auto,autosuspend_delay_ms=#}}
	sim fail-random 5 "$SEED"
	for ((round = 0; round < 5 * ${SCALE:-1}; round++)); do
		pause 1
		suspend_system
	done
	bus_has while_suspended 0
	stop_writers
}

add "60 binds of members under load tear no frame" members_come_and_go
add "10 removals of the whole panel under load" whole_panel_comes_and_goes
add "self-tests, the poll, runtime PM and sleep on a failing bus" failing_bus
[ ! -e /sys/kernel/debug/kmemleak ] || add "nothing has leaked" no_leaks
run_cases
