#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Registers, open and shorted LEDs, the self-test and the fault poll.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

registers() {
	need debugfs
	chip "$@"
	rgb led 0 "$ON" 'default-intensity = <7>;'
	apply
	# Behind the driver's back, to show that the file is not the shadow.
	sim poke "$CHIP" 5 0x42
	holds "$DEBUG/registers" "$(<"$SIM/$CHIP/registers")"
	[ "$1" != lp5036 ] || same "$(cd "$DEBUG" && echo *)" "outputs registers stats"
}

# panel BUS [PROPERTIES]
panel() {
	need debugfs
	chip lp5860 "$@"
	multi key 0 "52 53 54"
	single last 197
	apply
}

faults_latch() {
	panel "$1"
	sim open "$CHIP" 53
	sim short "$CHIP" 197
	holds "$DEBUG/lod" ""
	color key 255 "255 255 0"
	put $LEDS/last/brightness 255
	holds "$DEBUG/lod" "dot=53 line=2 sink=17 led=key color=green"
	holds "$DEBUG/lsd" "dot=197 line=10 sink=17 led=last color=-"
	holds "$DEV/faults" "open=1 short=1"
	holds "$DEBUG/dots" "dot=52 line=2 sink=16 led=key color=red status=ok
dot=53 line=2 sink=17 led=key color=green status=open
dot=54 line=3 sink=0 led=key color=blue status=untested
dot=197 line=10 sink=17 led=last color=- status=short"

	sim mend "$CHIP" 53
	suspend_system
	holds "$DEV/faults" "open=1 short=1"
	put "$DEBUG/clear_faults" 1
	holds "$DEBUG/lod" ""
	holds "$DEV/faults" "open=0 short=1"
	refused "Invalid argument" put "$DEBUG/clear_faults" 0
}

fault_before_suspend() {
	panel spi
	put $LEDS/last/brightness 255
	sim open "$CHIP" 197
	pause 0.05
	sim mend "$CHIP" 197
	suspend_system
	holds "$DEV/faults" "open=1 short=0"
}

bus_errors() {
	local file
	panel "$1"
	put $LEDS/last/brightness 255
	lights 197=65535
	sim fail timeout 0 -1
	for file in "$DEBUG"/{lod,lsd,dots,registers} "$DEV/faults"; do
		refused "timed out" cat "$file"
	done
	refused "timed out" put "$DEBUG/clear_faults" 1
	refused "timed out" put "$DEBUG/self_test" 1
}

# SPI reports no error when the chip has gone: it reads as all zeros.
vanished_chip() {
	panel spi "$ENABLE"
	sim gpio 0 0
	refused "No such device" cat "$DEBUG/lod"
}

statuses() {
	same "$(sed 's/.*status=//' "$DEBUG/dots" | xargs)" "$*"
}

too_faint_to_test() {
	need debugfs
	chip lp5860 spi
	single dim 0 "$ON default-brightness = <49>;"
	single enough 1 "$ON default-brightness = <50>;"
	single weak 2 "$ON led-max-microamp = <400>;"
	single capped 3 "$ON max-brightness = <30>;"
	apply
	statuses untested ok untested untested
	sim clear
	put "$DEBUG/self_test" 1
	statuses ok ok untested untested
	holds "$DEBUG/self_test" "result=incomplete ok=2 open=0 short=0 untested=2"
	output 2
	between "$MAX_UA" 390 400 "the current of the weak LED"
}

# faint_after PROPERTIES FILE LEVEL: the dots' own PWMs are far above the threshold.
faint_after() {
	need debugfs
	sim silicon threshold-after 1
	chip lp5860 spi "$1"
	single open 0 "$ON default-brightness = <128>; ti,dimming-group = <1>;"
	apply
	put "$DEV/$2" "$3"
	put "$DEBUG/clear_faults" 1
	sim open "$CHIP" 0
	statuses untested
	put "$DEBUG/self_test" 1
	statuses open
}

no_stale_pass() {
	local skip failures=0
	panel "$1"
	for skip in {0..24}; do
		put "$DEBUG/self_test" 1
		holds "$DEBUG/self_test" "result=pass ok=4 open=0 short=0 untested=0"
		settle
		sim fail nack "$skip" 1
		if ! put "$DEBUG/self_test" 1 2>/dev/null; then
			holds "$DEBUG/self_test" "result=none ok=0 open=0 short=0 untested=4"
			failures=$((failures + 1))
		fi
		sim fail off
	done
	between $failures 8 24 "the number of tests that met the error"
}

# during_the_test COMMAND...: the chip does not show what the driver has sent.
during_the_test() {
	panel spi
	sim open "$CHIP" 53
	put "$DEBUG/self_test" 1 2>/dev/null &
	until [ -n "$(<"$SIM/$CHIP/lit")" ]; do pause 0.001; done
	"${@/CHIP/$CHIP}"
	wait $! || true
	[[ $(<"$DEBUG/self_test") != result=pass* ]] || fail "the test has passed"
	! grep -q 'dot=197.*status=ok' "$DEBUG/dots" || fail "a dark dot has passed"
}

outputs() {
	need debugfs
	chip lp5012 i2c
	multi bank "0 2" "1"
	single key 4 'color = <2>;'
	apply
	holds "$DEBUG/outputs" "output=1 led=bank color=red
output=7 led=bank color=red
output=4 led=key color=green"
}

read_once() {
	panel "$1"
	settle
	cat "$DEBUG/registers" >"$TMP/registers"
	# One more byte shows that the chip has not reset itself.
	bus_has read_bytes $(($(wc -l <"$TMP/registers") + 1))
}

dots_in() {
	sed 's/^dot=\([0-9]*\) .*/\1/' "$DEBUG/$1" | xargs
}

# self_test BUS PROPERTIES
self_test() {
	local dot
	need debugfs
	chip lp5860 "$@"
	rgbs 65 'ti,dimming-group = <2>;' 'led-max-microamp = <2000>;'
	apply
	holds "$DEBUG/self_test" "result=none ok=0 open=0 short=0 untested=195"
	put "$DEBUG/self_test" 1
	holds "$DEBUG/self_test" "result=pass ok=195 open=0 short=0 untested=0"
	lit ""

	for dot in 0 17 18 100 194; do sim open "$CHIP" $dot; done
	for dot in 7 8 35 193; do sim short "$CHIP" $dot; done
	put "$DEV/global_brightness" 0
	put "$DEV/group2_brightness" 51
	color led1 255 "255 0 0"
	put "$DEBUG/self_test" 1
	holds "$DEBUG/self_test" "result=fail ok=186 open=5 short=4 untested=0"
	same "$(dots_in lod)" "0 17 18 100 194"
	same "$(dots_in lsd)" "7 8 35 193"
	output 50
	between "$MAX_UA" 1990 2000 "the current in the test"
	lit ""
	put "$DEV/global_brightness" 255
	lit 3=13107
}

self_test_restores_after_an_error() {
	local skip
	panel spi 'ti,dimming-curve = "exponential";'
	color key 255 "255 0 0"
	for skip in {0..19}; do
		settle
		sim fail cut "$skip" 1
		put "$DEBUG/self_test" 1 2>/dev/null || true
		sim fail off
		lights 52=65535
		eventually chip_has curve exponential
	done
}

removal() {
	panel spi "$1"
	color key 255 "255 255 255"
	sim open "$CHIP" 52
	sim short "$CHIP" 54
	eventually holds "$DEV/faults" "open=1 short=1"
	output 52
	same "$DUTY" "$2"
	value "$SIM/$CHIP/state" lsd_removed_lines
	[[ $VALUE =~ $3 ]] || fail "lsd_removed_lines is $VALUE"
}

odd_label() {
	need debugfs
	chip lp5860 spi
	single 'a b\n=c\\\xc3\xa4' 0 "$ON color = <0>;"
	apply
	sim open "$CHIP" 0
	holds "$DEBUG/lod" 'dot=0 line=0 sink=0 led=a\x20b\x0a\x3dc\x5c\xc3\xa4 color=white'
	holds "$DEV/frame_layout" 'offset=0 led=a\x20b\x0a\x3dc\x5c\xc3\xa4 color=white'
}

poll_wakes() {
	chip lp5860 "$1"
	single led 0 "$ON"
	apply
	holds "$DEV/poll_interval_ms" 0
	settle
	pause 3
	bus_has transfers 0

	"$HERE/wait-change" "$DEV/faults" >"$TMP/changes" &
	eventually holds "$TMP/changes" "open=0 short=0"
	sim open "$CHIP" 0
	put "$DEV/poll_interval_ms" 20
	wait $!
	holds "$TMP/changes" $'open=0 short=0\nopen=1 short=0'

	put "$DEV/poll_interval_ms" 0
	settle
	pause 0.2
	bus_has transfers 0
}

for chip in "${EACH_BUS[@]}"; do
	read -ra chip <<<"$chip"
	add "${chip[*]}: registers" registers "${chip[@]}"
done
for bus in i2c spi; do
	add "$bus: faults are named, latch and clear" faults_latch $bus
	add "$bus: a bus error is an error" bus_errors $bus
	add "$bus: the self-test finds every fault and no other" self_test $bus
	add "$bus: a self-test that fails leaves no pass behind" no_stale_pass $bus
	add "$bus: one read of registers reads the chip once" read_once $bus
	add "$bus: the poll wakes poll()" poll_wakes $bus
done
add "the self-test in Mode 3, exponential" self_test spi "$VSYNC"' ti,pwm-bits = <16>; ti,dimming-curve = "exponential";'
add "the self-test restores the light after an error" self_test_restores_after_an_error
add "a fault that nobody has read outlasts a suspend" fault_before_suspend
add "a chip that has gone from SPI is an error" vanished_chip
add "dots that are too faint stay untested" too_faint_to_test
add "so do dots that the curve makes faint" faint_after 'ti,dimming-curve = "exponential";' global_brightness 255
add "and those that global_brightness does" faint_after "" global_brightness 40
add "and those that their group does" faint_after "" group1_brightness 40
add "a reset during the self-test passes nothing" during_the_test sim brownout CHIP
add "nor does a PWM that has not arrived" during_the_test poke 0x2c5 0
add "outputs names each output of a bank" outputs
add "LOD removal" removal 'ti,lod-removal;' 0 '^0*$'
add "LSD removal" removal 'ti,lsd-removal;' 65535 '[1-9]'
add "a name stays one field" odd_label
run_cases
