#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Where TI's advice, or firmware that has met real chips, asks for more than the datasheet's
# rules do. Each case sets the simulator's switch for a chip that needs it.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

# spare_dot PART BUS MICROAMP [CHIP_PROPERTIES]: the VSYNC test lights a dot that has no LED, and
# the chip must find it open.
spare_dot() {
	need debugfs
	sim silicon open-needs-current 1
	sim silicon sink-floor 1
	chip "$1" "$2" "$VSYNC ${4:-}"
	rgb led 0 "$ON ${3:+$(limit "$3")}" "$FULL"
	apply
	sim trace 1
	sim clear
	put "$DEBUG/self_test" 1
	[[ $(<"$DEBUG/self_test") != *vsync=* ]] || fail "$(<"$DEBUG/self_test")"
	between "$(awk '$1 > 2 && $6 > most { most = $6 } END { print most + 0 }' "$SIM/$CHIP/light")" 750 1250 \
		"the highest current of a spare dot"
	same "$(awk '$1 > 2 && $3 > most { most = $3 } END { print most + 0 }' "$SIM/$CHIP/extremes")" 65535 \
		"the highest duty of a spare dot is"
	same "$(awk -v limit="${3:-3794}" '$1 <= 2 && $6 > limit' "$SIM/$CHIP/light")" "" "these have been above their limits:"
	lit 0=65535 1=65535 2=65535
	holds "$DEV/faults" "open=0 short=0"
}

dead_vsync() {
	need debugfs
	sim silicon open-needs-current 1
	sim silicon sink-floor 1
	chip lp5862 spi "$VSYNC sim,vsync-open;"
	rgb led 0
	apply
	put "$DEBUG/self_test" 1
	holds "$DEBUG/self_test" $'result=fail ok=3 open=0 short=0 untested=0\nvsync=fail'
}

# ranges PART MICROAMP=RANGE...: the LEDs get their current in that range, even below 3.3 V.
ranges() {
	local pair limit
	for pair in "${@:2}"; do
		limit=${pair%=*}
		chip "$1" spi
		rgb led 0 "$ON $(limit "$limit")" "$FULL"
		apply
		chip_has max_current_ua "${pair#*=}" || fail "for $limit uA"
		sim silicon low-vcc 1
		output 2
		between "$PEAK_UA" $((limit * 99 / 100)) "$limit" "the current"
		sim silicon low-vcc 0
		remove_overlays
	done
}

# The switch does what it says, so that `ranges` checks something.
top_range() {
	chip lp5861 spi
	single led 0 "$ON $(limit 50000)"
	apply
	sim silicon low-vcc 1
	output 0
	same "$PEAK_UA" 40000 "the current is"
}

# both_widths BUS [SWITCH]: the self-test of a chip in Mode 3 goes to 8 bits and back.
both_widths() {
	local registers
	need debugfs
	sim silicon split-sram 1
	[ -z "${2:-}" ] || sim silicon "$2" 1
	chip lp5862 "$1" "$MODE_3"
	rgbs 3 "$ON"
	single capped 20 "$ON max-brightness = <60>;"
	single dark 35
	apply
	sim trace 1
	sim clear
	for _ in 1 2; do
		frame 0 0 1 2 127 128 129 0 255 0
		registers=$(<"$SIM/$CHIP/registers")
		put "$DEBUG/self_test" 1
		holds "$DEBUG/self_test" "result=pass ok=11 open=0 short=0 untested=0"
		lit 1=257 2=514 3=32639 4=32896 5=33153 7=65535 20=15420
		same "$(grep '^0x[123]' "$SIM/$CHIP/registers" | grep -vxF "$registers" | head -n 4 | xargs)" "" \
			"these registers have changed:"
	done
	extremes 20
	same "$MAX_DUTY" 15420 "the highest duty of the capped LED is"
	sim open "$CHIP" 35
	put "$DEBUG/self_test" 1
	holds "$DEBUG/self_test" "result=fail ok=10 open=1 short=0 untested=0"
}

# The simulator counts a shorter low of EN as a breach, which fails the case.
slow_chip() {
	sim silicon slow-shutdown 1
	chip "$1" "$2" "$ENABLE"
	single led 0 "$ON"
	apply
}

# The bootloader has left a picture in standby, which only EN can clear unseen.
en_at_probe() {
	autoprobe 0
	slow_chip "$@"
	sim gpio 0 1
	poke 0x000 1 0x10
	poke 0x205 255
	poke 0x000 0
	sim trace 1
	sim clear
	bind_chip
	chip_has shutdowns 1
	extremes 5
	same "$MAX_DUTY" 0 "the highest duty of the bootloader's dot is"
	lit 0=65535
}

# en_between FIRST SECOND: the second command raises EN as soon as the first has dropped it.
en_between() {
	slow_chip lp5862 spi
	sim clear
	"$1"
	board_has gpio0 0
	"$2"
	chip_has shutdowns 1
}

suspend_at_once() {
	put $LEDS/led/brightness 0
	pause 0.1
	put "$DEV/power/autosuspend_delay_ms" 0
	put "$DEV/power/control" auto
	until board_has gpio0 0 >/dev/null; do pause 0.0001; done
}

wake() {
	put "$DEV/power/control" on
	put $LEDS/led/brightness 255
	lights 0=65535
}

# It is an LP50xx, whose own figure is 3 us, that drops the line and raises it again.
en_shared_with_an_lp50xx() {
	autoprobe 0
	sim silicon slow-shutdown 1
	chip lp5862 spi "$ENABLE"
	single other 0
	chip lp5012 i2c "$ENABLE"
	single led 0 "$ON"
	apply
	bind_chip
	use lp5862 spi 2
	bind_chip
	put "$DEV/power/autosuspend_delay_ms" 0
	put "$DEV/power/control" auto
	eventually holds "$DEV/power/runtime_status" suspended
	use lp5012 i2c 0x14
	sim clear
	suspend_at_once
	wake
	use lp5862 spi 2
	chip_has shutdowns 1
}

# range_in_mode_1 PART BUS MICROAMP [SWITCH]: at probe, after a brown-out and after sleep.
range_in_mode_1() {
	local step
	sim silicon range-at-enable 1
	[ -z "${4:-}" ] || sim silicon "$4" 1
	chip "$1" "$2"
	single led 0 "$ON $(limit "$3")"
	apply
	put "$DEV/poll_interval_ms" 50
	for step in : "sim brownout $CHIP" suspend_system; do
		$step
		lights 0=65535
		output 0
		between "$PEAK_UA" $(($3 * 99 / 100)) "$3" "after \"$step\", the current"
		between "$MAX_UA" 0 "$3" "after \"$step\", the highest current"
	done
}

# The bootloader has left the 50 mA range, with dot currents that give 1 mA in it.
kept_range_in_mode_1() {
	sim silicon range-at-enable 1
	autoprobe 0
	chip lp5862 spi
	single led 0 "$KEEP $(limit 1000)"
	apply
	poke 0x000 1 0x10 0x00 0x00 0x4f
	poke 0x000 0
	poke 0x000 1
	poke 0x100 10
	poke 0x200 255
	chip_has max_current_ua 50000
	sim clear
	bind_chip
	lit 0=65535
	output 0
	between "$PEAK_UA" 990 1000 "the current"
	between "$MAX_UA" 990 1000 "the highest current"
}

# scan_lines PART LINES WARNINGS
scan_lines() {
	chip "$1" spi "ti,scan-lines = <$2>;"
	single led 0 "$ON"
	apply
	same "$(messages | grep -F ti,scan-lines | grep -cF "its datasheet gives 6 as the least" || true)" "$3" \
		"the number of warnings is"
	chip_has scan_lines "$2"
	lit 0=65535
}

add "the VSYNC test lights a spare dot at about 1 mA" spare_dot lp5860 spi ""
add "the same in Mode 3" spare_dot lp5862 i2c "" 'ti,pwm-bits = <16>;'
add "the same beside LEDs of 50 mA" spare_dot lp5861 i2c 50000
add "and of 100 mA" spare_dot lp5866t spi 100000
add "and of 1 mA" spare_dot lp5862 spi 1000
add "and of 0.2 mA" spare_dot lp5862 spi 200
add "a VSYNC that is not wired still fails" dead_vsync
add "17, 19 and 21 mA take the lowest range" ranges lp5861 17000=20000 19000=20000 21000=30000
add "so do other currents" ranges lp5861 700=3000 2900=3000 4100=5000 7000=10000 13000=15000 29000=30000 37000=40000
add "and those of a T part" ranges lp5861t 7000=7500 17000=25000 26000=37500 43000=50000 61000=75000
add "below 3.3 V the top range falls short" top_range
add "the self-test sends all PWM values after each change of width" both_widths spi
add "the same on i2c, with junk after a reset" both_widths i2c sram-noise
add "i2c: EN is low for 1 ms at probe" en_at_probe lp5862 i2c
add "spi: EN is low for 1 ms at probe" en_at_probe lp5862 spi
add "and between unbinding and binding" en_between unbind_chip bind_chip
add "and between a runtime suspend and resume" en_between suspend_at_once wake
add "even if an LP50xx on the same line is the one that wakes" en_shared_with_an_lp50xx
add "Mode 1: a range below the reset one is applied" range_in_mode_1 lp5860 spi 1000
add "Mode 1: so is one above it" range_in_mode_1 lp5868t i2c 100000
add "Mode 1: and on a chip that misses a short low of Chip_EN" range_in_mode_1 lp5861 spi 30000 slow-enable
add "Mode 1: and in place of a bootloader's range, under a kept LED" kept_range_in_mode_1
for row in "lp5868t 5 1" "lp5860t 1 1" "lp5866t 3 1" "lp5868t 6 0" "lp5868 2 0" "lp5861t 1 0"; do
	read -ra row <<<"$row"
	add "${row[0]} with ti,scan-lines = ${row[1]}: ${row[2]} warnings" scan_lines "${row[@]}"
done
run_cases
