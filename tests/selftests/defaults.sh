#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# What LEDs show after probe.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

default_states() {
	chip "$@"
	rgb on 0 "$ON" 'default-intensity = <5>;'
	rgb dim 1 "$ON default-brightness = <51>;" "$FULL"
	rgb off 2 'default-state = "off";' "$FULL"
	rgb keep 3 "$KEEP" "$FULL"
	single plain 12 "$ON max-brightness = <10>;"
	apply
	lit 0=1285 1=1285 2=1285 3=13107 4=13107 5=13107 12=2570
	holds $LEDS/dim/brightness 51
	holds $LEDS/off/multi_intensity "255 255 255"
	holds $LEDS/keep/brightness 0
	quiet
}

lit_without_intensity() {
	chip "$@"
	rgb on 0 "$ON"
	rgb blinking 1 'linux,default-trigger = "timer";'
	apply
	logged "asks to be lit, but every intensity is 0: give a sub-LED a default-intensity" 2
}

for chip in "${EACH_BUS[@]}"; do
	read -ra chip <<<"$chip"
	add "${chip[*]}: default-state, -brightness and -intensity" default_states "${chip[@]}"
	add "${chip[*]}: lit with no intensity" lit_without_intensity "${chip[@]}"
done
run_cases
