#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Generated trees with odd properties, on mainline's drivers and on this one.
# SEED picks them, and SCALE multiplies them.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/selftests/lib-mainline.sh
. "$HERE/lib-mainline.sh"

# Prints each LED's names, and the light after seeded writes. The writes keep
# clear of the differences that mainline.sh tests: they replace the default
# state, and go by colour and by node, not by order.
exercise() {
	local n led max asked color values
	RANDOM=$1
	for n in 0 1 2 3; do
		led=$(grep -lx "OF_NAME=pixel$n" "$LEDS"/*/uevent) || fail "pixel$n has no LED" || return
		led=${led%/*}
		max=$(<"$led/max_brightness")
		local -A intensity=([red]=$((1 + RANDOM % 255)) [green]=$((RANDOM % 256)) [blue]=$((RANDOM % 256)))
		values=
		for color in $(<"$led/multi_index"); do
			values+=" ${intensity[$color]}"
		done
		put "$led/trigger" none
		pause 0.01
		put "$led/multi_intensity" "${values# }"
		pause 0.01
		values=$((1 + RANDOM % 255))
		# With a max-brightness above 255, an LP5860 is alike at full brightness only,
		# and only while mainline's product fits its 32 bits.
		asked=$(od -An -N4 -tx1 "$DEV/of_node/pixel$n/max-brightness" 2>/dev/null | tr -d ' ') || true
		if [[ $PART == lp58* && ${#asked} == 8 ]] && ((0x$asked > 255)); then
			values=$((0x$asked < 1 << 24 ? max : 0))
		fi
		put "$led/brightness" $values
		n=${led##*/}
		echo "${n%_[0-9]} $((max > 255 ? 255 : max))"
	done
	pause 0.02
	head -n 18 "$SIM/$CHIP/light" | cut -d' ' -f1-4
}

# generated PART BUS IS_MATRIX
generated() {
	local n seed tree compared=0 count=$((40 * ${SCALE:-1}))
	for ((n = 0; n < count; n++)); do
		seed=$((SEED * 10000 + n))
		tree=$(awk -v seed=$seed -v matrix="$3" -f "$HERE/odd-tree.awk")
		CHIP_PROPERTIES=${tree%%$'\n'*}
		with ours "$1" "$2" node "${tree#*$'\n'}"
		exercise $seed >"$TMP/ours" || fail "tree $n loses an LED: $tree"
		same "$(<$SIM/breaches)" ""

		with mainline "$1" "$2" node "${tree#*$'\n'}"
		if [ -e "$DEV/driver" ]; then
			exercise $seed >"$TMP/mainline"
			diff "$TMP/ours" "$TMP/mainline" || fail "tree $n is not alike: $tree"
			compared=$((compared + 1))
		fi
		remove_overlays
		sim clear-breaches
	done
	between $compared $((count * 3 / 4)) $count "the number of trees that mainline takes"
}

add "lp5012: 40 trees" generated lp5012 i2c 0
add "lp5860: 40 trees" generated lp5860 spi 1
run_cases
