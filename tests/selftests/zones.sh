#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# LEDs that name their outputs in led-sources, and zones.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

LINEAR='ti,dimming-curve = "linear";'

# keys [PROPERTIES]: a zone of two RGB pixels, on outputs 2, 0, 1 and 5, 3, 4.
keys() {
	wired keys "${1:-}" "3:1 4" "2:0 3" "1:2 5"
}

reads() {
	same "$(od -An -v -tu1 "$DEV/${FRAME:-frame}" | xargs)" "$*" "the frame is"
}

lamp() {
	chip "$@"
	wired lamp "$ON" 0:7 4:8 3:6 1:4 2:5
	apply
	quiet
	holds $LEDS/lamp/multi_index "red green blue white amber"
	lit {4..8}=65535
	put $LEDS/lamp/multi_intensity "1 2 3 4 0"
	lights 4=257 5=514 6=771 7=1028
	frame 3 0 9
	lit 4=257 5=514 6=771 8=2313
	holds $LEDS/lamp/multi_intensity "1 2 3 0 9"
	same "$(tail -n 1 "$DEV/frame_layout")" "offset=4 led=lamp color=amber"
}

ordered() {
	chip lp5860 spi
	node 'multi-led-lamp { label = "lamp"; color = <9>;
		led-red { color = <1>; led-sources = <0>; ti,order = <2>; };
		led-green { color = <2>; led-sources = <1>; };
		led-blue { color = <3>; led-sources = <2>; ti,order = <1>; }; };'
	apply
	holds $LEDS/lamp/multi_index "blue green red"
}

fifteen_colors() {
	local color colors=()
	need_linux 6.6 "the LED core names fewer colours"
	for color in {0..14}; do
		colors+=("$color:$color $((color + 15))")
	done
	chip "$@"
	wired all "$ON" "${colors[@]}"
	apply
	lit {0..29}=65535
	same "$(wc -w <$LEDS/all/multi_index)" 15
}

# Brightness, intensity and picture multiply, and none undoes another.
picture() {
	chip "$@"
	keys
	single other 7
	apply
	holds "$DEV/frame_layout" "offset=0 led=keys color=red pixel=0
offset=1 led=keys color=green pixel=0
offset=2 led=keys color=blue pixel=0
offset=3 led=keys color=red pixel=1
offset=4 led=keys color=green pixel=1
offset=5 led=keys color=blue pixel=1
offset=6 led=other color=-"
	reads 255 255 255 255 255 255 0
	put $LEDS/keys/brightness 255
	lights {0..5}=65535

	frame 0 5 10 15 20 25 30 7
	lit 0=2570 1=3855 2=1285 3=6425 4=7710 5=5140 7=1799
	holds $LEDS/keys/multi_intensity "255 255 255"
	put $LEDS/keys/multi_intensity "255 0 51"
	lights 1=771 2=1285 4=1542 5=5140 7=1799
	color keys 51 "255 255 255"
	lights 0=514 1=771 2=257 3=1285 4=1542 5=1028 7=1799
	frame 4 250
	lit 0=514 1=771 2=257 3=12850 4=1542 5=1028 7=1799
	reads 5 10 15 20 250 30 7
	holds $LEDS/keys/brightness 51
}

joined_sinks() {
	chip lp5860 "$1"
	node 'led-ir { label = "ir"; color = <7>; led-sources = <11 9 10>; led-max-microamp = <30000>; };'
	apply
	put $LEDS/ir/brightness 255
	lights {9..11}=65535
	for n in 9 10 11; do
		output $n
		between "$PEAK_UA" 29700 30000 "the current of dot $n"
	done
	frame 0 0
	lit 9=65535 10=65535
	[ ! -e $LEDS/ir/multi_index ]
}

# fades REGISTER ZONE_PROPERTIES [OTHER_LED_PROPERTIES]: a step of a fade is that one register.
fades() {
	chip lp5860 spi
	keys "$ON $2"
	[ $# = 2 ] || single other 7 "$ON $3"
	apply
	settle
	put $LEDS/keys/brightness 51
	eventually grep -q "W $1 33\$" $SIM/log
	bus_has messages 1 bits 24
	put "$DEV/$([ "$1" = 0x005 ] && echo global || echo group2)_brightness" 85
	output 0
	same "$LEVEL" $((17 * 257)) "the level is"
	holds $LEDS/keys/brightness 51
	[ $# = 2 ] || { output 7 && same "$LEVEL" 65535 "the other LED's level is"; }
}

shared_group() {
	chip lp5860 spi
	keys "$ON ti,dimming-group = <2>;"
	single other 7 "$ON ti,dimming-group = <2>;"
	apply
	put $LEDS/keys/brightness 51
	lights {0..5}=13107 7=65535
}

# curve MIN_DUTY MAX_DUTY [OUTPUT]: the duty at half brightness, with another LED on that output.
curve() {
	chip lp5012 i2c
	wired lamp "$ON default-brightness = <128>;" 1:0 2:1 3:2 0:3
	[ $# = 2 ] || single other "$3"
	apply
	for n in 0 3; do
		output $n
		between "$DUTY" "$1" "$2" "the duty of output $n"
	done
}

sixteen_bits() {
	chip lp5860 spi "$MODE_3"
	keys "$ON default-brightness = <5>;"
	single other 7
	apply
	frame 0 51 0 0 0 0 1
	lit 2=257 4=5
}

limited() {
	chip "$@"
	keys "$ON max-brightness = <51>;"
	apply
	lit {0..5}=13107
	frame 0 255 85 0 0 0 0
	lit 0=4369 2=13107
}

blinks() {
	chip "$@"
	keys 'linux,default-trigger = "timer";'
	apply
	frame 0 0 0 0 9 0 0
	lights 5=2313
	lights ""
	lights 5=2313
}

takes_no_lock() {
	chip lp5860 spi
	keys "$ON"
	apply
	sim led-hold keys 3000 &
	pause 0.1
	frame 0 1 0 0 0 0 0
	lit 2=257
	kill -0 $! || fail "the frame has waited for the LED"
	wait
}

# The zone is raised while its old picture is replaced, in one flush.
no_flash() {
	chip "$@"
	keys
	apply
	frame 0 255 0 0 0 0 0
	sim fail nack 0 -1
	refused "dd: " frame 0 0 0 255
	put $LEDS/keys/brightness 255
	sim trace 1
	sim clear
	sim fail off
	lights 1=65535
	extremes 2
	same "$MAX_DUTY" 0 "the highest duty of the old colour is"
}

in_a_panel() {
	chip lp5862 i2c "$VSYNC"
	keys "$ON"
	chip lp5862 spi "$VSYNC"
	wired strip "$ON" "1:20 19" "2:0 1"
	apply
	same "$(tail -n 1 "$DEV/panel_layout")" "offset=9 chip=spi0.2 led=strip color=green pixel=1"
	settle
	FRAME=panel_frame frame 0 0 0 0 0 0 6 7 0 0 8
	board_has gpio1_rises 1
	lit 1=2056 20=1799
	FRAME=panel_frame reads 0 0 0 0 0 6 7 0 0 8
	use lp5862 i2c 0x40
	lit 4=1542
}

sleeps() {
	chip "$1" "$2" "$ENABLE"
	keys "$ON ${4:-}"
	apply
	frame 0 1 0 0 0 0 2
	suspend_system
	grep -qE "^$CHIP [a-z]+ lit=\\[?$3\\]?\$" $SIM/asleep || fail "asleep: $(grep "^$CHIP" $SIM/asleep)"
	lit 2=257 4=514
}

powers_down() {
	chip "$1" "$2" "$ENABLE"
	keys "$ON"
	apply
	put "$DEV/power/autosuspend_delay_ms" 0
	put "$DEV/power/control" auto
	put $LEDS/keys/brightness 0
	eventually board_has gpio0 0
	frame 0 1 0 0 0 0 2
	board_has gpio0 0
	put $LEDS/keys/brightness 255
	lights 2=257 4=514
}

names_the_pixel() {
	need debugfs
	chip lp5860 spi "$VSYNC"
	keys
	apply
	sim open "$CHIP" 3
	sim short "$CHIP" 1
	put "$DEBUG/self_test" 1
	holds "$DEBUG/self_test" "result=fail ok=4 open=1 short=1 untested=0"
	holds "$DEBUG/lod" "dot=3 line=0 sink=3 led=keys color=green pixel=1"
	holds "$DEBUG/lsd" "dot=1 line=0 sink=1 led=keys color=blue pixel=0"
	same "$(tail -n 1 "$DEBUG/dots")" "dot=4 line=0 sink=4 led=keys color=blue pixel=1 status=ok"
	lit ""
}

# kept PART BUS ZONE_PROPERTIES POKE...
kept() {
	local before command
	autoprobe 0
	chip "$1" "$2"
	keys "$KEEP $3"
	apply
	for command in "${@:4}"; do
		poke "$command"
	done
	before=$(<"$SIM/$CHIP/lit")
	[ -n "$before" ]
	sim trace 1
	sim clear
	bind_chip
	pause 0.05
	lit "$before"
	chip_has changes 0
	quiet
	# A calibration is no write to the zone, so the zone keeps its picture.
	FRAME=calibration frame 0 254
	FRAME=calibration frame 0 255
	lit "$before"
	reads 255 255 255 255 255 255
	color keys 255 "1 0 0"
	lights 2=257 5=257
}

# The kept LED's modules dim their neighbours, so lighting the last LED releases both before it.
kept_in_a_chain() {
	autoprobe 0
	chip lp5012 i2c "$LINEAR"
	single first 0 "$KEEP"
	wired second "$KEEP" 1:1 2:3
	single third 4
	apply
	poke 0x00 0x40 0x1c
	poke 0x07 51 51
	poke 0x0b 255 255 0 255
	bind_chip
	lit 0=13107 1=13107 3=13107
	color second 255 "255 255"
	put $LEDS/third/brightness 255
	lights 0=13107 1=65535 3=65535 4=65535
}

# bad_list MESSAGE COLOR:OUTPUTS...: only that LED is lost, and its outputs stay free.
bad_list() {
	chip lp5862 spi 'ti,scan-lines = <1>;'
	single before 17 "$ON"
	wired bad "$ON" "${@:2}"
	wired after "$ON" 1:0
	apply
	logged "multi-led-bad/$1"
	[ ! -e $LEDS/bad ]
	lit 0=65535 17=65535
}

# Each pin lights by itself, whichever way it is named.
small_package() {
	local pin
	chip lp5018dgs i2c@0x28 "$LINEAR"
	case $1 in
	reg) for pin in {0..17}; do single "pin$pin" "$pin"; done ;;
	rgb) rgbs 6 "$ON" "$FULL" ;;
	sources) wired all "$ON" "0:$(echo {0..17})" ;;
	esac
	apply
	[ "$1" != bare ] || echo 255 | tee "$DEV"/leds/*/brightness >/dev/null
	[ "$1" != bare ] || same "$(find "$DEV"/leds/* -prune | wc -l)" 6
	for pin in {0..17}; do
		head -c 18 /dev/zero >"$DEV/frame"
		frame "$pin" 255
		lit "$pin=65535"
	done
	quiet
}

small_package_has_no_bank() {
	chip lp5018dgs i2c@0x28
	multi bank "0 1" "0 1 2"
	single beyond 18
	single last 17 "$ON"
	apply
	logged "reg makes a bank, which the pins of LP5018DGS do not follow"
	logged "output 18 does not exist: LP5018DGS has outputs 0-17"
	lit 17=65535
}

for chip in "${EACH_BUS[@]}"; do
	read -ra chip <<<"$chip"
	add "${chip[*]}: one LED of five colours" lamp "${chip[@]}"
	add "${chip[*]}: a zone of 15 colours" fifteen_colors "${chip[@]}"
	add "${chip[*]}: brightness x intensity x picture" picture "${chip[@]}"
	add "${chip[*]}: max-brightness limits a zone, and not its picture" limited "${chip[@]}"
	add "${chip[*]}: a trigger blinks a picture" blinks "${chip[@]}"
	add "${chip[*]}: a new picture and a new brightness do not flash" no_flash "${chip[@]}"
	add "${chip[*]}: a picture is back after sleep" sleeps "${chip[@]}" ""
	add "${chip[*]}: or stays lit in it" sleeps "${chip[@]}" "2=257 4=514" "retain-state-suspended;"
	add "${chip[*]}: a dark zone gives up its power, and keeps its picture" powers_down "${chip[@]}"
done
add "Mode 3: a new picture and a new brightness do not flash" no_flash lp5860 spi "$MODE_3"
add "ti,order overrides the order of colours" ordered
add "i2c: joined sinks each get the current" joined_sinks i2c
add "spi: joined sinks each get the current" joined_sinks spi
add "a zone that is alone fades in the global register" fades 0x005 ""
add "a zone that has its group to itself fades in that register" fades 0x007 "ti,dimming-group = <2>;" ""
add "a zone that shares its group dims no other LED" shared_group
add "an LP50xx LED that has its modules to itself dims on the curve" curve 3000 5000
add "one that shares a module dims linearly" curve 32000 33000 5
add "16-bit PWM keeps a dim picture" sixteen_bits
add "a picture does not wait for the LED's lock" takes_no_lock
add "zones in a panel" in_a_panel
add "faults name the pixel" names_the_pixel
add "keep on an LP50xx, whose modules differ" kept lp5036 i2c "" "0x00 0x40" "0x08 99 200" "0x14 1 2 3 4 0 6"
add "keep on an LP586x" kept lp5860 spi "" "0x000 1 0x58" "0x005 200" "0x200 10 20 30 40 0 60"
add "keep in a group" kept lp5860 i2c "ti,dimming-group = <1>;" "0x000 1 0x58" "0x006 99" "0x00c 0x55 0x05" \
	"0x200 10 20 30 40 0 60"
add "keep across modules that LEDs share" kept_in_a_chain
add "a dot that does not exist" bad_list "led-2: dot 36 does not exist: LP5862 has dots 0-35" "1:0 1" "2:2 36"
add "a dot that is not scanned" bad_list "led-1: dot 18 is on line 1" "1:0 18"
add "a dot that is listed twice" bad_list "led-2: dot 1 is claimed twice" "1:0 1" "2:2 1"
add "another LED's dot" bad_list "led-1: dot 17 is claimed twice" "1:0 17"
add "lists of unequal length" bad_list "led-2: led-sources has 1 cells: it must have 2" "1:0 1" 2:2
add "an empty list" bad_list "led-1: led-sources is 0 bytes long: it must be 1 to 36 cells" 1:
add "a list that is longer than the chip" bad_list "led-1: led-sources is 1200 bytes long" "1:$(echo {0..299})"
for way in reg rgb sources bare; do
	add "LP5018DGS: each pin, by $way" small_package $way
done
add "LP5018DGS: no bank, and 18 pins" small_package_has_no_bank
run_cases
