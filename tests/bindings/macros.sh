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

MATRICES=("6 11 RED GREEN BLUE" "2 3 BLUE RED GREEN" "4 11 GREEN RED BLUE WHITE"
	"3 2 RED GREEN BLUE WHITE AMBER" "9 2 WHITE AMBER" "18 11 WHITE" "1 1 RED")
for matrix in "${MATRICES[@]}"; do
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

# zone_is PART REG MACRO STRIDE WIDTH HEIGHT COLOUR...: pixels are STRIDE outputs apart on a line.
zone_is() {
	local stride=$4 width=$5 height=$6 colors=("${@:7}") tree=$WORK/expanded/$3.dtb
	local chip zone node offset pixel expected
	chip_overlay i2c "${@:1:3}" >"$WORK/macro.dtso"
	compile_on_board "$WORK/macro.dtso" macro
	mv "$WORK/macro.dtb" "$tree"
	chip=$(fdtget "$tree" /__symbols__ i2c0)/led-controller
	zone=$chip/$(fdtget -l "$tree" "$chip")
	same "$(fdtget "$tree" "$zone" function)" kbd_backlight
	same "$(fdtget -d none "$tree" "$zone" function-enumerator)" none
	case ${#colors[@]} in
	1) same "$(fdtget -l "$tree" "$zone")" "" ;;
	2) same "$(fdtget "$tree" "$zone" color)" 8 ;;
	*) same "$(fdtget "$tree" "$zone" color)" 9 ;;
	esac
	for offset in "${!colors[@]}"; do
		node=$zone expected=()
		((${#colors[@]} == 1)) || node+=/led-$offset
		for ((pixel = 0; pixel < width * height; pixel++)); do
			expected+=($((18 * (pixel / width) + stride * (pixel % width) + offset)))
		done
		same "$(fdtget "$tree" "$node" led-sources)" "${expected[*]}"
		same "$(fdtget "$tree" "$node" color)" "${COLOR[${colors[offset]}]}"
	done
}

# matrix_zone_is_right WIDTH HEIGHT COLOUR...
matrix_zone_is_right() {
	zone_is 5860 0x40 "LP586X_ZONE(LED_FUNCTION_KBD_BACKLIGHT$(printf ', %s' "$@"))" $(($# - 2)) "$@"
}

# ring_zone_is_right COUNT COLOUR...
ring_zone_is_right() {
	zone_is 5036 0x30 "LP50XX_ZONE(\"kbd_backlight\"$(printf ', %s' "$@"))" 3 "$1" 1 "${@:2}"
}

for matrix in "${MATRICES[@]}" "2 2 WHITE WHITE"; do
	# shellcheck disable=SC2086 # the words are the arguments
	check "LP586X_ZONE gives the dots of $matrix" matrix_zone_is_right $matrix
done
for ring in "12 GREEN RED BLUE" "5 WHITE AMBER" "12 WHITE" "1 RED GREEN BLUE"; do
	# shellcheck disable=SC2086 # the words are the arguments
	check "LP50XX_ZONE gives the outputs of $ring" ring_zone_is_right $ring
done

# takes_properties MACRO SUB_LEDS
takes_properties() {
	{
		echo '#define LP5XXX_LED_PROPERTIES default-state = "keep";'
		echo '#define LP5XXX_SUB_LED_PROPERTIES default-intensity = <7>;'
		chip_overlay i2c 5860 0x40 "$1"
	} >"$WORK/macro.dtso"
	compile_dt "$WORK/macro.dtso" "$WORK/macro.dts" -O dts
	same "$(grep -c 'default-state = "keep"' "$WORK/macro.dts")" 1
	same "$(grep -c 'default-intensity = <0x07>' "$WORK/macro.dts")" "$2"
}
check "LP586X_ZONE takes the user's properties" takes_properties 'LP586X_ZONE("z", 2, 2, RED, GREEN, BLUE)' 3
check "LP50XX_ZONE takes the user's properties" takes_properties 'LP50XX_ZONE("z", 2, RED, GREEN)' 2
check "a zone of one colour takes only the LED's" takes_properties 'LP50XX_ZONE("z", 2, WHITE)' 0
check "the trees that these macros give validate" validate_dtb "$WORK"/expanded/*.dtb

# mistake TEXT MESSAGE: the only error, on the line of the macro.
mistake() {
	chip_overlay i2c 5860 0x40 "$1" >"$WORK/macro.dtso"
	! compile_dt "$WORK/macro.dtso" "$WORK/macro.dtbo" 2>"$WORK/said" || die "it compiles"
	contains "$WORK/said" 'macro.dtso:8'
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
LP50XX_ZONE("z", 13, RED)|LP50XX_ZONE: a count of 13 is out of range: it must be 1 to 12
LP50XX_ZONE("z", 1, RED, GREEN, BLUE, WHITE)|LP50XX_ZONE: the colours RED, GREEN, BLUE, WHITE are too many
LP50XX_ZONE("z", 4, red, GREEN)|LP50XX_ZONE: (red) is not a colour
LP50XX_ZONE("z", 4)|LP50XX_ZONE: () is not a colour
LP50XX_ZONE(LED_FUNCTION_KEYBOARD, 4, RED)|LP50XX_ZONE: the function LED_FUNCTION_KEYBOARD is not a string
LP586X_ZONE("z", 7, 1, RED, GREEN, BLUE)|LP586X_ZONE: a width of 7 is out of range: it must be 1 to 6
LP586X_ZONE("z", 1, 0, RED)|LP586X_ZONE: a height of 0 is out of range: it must be 1 to 11
LP586X_ZONE("z", 1, 1, RED, GREEN, ROT)|LP586X_ZONE: (ROT) is not a colour
LP586X_ZONE("z", 1, 1, RED, RED, RED, RED, RED, RED)|LP586X_ZONE: the colours RED, RED, RED, RED, RED, RED are too many
LP586X_ZONE("z", 1, 1, RED, GREEN);|and the zone macros bring their own
END

# Each source of formats 2 and 3 compiles to the bytes that it did.
compiles_as_released() {
	local source count=0
	for source in "$TOP"/tests/released/format-[23]/source/*.dtso; do
		compile_dt "$source" "$WORK/anew.dtbo"
		cmp "$WORK/anew.dtbo" "${source%/source/*}/compiled/$(basename "$source" .dtso).dtbo"
		count=$((count + 1))
	done
	((count > 10))
}
check "a released overlay compiles to the bytes that it did" compiles_as_released
