#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2119 # the arguments of lib-panel.sh's functions are optional
#
# While a chip goes from one light to another, no output is brighter than at both ends.
# The simulator samples the light after every byte and every pulse.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/selftests/lib-panel.sh
. "$HERE/lib-panel.sh"

EXPONENTIAL='ti,dimming-curve = "exponential";'

# behind_a_reader COMMAND...: its writes gather into one flush, because a reader has the chip.
# A write that waits for the chip must come last and run in the background.
behind_a_reader() {
	need debugfs
	sim stall "$CHIP" 1
	(
		cat "$DEBUG/registers" >/dev/null &
		eventually bus_has in_flight 1
		"$@"
		pause 0.02
		sim stall "$CHIP" 0
		wait
	)
	pause 0.1
}

# in_an_outage COMMAND...: its writes gather into the retry, in whichever order they come.
in_an_outage() {
	sim fail-chip "$CHIP" 1
	(
		"$@"
		wait
	)
	sim fail-chip "$CHIP" 0
	pause 1
}

# set_level FILE VALUE: the driver keeps the value even if it returns the bus's error.
set_level() {
	put "$DEV/$1" "$2" 2>/dev/null &
}

# without_a_flash COMMAND...: compares each output's highest duty and average current with
# those before and after COMMAND.
without_a_flash() {
	local before
	sim trace 1
	sim clear
	before=$(<"$SIM/$CHIP/light")
	"$@"
	same "$(awk 'NF == 6 && $3 > duty[$1] + 0 { duty[$1] = $3 }
		NF == 6 && $5 > ua[$1] + 0 { ua[$1] = $5 }
		NF == 5 && ($3 > duty[$1] + 0 || $5 > ua[$1] + 0) {
			printf "output %d: duty %d over %d, %d uA over %d; ", $1, $3, duty[$1], $5, ua[$1]
		}' - "$SIM/$CHIP"/{light,extremes} <<<"$before")" "" "these have flashed:"
}

# recolor LED INTENSITIES BRIGHTNESS: in the order that the manual shows.
recolor() {
	color "$1" "$3" "$2"
}

# dark_red_to_blue GATHER PART MODULES LIT...
dark_red_to_blue() {
	chip "$2" i2c
	multi led "$3" "0 1 2"
	apply
	color led 0 "255 0 0"
	settle
	without_a_flash "$1" recolor led "0 0 255" 255
	lit "${@:4}"
}

# The colour falls by as much as the brightness rises, so the light is dim at both ends.
dim_to_dim() {
	chip lp5024 i2c 'ti,dimming-curve = "linear";'
	rgb led 7
	apply
	color led 5 "255 255 0"
	settle
	without_a_flash "$1" recolor led "5 0 5" 255
	lit 21=1285 23=1285
	without_a_flash "$1" recolor led "255 255 0" 5
	lit 21=1285 22=1285
}

off_and_raise() {
	put $LEDS/old/brightness 0
	set_level "$@"
}

lower_and_on() {
	set_level "$@"
	put $LEDS/old/brightness 255
}

# under_a_level GATHER FILE DARK FULL PART BUS [CHIP_PROPERTIES]: an LED that is on under a
# level that hides it goes off as the level rises. The other LED shows that the level has risen.
under_a_level() {
	local group='ti,dimming-group = <2>;'
	[[ $5 == lp58* ]] || group=
	chip "${@:5}"
	rgb old 0 "$ON $group" "$FULL"
	single other 7 "$ON $group"
	apply
	put "$DEV/$2" "$3"
	without_a_flash "$1" off_and_raise "$2" "$4"
	lit 7=65535
	without_a_flash in_an_outage lower_and_on "$2" "$3"
	lit ""
	put "$DEV/$2" "$4"
	lit 0=65535 1=65535 2=65535 7=65535
}

from_standby() {
	chip lp5860 "$@"
	single old 0 "$ON"
	single other 7 "$ON"
	apply
	put "$DEV/global_brightness" 0
	eventually chip_has state standby
	without_a_flash in_an_outage off_and_raise global_brightness 255
	lit 7=65535
}

swap_levels() {
	set_level global_brightness "$1"
	set_level group3_brightness "$2"
}

level_under_level() {
	chip lp5862 "$@"
	single led 35 "$ON ti,dimming-group = <3>;"
	apply
	put "$DEV/global_brightness" 5
	without_a_flash in_an_outage swap_levels 255 5
	lit 35=1285
	without_a_flash in_an_outage swap_levels 5 255
	lit 35=1285
}

frame_and_raise() {
	frame 0 0 0 255 2>/dev/null || true
	put $LEDS/led/brightness 255
	set_level global_brightness 255
}

with_a_frame() {
	chip "$@"
	rgb led 0
	apply
	put "$DEV/global_brightness" 9
	color led 9 "255 0 0"
	settle
	without_a_flash in_an_outage frame_and_raise
	lit 2=65535
}

# The bootloader has left a dim red, through the module's brightness.
kept_lp5012() {
	autoprobe 0
	chip lp5012 i2c
	rgb led 0 "$KEEP"
	apply
	poke 0 0x40
	poke 0x07 51
	poke 0x0b 255
	bind_chip
	lit 0=13107
	without_a_flash "$1" recolor led "0 0 255" 255
	lit 2=65535
}

# kept_lp5862 DEV_INITIAL [CHIP_PROPERTIES]: the bootloader has left a dim dot, through the global
# level. That level must rise for another LED.
kept_lp5862() {
	autoprobe 0
	chip lp5862 spi "${2:-}"
	single kept 0 "$KEEP"
	single other 20
	apply
	poke 0x000 1 "$1"
	poke 0x005 51
	poke 0x200 255 $(($1 & 4 ? 255 : 0))
	sim gpio 1 1
	sim gpio 1 0
	bind_chip
	lit 0=13107
	without_a_flash behind_a_reader put $LEDS/other/brightness 255
	lit 0=13107 20=65535
}

dim_and_raise() {
	frame 0 1 1 1 1 1 1 1 2>/dev/null || true
	set_level global_brightness 255
}

# A neighbour's pulses come at any moment, and must not find the level raised too soon.
in_a_panel() {
	panel "$@"
	sim wire-time 1
	member 0
	put "$DEV/global_brightness" 1
	frame 0 255 255 255 255 255 255 255
	member 2
	in_background frames frames "$DEV/frame" 7 0 3000
	member 0
	without_a_flash in_an_outage dim_and_raise
	stop_background
	all_at 1 0
}

# Sets PICKED to a level, which is often at one end of the range.
pick() {
	PICKED=$((RANDOM % 3 ? RANDOM % 256 : RANDOM % 2 * 255))
}

random_writes() {
	local led file intensities
	RANDOM=$1
	for led in "$LEDS"/*; do
		pick
		put "$led/brightness" $PICKED
		[ -e "$led/multi_intensity" ] || continue
		intensities=
		for _ in 0 1 2; do
			pick
			intensities+=" $PICKED"
		done
		put "$led/multi_intensity" "$intensities"
	done
	for file in "$DEV"/{global,group?}_brightness; do
		pick
		[ ! -e "$file" ] || set_level "${file##*/}" $PICKED
	done
	[ ! -e "$DEV/global_off" ] || set_level global_off $((RANDOM % 4 == 0))
}

# at_random PART BUS [CHIP_PROPERTIES]: every LED and level changes in each flush.
at_random() {
	local n before changes=0 count=$((12 * ${SCALE:-1}))
	chip "$@"
	if [[ $1 == lp58* ]]; then
		rgb plain 0
		for n in 1 2 3; do
			rgb group$n $n "ti,dimming-group = <$n>;"
		done
		single one 35 'ti,dimming-group = <1>;'
	else
		rgb plain 0
		multi bank "1 3" "0 1 2"
		single one 6
		single two 7
	fi
	apply
	for ((n = 0; n < count; n++)); do
		before=$(<"$SIM/$CHIP/lit")
		without_a_flash in_an_outage random_writes $((1000 * SEED + n))
		[ "$(<"$SIM/$CHIP/lit")" = "$before" ] || changes=$((changes + 1))
	done
	between $changes $((count / 2)) "$count" "the number of flushes that changed the light"
}

# set_all EVEN_BRIGHTNESS EVEN_INTENSITY ODD_BRIGHTNESS ODD_INTENSITY
set_all() {
	local n
	for n in {0..10..2}; do
		color "led$n" "$1" "$2 $2 $2"
		color led$((n + 1)) "$3" "$4 $4 $4"
	done
}

# costs MESSAGES LEVELS...: from the middle of both ranges, on all of an LP5036's registers.
costs() {
	chip lp5036 i2c
	rgbs 12
	apply
	set_all 100 100 100 100
	settle
	without_a_flash behind_a_reader set_all "${@:2}"
	same "$(grep -c ' W ' $SIM/log)" "$1" "the number of messages written is"
}

for gather in behind_a_reader in_an_outage; do
	how=${gather//_/ }
	add "$how: a dark red LED turns blue" dark_red_to_blue $gather lp5036 0 2=65535
	add "$how: so does a bank" dark_red_to_blue $gather lp5012 "1 3" 5=65535 11=65535
	add "$how: brightness and colour change places" dim_to_dim $gather
	add "$how: a kept LED turns blue" kept_lp5012 $gather
done
add "an LED goes off as global_off ends" under_a_level behind_a_reader global_off 1 0 lp5009 i2c
add "the same in an outage" under_a_level in_an_outage global_off 1 0 lp5036 i2c
add "lp5036: an LED goes off as global_brightness rises" under_a_level behind_a_reader global_brightness 0 255 lp5036 i2c
add "lp5036: a frame, a brightness and a level at once" with_a_frame lp5036 i2c
for mode in "Mode 1|i2c|" "Mode 2|spi|$VSYNC" "Mode 3|i2c|$MODE_3"; do
	IFS='|' read -r mode bus properties <<<"$mode"
	add "$mode: an LED goes off as global_brightness rises" \
		under_a_level behind_a_reader global_brightness 0 255 lp5860 "$bus" "$properties"
	add "$mode: and as its group does" under_a_level in_an_outage group2_brightness 0 255 lp5868t "$bus" "$properties"
	add "$mode: and as the chip leaves standby" from_standby "$bus" "$properties"
	add "$mode: the global and a group's level change places" level_under_level "$bus" "$properties"
	add "$mode: a frame, a brightness and a level at once" with_a_frame lp5861 "$bus" "$properties"
	add "$mode: random levels" at_random lp5862 "$bus" "$properties"
done
add "Mode 1: another LED lights beside a kept one" kept_lp5862 0x10
add "Mode 2: another LED lights beside a kept one" kept_lp5862 0x12 "$VSYNC"
add "Mode 3: another LED lights beside a kept one" kept_lp5862 0x14 "$MODE_3"
add "a member of a panel, beside a neighbour's frames" in_a_panel
add "the same in Mode 3" in_a_panel 'ti,pwm-bits = <16>;'
add "lp5012: random levels" at_random lp5012 i2c
add "lp5862 on spi, exponential: random levels" at_random lp5862 spi "$EXPONENTIAL"
add "one message if all rises" costs 1 200 200 200 200
add "one if all falls" costs 1 50 50 50 50
add "one if the colours rise under a brightness that falls" costs 1 50 200 50 200
add "one if some LEDs rise and others fall" costs 1 200 200 50 50
add "two if the colours fall under a brightness that rises" costs 2 200 50 200 50
run_cases
