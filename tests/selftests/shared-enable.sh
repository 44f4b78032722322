#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2119 # the arguments of lib-panel.sh's functions are optional
#
# Chips that share an EN line.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/selftests/lib-panel.sh
. "$HERE/lib-panel.sh"

# pair FIRST_PART SECOND_PART [LED_PROPERTIES [SECOND_CHIP_PROPERTIES]]
pair() {
	chip "$1" i2c "$ENABLE"
	single first 0 "${3:-$ON}"
	chip "$2" spi "$ENABLE ${4:-}"
	single second 0 "${3:-$ON}"
	apply
}

# any_order MEMBER MEMBER MEMBER: the order of unbinding, and then of binding.
any_order() {
	local n other left=("$@") there=()
	panel
	for n; do
		all_at 1 "${left[@]}"
		board_has gpio0 1
		member "$n"
		unbind_chip
		lit ""
		left=("${left[@]:1}")
	done
	board_has gpio0 0 gpios_requested 0

	sim trace 1
	for n; do
		sim clear
		member "$n"
		bind_chip
		for other in "${there[@]}"; do
			member "$other"
			chip_has changes 0
		done
		there+=("$1")
		shift
	done
	all_at 1
	logged "lp5xxx " 0
}

both_families() {
	pair lp5036 lp5860
	unbind_chip
	use lp5036 i2c 0x30
	lit 0=65535
	unbind_chip
	board_has gpio0 0
}

one_is_missing() {
	pair lp5012 lp5860 "$ON" 'sim,absent;'
	logged "no chip answers"
	use lp5012 i2c 0x14
	lit 0=65535
	unbind_chip
	board_has gpio0 0
}

# The second chip shows the bootloader's light, and has no driver yet.
before_the_other_is_probed() {
	autoprobe 0
	pair lp5860 lp5860 "$KEEP"
	sim gpio 0 1
	pause 0.01
	poke 0x000 1 0x58
	poke 0x200 9
	sim clear

	use lp5860 i2c 0x40
	sim fail-chip "$CHIP" 1
	refused "No such device" bind_chip
	sim fail-chip "$CHIP" 0
	bind_chip
	use lp5860 spi 2
	bind_chip
	lit 0=2313
	chip_has changes 0
}

in_sleep() {
	chip lp5012 i2c "$ENABLE"
	single kept 0 "$ON retain-state-suspended;"
	chip lp5860 spi "$ENABLE"
	single other 0 "$ON"
	apply
	suspend_system
	has $SIM/asleep 1-0014 "normal lit=[0=65535]" spi0.2 "standby lit=[]" gpio0 1
	lit 0=65535

	put $LEDS/kept/brightness 0
	suspend_system
	has $SIM/asleep gpio0 0
	lit 0=65535
}

# held_by_another NODE
held_by_another() {
	TREE=$1
	apply
	pair lp5012 lp5860
	lit 0=65535
	logged "EN counts as tied high" 2
	unbind_chip
	lit ""
}

# A connector, as mikroBUS has, gives the line a second name.
through_a_nexus() {
	TREE='&{/} { socket: socket { #gpio-cells = <2>; gpio-map = <5 0 &gpio 0 0>;
		gpio-map-mask = <0xff 0>; gpio-map-pass-thru = <0 1>; }; };'
	chip lp5012 i2c 'enable-gpios = <&socket 5 0>;'
	single first 0 "$ON"
	chip lp5860 spi "$ENABLE"
	single second 0 "$ON"
	apply
	logged "lp5xxx " 0
	board_has gpios_requested 1
}

# also_named chip|other NODE: which of the two probes first. The other node is enabled last.
also_named() {
	local regulator=/sys/bus/platform/drivers/reg-fixed-voltage
	put /sys/bus/platform/drivers_autoprobe 0
	autoprobe 0
	TREE="&{/} { user { $2 }; };"
	chip lp5860 spi "$ENABLE"
	single led 0 "$ON"
	apply
	put /sys/bus/platform/drivers_autoprobe 1
	sim gpio 0 1
	sim clear

	[ "$1" != other ] || put $regulator/bind user
	bind_chip
	[[ $1 != chip || $2 != *regulator-fixed* ]] || put $regulator/bind user
	lit 0=65535
	suspend_system
	has $SIM/asleep gpio0 1
	unbind_chip
	board_has gpio0 1 gpio0_rises 0
}

named_by_a_later_overlay() {
	chip lp5012 i2c "$ENABLE"
	single led 0 "$ON"
	apply
	TREE='&{/} { user { reset-gpios = <&gpio 0 0>; }; };'
	apply
	unbind_chip
	board_has gpio0 1
	sim remove
	bind_chip
	unbind_chip
	board_has gpio0 0
}

vsync_is_also_named() {
	TREE='&{/} { user { reset-gpios = <&gpio 1 0>; }; };'
	sim gpio 1 1
	chip lp5860 spi "$VSYNC"
	single led 0 "$ON"
	apply
	lit 0=65535
	logged "the chip runs without VSYNC"
	board_has gpio1 1
}

controller_is_rebound() {
	local driver=/sys/bus/platform/drivers/lp5xxx-sim-gpio
	autoprobe 0
	panel
	member 0
	bind_chip
	put $driver/unbind sim-gpio
	put $driver/bind sim-gpio
	# A device link may have unbound it too.
	[ -e "$DEV/driver" ] || bind_chip
	member 2
	bind_chip
	panel_frame 0 2 2 2 2 2 2 2 2 2 2 2 2 2 2
	all_at 2 0 2
}

REGULATOR='compatible = "regulator-fixed"; regulator-name = "rail"; regulator-always-on;
	regulator-boot-on; enable-active-high;'
for first in chip other; do
	add "a regulator's line is never lowered, if the $first probes first" \
		also_named $first "$REGULATOR gpios = <&gpio 0 0>;"
done
add "nor is a later entry of another node's list" also_named chip 'select-gpios = <0>, <&gpio 7 0>, <&gpio 0 1>;'
add "nor another kind of chip's EN" also_named chip "compatible = \"ti,lp5523\"; $ENABLE"
add "nor a line that a later overlay names" named_by_a_later_overlay
add "a VSYNC line that has another use is not pulsed" vsync_is_also_named
add "a chip binds beside its neighbour after the GPIO controller was rebound" controller_is_rebound
for order in "0 1 2" "2 0 1" "1 2 0"; do
	# shellcheck disable=SC2086 # the words are the arguments
	add "unbinding and binding in the order $order" any_order $order
done
add "an LP50xx and an LP586x" both_families
add "a chip that is missing takes EN from no other" one_is_missing
add "neither a failed probe nor a start disturbs a chip that is yet to be probed" before_the_other_is_probed
add "in sleep EN is high while any chip is lit" in_sleep
add "a hog counts as tied high" held_by_another '&gpio { en-hog { gpio-hog; gpios = <0 0>; output-high; }; };'
add "so does a line that another driver holds" held_by_another '&{/} { en-holder { compatible = "regulator-fixed";
	regulator-name = "en"; regulator-always-on; enable-active-high; gpio = <&gpio 0 0>; }; };'
add "one line under two names" through_a_nexus
run_cases
