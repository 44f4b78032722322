# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# The macros of dt-bindings/include/lp5xxx.h.

declare -A COLOR=([WHITE]=0 [RED]=1 [GREEN]=2 [BLUE]=3 [AMBER]=4)
mkdir "$WORK/expanded"

# expand PART REG MACRO: keeps the tree for validation, and prints the unit address,
# reg, color and any function-enumerator of each LED node, in the order written.
expand() {
	chip_overlay i2c "$@" >"$WORK/macro.dtso"
	compile_on_board "$WORK/macro.dtso" macro
	mv "$WORK/macro.dtb" "$WORK/expanded/$3.dtb"
	dtc -q -I dtb -O dts "$WORK/macro.dtbo" | sed -nE '/led@/,$ {
		s/.*led@(.*) \{/0x\1/p
		s/.*\t(reg|color|function-enumerator) = <(.*)>;/\2/p
	}' | xargs printf '%d '
}

# matrix_is_right WIDTH HEIGHT COLOUR...
matrix_is_right() {
	local width=$1 height=$2 colors=("${@:3}") count=$(($# - 2)) expected='' pixel dot color
	for ((pixel = 0; pixel < width * height; pixel++)); do
		dot=$((18 * (pixel / width) + count * (pixel % width)))
		if ((count == 1)); then
			expected+="$dot $dot ${COLOR[$3]} $pixel "
			continue
		fi
		expected+="$dot $dot $((count == 2 ? 8 : 9)) $pixel "
		for color in "${colors[@]}"; do
			expected+="$dot $dot ${COLOR[$color]} "
			dot=$((dot + 1))
		done
	done
	local IFS=, actual
	actual=$(expand 5860 0x40 "LP586X_MATRIX(\"pixel\", $*)")
	same "$actual" "$expected"
}

for matrix in "6 11 RED GREEN BLUE" "2 3 BLUE RED GREEN" "4 11 GREEN RED BLUE WHITE" \
	"3 2 RED GREEN BLUE WHITE AMBER" "9 2 WHITE AMBER" "18 11 WHITE" "1 1 RED"; do
	# shellcheck disable=SC2086 # the words are the arguments
	check "LP586X_MATRIX gives the dots of $matrix" matrix_is_right $matrix
done

ring_is_right() {
	local module expected='' actual
	for module in {0..11}; do
		expected+="$module $module 9 $module 0 0 2 1 1 1 2 2 3 "
	done
	actual=$(expand 5036 0x30 'LP50XX_RING("ring", 12, GREEN, RED, BLUE)')
	same "$actual" "$expected"
}
check "LP50XX_RING gives the modules of 12 GREEN RED BLUE" ring_is_right
check "the trees that these macros give validate" validate_dtb "$WORK"/expanded/*.dtb

# mistake TEXT MESSAGE: the only error, on the line of the macro.
mistake() {
	chip_overlay i2c 5860 0x40 "$1" >"$WORK/macro.dtso"
	! compile_dt "$WORK/macro.dtso" "$WORK/macro.dtbo" 2>"$WORK/said" || die "it compiles"
	contains "$WORK/said" 'macro.dtso:6'
	grep -qF -- "$2" "$WORK/said"
	same "$(grep -c 'error' "$WORK/said")" 1 "the number of errors is"
}

while IFS='|' read -r macro message; do
	check "$macro gets a message" mistake "$macro" "$message"
done <<'END'
LP50XX_RING("r", 13, RED)|LP50XX_RING: a count of 13 is out of range: it must be 1 to 12
LP50XX_RING("r", 0, RED)|a count of 0 is out of range
LP50XX_RING("r", -1, RED)|a count of -1 is out of range
LP50XX_RING("r", 0x4, RED)|a count of 0x4 is out of range: it must be 1 to 12, in decimal
LP50XX_RING("r", (2 + 2), RED)|a count of (2 + 2) is out of range
LP50XX_RING("r", 1, RED, GREEN, BLUE, WHITE)|RED, GREEN, BLUE, WHITE are too many: a module has 3
LP50XX_RING("r", 4, red, GREEN)|LP50XX_RING: (red) is not a colour: it must be one of RED,
LP50XX_RING("r", 4, "RED")|("RED") is not a colour
LP50XX_RING("r", 4)|() is not a colour
LP50XX_RING("r", 4, RED,)|() is not a colour
LP50XX_RING(ring, 4, RED)|LP50XX_RING: the function ring is not a string
LP50XX_RING("r", 4, RED);|a ";" follows another: LP50XX_RING()
LP586X_MATRIX("p", 7, 1, RED, GREEN, BLUE)|LP586X_MATRIX: a width of 7 is out of range: it must be 1 to 6
LP586X_MATRIX("p", 5, 1, RED, GREEN, BLUE, WHITE)|a width of 5 is out of range: it must be 1 to 4
LP586X_MATRIX("p", 19, 1, RED)|a width of 19 is out of range: it must be 1 to 18
LP586X_MATRIX("p", 1, 12, RED)|LP586X_MATRIX: a height of 12 is out of range: it must be 1 to 11
LP586X_MATRIX("p", 1, 1, RED, GREEN, ROT)|LP586X_MATRIX: (ROT) is not a colour
LP586X_MATRIX("p", 1, 1, RED, RED, RED, RED, RED, RED)|are too many: an LED has at most 5
END

# Each shipped source of format 2 compiles to the bytes that it did.
compiles_as_released() {
	local source count=0
	for source in "$TOP"/tests/released/format-2/source/*.dtso; do
		compile_dt "$source" "$WORK/anew.dtbo"
		cmp "$WORK/anew.dtbo" "${source%/source/*}/compiled/$(basename "$source" .dtso).dtbo"
		count=$((count + 1))
	done
	((count > 5))
}
check "an overlay that does not ask for LP5XXX_RGB_ORDER compiles as it did" compiles_as_released
