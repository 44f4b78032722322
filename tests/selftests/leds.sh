#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The LED class devices: kinds, names, limits, triggers and users in the kernel.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

RED=0=65535

names() {
	chip "$@"
	node "multi-led@0 { reg = <0>; color = <9>; function = \"status\"; a { reg = <0>; color = <1>; }; };"
	node "any-name { reg = <1>; color = <8>; function = \"lan\"; function-enumerator = <2>;
		a { reg = <$([[ $1 == lp50* ]] && echo 0 || echo 3)>; color = <2>; }; };"
	single "a label" 8
	apply
	same "$(cd $LEDS && printf '%s|' *)" "a label|multicolor:lan-2|rgb:status|"
	color multicolor:lan-2 255 255
	lights 3=65535
	quiet
}

bank() {
	chip lp5036 i2c
	multi bank "0 5 11" "0 1 2"
	rgb alone 1
	apply
	color bank 255 "255 0 1"
	color alone 255 "0 255 0"
	lights 0=65535 2=257 4=65535 15=65535 17=257 33=65535 35=257
	put $LEDS/bank/brightness 0
	lights 4=65535
}

single_beside_multicolor() {
	chip "$@"
	rgb pixel 0
	single power 4 'color = <2>; max-brightness = <200>;'
	single other 5
	apply
	[ ! -e $LEDS/power/multi_intensity ]
	put $LEDS/power/brightness 255
	put $LEDS/other/brightness 1
	color pixel 255 "255 0 0"
	lights $RED 4=$((200 * 257)) 5=257
}

shared_module() {
	chip lp5012 i2c
	multi pair 1 "0 1"
	single third 5
	apply
	put $LEDS/third/brightness 255
	color pair 51 "255 100"
	lights 3=$((51 * 257)) 4=$((20 * 257)) 5=65535
	put $LEDS/pair/brightness 0
	lights 5=65535
}

one_to_seven_colors() {
	chip lp5866 "$1"
	multi one 0 "107"
	multi rgbww 1 "40 3 18 17 90"
	multi seven 2 "50 51 52 53 54 55 56"
	apply
	holds $LEDS/rgbww/multi_index "red green blue amber violet"
	color one 255 9
	color rgbww 255 "1 2 3 4 5"
	color seven 255 "0 0 0 0 0 0 7"
	lights 3=514 17=1028 18=771 40=257 56=1799 90=1285 107=2313
}

limits() {
	chip "$@"
	rgb led 0 'max-brightness = <100>;'
	apply
	holds $LEDS/led/max_brightness 100
	color led 255 "300 50 0"
	holds $LEDS/led/brightness 100
	if [ "$1" = lp5036 ]; then
		lights 0=25700 1=5039
	else
		lights 0=25700 1=12850
	fi
}

max_intensity() {
	local max=100
	[ "$1" != lp5036 ] || max=255
	chip "$@"
	rgb led 0 'max-brightness = <100>;'
	apply
	[ -e $LEDS/led/multi_intensity ]
	[ -e $LEDS/led/multi_max_intensity ] || skip "the kernel has no multi_max_intensity"
	holds $LEDS/led/multi_max_intensity "$max $max $max"
}

blinks() {
	lights "$1"
	lights ""
	lights "$1"
}

triggers() {
	chip "$@"
	rgb led 0
	apply
	color led 255 "255 0 0"
	put $LEDS/led/trigger timer
	blinks $RED
	put $LEDS/led/trigger heartbeat
	blinks $RED
	put $LEDS/led/trigger pattern
	put $LEDS/led/pattern "51 100 51 0 0 100 0 0"
	blinks 0=$((51 * 257))
	put $LEDS/led/trigger none
	lights ""
}

default_trigger() {
	chip "$@"
	multi led 0 0 'linux,default-trigger = "heartbeat";' "$FULL"
	apply
	blinks $RED
	quiet
}

kernel_users() {
	chip "$@"
	multi led 0 0 "" "$FULL"
	apply
	sim wire-time 1
	sim led-sync led 255
	lit $RED
	sim fail nack 0 1
	refused "No such device or address" sim led-sync led 1

	put $LEDS/led/trigger sim
	sim led-irq 51
	lights 0=$((51 * 257))
}

several_chips() {
	local address
	for address in "${@:3}"; do
		chip "$1" "$2@$address"
		single "led$address" $((address % 9))
	done
	apply
	for address in "${@:3}"; do
		put "$LEDS/led$address/brightness" $((address + 1))
	done
	for address in "${@:3}"; do
		use "$1" "$2" "$address"
		lights $((address % 9))=$(((address + 1) * 257))
	done
}

# broadcast PART BROADCAST_ADDRESS ADDRESS...
broadcast() {
	local address
	chip "$1" "i2c@$2" "sim,addresses = <${*:3}>;"
	rgb led 1
	apply
	[ ! -e "$DEV/faults" ]
	[ ! -e "$DEBUG/lod" ]
	color led 255 "255 0 1"
	for address in "${@:3}"; do
		use "$1" i2c "$address"
		lights 3=65535 5=257
	done

	# In standby, one of the chips resets.
	put $LEDS/led/brightness 0
	pause 2.5
	[[ $1 == lp50* ]] || sim brownout "$CHIP"
	put $LEDS/led/brightness 255
	lights 3=65535 5=257
}

for chip in "${EACH_BUS[@]}"; do
	read -ra chip <<<"$chip"
	add "${chip[*]}: names" names "${chip[@]}"
	add "${chip[*]}: single-colour LEDs" single_beside_multicolor "${chip[@]}"
	add "${chip[*]}: max-brightness, and too high an intensity" limits "${chip[@]}"
	add "${chip[*]}: multi_max_intensity" max_intensity "${chip[@]}"
	add "${chip[*]}: timer, heartbeat and pattern" triggers "${chip[@]}"
	add "${chip[*]}: linux,default-trigger" default_trigger "${chip[@]}"
	add "${chip[*]}: synchronous and hard-IRQ users" kernel_users "${chip[@]}"
done
add "a bank that includes module 0" bank
add "a single LED in the module of a two-colour one" shared_module
add "i2c: one to seven colours on any dots" one_to_seven_colors i2c
add "spi: one to seven colours on any dots" one_to_seven_colors spi
add "four lp5012 on a bus" several_chips lp5012 i2c 0x14 0x15 0x16 0x17
add "four lp5864 on a bus" several_chips lp5864 i2c 0x40 0x44 0x48 0x4c
add "two lp5864 on spi" several_chips lp5864 spi 2 3
add "lp5012 at the broadcast address" broadcast lp5012 0x0c 0x14 0x17
add "lp5024 at the broadcast address" broadcast lp5024 0x3c 0x28 0x29
add "lp5036 at the broadcast address" broadcast lp5036 0x1c 0x30 0x32
add "lp5868 at the broadcast address" broadcast lp5868 0x54 0x40 0x4c
run_cases
