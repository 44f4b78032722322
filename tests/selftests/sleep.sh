#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# System sleep, and the standby of a dark LP586x.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

POWER="$ENABLE vcc-supply = <&supply0>; vled-supply = <&supply1>;"

# asleep STATE LIT [KEY VALUE...]: the chip and the board during the last suspend.
asleep() {
	has $SIM/asleep "$CHIP" "$1 lit=[$2]" "${@:3}"
	bus_has while_suspended 0
}

restores() {
	local registers
	chip "$1" "$2" "$POWER ti,dimming-curve = \"linear\"; ${3:-}"
	rgbs 2 "$ON" "$FULL $(limit 9000)"
	apply
	frame 0 1 2 3 0 0 255
	[ "$1" = lp5036 ] || put "$DEV/group2_brightness" 7
	registers=$(<"$SIM/$CHIP/registers")
	suspend_system
	asleep off "" gpio0 0 supply0 0 supply1 0
	lit 0=257 1=514 2=771 5=65535
	holds "$SIM/$CHIP/registers" "$registers"
	quiet
}

always_powered() {
	chip "$@"
	single led 0 "$ON"
	apply
	suspend_system
	asleep standby ""
	lit 0=65535
}

trigger_carries_on() {
	chip "$@" "$POWER"
	single led 0 'linux,default-trigger = "timer";'
	apply
	put $LEDS/led/delay_on 30
	put $LEDS/led/delay_off 30
	suspend_system
	asleep off ""
	lights 0=65535
	lights ""
	lights 0=65535
}

retained() {
	chip "$@" "$POWER"
	single kept 0 "$ON retain-state-suspended;"
	single other 1 "$ON retain-state-shutdown;"
	apply
	sim clear
	suspend_system
	asleep normal 0=65535 gpio0 1 supply0 1 supply1 1
	lit 0=65535 1=65535
	chip_has resets 0 changes 2

	put $LEDS/kept/brightness 0
	suspend_system
	asleep off ""
}

retained_but_black() {
	chip lp5036 i2c "$POWER"
	rgb led 0 'retain-state-suspended;'
	apply
	color led 255 "0 0 0"
	suspend_system
	asleep off ""
}

# retained_but_dimmed FILE DARK LIT PART BUS
retained_but_dimmed() {
	chip "${@:4}" "$POWER"
	single led 0 "$ON retain-state-suspended;"
	apply
	put "$DEV/$1" "$2"
	suspend_system
	asleep off "" gpio0 0
	lit ""
	put "$DEV/$1" "$3"
	lit 0=65535
}

# Between freezing and restoring, another kernel has had the pins.
hibernation() {
	chip "$1" "$2" "$POWER ${3:-}"
	single led 0 "$ON retain-state-suspended;"
	apply
	sim hibernate "$CHIP" freeze
	lit 0=65535
	sim gpio 0 0
	sim gpio 1 1
	sim hibernate "$CHIP" restore
	lit 0=65535
}

unbind_in_standby() {
	chip lp5868t spi
	single led 0 "$ON $(limit 100000)"
	apply
	put "$DEV/global_brightness" 0
	eventually chip_has state standby
	unbind_chip
	has "$SIM/$CHIP/registers" 0x004 0x47 0x005 0xff 0x200 0x00
}

write_while_asleep() {
	sim led-irq 0
	chip "$@" "$POWER"
	single kept 0 "$ON retain-state-suspended;"
	single led 1 'linux,default-trigger = "sim"; retain-state-suspended;'
	apply
	put "$DEV/poll_interval_ms" 10
	sim led-asleep 51
	suspend_system
	asleep normal 0=65535
	lit 0=65535 1=13107
}

supply_fails_on_resume() {
	chip "$@" "$POWER"
	single led 0 "$ON"
	apply
	sim fail-supply 1 1
	suspend_system
	lit ""
	sim fail-supply 1 0
	lights 0=65535
}

standby() {
	chip lp5860 "$@"
	single led 0 "$ON"
	apply
	pause 2.5
	chip_has state normal
	put $LEDS/led/brightness 0
	pause 1.5
	chip_has state normal
	pause 1
	eventually chip_has state standby

	sim clear
	put "$DEV/poll_interval_ms" 10
	put $LEDS/led/brightness 0
	holds "$DEV/faults" "open=0 short=0"
	pause 0.1
	bus_has transfers 0
	put $LEDS/led/brightness 51
	lights 0=13107
	chip_has resets 0

	put "$DEV/global_brightness" 0
	eventually chip_has state standby
	put "$DEV/global_brightness" 255
	lit 0=13107
}

polled_without_reads() {
	sim silicon no-broadcast-read 1
	chip lp5862 i2c@0x54 'sim,addresses = <0x40>;'
	single led 0
	apply
	put "$DEV/poll_interval_ms" 100
	CHIP=1-0040
	pause 2.5
	sim clear
	pause 1
	chip_has state standby
	bus_has transfers 0
}

standby_after_probe_and_reading() {
	need debugfs
	chip lp5860 spi
	single led 0
	apply
	eventually chip_has state standby
	holds "$DEBUG/lod" ""
	chip_has state normal
	eventually chip_has state standby
	suspend_system
	eventually chip_has state standby
}

for chip in "${EACH_BUS[@]}"; do
	read -ra chip <<<"$chip"
	add "${chip[*]}: off in suspend, and all restored" restores "${chip[@]}"
	add "${chip[*]}: dark in suspend with no EN" always_powered "${chip[@]}"
	add "${chip[*]}: a trigger carries on" trigger_carries_on "${chip[@]}"
	add "${chip[*]}: retain-state-suspended" retained "${chip[@]}"
	add "${chip[*]}: a write during suspend shows after it" write_while_asleep "${chip[@]}"
	add "${chip[*]}: restoring from hibernation drives EN again" hibernation "${chip[@]}"
	add "${chip[*]}: a supply fails on resume" supply_fails_on_resume "${chip[@]}"
done
add "a retained LED with no intensity keeps no chip up" retained_but_black
add "nor does one under global_off" retained_but_dimmed global_off 1 0 lp5036 i2c
add "nor one under a global_brightness of 0" retained_but_dimmed global_brightness 0 255 lp5860 spi
add "nor on an LP50xx" retained_but_dimmed global_brightness 0 255 lp5036 i2c
add "restoring from hibernation drives VSYNC again" hibernation lp5860 spi "$VSYNC"
add "a chip in standby is reset for its next owner" unbind_in_standby
add "Mode 3 is restored" restores lp5860 spi "$VSYNC ti,pwm-bits = <16>;"
add "i2c: standby after 2 s of dark" standby i2c
add "spi: standby after 2 s of dark, in Mode 2" standby spi "$VSYNC"
add "a polled broadcast node that answers no reads goes to standby" polled_without_reads
add "standby after probe, a read and a resume" standby_after_probe_and_reading
run_cases
