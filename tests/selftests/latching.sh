#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2119 # the arguments of lib-panel.sh's functions are optional
#
# A frame that succeeds has been latched, and a chip delays its line once in an outage.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/selftests/lib-panel.sh
. "$HERE/lib-panel.sh"

# each_latched COUNT MEMBER...: these chips have shown each of the frames 1 to COUNT, on some dot.
each_latched() {
	local n
	for n in "${@:2}"; do
		member "$n"
		same "$(awk -v count="$1" '{ shown[$3 / 257] }
			END { for (n = 1; n <= count; n++) if (!(n in shown)) printf "%d ", n }' "$SIM/$CHIP/frames")" \
			"" "$CHIP has never shown the frames"
	done
}

busy_panel() {
	panel
	sim wire-time 1
	head -c 21 /dev/zero >"$DEV/panel_frame"
	settle
}

beside_an_led_writer() {
	busy_panel
	in_background led numbers $LEDS/a0/brightness 0 0 1500
	stream frames frames "$DEV/panel_frame" 21 80 0
	stop_background
	has "$TMP/frames" good 80
	value "$TMP/led" good
	between "$VALUE" 20 1000 "the number of writes to the LED"
	each_latched 80 0 1 2
}

beside_a_panel_writer() {
	busy_panel
	member 0
	in_background panel frames "$DEV/panel_frame" 14 200 0
	member 2
	stream frames frames "$DEV/frame" 7 80 0
	wait
	has "$TMP/frames" good 80
	has "$TMP/panel" good 200
	each_latched 80 2
	each_latched 200 0 1
}

on_the_same_chip() {
	busy_panel
	member 0
	in_background panel frames "$DEV/panel_frame" 21 80 0
	stream frames frames "$DEV/frame" 7 160 0
	wait
	each_latched 160 0
	each_latched 80 1 2
	never_torn
}

# times_out FILE SIZE STATE MS: the first member's bus, for 10 s, while frames go to the last.
times_out() {
	panel
	# The other chip on its bus would be stuck with it.
	put /sys/bus/i2c/drivers/lp5xxx/unbind 1-0044
	member 0
	if [ "$3" = standby ]; then
		frame 0 0 0 0 0 0 0 0
		eventually chip_has state standby
	fi
	sim wire-time 1
	sim timeout-chip "$CHIP" "$4"
	put $LEDS/one0/brightness 9
	member 2
	in_background frames frames "$DEV/$1" "$2" 0 1000
	pause 10
	value $SIM/stats failed
	between "$VALUE" 4 20 "the number of timeouts"

	# It comes back in the middle of the stream, and breaks no rule.
	sim timeout-chip 1-0040 0
	pause 3
	stop_background
	has "$TMP/frames" slow 1
	member 0
	frame 0 5 5 5 5 5 5 5
	all_at 5 0
}

sixteen_on_a_slow_bus() {
	local chip
	need i2c
	wall 16 198
	sim i2c-hz 100000
	sim wire-time 1
	settle
	stream frames frames "$DEV/panel_frame" $((16 * 198)) 4 0
	has "$TMP/frames" good 4 slow 4
	board_has gpio1_rises 4
	for chip in "$SIM"/1-*; do
		same "$(cut -d' ' -f2- "$chip/frames" | xargs)" "257 257 514 514 771 771 1028 1028" "$chip has shown"
	done
}

sixteen_bits() {
	sim silicon slow-vsync 1
	chip lp5860 spi "$MODE_3"
	single led 197
	apply
	sim wire-time 1
	settle
	stream frames frames "$DEV/frame" 1 120 0
	chip_has vsyncs 120
	value "$TMP/frames" ms
	between "$VALUE" 900 1000 "the counted clock's ms for 120 frames"
}

# is_killed FILE HOLD_UP...
is_killed() {
	local writer
	panel
	member 0
	"${@:2}"
	"$HERE/stream" frames "$DEV/$1" 7 1 0 &
	writer=$!
	pause 0.1
	kill -KILL $writer
	pause 0.05
	! kill -0 $writer 2>/dev/null || fail "the writer is still there"
	sim stall "$CHIP" 0
	wait || true
	frame 0 5 5 5 5 5 5 5
	all_at 5 0
}

stall_the_worker() {
	sim stall "$CHIP" 1
	put $LEDS/one0/brightness 9
	eventually bus_has in_flight 1
}

hold_an_led() {
	sim led-hold a0 1000 &
	pause 0.05
}

add "each panel_frame is latched, beside a writer of one LED" beside_an_led_writer
add "each frame is latched, beside a panel_frame for other chips" beside_a_panel_writer
add "and beside one for the same chip" on_the_same_chip
add "a bus that times out again and again stalls panel_frame once" times_out panel_frame 14 running 700
add "so does one whose timeouts are short" times_out panel_frame 14 running 200
add "a neighbour's frame stalls once" times_out frame 7 running 700
add "the same if the chip was in standby" times_out frame 7 standby 700
add "16 chips on one bus at 100 kHz: one pulse a frame" sixteen_on_a_slow_bus
add "16-bit PWM on 11 lines: 120 frames in a second" sixteen_bits
for file in frame panel_frame; do
	add "a write of $file that waits for its chip can be killed" is_killed $file stall_the_worker
	add "so can one of $file that waits for a busy LED" is_killed $file hold_an_led
done
run_cases
