#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Bus faults, and chips that reset themselves.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

COLOR=("0=257" "1=514" "2=771")

pixel() {
	chip "$@"
	rgb led 0 "$ON" "$FULL $(limit 1000)"
	apply
	settle
}

one_failure() {
	pixel "${@:2}"
	sim fail "$1" 0 1
	put $LEDS/led/multi_intensity "1 2 3"
	lights "${COLOR[@]}"
	bus_has failed 1
	[ ! -d "$DEBUG" ] || holds "$DEBUG/stats" "errors=1 retries=1 resets=0"
}

# A burst that is cut leaves the chip with values that are neither old nor new.
cut_and_reverted() {
	pixel "$@"
	sim fail cut 0 -1
	refused "Input/output error" frame 0 1 2 3
	refused "Input/output error" frame 0 255 255 255
	sim fail off
	lights 0=65535 1=65535 2=65535
}

back_off() {
	pixel "$@"
	sim fail nack 0 -1
	put $LEDS/led/multi_intensity "1 2 3"
	pause 0.05
	value $SIM/stats failed
	between "$VALUE" 2 4 "the number of tries in 50 ms"
	pause 5
	sim clear
	pause 9
	value $SIM/stats failed
	between "$VALUE" 3 5 "the number of tries in 9 s"
	logged "cannot reach the chip" 2
	sim fail off
	lights "${COLOR[@]}"
}

# A success ends the back-off, even if it is not the retry's own.
second_outage() {
	pixel "$@"
	sim fail nack 0 -1
	refused "No such device or address" frame 0 9
	pause 2.7
	sim fail off
	frame 0 8
	sim fail nack 0 1
	refused "No such device or address" frame 0 1 2 3
	pause 0.05
	lit "${COLOR[@]}"
}

# outage SECONDS WAIT PART BUS: colours are written all through it.
outage() {
	local n
	pixel "${@:3}"
	sim fail nack 0 -1
	for n in {1..12}; do
		put $LEDS/led/multi_intensity "$n 9 9"
		pause "$1"
	done
	put $LEDS/led/multi_intensity "1 2 3"
	sim fail off
	pause "$2"
	lit "${COLOR[@]}"
}

stream_frames() {
	while :; do
		frame 0 $((RANDOM % 256)) 2>/dev/null || true
		pause 0.02
	done
}

# dead_chip blink|poll|frames MAX_TRIES PART BUS
dead_chip() {
	pixel "${@:3}"
	sim fail nack 0 -1
	case $1 in
	blink)
		put $LEDS/led/trigger timer
		put $LEDS/led/delay_on 20
		put $LEDS/led/delay_off 20
		;;
	poll) put "$DEV/poll_interval_ms" 10 ;;
	frames) stream_frames & ;;
	esac
	pause 5
	value $SIM/stats failed
	between "$VALUE" 8 "$2" "the number of tries in 5 s"
}

# The retry that was queued must not hold back what is written afterwards.
write_after_recovery() {
	pixel "$@"
	sim fail nack 0 -1
	put $LEDS/led/multi_intensity "9 9 9"
	pause 2.7
	sim fail off
	frame 0 8
	put $LEDS/led/multi_intensity "1 2 3"
	pause 0.02
	lit "${COLOR[@]}"
}

# On SMBus a start takes hundreds of messages, so it must go on where it failed.
start_on_a_bad_bus() {
	need i2c
	sim i2c-mode smbus-byte
	pixel lp5860 i2c
	put "$DEV/poll_interval_ms" 50
	sim fail-random 5 "$SEED"
	sim brownout "$CHIP"
	pause 60
	sim fail off
	value "$SIM/$CHIP/state" resets
	between "$VALUE" 1 5 "the number of starts"
	lit 0=65535 1=65535 2=65535
}

vsync_fails() {
	need_linux 6.18 "a GPIO driver cannot report a failure"
	pixel lp5860 spi "$VSYNC"
	sim fail-gpio 1 1
	refused "Input/output error" frame 0 1 2 3
	sim fail-gpio 1 0
	lights "${COLOR[@]}"
}

within_limit() {
	[ "$PART" != lp5036 ] || return 0
	output 0
	between "$MAX_UA" 990 1000 "the highest current"
}

reset_and_bus_error() {
	pixel "$@"
	sim brownout "$CHIP"
	sim fail nack 0 1
	put $LEDS/led/multi_intensity "1 2 3"
	lights "${COLOR[@]}"
	within_limit
	logged "the chip has reset itself"
}

reset_and_poll() {
	pixel "$1" "$2" "$ENABLE ${3:-}"
	put "$DEV/poll_interval_ms" 50
	sim brownout "$CHIP"
	lights 0=65535 1=65535 2=65535
	pause 0.01
	sim gpio 0 0
	sim gpio 0 1
	lights 0=65535 1=65535 2=65535
	within_limit
	[ ! -d "$DEBUG" ] || [[ $(<"$DEBUG/stats") == *resets=2 ]]
	# The driver cannot know how soon after such a glitch it polls.
	excuse_breaches "access within 500 us of EN"
}

# other_software PART BUS REGISTER VALUE...: as a tool does through i2c-dev.
other_software() {
	pixel "$1" "$2"
	put "$DEV/poll_interval_ms" 50
	pause 0.07
	sim brownout "$CHIP"
	poke "${@:3}"
	lit ""
	lights 0=65535 1=65535 2=65535
	[ ! -d "$DEBUG" ] || [[ $(<"$DEBUG/stats") == *resets=1 ]]
	put $LEDS/led/multi_intensity "1 2 3"
	lights "${COLOR[@]}"
}

reset_in_standby() {
	pixel lp5860 "$@"
	put $LEDS/led/brightness 0
	eventually chip_has state standby
	sim brownout "$CHIP"
	color led 255 "1 2 3"
	lights "${COLOR[@]}"
	within_limit
}

for chip in "${EACH_BUS[@]}"; do
	read -ra chip <<<"$chip"
	for kind in nack short timeout cut; do
		add "${chip[*]}: one $kind" one_failure $kind "${chip[@]}"
	done
	add "${chip[*]}: a cut burst, and then the old colour" cut_and_reverted "${chip[@]}"
	add "${chip[*]}: back-off, and a quiet log" back_off "${chip[@]}"
	add "${chip[*]}: right within 50 ms of a short outage" outage 0.002 0.05 "${chip[@]}"
	add "${chip[*]}: right within 0.7 s of one of 0.6 s" outage 0.05 0.7 "${chip[@]}"
	add "${chip[*]}: right within 2 s of one of 30 s" outage 2.5 2.1 "${chip[@]}"
	add "${chip[*]}: a blink does not hurry the retries" dead_chip blink 11 "${chip[@]}"
	add "${chip[*]}: nor does the poll" dead_chip poll 11 "${chip[@]}"
	add "${chip[*]}: frames get a few tries of their own" dead_chip frames 18 "${chip[@]}"
	add "${chip[*]}: a reset is found after a bus error" reset_and_bus_error "${chip[@]}"
	add "${chip[*]}: a reset is found by the poll" reset_and_poll "${chip[@]}"
done
add "the poll restores an LP5012 that a tool has reset and enabled" other_software lp5012 i2c 0 0x40
add "and an LP5860" other_software lp5860 spi 0 1
add "even if the tool has set its mode again" other_software lp5860 i2c 0 1 0x58
add "a second outage starts with a short wait" second_outage lp5860 spi
add "a write after an outage does not wait for its retry" write_after_recovery lp5036 i2c
add "a start gets through a bus that often fails" start_on_a_bad_bus
add "a VSYNC pulse that fails is made again" vsync_fails
add "Mode 3: a cut burst" one_failure cut lp5860 spi "$MODE_3"
add "Mode 3: a reset is found by the poll" reset_and_poll lp5860 spi "$MODE_3"
add "i2c: a reset in standby" reset_in_standby i2c
add "spi: a reset in standby, in Mode 3" reset_in_standby spi "$MODE_3"
run_cases
