#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# What LEDs show after probe, and taking over a chip from the bootloader.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

KEEP='default-state = "keep";'

default_states() {
	chip "$@"
	rgb on 0 "$ON" 'default-intensity = <5>;'
	rgb dim 1 "$ON default-brightness = <51>;" "$FULL"
	rgb off 2 'default-state = "off";' "$FULL"
	rgb keep 3 "$KEEP" "$FULL"
	single plain 12 "$ON max-brightness = <10>;"
	apply
	lit 0=1285 1=1285 2=1285 3=13107 4=13107 5=13107 12=2570
	holds $LEDS/dim/brightness 51
	holds $LEDS/off/multi_intensity "255 255 255"
	holds $LEDS/keep/brightness 0
	quiet
}

lit_without_intensity() {
	chip "$@"
	rgb on 0 "$ON"
	rgb blinking 1 'linux,default-trigger = "timer";'
	apply
	logged "asks to be lit, but every intensity is 0: give a sub-LED a default-intensity" 2
}

# bootloader PART BUS [PROPERTIES [SUB_LED_PROPERTIES]]: a powered chip with no driver yet.
bootloader() {
	autoprobe 0
	chip "$1" "$2" "$ENABLE vcc-supply = <&supply0>; vled-supply = <&supply1>; ${3:-}"
	rgb led 1 "$KEEP" "${4:-}"
	single plain 7 "$KEEP"
	rgb other 3
	apply
	sim supply 0 1
	sim supply 1 1
	sim gpio 0 1
	pause 0.01
}

poke() {
	sim poke "$CHIP" "$@"
}

# takes_over: binding changes nothing of the light, not for a moment.
takes_over() {
	local before
	before=$(<"$SIM/$CHIP/lit")
	[ -n "$before" ]
	sim clear
	bind_chip
	pause 0.05
	lit "$before"
	chip_has changes 0 resets 0
	same "$(grep -c ' EN ' $SIM/log || true)" 0
}

# reads_back BRIGHTNESS INTENSITIES PLAIN_BRIGHTNESS
reads_back() {
	holds $LEDS/led/brightness "$1"
	holds $LEDS/led/multi_intensity "$2"
	holds $LEDS/plain/brightness "$3"
}

keep_lp50xx() {
	bootloader lp5036 i2c
	poke 0x00 0x40
	poke 0x09 128
	poke 0x17 10 20 30 0 77
	poke 0x01 0x34 # No auto-increment.
	takes_over
	reads_back 128 "10 20 30" 77
	color led 255 "1 2 3"
	lights 3=257 4=514 5=771 7=$((77 * 257))
}

keep_from_a_bank() {
	bootloader lp5036 i2c
	poke 0x00 0x40 0x3c 0x02 0x00 99 10 20 30
	takes_over
	reads_back 99 "10 20 30" 0
}

keep_lp586x() {
	bootloader lp5860 "$1"
	poke 0x000 1 0x58
	poke 0x005 200
	poke 0x203 10 20 30 0 77
	poke 0x043 0xef # The green dot is switched off.
	takes_over
	reads_back 255 "10 0 30" 77
	holds "$DEV/global_brightness" 200
}

# latch: the bootloader's VSYNC pulse.
latch() {
	sim gpio 1 1
	pause 0.01
	sim gpio 1 0
}

keep_in_mode_3() {
	bootloader lp5860 spi "$VSYNC ti,pwm-bits = <16>;"
	poke 0x000 1
	poke 0x206 10 10 20 20 30 30
	latch
	takes_over
	reads_back 255 "10 20 30" 0
}

keep_from_another_mode() {
	bootloader lp5860 spi "$VSYNC"
	poke 0x000 1 0x58
	poke 0x203 10 20 30
	bind_chip
	lit 3=2570 4=5140 5=7710
	chip_has mode 2
}

keep_within_limits() {
	bootloader lp5860 spi "" 'led-max-microamp = <20000>;'
	poke 0x000 1 0x58 0 0 0x41
	poke 0x009 127 127 127
	poke 0x103 255 255 255
	poke 0x203 10 20 30
	sim clear
	bind_chip
	lit 3=2570 4=5140 5=7710
	chip_has resets 0
	output 3
	between "$PEAK_UA" 19900 20000 "the current"
	between "$MAX_UA" 3000 20000 "the highest current on the way"
}

only_kept_leds_stay_lit() {
	need debugfs
	bootloader lp5860 spi
	poke 0x000 1 0x58
	poke 0x203 50 0 0 0 0 0 50 50 50 50
	pause 0.01
	bind_chip
	lit 3=12850
	holds "$DEBUG/lod" ""
}

for chip in "${EACH_BUS[@]}"; do
	read -ra chip <<<"$chip"
	add "${chip[*]}: default-state, -brightness and -intensity" default_states "${chip[@]}"
	add "${chip[*]}: lit with no intensity" lit_without_intensity "${chip[@]}"
done
add "keep on an LP50xx" keep_lp50xx
add "keep what the bootloader showed through the bank" keep_from_a_bank
add "keep on an LP586x on i2c" keep_lp586x i2c
add "keep on an LP586x on spi" keep_lp586x spi
add "keep in Mode 3" keep_in_mode_3
add "keep across a change of mode" keep_from_another_mode
add "keep while the currents change" keep_within_limits
add "what is not kept goes dark, and leaves no fault" only_kept_leds_stay_lit
run_cases
