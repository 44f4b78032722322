#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Writers that meet on two CPUs.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/selftests/lib-random.sh
. "$HERE/lib-random.sh"

COLORS=$(max_sub_leds)

pixel_and_single() {
	local dot
	[ "$(nproc)" -gt 1 ] || skip "there is one CPU"
	chip lp5860 spi
	node "multi-led@0 { reg = <0>; label = \"led\"; $ON"
	for ((dot = 0; dot < COLORS; dot++)); do
		node "dot$dot { reg = <$dot>; color = <1>; };"
	done
	node "};"
	single one "$COLORS"
	apply
}

one_writer_wins() {
	local value dot expected=()
	pixel_and_single
	"$HERE/races" blend "$DEV/frame" $LEDS/led/multi_intensity "$COLORS" $((4000 * ${SCALE:-1}))
	read -r value _ <$LEDS/led/multi_intensity
	for ((dot = 0; dot < COLORS; dot++)); do
		expected+=("$dot=$((value * 257))")
	done
	lights "${expected[@]}"
}

frames_go_on() {
	need_linux 6.1 "a change of trigger does not wait for RCU, and is too brief to count frames in"
	pixel_and_single
	"$HERE/races" stall "$DEV/frame" "$LEDS/$1/trigger" "$COLORS" 40
}

# Both chips have the same names, and the core adds a number to the second of each.
same_names_at_once() {
	local round
	[ "$(nproc)" -gt 1 ] || skip "there is one CPU"
	autoprobe 0
	chip lp5862 spi
	rgbs 12
	chip lp5036 i2c
	rgbs 12
	apply
	for ((round = 0; round < 40 * ${SCALE:-1}; round++)); do
		put /sys/bus/spi/drivers/lp5xxx/bind spi0.2 &
		bind_chip
		wait $!
		same "$(find $LEDS/ -name 'led*' -type l | wc -l)" 24 "in round $round the number of LEDs is"
		unbind_chip
		put /sys/bus/spi/drivers/lp5xxx/unbind spi0.2
	done
}

add "two chips with the same LED names probe at once" same_names_at_once
add "frame and multi_intensity at once: one wins whole" one_writer_wins
add "frames go on while a single LED's trigger changes" frames_go_on one
add "frames go on while a multicolour LED's trigger changes" frames_go_on led
add_random_use "6,000 operations by three writers, with no poll" 0 3 40 50
run_cases
