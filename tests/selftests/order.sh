#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# ti,order. tests/bindings has the same through a bootloader's merging.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

order() {
	echo "ti,order = <$1>;"
}

laid_out() {
	same "$(sed 's/.*led=\(.*\) color=/\1:/' "$DEV/frame_layout" | xargs)" "$*" "the layout is"
}

leds_and_colours() {
	chip lp5860 spi
	single last 9 "$(order 0xffffffff)"
	node "multi-led@0 { reg = <0>; label = \"px\"; $(order 7)
		led@0 { reg = <0>; color = <3>; $(order 30) };
		led@1 { reg = <1>; color = <1>; $(order 10) };
		led@2 { reg = <2>; color = <2>; $(order 20) }; };"
	single first 8 "$(order 0)"
	apply
	laid_out first:- px:red px:green px:blue last:-
	color px 255 "255 0 0"
	frame 0 1
	lit 1=65535 8=257
	quiet
}

# So a tree that has written nodes beside a macro's is in the order that it was.
others_stay() {
	chip lp5012 i2c
	single a 0
	single d 1 "$(order 2)"
	single c 2
	single b 3 "$(order 1)"
	single e 4
	apply
	laid_out a:- b:- c:- d:- e:-
	quiet
}

odd_orders() {
	chip lp5012 i2c
	single a 3 "$(order 1)"
	single b 4 "$(order 1)"
	single c 5 'ti,order = "x";'
	apply
	laid_out a:- b:- c:-
	logged "led@4: ti,order 1 is used twice"
	logged "led@5: ti,order is 2 bytes long"
}

# wired REG COLOUR:OUTPUT[:RANK]...: an LED called px.
wired() {
	local sub_led color output rank
	node "multi-led@1 { reg = <$1>; label = \"px\";"
	for sub_led in "${@:2}"; do
		IFS=: read -r color output rank <<<"$sub_led"
		node "led@$output { reg = <$output>; color = <$color>; ${rank:+$(order "$rank")} };"
	done
	node "};"
}

# red_is_first REG LIGHT...: wired green, red, blue.
red_is_first() {
	chip lp5012 i2c
	wired "$1" 2:0:1 1:1:0 3:2:2
	apply
	holds $LEDS/px/multi_index "red green blue"
	color px 255 "255 0 0"
	lights "${@:2}"
	frame 0 0 0 0
	frame 0 255
	lit "${@:2}"
	quiet
}

others_go_by_output() {
	chip lp5012 i2c
	wired 1 1:2:5 2:1 3:0:9
	apply
	laid_out px:red px:green px:blue
	frame 0 1 2 3
	put $LEDS/px/brightness 255
	lights 3=771 4=514 5=257
}

add "LEDs and colours go by ti,order" leds_and_colours
add "nodes without it keep their places" others_stay
add "one that is used twice or malformed is warned of" odd_orders
add "red is first on an LP50xx that asks" red_is_first 1 4=65535
add "and in its bank" red_is_first "1 3" 4=65535 10=65535
add "its sub-LEDs without ti,order go by output" others_go_by_output
run_cases
