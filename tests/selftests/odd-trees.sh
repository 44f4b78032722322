#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# Properties that are odd, or in the wrong place: each gets a warning and costs no LED.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

# odd PART PLACE PROPERTY MESSAGE [LEVEL]: PLACE is chip, single, multi or sub.
odd() {
	local -A at=([$2]="$3") node=([chip]=led-controller@ [single]=led@3: [multi]=multi-led@0: [sub]=multi-led@0/led@0:)
	local led
	[[ $4 != *"too long"* ]] || need_linux 6.18 "the LED core cuts a long name"
	chip "$1" i2c "${at[chip]:-}"
	node "multi-led@0 { reg = <0>; ${at[multi]:-} led@0 { reg = <0>; color = <1>; ${at[sub]:-} }; };"
	node "led@3 { reg = <3>; ${at[single]:-} };"
	apply
	messages | grep -F "lp5xxx $CHIP: " | grep -F -- "$4" >"$TMP/said" || fail "no word of \"$4\""
	[[ $4 == cannot* ]] || grep -qF "${node[$2]}" "$TMP/said" || fail "the node is not named"

	same "$(find $LEDS/ -mindepth 1 | wc -l)" 2 "the number of LEDs is"
	for led in "$LEDS"/*; do
		[ ! -e "$led/multi_intensity" ] || put "$led/multi_intensity" 255
		put "$led/brightness" 255
	done
	lights "0=${5:-65535}" 3=65535
}

while IFS='|' read -ra row; do
	add "${row[0]} ${row[1]}: ${row[2]}" odd "${row[@]}"
done <<'END'
lp5012|multi|default-state = "none";|default-state "none" is ignored: it must be one of
lp5012|single|default-state = <1 2>;|default-state is 8 bytes long: it must be one string
lp5012|multi|max-brightness = <1023>;|max-brightness 1023 is clamped to 255: it must be 1-255
lp5860|multi|max-brightness = <0xffffffff>;|max-brightness 4294967295 is clamped to 255
lp5012|multi|max-brightness = /bits/ 8 <100>;|max-brightness is 1 bytes long: it must be one cell, and is ignored
lp5012|multi|max-brightness = <51 7>;|it must be one cell, and only the first is read|13107
lp5012|single|max-brightness = <0>;|max-brightness 0 is ignored
lp5012|single|default-state = "on"; default-brightness = <256>;|default-brightness 256 is clamped to 255
lp5012|single|default-brightness = <5>;|default-brightness is ignored: it needs default-state = "on"
lp5860|sub|default-intensity = <256>;|default-intensity 256 is clamped to 255
lp5012|multi|retain-state-shutdown = <1>;|it must be a flag with no value, and counts as set
lp5012|multi|retain-state-suspended = "true";|retain-state-suspended is 5 bytes long
lp5012|single|linux,default-trigger;|linux,default-trigger is 0 bytes long: it must be one string, and is ignored
lp5012|single|linux,default-trigger = "none", "timer";|it must be one string, and only the first is read
lp5012|multi|function = "a"; function-enumerator = "1";|function-enumerator is 2 bytes long
lp5012|multi|function-enumerator = <1>;|function-enumerator is ignored: it needs function
lp5012|multi|color = <15>;|color 15 is ignored: it must be 0-14
lp5012|single|color = [01];|color is 1 bytes long
lp5012|single|label = [61 62];|label is 2 bytes long
lp5012|single|label = "";|its name cannot be a file's name; it is called lp5012-1-0014::indicator-1
lp5012|multi|label = "..";|its name cannot be a file's name; it is called lp5012-1-0014:rgb:indicator-0
lp5012|single|label = "0123456789012345678901234567890123456789012345678901234567890123";|its name is too long: the limit is 63
lp5012|single|function = "0123456789012345678901234567890123456789012345678901234567890123";|its name is too long
lp5860|single|ti,dimming-group = <4>;|ti,dimming-group 4 is ignored: it must be 1-3
lp5012|single|led-sources = <3>;|led-sources is ignored: reg says where
lp5012|multi|led-sources = <0 1 2>;|led-sources is ignored: reg says where
lp5012|multi|led-sources;|led-sources is ignored: reg says where
lp5012|single|active-low;|active-low is ignored: LP5012 has no such setting
lp5012|single|led-pattern = <1 2>;|led-pattern is ignored: it needs linux,default-trigger
lp5012|sub|deeper { };|its children are ignored
lp5860|chip|ti,pwm-bits = <16>;|ti,pwm-bits 16 needs vsync-gpios
lp5860|chip|ti,pwm-bits = <12>;|ti,pwm-bits 12 is ignored: it must be 8 or 16
lp5864|chip|ti,scan-lines = <5>;|ti,scan-lines 5 is ignored: it must be 1-4
lp5860|chip|ti,lod-removal = <0>;|ti,lod-removal is 4 bytes long: it must be a flag
lp5860|chip|ti,low-brightness-compensation = <1 2>;|it must be 3 cells, and is ignored
lp5860|chip|ti,low-brightness-compensation = <1 2 9>;|ti,low-brightness-compensation 9 is clamped to 3
lp5012|chip|ti,dimming-curve = "log";|ti,dimming-curve "log" is ignored
lp5012|chip|ti,max-current-microamp = <30000>;|30000 is ignored: it must be 25500 or 35000
lp5860|chip|enable-gpios = "high";|cannot get enable-gpios
lp5860|chip|vsync-gpios;|cannot get vsync-gpios
lp5860|chip|enable-gpios = <&gpio 0 0>; vsync-gpios = <&gpio 0 0>;|cannot get vsync-gpios
lp5012|single|led-max-microamp = <5000>;|led-max-microamp is ignored: LP5012 has no such setting; use max-brightness
lp5012|sub|led-max-microamp = <5000>;|led-max-microamp is ignored: LP5012 has no such setting
lp5012|multi|ti,dimming-group = <1>;|ti,dimming-group is ignored: LP5012 has no such setting
lp5012|chip|ti,scan-lines = <2>;|ti,scan-lines is ignored: LP5012 has no such setting
lp5860|chip|ti,max-current-microamp = <35000>;|LP5860 has no such setting; use led-max-microamp
lp5012|single|panic-indicator;|panic-indicator is ignored
lp5012|sub|max-brightness = <5>;|max-brightness is ignored here: put it on the LED's node
lp5860|sub|default-state = "on";|default-state is ignored here: put it on the LED's node
lp5860|chip|led-max-microamp = <5000>;|led-max-microamp is ignored here: put it on the LED's node
lp5012|chip|retain-state-shutdown;|retain-state-shutdown is ignored here: put it on the LED's node
lp5012|multi|default-intensity = <5>;|default-intensity is ignored here: put it on each sub-LED
lp5012|single|default-intensity = <5>;|default-intensity is ignored here: use default-brightness
lp5860|single|ti,dimming-curve = "exponential";|ti,dimming-curve is ignored here: put it on the chip's node
lp5012|multi|vled-supply = <&supply0>;|vled-supply is ignored here: put it on the chip's node
END

clamped_defaults() {
	chip lp5860 spi
	multi led 0 0 "$ON max-brightness = <100>; default-brightness = <200>;" "$FULL"
	single wide 1 'max-brightness = <1023>; linux,default-trigger = "default-on";'
	apply
	lights 0=25700 1=65535
	holds $LEDS/wide/max_brightness 255
	holds $LEDS/wide/brightness 255
}

# sysfs makes a "!" of a "/".
slashes() {
	chip lp5012 i2c
	single a/b 0 'linux,default-trigger = "default-on";'
	single a/b 1
	apply
	put "$LEDS/a!b_1/brightness" 1
	lights 0=65535 1=257
	grep -q '^OF_FULLNAME=.*/led@0$' "$LEDS/a!b/uevent"
}

dash_and_newline() {
	chip lp5012 i2c
	single - 0
	single 'a\nforged' 1
	single 'a\nforged' 2
	apply
	holds "$DEV/frame_layout" 'offset=0 led=\x2d color=-
offset=1 led=a\x0aforged color=-
offset=2 led=a\x0aforged_1 color=-'
	logged 'led@2: its name is taken; it is called a\x0aforged_1'
	logged forged 1
}

add "a dash is not a lost LED, and a newline forges no line of the log" dash_and_newline
add "default levels are clamped to max-brightness" clamped_defaults
add "equal labels with a slash" slashes
run_cases
