#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# frame and frame_layout.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

# Two RGB LEDs with a single one between them, not in the order of their outputs.
mixed() {
	chip "$@"
	rgb b 1 "$ON"
	single s 7 'color = <0>; max-brightness = <100>;'
	rgb a 0 "$ON default-brightness = <51>;"
	apply
}

reads() {
	same "$(od -An -v -tu1 "$DEV/frame" | xargs)" "$*" "the frame is"
}

whole() {
	mixed "$@"
	holds "$DEV/frame_layout" "offset=0 led=b color=red
offset=1 led=b color=green
offset=2 led=b color=blue
offset=3 led=s color=white
offset=4 led=a color=red
offset=5 led=a color=green
offset=6 led=a color=blue"
	sim wire-time 1
	frame 0 1 2 3 200 255 0 5
	lit 0=13107 2=257 3=257 4=514 5=771 7=25700
	holds $LEDS/b/multi_intensity "1 2 3"
	holds $LEDS/s/brightness 100
	holds $LEDS/a/brightness 51
	put $LEDS/b/multi_intensity "7 8 9"
	reads 7 8 9 100 255 0 5
	same "$(dd if="$DEV/frame" bs=1 skip=2 count=2 status=none | od -An -tu1 | xargs)" "9 100"
}

partial() {
	mixed "$@"
	frame 0 1 2 3 4
	frame 2 9 10 255
	lit 0=13107 3=257 4=514 5=2313 7=2570
	sim clear
	refused "too large" frame 5 1 1 1
	refused "too large" frame 7 1
	refused "too large" frame 0 1 1 1 1 1 1 1 1
	refused "too large" frame 2147483646 1
	# Linux 6.18's sysfs refuses the seek itself, with another error.
	refused "dd: " frame 4294967296 1
	reads 1 2 9 10 255 0 0
	bus_has transfers 0
}

bus_error() {
	mixed "$@"
	sim fail timeout 0 -1
	refused "timed out" frame 0 255
	sim fail off
	lights 3=65535
}

limits_and_triggers() {
	chip lp5860 spi
	multi led 0 "0 1" 'max-brightness = <100>;'
	single plain 2
	apply
	put $LEDS/led/trigger timer
	put $LEDS/plain/trigger timer
	frame 0 255 50 0
	holds $LEDS/led/multi_intensity "100 50"
	lights 0=25700 1=12850 2=65535
	lights ""
	lights 0=25700 1=12850 2=65535
}

# The chip shows the whole frame at once. The write itself waits for the LED.
busy_led() {
	local writer
	mixed lp5860 spi "$VSYNC"
	settle
	sim led-hold "$1" 2000 &
	pause 0.1
	frame 0 1 2 3 4 255 0 0 &
	writer=$!
	pause 0.1
	lit 0=13107 3=257 4=514 5=771 7=1028
	chip_has vsyncs 1
	kill -0 $writer || fail "the write has not waited"
	put $LEDS/a/brightness 255
	pause 0.1
	lit 0=65535 3=257 4=514 5=771 7=1028
	wait
	lit 0=65535 3=257 4=514 5=771 7=1028
	chip_has vsyncs 2
	holds $LEDS/b/multi_intensity "1 2 3"
	holds $LEDS/s/brightness 4
}

# One of the two is let go first, and a second frame writer must get on meanwhile.
two_busy_leds() {
	mixed lp5860 spi
	sim led-hold b 300 &
	sim led-hold a 5000 &
	pause 0.1
	frame 0 1 2 3 4 255 0 0 &
	pause 0.4
	put $LEDS/s/brightness 9
	pause 0.1
	lit 0=13107 3=257 4=514 5=771 7=2313
	frame 3 10
	lit 0=13107 3=257 4=514 5=771 7=2570
	wait
	lit 0=13107 3=257 4=514 5=771 7=2570
}

# A second frame reaches the busy LED before the first could give it its values.
two_frames_for_a_busy_led() {
	local shown
	mixed lp5860 spi
	sim led-hold b 500 &
	pause 0.1
	frame 0 1 2 3 &
	pause 0.1
	frame 0 7 8 9 &
	wait
	pause 0.1
	read -ra shown <$LEDS/b/multi_intensity
	[[ ${shown[*]} == "1 2 3" || ${shown[*]} == "7 8 9" ]] || fail "multi_intensity is ${shown[*]}"
	lit 3=$((shown[0] * 257)) 4=$((shown[1] * 257)) 5=$((shown[2] * 257))
}

# The LED core keeps a new multi_intensity from the driver until the next blink.
part_of_a_blinking_led() {
	mixed lp5860 spi
	put $LEDS/b/trigger timer
	put $LEDS/b/delay_off 10
	put $LEDS/b/delay_on 60000
	pause 1
	put $LEDS/b/multi_intensity "1 2 3"
	frame 1 9
	lit 3=257 4=2313 5=771
}

long_layout() {
	chip lp5860 spi
	rgbs 66
	apply
	same "$(wc -l <"$DEV/frame_layout")" 198
	same "$(tail -n 1 "$DEV/frame_layout")" "offset=197 led=led65 color=blue"
}

for chip in "${EACH_BUS[@]}"; do
	read -ra chip <<<"$chip"
	add "${chip[*]}: a whole frame" whole "${chip[@]}"
	add "${chip[*]}: part of a frame, and past its end" partial "${chip[@]}"
	add "${chip[*]}: a bus error is returned" bus_error "${chip[@]}"
done
add "limits and triggers still apply" limits_and_triggers
add "a single LED that is busy neither splits a frame nor holds up another LED" busy_led s
add "nor does a multicolour one" busy_led b
add "nor do two, or the frame that waits for them" two_busy_leds
add "after two frames, a busy LED shows what its files say" two_frames_for_a_busy_led
add "part of a blinking LED shows with the rest of its colour" part_of_a_blinking_led
add "a layout longer than a page" long_layout
run_cases
