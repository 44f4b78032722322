#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2119 # the arguments of lib-panel.sh's functions are optional
#
# Two programs that write frames without a pause starve nothing else that needs the chip.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=tests/selftests/lib-panel.sh
. "$HERE/lib-panel.sh"

# two_writers FILE SIZE: one of them always waits for the chip while the other has it.
two_writers() {
	# On a slow bus the writers mostly sleep, and the counted clock skips that time.
	sim i2c-hz 50000
	sim wire-time 1
	in_background first frames "$DEV/$1" "$2" 0 0
	# The second starts later, so that the two do not write the same values.
	pause 0.02
	in_background second frames "$DEV/$1" "$2" 0 0
	pause 0.05
}

both_have_written() {
	local writer
	stop_background
	for writer in first second; do
		value "$TMP/$writer" good
		between "$VALUE" 5 1000000 "the number of frames of the $writer writer"
	done
}

# promptly COMMAND...: it succeeds within a second.
promptly() {
	rm -f "$TMP/done"
	{ "$@" >"$TMP/output" && : >"$TMP/done"; } &
	PATIENCE=1 eventually test -e "$TMP/done" || fail "$* has not returned"
	wait $!
}

is_lit() {
	[ -n "$(<"$SIM/$CHIP/lit")" ] || fail "$CHIP is dark"
}

poll_mends_a_brown_out() {
	put "$DEV/poll_interval_ms" 50
	for _ in 1 2 3; do
		sim brownout "$CHIP"
		PATIENCE=1 eventually is_lit
		pause 0.03
	done
	both_have_written
}

# poll_in_a_panel MEMBER [CHIP_PROPERTIES]
poll_in_a_panel() {
	panel "${2:-}"
	member "$1"
	two_writers panel_frame 21
	poll_mends_a_brown_out
}

poll_on_one_chip() {
	chip "$@"
	rgbs 2 "$ON"
	apply
	two_writers frame 6
	poll_mends_a_brown_out
}

# faults FILE SIZE MEMBER POLL_MS
faults() {
	panel
	member "$3"
	put "$DEV/poll_interval_ms" "$4"
	two_writers "$1" "$2"
	sim open "$CHIP" 6
	# The chip tests the dot only in the frames that are bright enough.
	for _ in {1..10}; do
		pause 0.11
		promptly cat "$DEV/faults"
		[ "$(<"$TMP/output")" = "open=0 short=0" ] || break
	done
	holds "$TMP/output" "open=1 short=0"
	both_have_written
}

other_files() {
	need debugfs
	panel
	member 0
	put "$DEV/poll_interval_ms" 50
	two_writers panel_frame 21
	promptly cat "$DEBUG/registers"
	promptly put "$DEV/global_brightness" 0
	lit ""
	promptly put "$DEBUG/self_test" 1
	holds "$DEBUG/self_test" "result=pass ok=7 open=0 short=0 untested=0"
	both_have_written
}

# The frames cover the first member's LED, which stays dark because its brightness is 0.
dark_member() {
	chip lp5862 i2c@0x44 "$VSYNC"
	rgb bright 0 "$ON"
	chip lp5862 i2c "$VSYNC"
	rgb dark 0
	apply
	two_writers panel_frame 6
}

standby() {
	dark_member
	pause 2.5
	chip_has state standby
	both_have_written
}

autosuspend() {
	dark_member
	put "$DEV/power/autosuspend_delay_ms" 100
	put "$DEV/power/control" auto
	PATIENCE=1 eventually holds "$DEV/power/runtime_status" suspended
	both_have_written
}

# unbind MEMBER: behind a reader of faults. The writers use the last member's file.
unbind() {
	local reader
	panel
	member 2
	two_writers panel_frame 14
	member "$1"
	pause 0.1
	cat "$DEV/faults" >/dev/null 2>&1 &
	reader=$!
	pause 0.001
	promptly unbind_chip
	wait $reader || true
	lit ""
	promptly bind_chip
	PATIENCE=1 eventually is_lit
	both_have_written
}

add "the poll mends a brown-out of the first member" poll_in_a_panel 0
add "and of the last, in Mode 3" poll_in_a_panel 2 'ti,pwm-bits = <16>;'
add "and of an LP5036, between writes of frame" poll_on_one_chip lp5036 i2c
add "and of an LP5862 with VSYNC" poll_on_one_chip lp5862 spi "$VSYNC spi-max-frequency = <50000>;"
add "faults is read between writes of panel_frame" faults panel_frame 21 0 0
add "the same on a polled member" faults panel_frame 21 0 200
add "and on the last member" faults panel_frame 21 2 0
add "and between writes of frame" faults frame 7 0 0
add "so are the registers, a level is written and the self-test runs" other_files
add "a dark member goes to standby" standby
add "and is suspended" autosuspend
add "the first member is unbound and bound" unbind 0
add "and so is the second" unbind 1
run_cases
