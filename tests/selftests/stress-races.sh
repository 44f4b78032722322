#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Writers that meet on two CPUs.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/selftests/lib-random.sh
. "$HERE/lib-random.sh"

pixel_and_single() {
	[ "$(nproc)" -gt 1 ] || skip "there is one CPU"
	chip lp5860 spi
	multi led 0 "$(seq -s ' ' 0 13)" "$ON"
	single one 14
	apply
}

one_writer_wins() {
	local value dot expected=()
	pixel_and_single
	"$HERE/races" blend "$DEV/frame" $LEDS/led/multi_intensity $((4000 * ${SCALE:-1}))
	read -r value _ <$LEDS/led/multi_intensity
	for dot in {0..13}; do
		expected+=("$dot=$((value * 257))")
	done
	lights "${expected[@]}"
}

frames_go_on() {
	pixel_and_single
	"$HERE/races" stall "$DEV/frame" "$LEDS/$1/trigger" 40
}

add "frame and multi_intensity at once: one wins whole" one_writer_wins
add "frames go on while a single LED's trigger changes" frames_go_on one
add "frames go on while a multicolour LED's trigger changes" frames_go_on led
add_random_use "6,000 operations by three writers, with no poll" 0 3 40 50
run_cases
