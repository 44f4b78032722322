#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The same trees and the same writes, with mainline's drivers and with this one.
# Each place where they must differ is a case of its own, with the reason.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/selftests/lib-mainline.sh
. "$HERE/lib-mainline.sh"

rgb_ring() {
	local n
	multi bank "0 $(($1 - 1))" "2 0 1"
	for ((n = 1; n < $1 - 1; n++)); do
		node "multi-led@$n { reg = <$n>; color = <$((8 + n % 2))>; function = \"status\";
			function-enumerator = <$n>; max-brightness = <$((255 - 20 * (n % 3)))>;
			led@0 { reg = <0>; color = <1>; }; led@1 { reg = <1>; color = <3>; };
			led@2 { reg = <2>; color = <2>; }; };"
	done
}

# The first line only, since mainline switches the wrong dots on the others. While it
# sees an overlay's nodes backwards, they are written backwards for it.
matrix_line() {
	local n dot order subs
	for n in 0 1 2 3; do
		order=(0 1 2 3) subs=
		[[ $1 = ours || $MAINLINE_ORDER = red* ]] || order=(3 2 1 0)
		for dot in "${order[@]}"; do
			subs+="led@$dot { reg = <$((4 * n + (dot + n) % 4))>; color = <$dot>; };"
		done
		node "multi-led@$n { reg = <$n>; color = <8>; label = \"px$n\";
			max-brightness = <$((255 - 50 * n))>; $subs };"
	done
}

# Prints the LEDs' attributes, and the light after each of some seeded writes.
exercise() {
	local leds=("$LEDS"/*) led step file values
	RANDOM=$SEED
	for led in "${leds[@]}"; do
		put "$led/brightness" 200
	done
	# While a write waits for mainline's driver, the core does not record the next.
	pause 0.02
	for ((step = 0; step < 40; step++)); do
		led=${leds[RANDOM % ${#leds[@]}]}
		case $((RANDOM % 5)) in
		0) put "$led/brightness" 0 ;;
		1 | 2) put "$led/brightness" $((RANDOM % 300)) ;;
		*)
			values=
			for _ in $(<"$led/multi_index"); do
				values+=" $((RANDOM % 4 ? RANDOM % 300 : 0))"
			done
			put "$led/multi_intensity" "${values# }"
			;;
		esac
		pause 0.02
		echo "$step: $(<"$SIM/$CHIP/lit")"
	done
	for led in "${leds[@]}"; do
		(cd "$led" && echo "${led##*/}:" *)
		for file in brightness max_brightness multi_index multi_intensity multi_max_intensity trigger; do
			echo "$file $(<"$led/$file")"
		done
	done
	cut -d' ' -f1-5 "$SIM/$CHIP/light"
}

# alike PART BUS BUILDER [ARGUMENT]
alike() {
	local driver
	for driver in ours mainline; do
		with $driver "$1" "$2" "$3" "${4:-$driver}"
		exercise >"$TMP/$driver"
		[ $driver = mainline ] || same "$(<$SIM/breaches)" ""
	done
	between "$(grep -c '^[0-9]*: [0-9]' "$TMP/ours")" 5 40 "the number of steps with light"
	diff "$TMP/ours" "$TMP/mainline" | sed 's/^/# /'
	cmp -s "$TMP/ours" "$TMP/mainline"
}

matrix_alike() {
	MAINLINE_ORDER=$(with mainline lp5860 spi rgb led 0 && color_order)
	alike lp5860 spi matrix_line
}

# differs OURS MAINLINE PROBE PART BUS BUILDER...: what PROBE prints with each driver.
# A later mainline may come to agree with this driver, which is no failure.
differs() {
	local result
	with ours "${@:4}"
	same "$($3)" "$1" "ours gives"
	same "$(<$SIM/breaches)" ""
	with mainline "${@:4}"
	result=$($3)
	[ "$result" != "$1" ] || skip "this kernel's driver has been mended, and gives \"$1\" too"
	same "$result" "$2" "mainline gives"
}

# A case in which the two drivers agree stands for one that mainline has mended.
skips_when_mended() {
	local status=0
	PART=lp5012 mainline_module
	differs 0=65535 "" light_all lp5012 i2c multi led 0 0 &
	wait $! || status=$?
	same $status "$KSFT_SKIP" "the case ends with"
	grep -q 'has been mended' "$TMP/skip"
}

shown() {
	pause 0.05
	echo "$(<"$SIM/$CHIP/lit")"
}

light_all() {
	color led 255 "$(sed 's/[a-z]\+/255/g' $LEDS/led/multi_index)"
	shown
}

light_one_dim_other() {
	put $LEDS/a/multi_intensity 255
	put $LEDS/a/brightness 255
	put $LEDS/b/brightness 0
	shown
}

two_dots() {
	multi a 0 18
	multi b 1 24
}

color_order() {
	cat $LEDS/led/multi_index
}

start_up() {
	[ -n "$(<$SIM/breaches)" ] && echo "too early" || echo "in time"
}

names() {
	(cd $LEDS && echo *)
}

one_output_twice() {
	multi a 0 0
	multi b 1 0
}

two_banks() {
	multi a "0 1" 0
	multi b "2 3" 0
}

unknown_color() {
	multi good 1 3
	node 'bad { reg = <0>; a { reg = <0>; color = <15>; }; };'
}

# beside_good REG PROPERTIES
beside_good() {
	multi good 1 3
	multi bad 0 "$1" "${2:-}"
}

never_supplied() {
	CHIP_PROPERTIES='vcc-supply = <&off_supply>;' differs "*" led names lp5012 i2c rgb led 0
}

unscanned() {
	CHIP_PROPERTIES='ti,scan-lines = <1>;' differs good "bad good" names lp5860 spi beside_good 18
}

after_a_failure() {
	color led 255 "255 0 0"
	pause 0.05
	sim fail nack 0 1
	put $LEDS/led/multi_intensity "0 255 0"
	shown
}

for part in lp5009:3 lp5012:4 lp5018:6 lp5024:8 lp5030:10 lp5036:12; do
	add "${part%:*} is alike" alike "${part%:*}" i2c rgb_ring "${part#*:}"
done
add "lp5860 is alike" matrix_alike

add "a difference that mainline has mended is skipped" skips_when_mended
add "differs: mainline takes a dot's on/off bit for dot / 8, and darkens another dot" \
	differs 18=65535 "" light_one_dim_other lp5860 spi two_dots
add "differs: mainline lights output 0 for a lone sub-LED on output 2" \
	differs 2=65535 0=65535 light_all lp5012 i2c multi led 0 2
add "differs: mainline lists the colours from a run-time overlay backwards" \
	differs "red green blue" "blue green red" color_order lp5860 spi rgb led 0
add "differs: mainline ignores default-intensity, so default-state shows nothing" \
	differs 0=65535 "" shown lp5860 spi multi led 0 0 "$ON" "$FULL"
add "differs: mainline does not wait 100 us after enabling an LP5860" \
	differs "in time" "too early" start_up lp5860 spi rgb led 0
add "differs: mainline does not send a colour again whose transfer failed" \
	differs 1=65535 0=65535 after_a_failure lp5012 i2c rgb led 0
add "differs: mainline gives one output to two LEDs" differs a "a b" names lp5860 spi one_output_twice
add "differs: mainline takes a second bank" differs a "a b" names lp5012 i2c two_banks
add "differs: mainline takes a colour that has no name" differs good "bad good" names lp5860 spi unknown_color
add "differs: mainline goes by reg where led-sources says otherwise" \
	differs good "bad good" names lp5860 spi beside_good 0 'led-sources = <6>;'
add "differs: mainline ignores ti,scan-lines, and lights a dot beyond them" unscanned
add "differs: mainline does not wait for a supply that is disabled" never_supplied
add "differs: mainline takes a max-brightness that no register holds" \
	differs 255 1023 "cat $LEDS/led/max_brightness" lp5012 i2c rgb led 0 'max-brightness = <1023>;'
run_cases
