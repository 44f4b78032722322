#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The poll mends registers that have changed, leaves the light steady, and sleeps with the chip.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

NO_MISO='spi-rx-bus-width = <0>;'

# board PART BUS [CHIP_PROPERTIES [MICROAMP]]: output 0 is the one whose light must stay steady.
board() {
	chip "${@:1:3}"
	single steady 0 "$ON retain-state-suspended; $(limit "${4:-12000}")"
	rgb led 1 "$ON $(limit "${4:-12000}")" 'default-intensity = <100>;'
	apply
	sim trace 1
	settle
	REGISTERS=$(<"$SIM/$CHIP/registers")
	LIGHT=$(light)
}

# Each output's level, duty and currents.
light() {
	cut -d' ' -f1-5 "$SIM/$CHIP/light"
}

is_as_before() {
	[ "$(<"$SIM/$CHIP/registers")" = "$REGISTERS" ] && [ "$(light)" = "$LIGHT" ]
}

becomes_as_before() {
	for _ in {1..25}; do
		pause 0.2
		! is_as_before || return 0
	done
	fail "these differ: $({ echo "$REGISTERS"$'\n'"$LIGHT"; cat "$SIM/$CHIP/registers"; light; } |
		sort | uniq -u | head -n 8 | xargs -n 99)"
}

was_steady() {
	extremes 0
	same "$MIN_DUTY" 65535 "the lowest duty of the steady LED is"
}

was_not_restarted() {
	chip_has resets 0
	[ ! -d "$DEBUG" ] || holds "$DEBUG/stats" "errors=0 retries=0 resets=0"
}

# A pulse that the driver has not made shows what was poked.
stray_pulse() {
	sim gpio 1 1
	sim gpio 1 0
}

# mends PART BUS CHIP_PROPERTIES REGISTER=VALUE...: one after the other.
mends() {
	local change
	board "${@:1:3}"
	put "$DEV/poll_interval_ms" 20
	for change in "${@:4}"; do
		poke "${change%=*}" "${change#*=}"
		stray_pulse
		! grep -qxF "${change/=/ }" <<<"$REGISTERS" || fail "$change changes nothing"
		becomes_as_before
	done
	was_steady
	was_not_restarted
}

# mends_a_level PART BUS CHIP_PROPERTIES REGISTER: one that dims the steady LED too, to a half.
mends_a_level() {
	board "${@:1:3}"
	put "$DEV/poll_interval_ms" 20
	poke "$4" 0x80
	becomes_as_before
	extremes 0
	between "$MIN_DUTY" 1 40000 "the lowest duty"
	was_not_restarted
}

# mends_all BUS CHIP_PROPERTIES PWM_BYTES_A_DOT: every dot's current and PWM but the steady one's.
mends_all() {
	local junk
	board lp5860 "$1" "$2"
	mapfile -t junk < <(yes 0x33 | head -n $((197 * $3)))
	poke 0x101 "${junk[@]:0:197}"
	poke $((0x200 + $3)) "${junk[@]}"
	stray_pulse
	put "$DEV/poll_interval_ms" 20
	becomes_as_before
	was_steady
	was_not_restarted
}

# An LP5860 has 594 registers for its dots in Mode 3, and 40 polls have 1280 to spend.
reads_a_slice() {
	local most=0 total=0
	board lp5860 "$1" "$MODE_3"
	put "$DEV/poll_interval_ms" 1000
	pause 0.5
	for _ in {1..40}; do
		sim clear
		pause 1
		VALUE=$(awk '$2 == "R" && $3 ~ /^0x[123]/ { sum += $4 } END { print sum + 0 }' $SIM/log)
		total=$((total + VALUE)) most=$((VALUE > most ? VALUE : most))
		chip_has changes 0 vsyncs 0
	done
	between $total 594 1280 "the number of dots' registers that were read"
	between $most 1 32 "the most that one poll read"
}

# kept PART BUS REGISTER=VALUE...: what the bootloader has left is not for the poll to mend.
kept() {
	local change before
	autoprobe 0
	chip "$1" "$2"
	rgb led 0 "$KEEP"
	apply
	for change in "${@:3}"; do
		poke "${change%=*}" "${change#*=}"
	done
	before=$(<"$SIM/$CHIP/lit")
	[ -n "$before" ]
	bind_chip
	sim clear
	put "$DEV/poll_interval_ms" 10
	pause 1
	lit "$before"
	chip_has changes 0
	was_not_restarted
}

# write_only CHIP_PROPERTIES MICROAMP: the driver cannot read the chip, so the poll writes it.
write_only_poll() {
	board lp5862 spi "$NO_MISO $1" "$2"
	put "$DEV/poll_interval_ms" 50
	pause 0.5
	value "$SIM/$CHIP/state" messages
	between "$VALUE" 8 10000 "the number of messages"
	was_steady
}

write_only_resume() {
	board lp5862 spi "$NO_MISO $1" "$2"
	suspend_system
	pause 0.1
	is_as_before
	was_steady
}

# write_only_brown_out CHIP_PROPERTIES MICROAMP [RESET_RANGE]: a chip that can change its range
# only by going dark stays in its reset range, until it is next in standby.
write_only_brown_out() {
	sim silicon sram-noise 1
	board lp5862 spi "$NO_MISO $1" "$2"
	put "$DEV/poll_interval_ms" 50
	pause 0.07
	sim brownout "$CHIP"
	lights 0=65535 3=25700 4=25700 5=25700
	pause 0.2
	if [ -n "${3:-}" ]; then
		output 0
		same "$PEAK_UA" "$3" "the current is"
		put "$DEV/global_brightness" 0
		eventually chip_has state standby
		put "$DEV/global_brightness" 255
		lit 0=65535 3=25700 4=25700 5=25700
	fi
	output 0
	between "$PEAK_UA" $(($2 * 99 / 100)) "$2" "the current"
	same "$(awk -v limit="$2" '$6 > ($1 ~ /^[0345]$/ ? limit : 0)' "$SIM/$CHIP/light" | head -n 3)" "" \
		"these have been above their limits:"
}

# The same holds at a broadcast address that answers no reads.
broadcast_poll() {
	local node
	sim silicon no-broadcast-read 1
	chip lp5862 i2c@0x54 "$VSYNC sim,addresses = <0x40>;"
	single steady 0 "$ON"
	apply
	node=$DEV CHIP=1-0040
	sim trace 1
	settle
	put "$node/poll_interval_ms" 50
	pause 0.5
	was_steady
	sim brownout "$CHIP"
	lights 0=65535
}

# Sets SWITCHES to the system's context switches in 2 s.
count_switches() {
	local before
	value /proc/stat ctxt
	before=$VALUE
	pause 2
	value /proc/stat ctxt
	SWITCHES=$((VALUE - before))
}

# sleeps standby|suspended before|after PART BUS: the poll is set before or after the chip rests.
sleeps() {
	local idle
	chip "$3" "$4" "$ENABLE"
	single led 0 "$ON"
	apply
	pause 1
	count_switches
	idle=$SWITCHES
	[ "$2" = after ] || put "$DEV/poll_interval_ms" 10
	put $LEDS/led/brightness 0
	if [ "$1" = standby ]; then
		pause 2
		eventually chip_has state standby
	else
		put "$DEV/power/autosuspend_delay_ms" 50
		put "$DEV/power/control" auto
		eventually chip_has state off
	fi
	[ "$2" = before ] || put "$DEV/poll_interval_ms" 10
	pause 0.1
	count_switches
	# A poll that woke the system would add two switches in each 10 ms, or 400.
	between $SWITCHES 0 $((idle + 40)) "the number of context switches, against $idle with no poll,"

	put $LEDS/led/brightness 255
	lights 0=65535
	pause 0.05
	sim brownout "$CHIP"
	PATIENCE=1 lights 0=65535
}

add "lp5864: a dot's current, PWM, switch and group are mended" \
	mends lp5864 spi "" 0x103=0xff 0x204=0xff 0x247=0x80 0x043=0x01 0x00d=0x05 0x00a=0x7f
add "the same in Mode 2" mends lp5864 i2c "$VSYNC" 0x103=0xff 0x204=0xff 0x247=0x80 0x043=0x01 0x00d=0x05
add "the same in Mode 3" mends lp5860 i2c "$MODE_3" 0x1c5=0x7f 0x208=0xff 0x209=0x00 0x38b=0x80 0x063=0x03
add "lp5036: a colour, a brightness and the bank are mended" \
	mends lp5036 i2c "" 0x018=0xff 0x037=0x80 0x009=0x10 0x002=0x02 0x005=0x33
add "lp5009: the same" mends lp5009 i2c "" 0x00f=0xff 0x013=0x80 0x008=0x10 0x002=0x02
add "the global level is mended" mends_a_level lp5860 spi "" 0x005
add "the same in Mode 2" mends_a_level lp5862 i2c "$VSYNC" 0x005
add "all dots are mended in turn" mends_all i2c "" 1
add "the same in Mode 3" mends_all spi "$MODE_3" 2
add "one poll reads 32 of the dots' registers at most" reads_a_slice i2c
add "lp5012: a kept LED is left alone" kept lp5012 i2c 0=0x40 0x07=77 0x0b=201
add "lp5862: a kept LED is left alone" kept lp5862 spi 0=1 1=0x10 5=77 0x200=201
for mode in "Mode 2|$VSYNC" "Mode 3|$MODE_3"; do
	add "${mode%|*}, no MISO: the poll gives steady light" write_only_poll "${mode#*|}" 12000
	add "${mode%|*}, no MISO: so does a resume" write_only_resume "${mode#*|}" 12000
done
for mode in "Mode 1|" "Mode 2|$VSYNC" "Mode 3|$MODE_3"; do
	add "${mode%|*}, no MISO, 1000 uA: the poll mends a brown-out" write_only_brown_out "${mode#*|}" 1000
done
# This limit needs a current range above the reset one.
add "Mode 1, no MISO, 30000 uA: the poll mends a brown-out" write_only_brown_out "" 30000
add "Mode 2, no MISO, 30000 uA: the poll mends a brown-out" write_only_brown_out "$VSYNC" 30000
add "Mode 3, no MISO, 30000 uA: it mends all but the range" write_only_brown_out "$MODE_3" 30000 15000
add "Mode 1, no MISO, 30000 uA: the poll gives steady light" write_only_poll "" 30000
add "Mode 2, no MISO, 1000 uA: the poll gives steady light" write_only_poll "$VSYNC" 1000
add "Mode 3, no MISO, 30000 uA: the poll gives steady light" write_only_poll "$MODE_3" 30000
add "a broadcast address that answers no reads: steady light" broadcast_poll
add "no wake-ups in standby" sleeps standby before lp5860 spi
add "nor if the poll is set in standby" sleeps standby after lp5862 i2c
add "no wake-ups while suspended" sleeps suspended before lp5036 i2c
add "nor if the poll is set while suspended" sleeps suspended after lp5860 spi
run_cases
