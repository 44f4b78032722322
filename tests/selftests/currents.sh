#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# led-max-microamp on the LP586x.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

# current DOT MIN MAX: it is in this range, and has never been above it.
current() {
	output "$1"
	between "$PEAK_UA" "$2" "$3" "the peak current of dot $1"
	between "$MAX_UA" "$2" "$3" "the highest current of dot $1"
}

# The design example of the LP5868T datasheet.
design_example() {
	local n peak=(100000 90000 80000) average=(12500 11250 10000) dot
	chip lp5868t i2c "$1"
	for ((n = 0; n < 144; n++)); do
		single led$n $n "$ON led-max-microamp = <${peak[n % 3]}>;"
	done
	apply
	for dot in 0 1 2 141 142 143; do
		current $dot $((peak[dot % 3] - 100)) "${peak[dot % 3]}"
		between "$AVERAGE_UA" $((average[dot % 3] - 13)) "${average[dot % 3]}" "the average current"
	done
}

# range PART RESET_UA MAX_UA
range() {
	chip "$1" spi
	single plain 0 "$ON"
	apply
	current 0 "$2" "$2"
	remove_overlays

	chip "$1" spi
	single strong 0 "$ON $(limit 200000)"
	single plain 3 "$ON"
	single weak 1 "$ON $(limit 1000)"
	apply
	logged "led@0: led-max-microamp 200000 is clamped: ${1^^} sinks at most $3"
	current 0 $(($3 * 97 / 100)) "$3"
	current 3 $(($2 * 97 / 100)) "$2"
	current 1 970 1000
}

# clamped PART MAX_UA
clamped() {
	chip "$1" spi
	single led 0 "$ON $(limit 0xffffffff)"
	apply
	current 0 "$2" "$2"
}

inherited() {
	chip lp5860 spi
	node "multi-led@0 { reg = <0>; color = <9>; $ON $(limit 2000)
		led@0 { reg = <0>; color = <1>; $FULL };
		led@1 { reg = <1>; color = <2>; $FULL led-max-microamp = <3000>; }; };"
	apply
	current 0 1990 2000
	current 1 2990 3000
	quiet
}

# unreadable VALUE PARENT_UA MIN MAX
unreadable() {
	chip lp5860 spi
	multi led 0 0 "$ON $(limit "$2")" "$FULL led-max-microamp $1;"
	apply
	logged "multi-led@0/led@1: led-max-microamp"
	current 0 "$3" "$4"
}

# falls_short PART DOT MESSAGE FIRST_PROPERTIES SECOND_PROPERTIES
falls_short() {
	chip "$1" spi
	multi first 0 0 "$ON" "$FULL $4"
	single second 3 "$ON $5"
	apply
	output "$2"
	logged "${3/OBTAINED/$PEAK_UA}"
}

for value in '' '= "20000"' '= "200"' '= "1", "2"' '= <20000 1>' '= /bits/ 16 <20000>' '= /bits/ 64 <20000>' '= <0>'; do
	add "led-max-microamp $value gives the reset current" unreadable "$value" 20000 3794 3794
done
add "a limit that cannot be read is no way round its parent's" unreadable '= "x"' 1000 990 1000
add "a dot that gets far less than it asks for is warned of" falls_short lp5868t 0 \
	"multi-led@0/led@1: dot 0 gets OBTAINED uA, though it asks for 100000" \
	'led-max-microamp = <100000>;' 'led-max-microamp = <20>;'
add "so is one that another's limit pulls down" falls_short lp5860 3 \
	"led@3: dot 3 gets OBTAINED uA, though its reset current is 3794" 'led-max-microamp = <5>;' ""
add "the datasheet's design example" design_example ""
add "the datasheet's design example in Mode 3" design_example "$VSYNC ti,pwm-bits = <16>;"
add "mixed currents on a plain part" range lp5864 3794 50000
add "mixed currents on a T part" range lp5866t 9485 100000
add "the top of a plain part" clamped lp5860 50000
add "the top of a T part" clamped lp5860t 100000
add "the top of the LP5861T" clamped lp5861t 125000
add "sub-LEDs inherit their LED's limit" inherited
run_cases
