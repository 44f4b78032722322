#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2119 # the arguments of lib-panel.sh's functions are optional
#
# Chips that share a VSYNC line, panel_frame and panel_layout.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/selftests/lib-panel.sh
. "$HERE/lib-panel.sh"

# show VALUE: on every dot.
show() {
	local bytes
	mapfile -t bytes < <(fill "$1")
	panel_frame 0 "${bytes[@]}"
}

reads() {
	same "$(od -An -v -tu1 "$DEV/panel_frame" | xargs)" "$*" "the panel's frame is"
}

whole() {
	local n
	panel "$@"
	sim wire-time 1
	for n in 0 1 2; do
		member $n
		same "$(sed -n '1p; 8p; 21,$p' "$DEV/panel_layout")" "offset=0 chip=1-0040 led=a0 color=red
offset=7 chip=1-0044 led=a1 color=red
offset=20 chip=spi0.2 led=one2 color=-"
		settle
		show $((10 + n))
		all_at $((10 + n))
		board_has gpio1_rises 1
		bus_has messages 3
	done
	holds $LEDS/b1/multi_intensity "12 12 12"
	sim clear
	show 12
	board_has gpio1_rises 0
	bus_has messages 0
}

partial() {
	panel
	settle
	panel_frame 6 2 3
	reads 1 1 1 1 1 1 2 3 1 1 1 1 1 1 1 1 1 1 1 1 1
	lit 0=771 {1..6}=257
	bus_has messages 2
	board_has gpio1_rises 1
	same "$(dd if="$DEV/panel_frame" bs=3 skip=2 count=1 status=none | od -An -tu1 | xargs)" "2 3 1"
	refused "too large" panel_frame 20 9 9
	refused "too large" panel_frame 2147483646 9
	# Linux 6.18's sysfs refuses the seek itself, with another error.
	refused "dd: " panel_frame 4294967296 9
	all_at 1 2
}

other_lines() {
	panel
	chip lp5862 spi@3 'vsync-gpios = <&gpio 2 0>;'
	single alone 0
	chip lp5862 i2c@0x48
	single unsynced 0
	apply
	[ ! -e "$DEV/panel_frame" ]
	use lp5862 spi 3
	holds "$DEV/panel_layout" "offset=0 chip=spi0.3 led=alone color=-"
	panel_frame 0 5
	lit 0=1285
}

comes_and_goes() {
	panel
	member 0
	unbind_chip
	member 2
	same "$(head -n 1 "$DEV/panel_layout")" "offset=0 chip=1-0044 led=a1 color=red"
	refused "too large" show 2
	panel_frame 0 2 2 2 2 2 2 2 2 2 2 2 2 2 2
	all_at 2 1 2
	member 0
	bind_chip
	show 3
	all_at 3
}

side_by_side() {
	panel
	sim stall 1-0040 1
	show 2 &
	eventually bus_has in_flight 1
	pause 0.05
	grep -q '^spi0.2 W 0x200 02' $SIM/log
	all_at 1
	sim stall 1-0040 0
	wait $!
	all_at 2
}

# A frame for one chip waits while another is in the middle of one, and they share the pulse.
gathers() {
	need i2c
	sim i2c-mode smbus-byte
	panel
	sim i2c-hz 1000
	sim wire-time 1
	settle
	member 0
	frame 0 5 5 5 5 5 5 5 &
	eventually grep -q '^1-0040 W 0x201' $SIM/log
	member 2
	frame 0 6 6 6 6 6 6 6
	all_at 5 0
	all_at 6 2
	board_has gpio1_rises 1
	never_torn
}

# cut_short RETRIES: the chip has half of its frame, and misses that many retries. The line waits
# only 50 ms for it, so no process is started meanwhile.
cut_short() {
	panel
	settle
	sim fail cut 0 1
	member 0
	! printf '\5%.0s' {0..6} 2>"$TMP/said" >"$DEV/frame" || fail "the frame was taken"
	sim drop-out 1-0040 0 "$1"
	member 2
	printf '\6%.0s' {0..6} >"$DEV/frame"
	grep -q "Input/output error" "$TMP/said"
	bus_has failed $((1 + $1))
	all_at 6 2
	eventually all_at 5 0
	never_torn
}

# one_is_lost stall|fail-chip ERROR
one_is_lost() {
	local n start
	panel
	member 2
	sim "$1" 1-0040 1
	# The other chip on its bus would be stuck with it.
	[ "$1" = fail-chip ] || put /sys/bus/i2c/drivers/lp5xxx/unbind 1-0044
	mapfile -t bytes < <(fill 2 14)
	refused "$2" panel_frame 0 "${bytes[@]}"
	pause 0.3

	# It is waited for once, and not at every frame.
	hundredths
	start=$NOW
	for n in {3..22}; do
		mapfile -t bytes < <(fill "$n" "$(wc -l <"$DEV/panel_layout")")
		refused "$2" panel_frame 0 "${bytes[@]}"
		all_at "$n" 2
	done
	hundredths
	between $((NOW - start)) 0 250 "the counted clock's hundredths of a second for 20 frames"
	put $LEDS/one2/brightness 9
	lights {0..5}=5654 6=2313

	sim "$1" 1-0040 0
	eventually all_at 22 0
}

pulse_fails() {
	need_linux 6.18 "a GPIO driver cannot report a failure"
	panel
	sim fail-gpio 1 1
	refused "Input/output error" show 2
	sim fail-gpio 1 0
	eventually all_at 2
}

# The poll sends what it finds gathered, but must leave the pulse to the panel.
with_the_poll() {
	local n
	panel
	sim wire-time 1
	for n in 0 1 2; do
		member $n
		put "$DEV/poll_interval_ms" 10
	done
	sim clear
	for n in {2..41}; do
		show "$n"
	done
	board_has gpio1_rises 40
}

restart_shows_no_junk() {
	local n
	sim silicon sram-noise 1
	panel
	sim trace 1
	sim wire-time 1
	sim clear
	member 0
	unbind_chip
	bind_chip &
	member 2
	for n in {1..20}; do
		frame 0 "$n"
	done
	wait $!
	member 0
	same "$(awk '$3 > 257' "$SIM/$CHIP/extremes")" "" "these have flashed:"
}

# late_restart BUS NEIGHBOUR_BUS COMMAND VALUE [CHIP_PROPERTIES]: the line has stopped waiting
# for a chip by the time that it starts again, with junk in its registers.
late_restart() {
	local n neighbour slow='spi-max-frequency = <50000>;'
	sim silicon sram-noise 1
	chip lp5862 "$2" "$VSYNC $slow"
	rgb neighbour 0 "$ON"
	neighbour=$DEV
	chip lp5862 "$1" "$VSYNC $slow ${5:-}"
	rgb led 0 "$ON $(limit 1000)" 'default-intensity = <100>;'
	apply
	sim i2c-hz 50000
	sim wire-time 1
	sim trace 1
	put "$DEV/poll_interval_ms" 20
	in_background frames frames "$neighbour/frame" 3 0 0
	sim clear
	for n in {0..3}; do
		sim "$3" "$CHIP" "$4"
		sim brownout "$CHIP"
		pause "0.2$n"
		sim "$3" "$CHIP" 0
		lights 0=25700 1=25700 2=25700
	done
	stop_background
	value "$TMP/frames" good
	between "$VALUE" 50 100000 "the number of the neighbour's frames"
	same "$(awk '$6 > ($1 < 3 ? 1000 : 0)' "$SIM/$CHIP/light" | head -n 3)" "" "these have been above their limits:"
	same "$(awk '$3 > ($1 < 3 ? 25700 : 0)' "$SIM/$CHIP/extremes" | head -n 3)" "" "these have flashed:"
	holds "$DEV/faults" "open=0 short=0"
}

# busy_led FILE COUNT MEMBERS LED...: the write waits until these LEDs, held for 0.3 s, 0.6 s
# and so on, are all free, and one pulse shows all of it.
busy_led() {
	local led bytes ms=0
	panel
	member 0
	settle
	for led in "${@:4}"; do
		ms=$((ms + 300))
		sim led-hold "$led" $ms &
	done
	pause 0.05
	mapfile -t bytes < <(fill 5 "$2")
	FRAME=$1 frame 0 "${bytes[@]}" &
	pause 0.1
	kill -0 $! || fail "the write has not waited"
	wait
	# shellcheck disable=SC2086 # the words are the members
	all_at 5 $3
	board_has gpio1_rises 1
	never_torn
	for led in "${@:4}"; do
		[[ $led != one* ]] || holds "$LEDS/$led/brightness" 5
		[[ $led == one* ]] || holds "$LEDS/$led/multi_intensity" "5 5 5"
	done
}

# Another chip's frame goes out meanwhile, and its pulse shows no half of the frame that waits.
busy_led_and_a_neighbour() {
	local bytes
	panel
	settle
	sim led-hold one1 500 &
	pause 0.05
	mapfile -t bytes < <(fill 5 14)
	panel_frame 0 "${bytes[@]}" &
	pause 0.05
	member 2
	frame 0 6 6 6 6 6 6 6
	all_at 6 2
	wait
	all_at 5 0 1
	never_torn
}

# sysfs hands the driver one page of a write, so the error comes only with the rest.
longer_than_a_page() {
	local size=$((21 * 198))
	need i2c
	grep -q '^KernelPageSize: *4 kB' /proc/self/smaps 2>/dev/null || [ ! -e /proc/self/smaps ] ||
		skip "a page is not 4 KiB"
	wall 21 198
	refused "too large" dd if=/dev/zero of="$DEV/panel_frame" bs=$((size + 1)) count=1 conv=notrunc
	same "$(od -An -v -tu1 -w1 "$DEV/panel_frame" | uniq -c | xargs)" "4096 0 $((size - 4096)) 255" "the runs of bytes are"
}

# The slowest chip on the line sets the pace.
mixed_modes() {
	local n
	sim silicon slow-vsync 1
	chip lp5860 i2c "$MODE_3"
	single slow 0
	chip lp5861 spi "$VSYNC"
	single quick 0
	apply
	for n in 1 2 3; do
		frame 0 $n
		panel_frame 0 $n 9
	done
	use lp5860 i2c 0x40
	lit 0=771
}

add "one write, one message a chip, one pulse" whole
add "the same in Mode 3" whole 'ti,pwm-bits = <16>;'
add "part of a frame, and past its end" partial
add "another line is another panel" other_lines
add "members come and go" comes_and_goes
add "buses are written side by side" side_by_side
add "a pulse waits for a frame that is half written, and serves both" gathers
add "a pulse waits for the retry of a frame that was cut short" cut_short 0
add "and for its second retry" cut_short 1
add "a chip that fails freezes no other" one_is_lost fail-chip "No such device or address"
add "a chip that is stuck freezes no other" one_is_lost stall "timed out"
add "a pulse that fails is made again" pulse_fails
add "the poll splits no frame" with_the_poll
add "a chip that starts shows no junk at another's pulse" restart_shows_no_junk
add "nor does one that starts late, after NACKs" late_restart i2c spi fail-chip 1
add "the same in Mode 3, on the neighbour's bus" late_restart i2c@0x44 i2c fail-chip 1 'ti,pwm-bits = <16>;'
add "the same on spi, after timeouts" late_restart spi i2c timeout-chip 30
add "a busy RGB LED splits no panel_frame" busy_led panel_frame 21 "0 1 2" b1
add "nor do a single LED and another chip's" busy_led panel_frame 21 "0 1 2" one2 a0
add "nor does one split a chip's frame" busy_led frame 7 0 one0
add "nor does a neighbour's pulse show a part meanwhile" busy_led_and_a_neighbour
add "a write that is too long for a panel of over a page changes that page" longer_than_a_page
add "8 and 16 bits on one line" mixed_modes
run_cases
