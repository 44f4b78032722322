#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2119 # the arguments of lib-panel.sh's functions are optional
#
# Runtime PM: a dark chip gives up its power, if the user asks for that.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/selftests/lib-panel.sh
. "$HERE/lib-panel.sh"

POWER="$ENABLE vcc-supply = <&supply0>; vled-supply = <&supply1>;"

pixel() {
	chip "$1" "$2" "$POWER ${3:-}"
	rgb led 0 "$ON $(limit 1000)" 'default-intensity = <1>;'
	apply
}

# auto MS
auto() {
	put "$DEV/power/autosuspend_delay_ms" "$1"
	put "$DEV/power/control" auto
}

is_powered() {
	board_has gpio0 1 supply0 1 supply1 1 && holds "$DEV/power/runtime_status" active
}

is_unpowered() {
	board_has gpio0 0 supply0 0 supply1 0 && holds "$DEV/power/runtime_status" suspended
}

darken() {
	put $LEDS/led/brightness 0
	eventually is_unpowered
}

by_default() {
	pixel "$@"
	holds "$DEV/power/control" on
	put $LEDS/led/brightness 0
	pause 10
	is_powered
}

there_and_back() {
	sim silicon sram-noise 1
	pixel "$@"
	auto 500
	pause 1
	is_powered
	put $LEDS/led/brightness 0
	pause 0.4
	is_powered
	# The PM core allows its timer a quarter more.
	pause 0.25
	is_unpowered

	sim trace 1
	sim clear
	put $LEDS/led/brightness 255
	lights 0=257 1=257 2=257
	is_powered
	same "$(awk '$3 > ($1 < 3 ? 257 : 0)' "$SIM/$CHIP/extremes")" "" "these have flashed:"
	quiet
}

control_goes_back_to_on() {
	pixel "$@"
	auto 0
	darken
	put "$DEV/power/control" on
	eventually is_powered
	lit ""
}

with_the_poll() {
	pixel "$@"
	put "$DEV/poll_interval_ms" 10
	auto 100
	darken
	sim clear
	[ ! -e "$DEV/faults" ] || holds "$DEV/faults" "open=0 short=0"
	pause 3
	bus_has transfers 0
	is_unpowered
	frame 0 0 0 0
	put $LEDS/led/brightness 255
	frame 0 1
	lit 0=257
}

in_system_sleep() {
	pixel "$@"
	auto 100
	darken
	sim clear
	suspend_system
	pause 0.2
	is_unpowered
	bus_has transfers 0
	put $LEDS/led/brightness 255
	lights 0=257 1=257 2=257
	suspend_system
	lit 0=257 1=257 2=257
}

self_test() {
	need debugfs
	pixel lp5860 spi "$VSYNC"
	auto 0
	sim open "$CHIP" 1
	darken
	put "$DEBUG/self_test" 1
	eventually is_unpowered
	holds "$DEBUG/self_test" "result=fail ok=2 open=1 short=0 untested=0"
	holds "$DEV/faults" "open=1 short=0"
}

in_a_panel() {
	local n
	panel
	for n in 0 1 2; do
		member $n
		auto 50
	done
	panel_frame 0 0 0 0 0 0 0 0
	member 0
	eventually holds "$DEV/power/runtime_status" suspended
	board_has gpio0 1
	all_at 1 1 2

	head -c 21 /dev/zero >"$DEV/panel_frame"
	eventually board_has gpio0 0
	head -c 21 /dev/zero >"$DEV/panel_frame"
	board_has gpio0 0
	stream frames frames "$DEV/panel_frame" 21 1 0
	all_at 1
}

supply_fails() {
	pixel lp5860 spi
	auto 0
	darken
	sim fail-supply 1 1
	put $LEDS/led/brightness 255
	pause 0.1
	sim fail-supply 1 0
	lights 0=257 1=257 2=257
	darken
}

rebinding() {
	pixel lp5012 i2c
	for _ in 1 2; do
		auto 0
		darken
		unbind_chip
		board_has gpio0 0 supply0 0
		bind_chip
		holds "$DEV/power/control" on
	done
	unbind_chip
	bind_chip
	auto 0
	darken
}

unbinding_gives_no_power() {
	pixel "$@"
	auto 0
	darken
	sim clear
	unbind_chip
	board_has gpio0_rises 0 gpio0 0 supply0 0 supply1 0
	bus_has transfers 0
}

# bus_is_down COMMAND VALUE FILE PART BUS [CHIP_PROPERTIES]: a 0 to FILE never reaches the chip.
bus_is_down() {
	pixel "${@:4}"
	auto 500
	sim "$1" "$CHIP" "$2"
	put "$DEV/$3" 0 2>/dev/null || true
	pause 0.3
	lit 0=257 1=257 2=257
	pause 0.7
	is_unpowered
	lit ""
	sim clear
	pause 20
	bus_has transfers 0
	board_has gpio0_rises 0

	sim "$1" "$CHIP" 0
	put "$DEV/$3" 255 2>/dev/null || true
	lights 0=257 1=257 2=257
}

# Lights output 4, as a bootloader might before the hibernated system is restored.
bootloader_lights_it() {
	sim supply 0 1
	sim supply 1 1
	sim gpio 0 1
	if [[ $PART == lp58* ]]; then
		poke 0x000 1 0x10
		poke 0x204 255
	else
		poke 0x00 0x40
		poke 0x0f 255
	fi
	sim gpio 1 1
	lit 4=65535
}

is_dark_after_hibernation() {
	sim hibernate "$CHIP" freeze
	bootloader_lights_it
	sim hibernate "$CHIP" restore
	lights ""
	eventually holds "$DEV/power/runtime_status" suspended
}

works_again() {
	put $LEDS/led/brightness 255
	lights 0=257 1=257 2=257
}

hibernation() {
	pixel "$@"
	auto 0
	darken
	is_dark_after_hibernation
	board_has gpio0 0
	[[ ${3:-} != *vsync* ]] || board_has gpio1 0
	works_again
	darken
}

# hibernation_with PROPERTIES PART BUS: there is no EN to drop, or a neighbour holds it high.
hibernation_with() {
	if [ -n "$1" ]; then
		chip lp5036 i2c "$1"
		single neighbour 0 "$ON retain-state-suspended;"
	fi
	chip "$2" "$3" "$1"
	rgb led 0 '' 'default-intensity = <1>;'
	apply
	auto 0
	eventually holds "$DEV/power/runtime_status" suspended
	trap 'sim supply 0 0; sim supply 1 0' EXIT
	is_dark_after_hibernation
	works_again
}

for chip in "${EACH_BUS[@]}"; do
	read -ra chip <<<"$chip"
	add "${chip[*]}: by default a dark chip keeps its power" by_default "${chip[@]}"
	add "${chip[*]}: off after the delay, and back with no flash" there_and_back "${chip[@]}"
	add "${chip[*]}: power/control at on brings the power back" control_goes_back_to_on "${chip[@]}"
	add "${chip[*]}: the poll neither delays nor ends it" with_the_poll "${chip[@]}"
	add "${chip[*]}: nor does system sleep" in_system_sleep "${chip[@]}"
	add "${chip[*]}: unbinding does not power it up" unbinding_gives_no_power "${chip[@]}"
	add "${chip[*]}: the power drops while the bus is down" bus_is_down fail-chip 1 leds/led/brightness "${chip[@]}"
done
add "Mode 3: off after the delay, and back with no flash" there_and_back lp5860 spi "$MODE_3"
add "the power drops while the bus times out" bus_is_down timeout-chip 25 leds/led/brightness lp5862 spi "$MODE_3"
add "and if it is global_brightness that cannot be sent" bus_is_down fail-chip 1 global_brightness lp5012 i2c
add "lp5012: dark after hibernation, though the bootloader has lit it" hibernation lp5012 i2c
add "lp5862: the same, with VSYNC driven anew" hibernation lp5862 spi "$VSYNC"
add "lp5012: the same with no EN" hibernation_with "" lp5012 i2c
add "lp5862: the same with no EN" hibernation_with "" lp5862 i2c
add "lp5862: the same with an EN that a neighbour needs" hibernation_with "$ENABLE" lp5862 spi
add "the self-test powers a chip for its length" self_test
add "members of a panel that share EN" in_a_panel
add "a supply that fails is tried again" supply_fails
add "the count of users is balanced over bindings" rebinding
run_cases
