#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Generated device trees. SEED picks them, and SCALE multiplies them.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

light_everything() {
	local led
	for led in "$LEDS"/*; do
		[ ! -e "$led/multi_intensity" ] || put "$led/multi_intensity" "$(sed -E 's/[^ ]+/255/g' "$led/multi_index")"
		put "$led/brightness" 255
	done
	# A write to the frame returns when the chip has all that came before.
	dd if="$DEV/frame" of="$DEV/frame" count=1 conv=notrunc status=none
}

# generated PART BUS MODULES DOTS
generated() {
	local n children declared output shown usable=0 ordered=0 sourced=0 zoned=0 count=$((100 * ${SCALE:-1}))
	for ((n = 0; n < count; n++)); do
		children=$(awk -v seed=$((SEED * 100000 + n)) -v modules="$3" -v dots="$4" -f "$HERE/random-tree.awk")
		declared=${children##*/\*}
		chip "$1" "$2" "$ENABLE vled-supply = <&supply0>;"
		node "$children"
		apply
		if [ -e "$DEV/driver" ]; then
			usable=$((usable + 1))
			[[ $children != *ti,order* ]] || ordered=$((ordered + 1))
			[[ $children != *led-sources* ]] || sourced=$((sourced + 1))
			! grep -q pixel= "$DEV/frame_layout" || zoned=$((zoned + 1))
			light_everything
			shown=$(<"$SIM/$CHIP/lit")
			[ -n "$shown" ] || fail "tree $n lights nothing: $children"
			for output in $shown; do
				[[ $declared == *" ${output%=*} "* ]] || fail "tree $n lights $output: $children"
			done
		fi
		sim remove
	done
	between $usable $((count / 2)) $((count - 1)) "the number of usable trees"
	between $ordered $((count / 4)) $count "the number of those with ti,order"
	between $sourced $((count / 10)) $count "the number of those with led-sources"
	between $zoned $((count / 20)) $count "the number of those with a zone"
}

add "lp5009 i2c: 100 trees" generated lp5009 i2c 3 0
add "lp5036 i2c: 100 trees" generated lp5036 i2c 12 0
add "lp5862 spi: 100 trees" generated lp5862 spi 0 36
add "nothing has leaked" no_leaks
run_cases
