#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Every output of every part, on every bus that it has.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

# every_output PART BUS LEDS
every_output() {
	local n color brightness intensities expected=()
	chip "$1" "$2" "$ENABLE vled-supply = <&supply0>;"
	rgbs "$3"
	multi beyond "$3" "$([[ $1 == lp50* ]] && echo 0 || echo $((3 * $3)))"
	apply
	logged "does not exist: ${1^^} has"
	lit ""
	[[ $1 == lp50* ]] || chip_has mode 1 scan_lines $(($3 / 6))

	for ((n = 0; n < $3; n++)); do
		same "$(<$LEDS/led$n/multi_index)" "red green blue"
		brightness=$((255 - 2 * n))
		intensities=($((10 + n)) $((100 + n)) $((255 - n)))
		((n % 2)) || put $LEDS/led$n/brightness $brightness
		put $LEDS/led$n/multi_intensity "${intensities[*]}"
		((n % 2 == 0)) || put $LEDS/led$n/brightness $brightness
		for color in 0 1 2; do
			level $brightness "${intensities[color]}"
			expected+=("$((3 * n + color))=$LEVEL")
		done
	done
	lights "${expected[@]}"

	unbind_chip
	lit ""
	chip_has state off
}

# The buses share one table of compatibles.
no_spi() {
	chip "$1" spi
	single led 0
	apply
	unbound
	quiet
}

add "lp5009 is not bound on spi" no_spi lp5009
add "lp5036 is not bound on spi" no_spi lp5036
for part in lp5009:3 lp5012:4 lp5018:6 lp5024:8 lp5030:10 lp5036:12; do
	add "${part%:*} on i2c" every_output "${part%:*}" i2c "${part#*:}"
done
for part in lp5860:66 lp5861:6 lp5862:12 lp5864:24 lp5866:36 lp5868:48 \
	lp5860t:66 lp5861t:6 lp5866t:36 lp5868t:48; do
	for bus in i2c spi; do
		add "${part%:*} on $bus" every_output "${part%:*}" $bus "${part#*:}"
	done
done
run_cases
