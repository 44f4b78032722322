#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# "lp5xxx set" gives the colour that it is asked for, however the LED is wired.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

# pixel PART BUS PROPERTIES COLOUR...: on outputs 0, 1 and so on.
pixel() {
	local color output=0
	need lp5xxx
	chip "$1" "$2"
	node "multi-led@0 { reg = <0>; label = \"px\"; $3"
	for color in "${@:4}"; do
		node "led@$output { reg = <$output>; color = <$color>; };"
		output=$((output + 1))
	done
	node "};"
	single "power" 9 'color = <2>;'
	single "grün a" 10 'color = <2>;'
	apply
}

# gives ARGUMENTS LIGHT
gives() {
	eval "lp5xxx set $1"
	lights "$2"
}

wired_green_red_blue() {
	pixel "$1" "$2" "" 2 1 3
	gives "px red" 1=65535
	gives "px '#ff8001'" "0=32896 1=65535 2=257"
	gives "$LEDS/px/ '#00F'" 2=65535
	gives "px Green 51" 0=13107
	gives "px white 051" "0=13107 1=13107 2=13107"
	gives "px off" ""
	holds $LEDS/px/multi_intensity "255 255 255"
}

other_colours() {
	pixel lp5860 spi "" 0 4 3 2 1
	gives "px white" 0=65535
	gives "px amber" 1=65535
	gives "px yellow" "3=65535 4=65535"
}

# keeps_its_hue PART BUS LIGHT
keeps_its_hue() {
	pixel "$1" "$2" 'max-brightness = <51>;' 1 2 3
	gives "px '#ff3300'" "$3"
}

single_colour() {
	pixel lp5012 i2c "" 1
	gives "power green" 9=65535
	gives "power white 51" 9=13107
	gives "power off" ""
	gives "'grün a' green" 10=65535
	gives "power on" "9=65535 10=65535"
	refused "power cannot show red: that needs red, and its colours are green" lp5xxx set power red
}

mistakes() {
	pixel lp5012 i2c 'max-brightness = <100>;' 1 3
	lp5xxx set px blue 51
	refused 'no LED "pz"' lp5xxx set pz red
	refused '"rot" is not a colour' lp5xxx set px rot
	refused '"255" is not a colour' lp5xxx set px 255
	refused '"red blue" is not a colour' lp5xxx set px "red blue"
	refused '"#12345" is not a colour' lp5xxx set px '#12345'
	refused 'that needs green, and its colours are red blue' lp5xxx set px yellow
	refused 'a brightness of 101 is out of range: px takes 0 to 100' lp5xxx set px red 101
	refused 'a brightness of -1 is out of range' lp5xxx set px red -1
	refused 'needs quotes' lp5xxx set px
	lights 1=13107
}

add "lp5012, wired green, red, blue" wired_green_red_blue lp5012 i2c
add "lp5860, wired green, red, blue" wired_green_red_blue lp5860 spi
add "a colour that the LED has is used alone" other_colours
add "lp5012: max-brightness keeps the hue" keeps_its_hue lp5012 i2c "0=13107 1=2621"
add "lp5860: max-brightness keeps the hue" keeps_its_hue lp5860 spi "0=13107 1=2570"
add "a single-colour LED" single_colour
add "a mistake is named, and changes nothing" mistakes
run_cases
