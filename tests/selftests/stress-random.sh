#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Random use of a chip on a failing bus. SEED picks it, and SCALE multiplies it.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

COUNT=12

# matches_sysfs PART: the light is what sysfs says, rounded as that part does.
matches_sysfs() {
	local n color brightness intensities expected=()
	for ((n = 0; n < COUNT; n++)); do
		brightness=$(<$LEDS/led$n/brightness)
		read -ra intensities <$LEDS/led$n/multi_intensity
		for color in 0 1 2; do
			PART=$1 level "$brightness" "${intensities[color]}"
			((LEVEL == 0)) || expected+=("$((3 * n + color))=$LEVEL")
		done
	done
	lights "${expected[@]}"
}

# random_use PART BUS ROUNDS_LIKE [PROPERTIES]
random_use() {
	local batch
	chip "$1" "$2" "$ENABLE vcc-supply = <&supply0>; ${4:-}"
	rgbs $((COUNT - 1)) "" 'led-max-microamp = <1500>;'
	rgb led$((COUNT - 1)) $((COUNT - 1)) 'retain-state-suspended;'
	apply
	suspend_system
	put "$DEV/poll_interval_ms" 100
	sim fail-random 5 "$SEED"
	for ((batch = 0; batch < 20 * ${SCALE:-1}; batch++)); do
		"$HERE/random-ops" "$DEV" $COUNT 500 $((SEED * 1000 + batch))
		matches_sysfs "$3"
	done

	value $SIM/stats failed
	between "$VALUE" 50 1000000000 "the number of failed transfers"
	bus_has while_suspended 0
	output 0
	[ "$1" = lp5036 ] || between "$MAX_UA" 1490 1500 "the highest current"
	sim fail off
}

add "lp5036 i2c: 10,000 operations" random_use lp5036 i2c lp5036
add "lp5862 i2c: 10,000 operations" random_use lp5862 i2c lp5862
# Mode 3 multiplies as exactly as an LP50xx does.
add "lp5862 spi, Mode 3: 10,000 operations" random_use lp5862 spi lp5036 "$VSYNC ti,pwm-bits = <16>;"
add "nothing has leaked" no_leaks
run_cases
