#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# calibration, and the files and messages that name a faulty LED.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

# An RGB LED on outputs 3-5, and then a zone on 1 and 0.
board() {
	chip "$1" "$2" "$ENABLE ${3:-}"
	rgb led 1 "$ON $(limit 10000)" "$FULL"
	wired zone "$ON $(limit 10000)" "0:1 0"
	apply
}

calibrate() {
	FRAME=calibration frame "$@"
}

reads() {
	same "$(od -An -v -tu1 "$DEV/calibration" | xargs)" "$*" "the calibration is"
}

# scaled OUTPUT 255THS: on an LP586x the current is scaled and the PWM whole, and on an LP50xx the reverse.
scaled() {
	output "$1"
	if [[ $PART == lp50* ]]; then
		same "$LEVEL" $(($2 * 257)) "the level of output $1 is"
	else
		same "$LEVEL" 65535 "the level of dot $1 is" &&
			between "$PEAK_UA" $((10000 * $2 / 255 - 40)) $((10000 * $2 / 255 + 20)) "the current of dot $1"
	fi
}

is_calibrated() {
	scaled 3 255 && scaled 4 204 && scaled 5 51 && scaled 1 255 && scaled 0 102
}

scales() {
	board "$@"
	reads 255 255 255 255 255
	calibrate 1 204 51 255 102
	is_calibrated
	reads 255 204 51 255 102
	holds $LEDS/led/multi_intensity "255 255 255"

	sim clear
	refused "too large" calibrate 3 1 1 1
	refused "too large" calibrate 5 1
	reads 255 204 51 255 102
	bus_has transfers 0

	calibrate 0 255 255 255 255 255
	scaled 5 255
	[[ $PART == lp50* ]] || between "$MAX_UA" 9900 10000 "the highest current"
}

lasts() {
	board "$@"
	calibrate 0 255 204 51 255 102
	suspend_system
	is_calibrated

	put "$DEV/poll_interval_ms" 10
	sim brownout "$CHIP"
	eventually is_calibrated

	put "$DEV/power/autosuspend_delay_ms" 0
	put "$DEV/power/control" auto
	put "$DEV/global_brightness" 0
	eventually board_has gpio0 0
	put "$DEV/global_brightness" 255
	is_calibrated

	[ ! -e "$DEBUG/self_test" ] || put "$DEBUG/self_test" 1
	is_calibrated
}

# Five dots of 10 mA on 11 lines draw 4545 uA, which fits the budget once they are calibrated.
counts_in_the_budget() {
	board lp5860 spi 'ti,max-total-microamp = <3000>;'
	output 3
	between "$LEVEL" 41000 44000 "the dimmed level"
	calibrate 0 153 153 153 153 153
	scaled 3 153
}

names_faults() {
	local dot
	board lp5860 "$1"
	holds "$DEV/fault_open" ""
	for dot in 0 3 4 5; do
		sim open "$CHIP" $dot
	done
	sim short "$CHIP" 1
	put "$DEV/poll_interval_ms" 10
	pause 0.2
	logged "an LED is open: dot=4 led=led color=green"
	logged "an LED is open: dot=0 led=zone color=white pixel=1"
	logged "an LED is shorted: dot=1 led=zone color=white pixel=0"
	holds "$DEV/fault_open" 0,3-5
	holds "$DEV/fault_short" 1
	logged "an LED is" 5
}

limits_the_log() {
	local dot
	chip lp5860 spi
	wired zone "$ON" "0:$(echo {0..197})"
	apply
	for dot in {160..197}; do
		sim open "$CHIP" "$dot"
	done
	pause 0.01
	holds "$DEV/fault_open" 160-197
	logged "an LED is open" 10
}

exist_with_faults() {
	board lp5012 i2c
	[ ! -e "$DEV/fault_open" ] && [ ! -e "$DEV/fault_short" ]
	board lp5860 spi 'spi-rx-bus-width = <0>;'
	[ -e "$DEV/faults" ] || { [ ! -e "$DEV/fault_open" ] && [ ! -e "$DEV/fault_short" ]; }
}

for chip in "${EACH_BUS[@]}"; do
	read -ra chip <<<"$chip"
	add "${chip[*]}: it scales each channel, and a write past the end none" scales "${chip[@]}"
	add "${chip[*]}: it lasts through sleep, a reset, runtime PM and a self-test" lasts "${chip[@]}"
done
add "Mode 3: it lasts" lasts lp5860 spi "$MODE_3"
add "it counts in the budget" counts_in_the_budget
add "i2c: a fault is logged once, and listed" names_faults i2c
add "spi: a fault is logged once, and listed" names_faults spi
add "many faults do not flood the log" limits_the_log
add "the lists exist only where faults does" exist_with_faults
run_cases
