#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Device trees as people write them: what must work, and what is refused by name.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

# shape MULTI_INDEX INTENSITIES LIT WARNINGS SUB_LED_REGS: for module 2 of an LP5024.
shape() {
	chip lp5024 i2c
	multi led 2 "$5"
	apply
	holds $LEDS/led/multi_index "$1"
	color led 255 "$2"
	lights "$3"
	logged "lp5xxx $CHIP:" "$4"
}

disabled_nodes() {
	chip lp5012 i2c
	rgb off 0 'status = "disabled";'
	node "multi-led@1 { reg = <1>; label = \"led\"; color = <9>;
		led@0 { reg = <0>; color = <1>; status = \"disabled\"; };
		led@1 { reg = <1>; color = <2>; status = \"okay\"; }; };"
	apply
	same "$(ls $LEDS)" led
	color led 255 255
	lights 4=65535
	quiet
}

equal_names() {
	chip lp5012 i2c
	rgb same 0
	rgb same 1
	apply
	color same 255 "255 0 0"
	color same_1 255 "0 255 0"
	lights 0=65535 4=65535
}

# left_out PART MESSAGE BUILDER...: the builder adds a bad LED after a good one.
left_out() {
	chip "$1" "$([ "$1" = lp5862 ] && echo spi || echo i2c)"
	node 'good { reg = <0>; label = "good"; color = <9>; a { reg = <0>; color = <1>; }; };'
	"${@:3}"
	single last 8
	apply
	logged "$2"
	same "$(cd $LEDS && echo *)" "good last"
	color good 255 255
	put $LEDS/last/brightness 255
	lights 0=65535 8=65535
}

# The limit is the LED core's, so it depends on the kernel.
most_sub_leds() {
	local most dot expected=()
	most=$(max_sub_leds)
	chip lp5862 spi
	node "multi-led@0 { reg = <0>; label = \"most\"; $ON"
	for ((dot = 0; dot < most; dot++)); do
		node "dot$dot { reg = <$dot>; color = <1>; $FULL };"
		expected+=("$dot=65535")
	done
	node "};"
	multi more 1 "$(seq -s ' ' "$most" $((2 * most)))"
	apply
	logged "multi-led@1: $((most + 1)) sub-LEDs are too many"
	logged "has at most $most"
	same "$(ls $LEDS)" most
	lights "${expected[@]}"
}

second_bank() {
	chip lp5036 i2c
	multi first "0 1" "0" "$ON" "$FULL"
	multi second "2 3" "0" "$ON" "$FULL"
	single inside 4 "$ON"
	apply
	logged "multi-led@2: reg makes a second bank, of 2 modules: LP5036 has one bank"
	logged "led@4: output 4 is claimed twice"
	lit 0=65535 3=65535
}

vendor_chip() {
	chip lp5012 i2c 'rgb-map = <0>;'
	single led 0
	apply
	unbound
	logged "rgb-map is from a vendor binding"
}

# The OF core takes too long, and too much memory, over one overlay of this size.
too_many_children() {
	local batch n
	chip lp5012 i2c 'status = "disabled";'
	single led 0 "$ON"
	apply
	for batch in {0..3}; do
		TREE="&{/sim-i2c1/led-controller@14} {"
		for ((n = 0; n < 500; n++)); do
			TREE+="n$batch-$n { };"
		done
		TREE+="};"
		apply
	done
	TREE='&{/sim-i2c1/led-controller@14} { status = "okay"; };'
	apply
	lit 0=65535
	logged "2001 children are too many: only the first 1024 are read"
	logged "1003 more errors and 0 more warnings are not shown"
	between "$(messages | grep -c "lp5xxx $CHIP")" 1 25 "the number of messages"
}

# The boards' nodes come from the kernel's source, in $HERE/boards.
mainline_board() {
	local n label labels index expected=()
	need i2c
	[ -e "$HERE/boards/$1" ] || skip "boards/$1 has not been extracted from the kernel source"
	cp "$HERE/boards/$1" "$TMP/tree.dtbo"
	apply_compiled
	use lp5012 i2c 0x14
	quiet
	mapfile -t labels < <(dtc -q -I dtb -O dts "$TMP/tree.dtbo" | sed -n 's/.*label = "\(.*\)";/\1/p')
	same ${#labels[@]} 4
	for n in 0 1 2 3; do
		label=${labels[n]}
		read -ra index <"$LEDS/$label/multi_index"
		same "${index[*]}" "$2"
		color "$label" 255 "$((n + 1)) 0 255"
		expected+=("$((3 * n))=$(((n + 1) * 257))" "$((3 * n + 2))=65535")
	done
	lights "${expected[@]}"
}

add "sub-LEDs with no reg" shape "red green blue" "1 2 3" "6=257 7=514 8=771" 0 "- - -"
add "sub-LEDs with chip-wide numbers" shape "red green blue" "1 2 3" "6=257 7=514 8=771" 1 "6 7 8"
add "sub-LEDs numbered for another module" shape "red green blue" "1 2 3" "6=257 7=514 8=771" 1 "15 16 17"
add "only sub-LED 2" shape "red" "1" "8=257" 0 "2"
add "sub-LEDs out of order" shape "green blue red" "1 2 3" "6=257 7=514 8=771" 0 "2 0 1"
add "disabled nodes" disabled_nodes
add "equal names" equal_names
add "as many sub-LEDs as the kernel allows, and one more" most_sub_leds
add "a second bank, and an LED inside the first" second_bank

# bad PART MESSAGE BUILDER...
bad() {
	add "$1 refuses: $2" left_out "$@"
}
bad lp5012 "multi-led@4: module 4 does not exist: LP5012 has modules 0-3" rgb bad 4
bad lp5009 "multi-led@3: module 3 does not exist: LP5009 has modules 0-2" multi bad "3 4 5" "0 1 2"
bad lp5012 "module 4294967295 does not exist" multi bad 0xffffffff 0
bad lp5012 "multi-led@1/led@1: reg 4294967295 is out of range: it must be 0-35" multi bad 1 0xffffffff
bad lp5012 "multi-led@1: 4 sub-LEDs are too many: an LED on LP5012 has at most 3" multi bad 1 "0 1 2 3"
bad lp5012 "multi-led@1/led@2: output 4 is claimed twice" multi bad 1 "1 1"
bad lp5012 "multi-led@0/led@1: output 0 is claimed twice" rgb bad 0
bad lp5012 "multi-led@1: module 1 is claimed twice" multi bad "1 1" 0
bad lp5012 "multi-led@1/led@2: reg is missing" multi bad 1 "1 -"
bad lp5012 "led@c: output 12 does not exist: LP5012 has outputs 0-11" single bad 12
bad lp5012 "x/y: color is missing" node 'x { reg = <1>; y { reg = <0>; }; };'
last_color=14
linux_is_at_least 6.6 || last_color=9
bad lp5012 "x/y: color 15 is out of range: it must be 0-$last_color" node 'x { reg = <1>; y { reg = <0>; color = <15>; }; };'
bad lp5012 "x/y: color 1735550309 is out of range" node 'x { reg = <1>; y { reg = <0>; color = "green"; }; };'
bad lp5012 "x: reg is 1 bytes long: it must be 1 to 4 cells" node 'x { reg = [01]; y { reg = <0>; color = <1>; }; };'
bad lp5012 "x/y: color is 1 bytes long: it must be one cell" node 'x { reg = <1>; y { reg = <0>; color = [01]; }; };'
bad lp5012 "x: reg is 8 bytes long: it must be one cell" node 'x { reg = <4 5>; };'
bad lp5012 "led@4: led-sources 6 is from a vendor binding" single bad 4 'led-sources = <6>;'
bad lp5012 "multi-led@1: led-sources 6 is from a vendor binding" rgb bad 1 'led-sources = <6 7 8>;'
bad lp5012 "multi-led@1/led@1: led-sources 7 is from a vendor binding" multi bad 1 0 "" 'led-sources = <7>;'
bad lp5862 "multi-led@1: led-sources 9 is from a vendor binding" rgb bad 1 'led-sources = <3 4 9>;'
bad lp5012 "multi-led@1: 0 sub-LEDs are enabled" rgb bad 1 "$ON" 'status = "disabled";'
for property in ti,led-module ti,led-bank rgb-map; do
	bad lp5012 "multi-led@1: $property is from a vendor binding" rgb bad 1 "$property = <1>;"
done
bad lp5862 "multi-led@1/led@2: dot 36 does not exist: LP5862 has dots 0-35" multi bad 1 "8 36"
bad lp5862 "led@ffffffff: dot 4294967295 does not exist" single bad 0xffffffff
bad lp5862 "led@0: dot 0 is claimed twice" single bad 0
bad lp5862 "multi-led@1/led@1: reg is missing" multi bad 1 -
bad lp5862 "16 sub-LEDs are too many" multi bad 1 "$(seq -s ' ' 10 25)"

add "a vendor's binding on the chip's node" vendor_chip

add "Fuji" mainline_board aspeed-bmc-facebook-fuji-data64.dtbo "red blue green"
add "Moduline IV" mainline_board imx8mm-tx8m-1610-moduline-iv-306-d.dtbo "red green blue"
add "Moduline Mini" mainline_board imx8mm-tx8m-1610-moduline-mini-111.dtbo "red green blue"
add "2,000 children" too_many_children
run_cases
