#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Random trees over what a random bootloader has left. SEED picks both.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

# any CHOICE...: sets ANY.
any() {
	ANY=${*:1 + RANDOM % $#:1}
}

# Sets LED to an LED's properties, and notes its limit and state for each of the outputs.
random_led() {
	local max state output
	any 255 255 200 100 20
	max=$ANY
	any keep keep on off
	state=$ANY
	any "" "" 'ti,dimming-group = <2>;'
	[[ $PART == lp58* ]] || ANY=
	LED="max-brightness = <$max>; default-state = \"$state\"; $ANY"
	for output; do
		STATES[output]=$state
	done
}

random_tree() {
	local n first curve
	STATES=()
	any linear exponential
	curve=$ANY
	chip "$@" "ti,dimming-curve = \"$curve\"; $MODE"
	for n in 0 1 2 3; do
		first=$((3 * n))
		case $((RANDOM % 3)) in
		0) random_led $first $((first + 1)) $((first + 2)) && rgb "rgb$n" $n "$LED" "$FULL" ;;
		1)
			random_led $first $((first + 1))
			multi "pair$n" $n "$([[ $PART == lp50* ]] && echo 0 1 || echo $first $((first + 1)))" "$LED" "$FULL"
			random_led $((first + 2)) && single "third$n" $((first + 2)) "$LED"
			;;
		2)
			random_led $first && single "first$n" $first "$LED"
			random_led $((first + 1)) && single "second$n" $((first + 1)) "$LED"
			;;
		esac
	done
	apply
}

# bytes COUNT USUAL: sets BYTES. Half of them are USUAL, and the rest 0 or anything.
bytes() {
	local n
	BYTES=
	for ((n = 0; n < $1; n++)); do
		any "$2" "$2" "$2" 0 $((RANDOM % 256)) $((RANDOM % 256))
		BYTES+=" $ANY"
	done
}

random_bootloader() {
	if [ "$PART" = lp5012 ]; then
		poke 0x00 0x40
		bytes 20 $((RANDOM % 256))
		poke 0x02 $((RANDOM % 16 & RANDOM)) "$BYTES"
		any 0x3c 0x3c 0x1c 0x1c 0x3d 0x1d 0x34
		poke 0x01 "$ANY"
		return
	fi
	any 0x10 0x10 0x08
	poke 0x000 1 $((ANY + (${#MODE} ? 2 : 0))) $((RANDOM % 2 * 4))
	bytes 4 255
	poke 0x005 "$BYTES"
	bytes 3 0
	poke 0x00c "$BYTES"
	bytes 2 255
	poke 0x043 "$BYTES"
	bytes 12 $((RANDOM % 256))
	poke 0x200 "$BYTES"
	sim gpio 1 1
	pause 0.01
	sim gpio 1 0
}

duties() {
	mapfile -t "$1" < <(head -n 12 "$SIM/$CHIP/light" | cut -d' ' -f3)
}

light_all() {
	local led
	for led in "$LEDS"/*; do
		[ ! -e "$led/multi_intensity" ] || put "$led/multi_intensity" "$(sed -E 's/[^ ]+/255/g' "$led/multi_index")"
		put "$led/brightness" 255
	done
	pause 0.02
}

# one_round PART BUS. The limit of each output is what a fresh start shows at full brightness.
one_round() {
	local boot kept limits full output peaks
	random_tree "$@"
	bind_chip
	light_all
	duties limits
	unbind_chip

	pause 0.01
	random_bootloader
	duties boot
	sim clear
	bind_chip
	duties kept
	light_all
	duties full
	mapfile -t peaks < <(head -n 12 "$SIM/$CHIP/extremes" | cut -d' ' -f3)

	for output in {0..11}; do
		case ${STATES[output]:-off} in
		keep) between "${kept[output]}" 0 "${limits[output]}" "the kept duty of output $output" ;;
		on) same "${kept[output]}" "${limits[output]}" "the duty of output $output, which starts on, is" ;;
		off) same "${kept[output]}" 0 "the duty of output $output, which starts off, is" ;;
		esac
		same "${full[output]}" "${limits[output]}" "the full duty of output $output is"
		between "${peaks[output]}" 0 $((boot[output] > limits[output] ? boot[output] : limits[output])) \
			"the highest duty of output $output"
		[[ ${STATES[output]:-} != keep || ${kept[output]} == 0 ]] || KEPT=$((KEPT + 1))
	done
	sim remove
}

# rounds PART BUS [MODE]
rounds() {
	local round MODE=${3:-} KEPT=0
	RANDOM=$SEED
	autoprobe 0
	sim trace 1
	for ((round = 0; round < 40 * ${SCALE:-1}; round++)); do
		trap 'echo "# in round $round of SEED=$SEED: $(<"$TMP/tree.dtso")"' ERR
		one_round "$1" "$2"
	done
	between $KEPT 30 1000000 "the number of outputs that were kept lit"
}

add "lp5012: limits hold, and only kept LEDs are dimmed" rounds lp5012 i2c
add "lp5862: the same" rounds lp5862 spi
add "lp5862: the same in Mode 2" rounds lp5862 i2c "$VSYNC"
run_cases
