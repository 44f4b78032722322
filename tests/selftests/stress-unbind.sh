#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Takes the driver away from chips that are in use. SCALE multiplies the rounds.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

# busy_chip PART BUS: a chip whose files are used until `stop_users`.
busy_chip() {
	local led=$LEDS/led0
	need debugfs
	chip "$@" "$ENABLE vled-supply = <&supply0>;"
	rgb led0 0
	single plain 3
	apply
	"$HERE/hammer" "$led/brightness=##" "$led/brightness=0" "$led/multi_intensity=## ## ##" \
		"$LEDS/plain/brightness=##" "$DEV/frame=####" "$DEV/frame" "$DEV/poll_interval_ms=1#" >"$TMP/users1" &
	"$HERE/hammer" "$led/trigger=timer" "$led/delay_on=#" "$LEDS/plain/trigger=heartbeat" \
		"$DEV/"{global_brightness={0,255},power/{control={auto,on},autosuspend_delay_ms=#}} >"$TMP/users2" &
	if [ "$1" = lp5012 ]; then
		"$HERE/hammer" "$DEBUG/registers" "$DEBUG/stats" "$DEV/frame_layout" >"$TMP/users3" &
	else
		"$HERE/hammer" "$DEBUG"/{registers,lod,dots,self_test=1,clear_faults=1} "$DEV/faults" >"$TMP/users3" &
	fi
	pause 1
}

stop_users() {
	jobs -p | xargs kill
	wait
	! grep '^0 ' "$TMP"/users? || fail "a file was never used"
	unbind_chip
	chip_has state off
	bind_chip
	color led0 255 "255 0 0"
	put $LEDS/plain/brightness 0
	lights 0=65535
}

# rounds COUNT FUNCTION PART BUS
rounds() {
	local round
	busy_chip "${@:3}"
	for ((round = 0; round < $1 * ${SCALE:-1}; round++)); do
		pause 0.00$((1 + round % 9))
		$2
	done
	stop_users
}

rebind() {
	unbind_chip
	lit ""
	bind_chip
}

reapply() {
	sim remove
	apply_compiled
	bound
}

# An open debugfs file pins the module, so the chip goes first; the users then
# let go of it in their own time, and may still hold sysfs files.
reload() {
	[ -e /sys/module/leds_lp5xxx/initstate ] || skip "the driver is built in"
	if ! rmmod leds-lp5xxx 2>/dev/null; then
		unbind_chip
		eventually rmmod leds-lp5xxx 2>/dev/null
	fi
	modprobe leds-lp5xxx
	bound
}

held_open() {
	local brightness frame registers
	need debugfs
	chip "$@"
	single led 0
	apply
	exec {brightness}>$LEDS/led/brightness {frame}>"$DEV/frame" {registers}<"$DEBUG/registers"
	remove_overlays
	refused "Input/output error" cat <&$registers
	refused "esource" rmmod leds-lp5xxx
	exec {registers}<&-
	rmmod leds-lp5xxx
	refused "No such device" eval "echo 1 >&$brightness"
	refused "No such device" eval "echo 1 >&$frame"
}

for chip in "lp5012 i2c" "lp5861 spi"; do
	read -ra chip <<<"$chip"
	add "${chip[*]}: files held open outlive the device and the module" held_open "${chip[@]}"
	add "${chip[*]}: 500 binds under load" rounds 500 rebind "${chip[@]}"
	add "${chip[*]}: 25 overlay removals under load" rounds 25 reapply "${chip[@]}"
	add "${chip[*]}: 10 module reloads under load" rounds 10 reload "${chip[@]}"
done
add "nothing has leaked" no_leaks
run_cases
