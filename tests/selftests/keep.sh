#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# default-state = "keep": taking over a chip from the bootloader.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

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

# steady [OUTPUT...]: these outputs, or all, have had one duty and one current at every byte.
steady() {
	local moved
	moved=$(awk -v only=" $* " '(only == "  " || index(only, " " $1 " ")) && ($2 != $3 || $4 != $5)' \
		"$SIM/$CHIP/extremes")
	same "$moved" "" "these have changed:"
}

# takes_over: binding changes nothing of the light, not for a moment.
takes_over() {
	local before
	before=$(<"$SIM/$CHIP/lit")
	[ -n "$before" ]
	sim trace 1
	sim clear
	bind_chip
	pause 0.05
	lit "$before"
	steady
	quiet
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
	reads_back 255 "8 0 24" 60
	holds "$DEV/global_brightness" 255

	# The bootloader's level would dim this one, so the kept ones take it into their PWMs.
	color other 255 "255 0 0"
	lights 3=2056 5=6168 7=15420 9=65535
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
	logged "multi-led@1: its light is not kept as it is: the bootloader's settings differ"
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

# In its own register the module's brightness goes through the curve, and a colour does not.
dim_single() {
	bootloader lp5036 i2c
	poke 0x00 0x40
	poke 0x0a 128
	poke 0x1b 255
	takes_over
	reads_back 0 "0 0 0" 15

	output 7
	local duty=$DUTY
	sim clear
	color other 255 "1 1 1"
	put "$DEV/poll_interval_ms" 10
	lights 7=32896 9=257 10=257 11=257
	steady 7
	sim brownout "$CHIP"
	lights 7=32896 9=257 10=257 11=257
	put "$DEV/global_brightness" 51
	lit 7=6682 9=51 10=51 11=51
	put "$DEV/global_brightness" 255
	suspend_system
	lit 7=32896 9=257 10=257 11=257

	sim clear
	put $LEDS/plain/brightness 15
	lights 7=3855 9=257 10=257 11=257
	extremes 7
	between "$MAX_DUTY" $((duty * 9 / 10)) $((duty * 11 / 10)) "the highest duty at the first write"
}

# The two share a brightness register, which the second needs at full.
neighbour_is_lit() {
	autoprobe 0
	chip lp5012 i2c
	single kept 0 "$KEEP"
	single next 1
	apply
	poke 0x00 0x40
	poke 0x07 128
	poke 0x0b 255
	takes_over
	output 0
	local duty=$DUTY
	put $LEDS/next/brightness 255
	lights 0=3855 1=65535
	extremes 0
	between "$MAX_DUTY" "$duty" $((duty * 11 / 10)) "the highest duty"
}

bank_of_lone_modules() {
	autoprobe 0
	chip lp5036 i2c
	multi bank "0 1" "0 1 2" "$KEEP"
	apply
	poke 0x00 0x40
	poke 0x08 60 200
	poke 0x14 200 0 10 0 90 30
	takes_over
	sim clear
	color bank 255 "0 0 1"
	lights 2=257 5=257
	extremes 1
	same "$MAX_DUTY" 0 "the highest duty of an output that stays dark is"
}

# Whatever the registers hold, kept LEDs of every kind stay as they are, and no other one flashes.
any_registers() {
	local round register values before index min max
	RANDOM=$SEED
	autoprobe 0
	chip lp5024 i2c
	multi bank "0 5" "0 1 2" "default-state = \"$1\";"
	rgb whole 1 "$KEEP"
	multi pair 2 "0 1" "$KEEP"
	single third 8 "$KEEP"
	single lone 9 "$KEEP"
	single dark 10
	rgb off 4
	apply
	sim trace 1
	for round in {1..30}; do
		values=
		for ((register = 0x02; register < 0x27; register++)); do
			values+=" $((RANDOM % 5 ? RANDOM % 256 : 0))"
		done
		poke 0x00 "0x40 0x3c$values"
		sim clear
		mapfile -t before < <(cut -d' ' -f3 "$SIM/$CHIP/light")
		bind_chip
		steady 3 4 5 6 7 8 9
		[ "$1" != keep ] || steady 0 1 2 15 16 17
		while read -r index min max _; do
			between "$max" "$min" "${before[index]}" "in round $round the highest duty of output $index"
		done <"$SIM/$CHIP/extremes"
		unbind_chip
	done
}

fine_pwm() {
	need debugfs
	bootloader lp5860 "$1" "$MODE_3"
	poke 0x000 1
	poke 0x206 1 1 129 0 65 0
	poke 0x20e 100 0
	latch
	pause 0.05
	takes_over
	reads_back 255 "1 1 1" 1
	put "$DEBUG/self_test" 1
	lit 3=257 4=129 5=65 7=100
	put $LEDS/plain/brightness 1
	lights 3=257 4=129 5=65 7=257
	frame 0 0 0 0
	lit 7=257
}

switched_off_dot() {
	bootloader lp5860 spi "$VSYNC"
	poke 0x000 1 0x5a
	poke 0x203 10 255 30
	poke 0x043 0xef
	latch
	takes_over
}

# The range in the register applies only from the next time that Chip_EN is set.
range_not_yet_in_force() {
	bootloader lp5860 spi "$VSYNC" 'led-max-microamp = <5000>;'
	poke 0x000 1 0x5a 0 0 0x43
	poke 0x203 10 20 30
	latch
	sim clear
	bind_chip
	lit 3=2570 4=5140 5=7710
	output 3
	between "$MAX_UA" 4950 5000 "the highest current"
}

above_the_limit() {
	autoprobe 0
	chip lp5860 spi
	single led 0 "$KEEP max-brightness = <100>;"
	apply
	poke 0x000 1 0x58
	poke 0x200 200
	bind_chip
	lit 0=25700
	logged "led@0: its light is not kept as it is: it is above max-brightness"
}

# left_dark PART BUS REGISTER VALUE...: a level for the whole chip hides the kept LED.
left_dark() {
	bootloader "$1" "$2"
	if [ "$1" = lp5036 ]; then
		poke 0x00 0x40
		poke 0x17 10 20 30
	else
		poke 0x000 1 0x58
		poke 0x203 10 20 30
	fi
	poke "${@:3}"
	bind_chip
	lit ""
	holds $LEDS/led/brightness 0
	color other 255 "255 0 0"
	lights 9=65535
}

above_the_limit_after_the_curve() {
	autoprobe 0
	chip lp5012 i2c
	rgb led 0 "$KEEP max-brightness = <100>;"
	apply
	poke 0x00 0x40
	poke 0x0b 100
	bind_chip
	logged "it is above max-brightness"
	output 0
	local duty=$DUTY
	color led 100 "255 0 0"
	lights 0=25700
	output 0
	between "$duty" 1 "$DUTY" "the kept duty"
}

neighbour_is_on() {
	autoprobe 0
	chip lp5012 i2c 'ti,dimming-curve = "linear";'
	single kept 0 "$KEEP"
	single next 1 "$ON"
	apply
	poke 0x00 0x40 0x1c
	poke 0x07 40
	poke 0x0b 255
	bind_chip
	lit 0=10280 1=65535
}

# The register has the tree's range, but the chip still runs in its reset one.
keeps_in_the_reset_range() {
	local registers
	bootloader lp5860 spi "$VSYNC" 'led-max-microamp = <50000>;'
	bind_chip
	registers=$(<"$SIM/$CHIP/registers")
	unbind_chip
	sim supply 0 1
	sim supply 1 1
	sim gpio 0 1
	pause 0.01
	poke 0x000 1
	while read -r register value; do
		case $register in 0x00[1-9ab] | 0x1??) poke "$register" "$value" ;; esac
	done <<<"$registers"
	poke 0x203 10 20 30
	latch
	takes_over
}

higher_range_not_yet_in_force() {
	keeps_in_the_reset_range
	color led 255 "255 0 0"
	lights 3=65535
	output 3
	between "$PEAK_UA" 49900 50000 "the current"
}

range_rises_in_the_dark() {
	keeps_in_the_reset_range
	put $LEDS/led/brightness 0
	pause 0.05
	lit
	output 3
	between "$MAX_UA" 14900 15000 "the highest current"
}

add "Global_Off darkens only the kept LED" left_dark lp5036 i2c 0x01 0x3d
add "so does a global brightness of 0" left_dark lp5860 spi 0x005 0
add "max-brightness holds after the curve" above_the_limit_after_the_curve
add "a kept LED does not dim a neighbour that starts on" neighbour_is_on
add "a range that the bootloader never applied is applied by the first write" higher_range_not_yet_in_force
add "if that write switches the LED off, it does not flash" range_rises_in_the_dark
add "keep on an LP50xx" keep_lp50xx
add "keep what the bootloader showed through the bank" keep_from_a_bank
add "keep on an LP586x on i2c" keep_lp586x i2c
add "keep on an LP586x on spi" keep_lp586x spi
add "keep in Mode 3" keep_in_mode_3
add "keep across a change of mode" keep_from_another_mode
add "keep while the currents change" keep_within_limits
add "what is not kept goes dark, and leaves no fault" only_kept_leds_stay_lit
add "keep a single LED that its module dims" dim_single
add "keep it when its neighbour is lit" neighbour_is_lit
add "keep a bank whose modules were lit one by one" bank_of_lone_modules
add "keep whatever an LP50xx holds" any_registers keep
add "the same beside a bank that is not kept" any_registers off
add "i2c: keep PWMs that 8 bits cannot say" fine_pwm i2c
add "spi: keep PWMs that 8 bits cannot say" fine_pwm spi
add "a dot that was switched off does not flash in Mode 2" switched_off_dot
add "a range that the bootloader never applied is not trusted" range_not_yet_in_force
add "max-brightness holds for a kept LED too" above_the_limit
run_cases
