#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# "lp5xxx info" names each cause of darkness, and no other, and each reason for there being no chip.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

# info STATUS PATTERN...
info() {
	local status=0 pattern
	need lp5xxx
	grep -qw debugfs /proc/filesystems || skip "the kernel has no debugfs"
	lp5xxx info ${ONLY:+"$ONLY"} >"$TMP/info" 2>&1 || status=$?
	same $status "$1" "$(<"$TMP/info")"$'\n'"its status is"
	for pattern in "${@:2}"; do
		grep -qE -- "$pattern" "$TMP/info" || fail "no \"$pattern\" in: $(<"$TMP/info")"
	done
}

# lit_pixel PART BUS [CHIP_PROPERTIES [LED_PROPERTIES]]
lit_pixel() {
	chip "${@:1:3}"
	rgb led 1 "$ON ${4:-}" "$FULL"
	apply
}

all_is_well() {
	chip lp5012 i2c
	multi bank "0 2" "0 2" "$ON" "$FULL"
	single "a b" 4 "$ON"
	chip lp5868t spi
	multi px 0 "53 7" "$ON" "$FULL"
	apply
	info 0 '^1-0014: LP5012$' '^  bank +outputs red=0,6 green=2,8: lit$' '^  a b +outputs 4: lit$' \
		'^spi0.2: LP5868T$' '^  px +dots red=53 green=7: lit$'
	same "$(grep -cE 'dark|global|brightness|intensity' "$TMP/info" || true)" 0 "the number of causes is"
	ONLY=spi0.2 info 0 '^spi0.2'
	same "$(grep -c 1-0014 "$TMP/info" || true)" 0 "lines about the other chip:"
	ONLY=$DEV/ info 0 '^spi0.2'
	ONLY=1-14 info 1 'no device 1-14 .* The driver has: 1-0014 spi0.2$'
}

# One part's name may begin with another's.
longer_name() {
	chip lp5018dgs i2c@0x28
	single led 17 "$ON"
	apply
	info 0 '^1-0028: LP5018DGS$' '^  led +outputs 17: lit$'
}

# darkened_by PART BUS FILE VALUE CAUSE
darkened_by() {
	lit_pixel "$1" "$2" "" "$([[ $1 = lp50* ]] || echo 'ti,dimming-group = <2>;')"
	put "$DEV/$3" "$4"
	lights ""
	info 0 "^  led .*: dark: $5\$"
}

another_group() {
	lit_pixel lp5860 spi "" 'ti,dimming-group = <3>;'
	put "$DEV/group1_brightness" 0
	info 0 '^  led .*: lit$' 'group1_brightness is 0, which darkens the dots of ti,dimming-group 1'
}

three_causes() {
	chip lp5036 i2c
	rgb led 0
	apply
	put "$DEV/global_brightness" 0
	info 0 ': dark: global_brightness is 0; brightness is 0; multi_intensity is 0 0 0$'
}

faint() {
	lit_pixel lp5036 i2c
	put $LEDS/led/brightness 3
	info 0 'too faint to see: brightness is 3'
}

by_a_trigger() {
	lit_pixel lp5036 i2c
	put $LEDS/led/trigger timer
	put $LEDS/led/delay_on 0
	lights ""
	info 0 'dark: brightness is 0, by the trigger timer'
}

dead_bus() {
	lit_pixel "$@"
	sim fail-chip "$CHIP" 1
	info 0 'led .*dark: the chip does not answer'
}

brown_out() {
	lit_pixel "$@"
	sim brownout "$CHIP"
	info 0 'has reset itself \(resets=1\)' 'write 1000 to .*poll_interval_ms'
}

# changed_register PART BUS REGISTER
changed_register() {
	lit_pixel "$1" "$2"
	poke "$3" 0x7f
	info 0 'registers differ from what the driver has written' "^    $3 wanted=0x.. found=0x7f$" \
		'write 1000 to .*poll_interval_ms' "led .*: set to light, but the chip's registers differ$"
	put "$DEV/poll_interval_ms" 10
	pause 1
	info 0 '^  led .*: lit$'
	same "$(grep -c differ "$TMP/info" || true)" 0 "the number of lines about registers is"
}

# The driver rounds this LED's PWM to 0, though none of its files is 0.
rounded_away() {
	lit_pixel lp5860 spi
	color led 1 "1 0 0"
	lights ""
	info 0 'too faint to see: brightness is 1; multi_intensity is 1 0 0$'
}

faint_by_its_group() {
	lit_pixel lp5860 spi 'ti,dimming-curve = "exponential";' 'ti,dimming-group = <1>;'
	put "$DEV/group1_brightness" 13
	info 0 '^  led .*: lit$'
	put "$DEV/group1_brightness" 12
	info 0 'too faint to see: brightness is 255'
}

without_debugfs() {
	need debugfs
	lit_pixel lp5012 i2c
	umount /sys/kernel/debug
	trap 'mount -t debugfs none /sys/kernel/debug' EXIT
	info 0 '^  led  *red green blue: set to light, but the chip has not been read$' 'with debugfs mounted'
	put $LEDS/led/brightness 0
	info 0 ': dark: brightness is 0$'
}

no_chip_enable() {
	lit_pixel lp5030 i2c 'sim,drops-enable;'
	info 0 'dark: the chip does not keep Chip_EN'
}

supply_is_off() {
	lit_pixel lp5036 i2c 'vled-supply = <&supply1>;'
	sim supply 1 0
	lit ""
	info 0 'dark: the supply supply1 is off'
	sim supply 1 1
}

vsync_is_open() {
	lit_pixel lp5860 spi "$VSYNC sim,vsync-open;"
	info 0 'that VSYNC reaches the chip'
	put "$DEBUG/self_test" 1
	info 0 'dark: VSYNC does not reach the chip'
}

broken_dots() {
	lit_pixel lp5860 spi
	sim open "$CHIP" 4
	sim short "$CHIP" 5
	info 0 'lit, but dot 4 is open; dot 5 is shorted$'
}

refused_led() {
	chip lp5012 i2c
	single good 0
	single bad 12
	apply
	info 0 'log: .*output 12 does not exist'
}

# absent CHIP_PROPERTIES PATTERN
absent() {
	lit_pixel lp5012 i2c "$1"
	info 1 "$2"
	ONLY=$CHIP info 1 "$2"
}

disabled_bus() {
	TREE='&{/} { i2c@7 { status = "disabled"; c@14 { compatible = "ti,lp5012"; reg = <0x14>; }; }; };'
	apply
	info 1 '^/i2c@7/c@14 is on a disabled bus: give /i2c@7 status = "okay"'
}

bus_without_driver() {
	TREE='&{/} { i2c@7 { c@14 { compatible = "ti,lp5012"; reg = <0x14>; }; }; };'
	apply
	info 1 '^/i2c@7/c@14 has no device: its bus has no driver'
}

wrong_compatible() {
	chip lp5013 i2c
	apply
	info 1 'ti,lp5013, which is not a part'
}

no_module() {
	lit_pixel lp5012 i2c
	rmmod leds_lp5xxx
	info 1 'the module is not loaded: run "modprobe leds-lp5xxx"'
}

another_driver() {
	grep -q leds-lp5860-spi "/lib/modules/$(uname -r)/modules.dep" || skip "leds-lp5860-spi is not built"
	rmmod leds_lp5xxx
	chip lp5860 spi 'spi-max-frequency = <1000000>;'
	rgb led 0
	apply
	modprobe leds_lp5860_spi
	trap 'rmmod leds_lp5860_spi; excuse_breaches "within 100 us|in standby"' EXIT
	info 1 '^spi0.2 has another driver, lp5860'
}

no_miso() {
	lit_pixel lp5860 spi 'spi-rx-bus-width = <0>;'
	info 0 'led .*: set to light, but the chip has not been read$'
}

hardware_test() {
	need lp5xxx debugfs
	lit_pixel lp5860 spi
	HOLD=0 lp5xxx test "$CHIP" | grep '^ok .*no LED is open'
	sim open "$CHIP" 4
	refused "dot=4" env HOLD=0 lp5xxx test
}

# zones PART BUS NOUN [CHIP_PROPERTIES]
zones() {
	chip "$1" "$2" "${4:-}"
	wired keys "$ON" "1:2 5" "2:0 3" "3:1 4"
	node 'led-bar { label = "bar"; default-state = "on"; led-sources = <6 7 8 9 10>; };'
	apply
	info 0 "^  keys +2 pixels, $3 red=2,5 green=0,3 blue=1,4: lit\$" "^  bar +5 pixels, $3 6,7,8,9,\.\.\.: lit\$" \
		"${4:+It draws [0-9]+ uA of the 3000 that}"
	frame 0 0 0 0 0 0 0 9
	FRAME=calibration frame 6 0 0 0 0 0
	info 0 '^  keys .*: dark: its picture in frame is black$' '^  bar .*: dark: its calibration is 0$'
	ONLY=keys info 0 "^$CHIP: " '^  keys '
	same "$(grep -c '^  bar' "$TMP/info" || true)" 0 "lines about the other LED:"

	FRAME=calibration frame 6 255 200 255 255 255
	HOLD=0 lp5xxx test "$CHIP" >"$TMP/test" || fail "$(<"$TMP/test")"
	grep -q "keys green: ${3%s} 0,3\$" "$TMP/test"
	same "$(od -An -tu1 "$DEV/frame" | xargs)" "0 0 0 0 0 0 9 255 255 255 255"
	holds $LEDS/keys/multi_intensity "255 255 255"
}

# A zone that dims through the global register.
lone_zone() {
	need debugfs lp5xxx
	chip lp5860 spi
	node 'led-bar { label = "bar"; led-sources = <6 7>; };'
	apply
	HOLD=0 lp5xxx test >"$TMP/test" || fail "$(<"$TMP/test")"
}

add "chips and LEDs are listed with their outputs" all_is_well
add "an LP5018DGS is not taken for an LP5018" longer_name
add "dark by brightness" darkened_by lp5036 i2c leds/led/brightness 0 "brightness is 0"
add "dark by multi_intensity" darkened_by lp5860 spi leds/led/multi_intensity "0 0 0" "multi_intensity is 0 0 0"
add "dark by global_off" darkened_by lp5036 i2c global_off 1 "global_off is 1"
add "dark by global_brightness" darkened_by lp5860 i2c global_brightness 0 "global_brightness is 0"
add "dark by its group" darkened_by lp5860 spi group2_brightness 0 "group2_brightness is 0"
add "not by another group" another_group
add "dark for three reasons" three_causes
add "too faint" faint
add "so faint that it is rounded to 0" rounded_away
add "too faint by its group, on the exponential curve" faint_by_its_group
add "dark by a trigger" by_a_trigger
for chip in "lp5036 i2c" "lp5860 spi"; do
	read -ra chip <<<"$chip"
	add "${chip[*]}: no answer" dead_bus "${chip[@]}"
	add "${chip[*]}: a brown-out" brown_out "${chip[@]}"
done
add "a chip that cannot be read is not called lit" no_miso
add "nor is any without debugfs" without_debugfs
add "lp5036: a register that has changed" changed_register lp5036 i2c 0x018
add "lp5864: a dot's current that has changed" changed_register lp5864 spi 0x104
add "no Chip_EN" no_chip_enable
add "no VLED" supply_is_off
add "no VSYNC" vsync_is_open
add "open and shorted dots" broken_dots
add "an LED that was refused" refused_led
add "no node" info 1 'the device tree has no node'
add "a disabled node" absent 'status = "disabled";' 'led-controller@14 is disabled'
add "a disabled bus" disabled_bus
add "a bus with no driver" bus_without_driver
add "a compatible that is nearly right" wrong_compatible
add "a deferred probe, for a supply" absent 'vled-supply = <&orphan_supply>;' 'has a deferred probe'
add "a deferred probe, for a GPIO" absent 'enable-gpios = <&off_gpio 0 0>;' 'has a deferred probe'
add "a failed probe" absent 'sim,absent;' 'log: .*no chip answers'
add "no module" no_module
add "another driver" another_driver
add "lp5xxx test gives the report and the status of hardware.sh" hardware_test
add "zones on an LP5018DGS, in info and test" zones lp5018dgs i2c@0x28 outputs
add "zones on an LP5860 with a budget" zones lp5860 spi dots 'ti,max-total-microamp = <3000>;'
add "a lone zone of one colour passes the test" lone_zone
run_cases
