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
	[ "$1" != lp5036 ] || same "$(cd "$DEBUG" && echo *)" "levels mismatches outputs registers stats"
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

# The file has each line of outputs, and the level that the chip shows, to within its rounding.
levels_are_shown() {
	same "$(sed 's/ group=[0-3] level=[0-9]*//' "$DEBUG/levels")" "$(<"$DEBUG/outputs")" "without the new fields, levels is"
	same "$(awk -F '[ =]' 'NR == FNR { shown[$1] = $2; next }
		$6 - shown[$2] > 1 || shown[$2] - $6 > 1 || (shown[$2] && !$6) { print $0, "against", shown[$2] }' \
		"$SIM/$CHIP/light" "$DEBUG/levels")" "" "these are not shown:"
}

levels_lp5012() {
	need debugfs
	chip lp5012 i2c
	multi bank "0 2" "1" "$ON default-brightness = <51>;" "$FULL"
	single key 4 "$ON color = <2>;"
	rgb dim 3 "$ON default-brightness = <1>;" 'default-intensity = <1>;'
	apply
	settle
	same "$(head -n 3 "$DEBUG/levels")" "output=1 group=0 level=13107 led=bank color=red
output=7 group=0 level=13107 led=bank color=red
output=4 group=0 level=65535 led=key color=green"
	bus_has transfers 0
	levels_are_shown
	put "$DEV/global_brightness" 100
	levels_are_shown
	put "$DEV/global_off" 1
	same "$(grep -vc ' level=0 ' "$DEBUG/levels" || true)" 0 "the number of lit outputs is"
}

# levels_lp5860 [CHIP_PROPERTIES]
levels_lp5860() {
	need debugfs
	chip lp5860 spi "${1:-}"
	rgb key 17 "$ON default-brightness = <200>; ti,dimming-group = <3>;"
	single last 197 "$ON"
	apply
	frame 0 255 1 0
	put "$DEV/group3_brightness" 77
	put "$DEV/global_brightness" 51
	settle
	same "$(cut -d' ' -f1,2 "$DEBUG/levels" | xargs)" "output=51 group=3 output=52 group=3 output=53 group=3 output=197 group=0"
	bus_has transfers 0
	levels_are_shown

	# The product rounds to 0 here, but no factor is 0.
	put "$DEV/group3_brightness" 1
	put "$DEV/global_brightness" 1
	same "$(sed -n 2,3p "$DEBUG/levels" | cut -d' ' -f3 | xargs)" "level=1 level=0"
}

# mismatches PART BUS CHIP_PROPERTIES REGISTER...
mismatches() {
	local register expected=
	need debugfs
	chip "${@:1:3}"
	rgb led 1 "$ON" 'default-intensity = <7>;'
	apply
	holds "$DEBUG/mismatches" ""
	for register in "${@:4}"; do
		value "$SIM/$CHIP/registers" "$register"
		poke "$register" 0x42
		expected+=$'\n'"$register wanted=$VALUE found=0x42"
	done
	settle
	for _ in 1 2; do
		holds "$DEBUG/mismatches" "${expected#?}"
		pause 0.1
	done
	same "$(grep -c ' W ' $SIM/log || true)" 0 "the number of writes is"
	sim fail timeout 0 -1
	refused "timed out" cat "$DEBUG/mismatches"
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
add "lp5012: levels has what each output shows" levels_lp5012
add "lp5860: so it has, with the groups" levels_lp5860
add "the same in Mode 3" levels_lp5860 "$MODE_3"
add "the same with no MISO" levels_lp5860 'spi-rx-bus-width = <0>;'
add "lp5036: mismatches names what differs, and mends nothing" mismatches lp5036 i2c "" 0x009 0x017 0x037
add "lp5860: so it does" mismatches lp5860 i2c "" 0x006 0x043 0x105 0x2c5
add "the same in Mode 3" mismatches lp5860 spi "$MODE_3" 0x1c5 0x206 0x38b
add "LOD removal" removal 'ti,lod-removal;' 0 '^0*$'
add "LSD removal" removal 'ti,lsd-removal;' 65535 '[1-9]'
add "a name stays one field" odd_label
run_cases
