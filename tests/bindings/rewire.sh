# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# scripts/guest/rewire: what check-overlay and the demo make of a user's tree.

CHIP='compatible = "ti,lp5012"; reg = <0x14>;'

# on BUS NODE: a fragment of the output.
on() {
	echo "&$1 { #address-cells = <1>; #size-cells = <0>; $2 };"
}

rewire() {
	echo "/dts-v1/; $1" >"$WORK/given.dts"
	compile_user_overlay "$WORK/given.dts" "$WORK/rewired.dtbo" 2>"$WORK/said"
}

# rewires TREE FRAGMENTS NOTE...: the output is what dtc makes of FRAGMENTS.
rewires() {
	rewire "$1" || die "$(<"$WORK/said")"
	echo "/dts-v1/; /plugin/; $2" | dtc -q -@ -o "$WORK/expected.dtbo"
	diff <(dtc -q -I dtb "$WORK/expected.dtbo") <(dtc -q -I dtb "$WORK/rewired.dtbo")
	same "$(sed '/^\* /d; /^warning: .*status/d; s/^note: //' "$WORK/said")" "$(printf '%s\n' "${@:3}")"
}

# keeps BODY: in a chip that needs no rewiring.
keeps() {
	rewires "/plugin/; &i2c0 { c@14 { $CHIP $1 }; };" "$(on i2c0 "c@14 { $CHIP $1 };")"
}

# rewire_refuses TREE MESSAGE
rewire_refuses() {
	! rewire "$1" || die "it was accepted"
	same "$(tail -n 1 "$WORK/said")" "error: $2"
}

check "rewiring keeps strings that look like source" \
	keeps 'z { label = "a {", "};", "<&gpio 1 0>;"; }; a { mixed = <1>, "R&D"; }; m { label = "\"\n};"; };'
check "rewiring keeps a string that is not ASCII" keeps 'label = "grün";'
check "rewiring keeps bytes, and the order of nodes and properties" \
	keeps 'z; b = [00 ff 01]; a = /bits/ 64 <1>; empty = ""; n@2 { }; n@0 { }; n@1 { y { }; x { }; };'
check "rewiring keeps numbers that look like phandles" \
	keeps 'enable-gpios = <1 2 0>; vled-supply = <0xffffffff>; one: led@1 { reg = <1>; };'
check "rewiring keeps labels on properties out of the way" \
	rewires "/plugin/; &i2c0 { c@14 { part: $CHIP en: enable-gpios = pin: <&pio 1 0>; }; };" \
	"$(on i2c0 "c@14 { $CHIP enable-gpios = <&gpio 63 0>; };")" \
	'<&pio 0x01> is simulated by <&gpio 0x3f>'
check "rewiring finds a reference after a string" \
	rewires "/plugin/; &i2c0 { c@14 { $CHIP other = \"a\", <&pio>; }; };" "$(on i2c0 "c@14 { $CHIP };")" \
	'other is left out: it refers to the rest of the board'
check "rewiring reads a GPIO that is written in pieces" \
	rewires "/plugin/; &i2c0 { c@14 { $CHIP a-gpios = <&gpio>, <63>, <1>; b-gpios = <&gpio 64>, <1>; }; };" \
	"$(on i2c0 "c@14 { $CHIP a-gpios = <&gpio 63 1>; b-gpios = <&gpio 62 1>; };")" \
	'<&gpio 0x40> is simulated by <&gpio 0x3e>'
check "rewiring leaves a malformed GPIO to the schema" \
	rewires "/plugin/; &i2c0 { c@14 { $CHIP a-gpios = <&a 1 0>, <&b 2 0>; b-gpios = <0>, <&b 1 0>; }; };" \
	"$(on i2c0 "c@14 { $CHIP a-gpios = <&gpio 1 0>, <&gpio 2 0>; b-gpios = <0>, <&gpio 1 0>; };")"
check "rewiring takes a bus by its target-path" \
	rewires "/plugin/; &{/soc/i2c@1} { a@14 { $CHIP }; }; &{/soc/spi@2} { b@14 { $CHIP }; };
		/ { fragment@9 { target-path = \"/soc/i2c@1\"; __overlay__ { c@14 { $CHIP }; }; }; };" \
	"$(on i2c1 "a@14 { $CHIP };") $(on spi0 "b@14 { $CHIP };") $(on i2c1 "c@14 { $CHIP };")" \
	'/soc/i2c@1 is simulated by &i2c1' '/soc/spi@2 is simulated by &spi0'
check "rewiring follows either label of a chip, and no dormant fragment" \
	rewires "/plugin/; &i2c0 { one: two: c@14 { $CHIP x = <1>; y; a { }; }; }; / {
		fragment@1 { target = <&one>; __overlay__ { x = <2>; b { }; a { p; }; }; };
		fragment@2 { target = <&two>; __overlay__ { z; c { }; }; };
		fragment@3 { target = <&two>; __dormant__ { d { $CHIP }; }; }; };" \
	"$(on i2c0 "one: two: c@14 { $CHIP x = <2>; y; z; a { p; }; b { }; c { }; };")"
check "rewiring takes a whole tree, even of a board that is named after its chip" \
	rewires "/ { compatible = \"acme,lp5012-board\"; pio: pins { }; vcc: vcc { }; unnamed { }; i2c@1 {
		c@14 { $CHIP enable-gpios = <&pio 1 1>; a-supply = <&vcc>; b-supply = <&{/unnamed}>;
			c-supply = <&vcc>; number = <1>; }; }; };" \
	"$(on i2c1 "c@14 { $CHIP enable-gpios = <&gpio 63 1>; a-supply = <&supply0>;
		b-supply = <&supply1>; c-supply = <&supply0>; number = <1>; };")" \
	'i2c@1 is simulated by &i2c1' '<&pio 0x01> is simulated by <&gpio 0x3f>' \
	'&vcc is simulated by &supply0' '&{/unnamed} is simulated by &supply1'

# decompiled TABLES: an overlay as dtc prints a .dtbo.
decompiled() {
	echo "/ { f { target = <0xffffffff>; __overlay__ { c@14 { $CHIP }; }; }; $1 };"
}

check "rewiring takes a decompiled overlay" \
	rewires "$(decompiled '__fixups__ { i2c0 = "/f:target:0"; };')" "$(on i2c0 "c@14 { $CHIP };")"
check "rewiring names a fixup that is past its property" \
	rewire_refuses "$(decompiled '__fixups__ { i2c0 = "/f:target:4"; };')" \
	'/__fixups__: i2c0 is used at "/f:target:4", which is no cell'
check "rewiring names a phandle that no node has" \
	rewire_refuses "$(decompiled '__local_fixups__ { f { target = <0>; }; };')" \
	'/__local_fixups__/f: target refers to phandle 0xffffffff, which no node has'
check "rewiring names a symbol without a node" \
	rewire_refuses "$(decompiled '__symbols__ { ring = "/g"; };')" \
	'/__symbols__: ring is "/g", which is no node'
check "rewiring names a fragment without a target" \
	rewire_refuses "/ { f { __overlay__ { c@14 { $CHIP }; }; }; };" '/f has neither a target nor a target-path'
check "rewiring names a fragment with two targets" \
	rewire_refuses "/plugin/; / { f { target = <&a &b>; __overlay__ { c@14 { $CHIP }; }; }; };" \
	'/f: target is <&a &b>, which is not one phandle'
check "rewiring names a chip whose bus is unknown" \
	rewire_refuses "/plugin/; &leds { $CHIP };" \
	'&leds is a node of your board, whose bus is not known here: give the chip a node of its own under the bus'
check "rewiring names a bus too many" \
	rewire_refuses "/plugin/; $(printf "&%s { c@14 { $CHIP }; };" i2c5 i2c6 i2c_arm)" \
	'&i2c6 is one bus too many: the simulated board has two for I2C and one for SPI, so check the overlay in parts'
check "rewiring names a pin too many" \
	rewire_refuses "/plugin/; &i2c0 { c@14 { $CHIP $(for pin in {0..64}; do echo "p$pin-gpios = <&pio $pin 0>;"; done) }; };" \
	'/fragment@0/__overlay__/c@14: p64-gpios = <&pio 0x40 0x00> is one pin too many: the simulated board has 64'

# warns_of_status TREE WARNING
warns_of_status() {
	rewire "/plugin/; $1"
	same "$(sed -n 's/^warning: //p' "$WORK/said")" "$2"
}

check "a bus that the overlay does not enable is warned of" warns_of_status "&i2c1 { c@14 { $CHIP }; };" \
	'&i2c1 has no status = "okay": if your board disables it, nothing will light'
check "so is one that it disables" warns_of_status "&i2c1 { status = \"disabled\"; c@14 { $CHIP }; };" \
	'&i2c1 is disabled, so its chips get no driver: give it status = "okay"'
check "one that another fragment enables is not" \
	warns_of_status "&i2c1 { c@14 { $CHIP }; }; &i2c1 { status = \"okay\"; };" ''
