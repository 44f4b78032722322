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

as_people_type() {
	pixel lp5012 i2c "" 2 1 3
	gives "px '255 0 1'" "1=65535 2=257"
	gives "px 0 255 0 20%" 0=13107
	gives "px 0,0,010" 2=2570
	gives "px 0%" ""
	gives "power 255" 9=65535
	gives "power 50%" 9=32896
	gives "power 0" ""
	gives "px red 100%" 1=65535
	gives "px 20%" 1=13107
	refused '256 in "0 256 0" is out of range: it must be 0 to 255' lp5xxx set px 0 256 0
	refused 'it must have 3 numbers' lp5xxx set px '1 2'
	refused 'a brightness of 101% is out of range: it must be 0% to 100%' lp5xxx set px 101%
	refused 'a brightness of 256 is out of range: power takes 0 to 255' lp5xxx set power 256
	lit 1=13107
	[[ $(lp5xxx --version) =~ ^lp5xxx\ [0-9]+\.[0-9]+\.[0-9]+$ ]]
}

patterns() {
	pixel lp5012 i2c "" 1 2 3
	gives "'p*' green" "1=65535 9=65535"
	refused 'power cannot show red' lp5xxx set 'p*' red
	refused 'no LED "q*"' lp5xxx set 'q*' red
	lit 1=65535 9=65535
	gives "'*' off" ""
}

under_a_trigger() {
	pixel lp5012 i2c "" 1 2 3
	put $LEDS/px/trigger timer
	[[ $(lp5xxx set px red 2>&1) == *"px has the trigger timer"* ]]
	same "$(lp5xxx set px off 2>&1)" ""
}

zones() {
	need lp5xxx
	chip "$@"
	wired lamp "" 0:7 1:4 2:5 3:6
	wired keys "" "1:0 8" "2:1 9" "3:2 10"
	node 'led-ir { label = "ir"; color = <7>; led-sources = <3 11>; };'
	apply
	gives "lamp white" 7=65535
	gives "keys blue 20%" "2=13107 7=65535 10=13107"
	gives "ir ir" "2=13107 3=65535 7=65535 10=13107 11=65535"
}

add "lp5012, wired green, red, blue" wired_green_red_blue lp5012 i2c
add "lp5860, wired green, red, blue" wired_green_red_blue lp5860 spi
add "a colour that the LED has is used alone" other_colours
add "lp5012: max-brightness keeps the hue" keeps_its_hue lp5012 i2c "0=13107 1=2621"
add "lp5860: max-brightness keeps the hue" keeps_its_hue lp5860 spi "0=13107 1=2570"
add "a single-colour LED" single_colour
add "a mistake is named, and changes nothing" mistakes
add "percentages, three numbers, and a level alone" as_people_type
add "a pattern sets several LEDs, or none" patterns
add "it says that a trigger goes on" under_a_trigger
add "lp5012: LEDs on any outputs" zones lp5012 i2c
add "lp5860: LEDs on any outputs" zones lp5860 spi
run_cases
