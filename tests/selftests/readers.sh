#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# No reader without privilege holds up a frame, hurries the retries or stops a suspend.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/selftests/lib-panel.sh
. "$HERE/lib-panel.sh"

lit_chip() {
	chip lp5860 "$1"
	single led 0 "$ON"
	apply
	settle
}

dead_chip() {
	lit_chip "$1"
	sim fail nack 0 -1
	in_background reader read "$DEV/faults" 64 0 100
	pause 3
	stop_background
	has "$TMP/reader" good 0
	value "$TMP/reader" failed
	between "$VALUE" 1000 100000 "the number of reads"
	value $SIM/stats failed
	between "$VALUE" 8 10 "the number of tries in 3 s"
}

suspend_among_readers() {
	local n
	lit_chip i2c
	sim timeout-chip "$CHIP" 1000
	for n in {1..30}; do
		in_background "reader$n" read "$DEV/faults" 64 0 20000
	done
	pause 0.3
	suspend_system
	sim timeout-chip "$CHIP" 0
	lights 0=65535
	stop_background
}

paced_checks() {
	lit_chip i2c
	in_background reader read "$DEV/faults" 64 0 0
	pause 1
	stop_background
	value "$TMP/reader" good
	between "$VALUE" 5 12 "the number of reads in 1 s"
}

# The reader has the least priority, and is preempted in the middle of its reads.
frames_beside() {
	local alone
	need i2c
	wall 16 18
	sim wire-time 1
	stream frames frames "$DEV/panel_frame" $((16 * 18)) 20 0
	value "$TMP/frames" ms
	alone=$VALUE

	in_background reader read "$DEV/$1" 1 0 0
	pause 0.05
	stream frames frames "$DEV/panel_frame" $((16 * 18)) 20 0
	stop_background
	value "$TMP/frames" ms
	between "$VALUE" 1 $((alone * 3 / 2)) "the counted clock's ms for frames that alone took $alone"
	value "$TMP/reader" good
	between "$VALUE" 2 100000000 "the number of reads"
}

# A frame's writer has the chip, and cannot finish.
stuck_chip() {
	chip lp5860 spi "$VSYNC"
	single led 0 "$ON"
	apply
	sim stall "$CHIP" 1
	frame 0 1 &
	eventually bus_has in_flight 1
	for file in frame {frame,panel}_layout panel_frame global_brightness poll_interval_ms; do
		stream reader read "$DEV/$file" 64 1 0
		has "$TMP/reader" good 1 slow 0
	done
	sim stall "$CHIP" 0
	wait $!
}

# A byte of a long layout costs no more than one of a short layout.
byte_by_byte() {
	local short
	chip lp5860 spi@1
	single led 0
	apply
	stream bytes read "$DEV/frame_layout" 1 5000 0
	value "$TMP/bytes" ms
	short=$VALUE
	chip lp5860 spi
	rgbs 66
	apply
	stream bytes read "$DEV/frame_layout" 1 5000 0
	value "$TMP/bytes" ms
	between "$VALUE" 1 $((2 * short + 2)) "the counted clock's ms, against $short for one LED,"
}

for bus in i2c spi; do
	add "$bus: readers of faults get the last error, and hurry no retry" dead_chip $bus
done
add "30 readers of a chip that times out stop no suspend" suspend_among_readers
add "a working chip is checked ten times a second at most" paced_checks
for file in panel_layout panel_frame faults; do
	add "frames go on beside a reader of $file" frames_beside $file
done
add "no file but faults waits for a chip that is stuck" stuck_chip
add "a layout is quick to read a byte at a time" byte_by_byte
run_cases
