#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# ti,max-total-microamp, against the simulator's own currents after every byte and pulse.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

# The board's 30 dots draw 150 mA when all are lit: 10 mA each, on two lines.
BUDGET=60000
LIMIT='led-max-microamp = <10000>;'

# board BUS [CHIP_PROPERTIES [LED_PROPERTIES]]: a zone on dots 0-23, and RGB LEDs on 24-29.
board() {
	chip lp5862 "$1" "$ENABLE ti,max-total-microamp = <$BUDGET>; ${2:-}"
	wired zone "$LIMIT ${3:-$ON}" "1:$(seq -s ' ' 0 3 21)" "2:$(seq -s ' ' 1 3 22)" "3:$(seq -s ' ' 2 3 23)"
	rgb a 8 "$LIMIT ${3:-$ON} ti,dimming-group = <1>;" "$FULL"
	rgb b 9 "$LIMIT ${3:-$ON} ti,dimming-group = <2>;" "$FULL"
	sim trace 1
	apply
}

# draws MIN MAX: now, by the simulator and by the driver.
draws() {
	value "$SIM/$CHIP/state" total_ua
	between "$VALUE" "$1" "$2" "the total current" &&
		between "$(<"$DEV/total_microamp")" "$VALUE" $((VALUE + VALUE / 200 + 50)) "total_microamp"
}

uses_its_budget() {
	eventually draws $((BUDGET * 95 / 100)) "$BUDGET"
}

# The total has come near the budget, and has never been above it.
stayed_within() {
	value "$SIM/$CHIP/state" max_total_ua
	between "$VALUE" $((BUDGET * 9 / 10)) "$BUDGET" "the highest total current"
}

# halves FIRST SECOND: a frame with one value on the first 15 dots, and another on the rest.
halves() {
	local n bytes=()
	for n in {0..29}; do
		bytes+=($((n < 15 ? $1 : $2)))
	done
	frame 0 "${bytes[@]}"
}

dims_evenly() {
	board "$@"
	uses_its_budget
	same "$(cut -d' ' -f2 "$SIM/$CHIP/light" | sort -u | wc -l)" 2 "the number of levels, with that of spare dots, is"
	holds "$DEV/global_brightness" 255
	halves 0 200
	lit {15..29}=51400
	draws 58000 59000
	stayed_within
	quiet
}

# Each picture fits, and both together do not.
passage() {
	board "$@"
	halves 0 200
	settle
	halves 200 0
	lit {0..14}=51400
	[ -z "${2:-}" ] || chip_has vsyncs 1
	halves 0 200
	stayed_within

	# A dot that is the same in both pictures does not even dip.
	halves 0 180
	frame 14 100
	sim clear
	frame 0 {200,200,200,200,200,200,200}{,} 100 {0,0,0,0,0}{,,}
	extremes 14
	same "$MIN_DUTY $MAX_DUTY" "25700 25700" "the duties of a steady dot are"
}

every_writer() {
	local n
	board "$@"
	RANDOM=$SEED
	put $LEDS/a/trigger timer
	put $LEDS/a/delay_on 7
	put $LEDS/a/delay_off 5
	put "$DEV/poll_interval_ms" 20
	sim fail-random 5 "$SEED"
	for n in {1..60}; do
		case $((RANDOM % 8)) in
		0 | 1 | 2) halves $((RANDOM % 256)) $((RANDOM % 256)) ;;
		3) put $LEDS/zone/brightness $((RANDOM % 256)) ;;
		4) put "$DEV/group$((1 + RANDOM % 2))_brightness" $((RANDOM % 256)) ;;
		5) FRAME=calibration frame $((RANDOM % 28)) $((RANDOM % 256)) $((RANDOM % 256)) ;;
		6) sim brownout "$CHIP" && pause 0.05 ;;
		7) suspend_system ;;
		esac 2>/dev/null || true
	done
	sim fail off
	value $SIM/stats failed
	between "$VALUE" 5 100000 "the number of failed transfers"
	stayed_within
}

self_test() {
	need debugfs
	BUDGET=8000
	board "$@"
	sim open "$CHIP" 7
	put "$DEBUG/self_test" 1
	holds "$DEBUG/self_test" "result=fail ok=29 open=1 short=0 untested=0"
	uses_its_budget
	stayed_within
}

# The global brightness alone would be 3, and would leave a fifth of the budget unused.
far_too_bright() {
	BUDGET=2200
	board spi
	uses_its_budget
	halves 255 100
	uses_its_budget
	stayed_within
	halves 0 1
	lit {15..29}=257
	output 29
	between "$PEAK_UA" 9900 10000 "the current of a picture that fits"
}

# The curve only ever gives less light than the linear one, which total_microamp assumes.
exponential() {
	board spi 'ti,dimming-curve = "exponential";'
	between "$(<"$DEV/total_microamp")" 57000 "$BUDGET" total_microamp
	value "$SIM/$CHIP/state" max_total_ua
	between "$VALUE" 1 "$BUDGET" "the highest total current"
}

kept_light() {
	autoprobe 0
	chip lp5862 spi "ti,max-total-microamp = <20000>;"
	wired zone "$KEEP" "0:$(echo {0..17})"
	apply
	poke 0x000 1 0x10
	poke 0x200 {255,255,255,255,255,255}{,,}{,}
	sim trace 1
	sim clear
	bind_chip
	same "$(grep -m1 ' W ' $SIM/log | cut -d' ' -f3)" 0x005 "the first write is to"
	draws 19000 20000
	same "$(wc -w <"$SIM/$CHIP/lit")" 18
}

with_no_budget() {
	chip lp5860 spi
	wired zone "$ON led-max-microamp = <50000>;" "0:$(echo {0..197})"
	apply
	holds "$DEV/total_microamp" 900000
	put $LEDS/zone/brightness 0
	eventually holds "$DEV/total_microamp" 0
	chip lp5012 i2c "ti,max-total-microamp = <1>;"
	single led 0
	apply
	logged "ti,max-total-microamp is ignored: LP5012 has no such setting"
	[ ! -e "$DEV/total_microamp" ]
}

# odd_budget VALUE MESSAGE MOST
odd_budget() {
	BUDGET=$3
	chip lp5862 spi "ti,max-total-microamp = $1;"
	wired zone "$ON $LIMIT" "0:$(echo {0..29})"
	apply
	logged "led-controller@2: ti,max-total-microamp $2"
	draws $((BUDGET / 2)) "$BUDGET"
}

for mode in "i2c::Mode 1" "spi::Mode 1" "spi:$VSYNC:Mode 2" "i2c:$MODE_3:Mode 3"; do
	IFS=: read -r bus properties name <<<"$mode"
	add "$bus, $name: a picture is dimmed evenly, and only if it must be" dims_evenly "$bus" "$properties"
	add "$bus, $name: from one picture to another" passage "$bus" "$properties"
	add "$bus, $name: LEDs, triggers, groups, calibration, sleep and faults" every_writer "$bus" "$properties"
	add "$bus, $name: the self-test tests every dot within it" self_test "$bus" "$properties"
done
add "a picture that is 70 times too bright" far_too_bright
add "the exponential curve" exponential
add "a bootloader's light is dimmed by the first write" kept_light
add "total_microamp without a budget, and an LP50xx" with_no_budget
add "a budget that is too small is named" odd_budget "<100>" "100 is too small: the least light on all LEDs takes 589" 100
add "so is one of 0" odd_budget "<0>" "0 is too small" 0
add "one that is not a number gives 100 mA" odd_budget '"500"' "is 4 bytes long: it must be one cell with a number" 100000
run_cases
