#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Nothing passes that was not tested, and no fault comes from a read that went wrong.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

# hardware STATUS PATTERN...: hardware.sh ends with STATUS, and its report has these lines.
hardware() {
	local status=0 pattern
	HOLD=0 "$HERE/hardware.sh" >"$TMP/report" 2>&1 || status=$?
	same $status "$1" "$(grep -v '0x...: ' "$TMP/report")"$'\n'"its status is"
	for pattern in "${@:2}"; do
		grep -qE -- "$pattern" "$TMP/report" || fail "no \"$pattern\" in: $(<"$TMP/report")"
	done
}

# pixel PART BUS [CHIP_PROPERTIES [LED_PROPERTIES]]
pixel() {
	need debugfs
	chip "${@:1:3}"
	rgb led 1 "${4:-}"
	apply
}

names_outputs() {
	pixel "$@"
	hardware 0 '^# .*led green: (output|dot) 4$'
}

dead_neighbour() {
	chip lp5024 i2c 'sim,absent;'
	rgb other 0
	pixel lp5012 i2c
	hardware 1 '^not ok .* 1-0028: the driver has the chip'
}

refused_node() {
	need debugfs
	chip lp5012 i2c
	single good 0
	single bad 12
	apply
	hardware 1 '^not ok .*only 1 of its 2 LED nodes'
}

odd_leds_pass() {
	need debugfs
	chip lp5012 i2c
	multi limited 3 "0 1" 'max-brightness = <100>;'
	single .hidden 11 'color = <3>;'
	apply
	hardware 0 '^ok .*limited reads back' '^# +.hidden blue: output 11$'
}

reader_goes_away() {
	pixel lp5012 i2c
	color led 255 "255 0 0"
	put "$DEV/global_brightness" 51
	HOLD=0.1 "$HERE/hardware.sh" 2>/dev/null | grep -q 'led green' || true
	lights 3=13107
}

open_led() {
	pixel lp5860 spi
	sim open "$CHIP" 4
	hardware 1 '^not ok .*open or shorted' 'dot=4 .*color=green status=open'
}

# changed_register PART BUS REGISTER
changed_register() {
	pixel "$1" "$2"
	poke "$3" 0x7f
	hardware 1 '^not ok .*the registers hold what the driver has written' "^# +$3 wanted=0x.. found=0x7f$"
}

open_but_faint() {
	pixel lp5860 spi "" 'max-brightness = <20>;'
	sim open "$CHIP" 4
	hardware 3 '^ok .*open or shorted # SKIP not tested' 'dot=4 .*status=untested'
}

# dimmed FILE VALUE PART BUS [LED_PROPERTIES]
dimmed() {
	pixel "$3" "$4" "" "${5:-}"
	put "$DEV/$1" "$2"
	sim trace 1
	sim clear
	hardware 0
	extremes 4
	between "$MAX_DUTY" 65000 65535 "the highest duty"
	holds "$DEV/$1" "$2"
}

no_chip() {
	need debugfs
	hardware 4 '^1..0 # SKIP'
}

another_name() {
	pixel lp5012 i2c
	refused "1-0099" env HOLD=0 "$HERE/hardware.sh" "$CHIP" 1-0099
	HOLD=0 "$HERE/hardware.sh" "$CHIP" 1-0099 >/dev/null 2>&1 || same $? 2 "its status is"
}

no_reads() {
	pixel lp5860 spi 'spi-rx-bus-width = <0>;'
	hardware 3 'SKIP not tested'
}

dead_vsync() {
	pixel lp5860 "$1" "$VSYNC sim,vsync-open; ${2:-}"
	put "$DEBUG/self_test" 1
	holds "$DEBUG/self_test" $'result=fail ok=3 open=0 short=0 untested=0\nvsync=fail'
	logged "VSYNC does not reach the chip"
	sim open "$CHIP" 4
	hardware 1 '^not ok .*VSYNC' 'dot=4 .*status=open'
	lit ""
}

live_vsync() {
	pixel lp5860 spi "$VSYNC ${1:-}" "$ON"
	frame 0 1 2 3
	sim trace 1
	sim clear
	hardware 0 '^ok .*VSYNC[^#]*$'
	holds "$DEBUG/self_test" "result=pass ok=3 open=0 short=0 untested=0"
	holds "$DEBUG/lod" ""
	lit 3=257 4=514 5=771
	output 100
	between "$MAX_UA" 0 1250 "the current of a spare dot"
}

# no_spare_dot LEDS: every dot has an LED, whether or not the tree declares it.
no_spare_dot() {
	need debugfs
	chip lp5861 spi "$VSYNC sim,vsync-open; sim,dots = <18>;"
	rgbs "$1"
	apply
	hardware 3 '^ok .*VSYNC.* # SKIP not tested'
	holds "$DEBUG/self_test" "result=incomplete ok=$((3 * $1)) open=0 short=0 untested=0"$'\nvsync=untested'
}

# drops_out MISO COUNT: at each transfer of a check and of a self-test in turn.
drops_out() {
	local skip errors=0
	pixel lp5860 spi "$1" "$ON"
	frame 0 255 255 255
	sim open "$CHIP" 3
	for skip in {0..24}; do
		pause 0.2
		sim drop-out "$CHIP" "$skip" "$2"
		cat "$DEV/faults" >/dev/null 2>&1 || errors=$((errors + 1))
		sim drop-out "$CHIP" 0 0
		eventually holds "$DEV/faults" "open=1 short=0" 2>/dev/null

		sim drop-out "$CHIP" "$skip" "$2"
		put "$DEBUG/self_test" 1 2>/dev/null || errors=$((errors + 1))
		sim drop-out "$CHIP" 0 0
		[[ $(<"$DEBUG/self_test") =~ ^result=(none|fail|incomplete).*open=[01]\ short=0 ]] || fail "$(<"$DEBUG/self_test")"
		# A write that SPI has lost in silence is mended by the poll.
		sim brownout "$CHIP"
		eventually holds "$DEV/faults" "open=1 short=0" 2>/dev/null
	done
	between $errors 3 50 "the number of errors"
	excuse_breaches "write in standby"
}

limit_after_the_curve() {
	local limit
	need debugfs
	chip lp5860 spi 'ti,dimming-curve = "exponential";'
	single dim 0 "$ON max-brightness = <100>;"
	single bright 1 "$ON max-brightness = <220>;"
	apply
	sim trace 1
	sim clear
	put "$DEBUG/self_test" 1
	for dot in 0 1; do
		output $dot
		limit=$DUTY
		extremes $dot
		between "$MAX_DUTY" 1 "$limit" "the highest duty of dot $dot"
	done
	holds "$DEBUG/self_test" "result=incomplete ok=1 open=0 short=0 untested=1"
}

for chip in "${EACH_BUS[@]}"; do
	read -ra chip <<<"$chip"
	add "${chip[*]}: hardware.sh passes, and names the outputs" names_outputs "${chip[@]}"
	add "${chip[*]}: it lights a chip that is dimmed to 0" dimmed global_brightness 0 "${chip[@]}"
done
add "and one with global_off" dimmed global_off 1 lp5036 i2c
add "and a group at 0" dimmed group2_brightness 0 lp5860 spi 'ti,dimming-group = <2>;'
add "an open LED fails it" open_led
add "so does a dot's current that has changed" changed_register lp5864 spi 0x104
add "and a PWM" changed_register lp5864 i2c 0x204
add "and a colour of an LP50xx" changed_register lp5012 i2c 0x00f
add "one that is too faint to test does not pass" open_but_faint
add "nor does a chip that cannot be read" no_reads
add "no chip is a skip" no_chip
add "a name that is not bound is an error" another_name
add "i2c: VSYNC that is not wired fails" dead_vsync i2c
add "spi: the same in Mode 3" dead_vsync spi 'ti,pwm-bits = <16>;'
add "VSYNC that is wired passes" live_vsync
add "the same in Mode 3" live_vsync 'ti,pwm-bits = <16>;'
add "with no spare dot, VSYNC is not tested" no_spare_dot 6
add "nor if the spare ones have LEDs" no_spare_dot 5
add "a chip that drops out with MISO high gives no fault" drops_out 'sim,miso-high;' -1
add "nor if it is back after one transfer" drops_out 'sim,miso-high;' 1
add "with MISO low, it hides none" drops_out "" 1
add "the self-test keeps to max-brightness after the curve" limit_after_the_curve
add "a chip that has failed to probe fails the board" dead_neighbour
add "so does an LED whose node was refused" refused_node
add "an LED with a limit in a shared module, or a dot before its name, is tested" odd_leds_pass
add "the light is restored if the report's reader goes away" reader_goes_away
run_cases
