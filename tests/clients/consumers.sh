#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# The kernel's own users of LEDs: the battery's colour trigger, led-backlight and leds-group-multicolor.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

TRIGGER='linux,default-trigger = "test_battery-charging-orange-full-green";'
BACKLIGHT=/sys/class/backlight/backlight

battery() {
	put /sys/module/test_power/parameters/battery_status "$1"
}

# charge_led REDS GREENS BLUES: the sub-LEDs are not in the trigger's order, which is red, green, blue.
charge_led() {
	node "multi-led-charge { color = <9>; function = \"charging\"; $TRIGGER
		led-blue { color = <3>; led-sources = <$3>; };
		led-red { color = <1>; led-sources = <$1>; };
		led-green { color = <2>; led-sources = <$2>; }; };"
	apply
}

# charge_light PART BUS REDS GREENS BLUES: the reds and then the greens must be in rising order.
charge_light() {
	local output red=() green=() half=()
	battery discharging
	chip "$1" "$2"
	charge_led "${@:3}"
	for output in $3; do
		red+=("$output=65535")
	done
	for output in $4; do
		green+=("$output=65535") half+=("$output=32896")
	done

	battery charging
	lights "${red[@]}" "${half[@]}"
	battery full
	lights "${green[@]}"
	battery discharging
	lights ""
}

charge_light_keeps_picture() {
	battery charging
	chip lp5860 spi
	charge_led "0 3" "1 4" "2 5"
	lights 0=65535 1=32896 3=65535 4=32896
	frame 3 0 0 0
	lights 0=65535 1=32896
	battery full
	lights 1=65535
}

# The recipe's overlay also has a blue boot light on output 2, and a heartbeat.
battery_recipe() {
	cat /status.dtbo >$SIM/overlay
	use lp5012 i2c 0x14
	put $LEDS/green:heartbeat/trigger none
	battery charging
	sh -e /battery-recipe
	lights 2=65535 6=65535 7=32896
	battery full
	lights 2=65535 7=65535
}

# backlight PART BUS: one white LED on four outputs, which are not neighbours.
backlight() {
	chip "$1" "$2"
	node 'strings: led-strings { color = <0>; function = "backlight"; led-sources = <7 0 4 11>; };'
	TREE_END+='&{/} { backlight { compatible = "led-backlight"; leds = <&strings>;
		brightness-levels = <0 51 255>; default-brightness-level = <1>; }; };'
	apply
	eventually test -e $BACKLIGHT
	put $BACKLIGHT/bl_power 0
	lights {0,4,7,11}=13107
	brightnessctl -q -c backlight set 100%
	lights {0,4,7,11}=65535
	put $BACKLIGHT/bl_power 4
	lights ""
	put $BACKLIGHT/bl_power 0
	lights {0,4,7,11}=65535
	refused "busy" put $LEDS/white:backlight/brightness 1
}

# rgbw-group.dtso and these commands are those of the manual from before LEDs could name their outputs.
rgbw_group() {
	use lp5012 i2c 0x15
	modprobe leds-group-multicolor
	cd $LEDS/rgb:lamp
	holds multi_index "red green blue white"
	echo 255 0 0 51 >multi_intensity
	echo 255 >brightness
	lights 4=65535 7=13107
}

modprobe -a test_power led_bl
add "the manual's status LED shows that the battery charges" battery_recipe
add "lp5036: the battery's trigger colours an LED across three modules" charge_light lp5036 i2c 4 8 0
add "lp5036: and a zone" charge_light lp5036 i2c "1 2" "5 9" "0 3"
add "lp5860: the battery's trigger colours an LED across three lines" charge_light lp5860 spi 20 40 0
add "lp5860: and a zone" charge_light lp5860 i2c "1 19 37" "38 56 74" "0 18 36"
add "the battery's trigger leaves a zone's picture alone" charge_light_keeps_picture
add "lp5012: led-backlight dims and blanks four outputs as one" backlight lp5012 i2c
add "lp5860: led-backlight dims and blanks four outputs as one" backlight lp5860 spi
add "an RGBW lamp that is a leds-group-multicolor still works" rgbw_group
run_cases
