#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
#
# USB adapters, and SPI without MISO.

# shellcheck source=tests/selftests/lib.sh
. "$(dirname "$0")/lib.sh"

PARTS=(lp5009:9 lp5012:12 lp5018:18 lp5024:24 lp5030:30 lp5036:36
	lp5860:198 lp5861:18 lp5862:36 lp5864:72 lp5866:108 lp5868:144
	lp5860t:198 lp5861t:18 lp5866t:108 lp5868t:144)

# fills OUTPUTS: two frames, each of which then shows on every output.
fills() {
	local n expected=()
	stream frames frames "$DEV/frame" "$1" 2 0
	has "$TMP/frames" good 2
	for ((n = 0; n < $1; n++)); do
		expected+=("$n=514")
	done
	lit "${expected[@]}"
}

# As on a PC: the chip has no node, and so an RGB LED on every three outputs.
every_part() {
	local part outputs adapter=/sys/bus/i2c/devices/i2c-1
	need i2c debugfs
	sim i2c-usb "$1"
	trap 'put $adapter/delete_device 0x40 2>/dev/null || true' EXIT
	for part in "${PARTS[@]}"; do
		outputs=${part#*:}
		chip "${part%:*}" i2c@0x40 "status = \"disabled\"; sim,dots = <$outputs>;"
		apply
		put $adapter/new_device "$PART 0x40"
		echo 255 | tee "$DEV"/leds/*/brightness >/dev/null
		fills "$outputs"
		holds "$DEBUG/registers" "$(<"$SIM/$CHIP/registers")"
		if [[ $PART == lp58* ]]; then
			put "$DEBUG/self_test" 1
			holds "$DEBUG/self_test" "result=pass ok=$outputs open=0 short=0 untested=0"
		fi
		holds "$DEBUG/stats" "errors=0 retries=0 resets=0"
		put $adapter/delete_device 0x40
		sim remove
	done
}

# sixteen_bits ADAPTER MESSAGES [LIMIT]: the longest writes that the driver has.
sixteen_bits() {
	need i2c
	sim i2c-usb "$1"
	chip lp5860 i2c "$MODE_3"
	rgbs 66 "$ON"
	apply
	logged "writes are split at ${3:-}" $(($# - 2))
	sim clear
	fills 198
	bus_has refused 0 messages $((2 * $2))
}

# glitch COUNT: errors in a row, at a short write and then at the first long read.
glitch() {
	need debugfs
	chip lp5860 i2c
	rgbs 66 "$ON"
	apply
	sim i2c-hidden 1 0
	refused "Invalid argument" frame 0 9
	sim i2c-hidden 0 0
	lights 0=2313

	settle
	sim fail nack 2 "$1"
	cat "$DEBUG/registers" >/dev/null 2>&1 || true
	eventually bus_has failed "$1"
	pause 0.5
	sim clear
	fills 198
	bus_has messages 2
	logged "length limit" 0
}

no_miso() {
	need debugfs
	chip lp5860 spi "spi-rx-bus-width = <0>; $1"
	rgb led 0 "$ON" "$FULL"
	single kept 3 "$KEEP"
	apply
	frame 0 2 2 2 2
	lit {0..3}=514
	same "$(cd "$DEBUG" && echo *)" "levels outputs stats"
	[ ! -e "$DEV/faults" ]

	put "$DEV/poll_interval_ms" 50
	sim brownout "$CHIP"
	lights {0..3}=514
	frame 0 0 0 0 0
	eventually chip_has state standby
	suspend_system
	frame 0 1
	lit 0=257
	bus_has reads 0
	quiet
}

for adapter in ft260 mcp2221 ch341 cp2112 tiny-usb; do
	add "$adapter: every part probes, shows a frame, is read and tests itself" every_part $adapter
done
add "ft260: 16-bit PWM" sixteen_bits ft260 5 119
add "mcp2221: 16-bit PWM" sixteen_bits mcp2221 8 59
add "ch341: 16-bit PWM" sixteen_bits ch341 17 25
add "cp2112: 16-bit PWM" sixteen_bits cp2112 8 60
add "tiny-usb: 16-bit PWM" sixteen_bits tiny-usb 3
for count in 1 2 3; do
	add "a glitch of $count teaches nothing" glitch $count
done
add "SPI without MISO" no_miso ""
add "the same in Mode 3" no_miso "$MODE_3"
run_cases
